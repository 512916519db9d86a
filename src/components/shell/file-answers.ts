import {
  CHOICES,
  parseCarrier,
  parseCount,
  parseFirstRange,
  parseFrameRate,
  parseRate,
  parseSampleBits,
  parseTapNs,
  RADAR_OPTIONS,
  RAW_DATATYPES,
  SAMPLE_BITS,
  type Question,
  type ReadOptions,
} from '../../engine/files/options';

type Key = keyof ReadOptions;

export type Answers = Partial<Record<Key, string>>;

export const LABELS: Record<Key, string> = {
  variable: 'Variable',
  as: 'It holds',
  rateHz: 'Sample rate (MS/s)',
  datatype: 'Sample type',
  headerBytes: 'Bytes before the samples',
  channels: 'Channels',
  swapIq: 'Order',
  layout: 'Layout',
  values: 'Values',
  skip: 'Leading columns of metadata',
  drop: 'Trailing columns of metadata',
  tapNs: 'Tap spacing (ns)',
  sign: 'Values from 32768 up',
  taps: 'Taps of one CIR',
  sampleBits: 'Bits of a word',
  phase: 'Unit of the phase',
  carrierHz: 'Carrier (MHz)',
  frameRateHz: 'CIRs a second',
  firstRangeM: 'Range of the first tap (m)',
};

const inMega = (hz?: number) => hz && hz / 1e6;

export const answersOf = ({ rateHz, carrierHz, ...options }: ReadOptions): Answers =>
  Object.fromEntries(
    Object.entries({ ...options, rateHz: inMega(rateHz), carrierHz: inMega(carrierHz) }).flatMap(
      ([key, value]) =>
        value === undefined
          ? []
          : [[key, String(typeof value === 'number' ? Number(value.toPrecision(12)) : value)]],
    ),
  );

const isOctets = ({ values = '' }: Answers) => values.startsWith('octets');

function cirKeys({ guess, table, isHex }: Question, answers: Answers, isForRadar: boolean) {
  const { values = '' } = answers;
  const isPolar = values.startsWith('polar');
  const hasWords = !isPolar && values !== 'db' && values !== 'magnitude';
  const hasSign = guess.sign && !isPolar && values !== 'db';
  const reading: (Key | false | undefined)[] = [
    !isHex && 'layout',
    !table?.isComplex && 'values',
    isPolar && 'phase',
    hasWords && !hasSign && 'sampleBits',
    hasSign && 'sign',
    'skip',
    'drop',
    'tapNs',
    'taps',
  ];
  const isTable = table ?? isHex;
  const radar = RADAR_OPTIONS.filter(
    (key) => isForRadar || !isTable || answers[key] !== undefined || (key === 'carrierHz' && values === 'rf'),
  );
  return [...(isTable ? reading : []), ...radar];
}

export function keysToAsk(question: Question, answers: Answers, isForRadar: boolean): Key[] {
  const { guess, table, variables, holds } = question;
  if (answers.as === 'frames') return ['as'];
  const isRaw = 'datatype' in guess;
  const own: (Key | false | undefined)[] =
    answers.as === 'cir'
      ? cirKeys(question, answers, isForRadar)
      : [
          'rateHz',
          isRaw && 'datatype',
          isRaw && 'headerBytes',
          isRaw && 'channels',
          'swapIq',
          table?.columns === 1 && !table.isComplex && 'values',
        ];
  const mayHoldOther = holds ? holds.length > 1 : table;
  return [variables && 'variable', mayHoldOther && 'as', ...own].filter(Boolean) as Key[];
}

const only = (menu: Record<string, string>, isKept: (value: string) => boolean) =>
  Object.fromEntries(Object.entries(menu).filter(([value]) => isKept(value)));

export const menusOf = (
  { holds = ['iq', 'cir'], variables = {}, isHex }: Question,
  answers: Answers,
): Partial<Record<Key, Record<string, string>>> => ({
  ...CHOICES,
  as: only(CHOICES.as, (kind) => holds.some((one) => one === kind)),
  swapIq: { false: 'I, then Q', true: 'Q, then I' },
  values: only(CHOICES.values, (values) => (isHex ? isOctets({ values }) : values !== 'complex')),
  sampleBits: {
    ...Object.fromEntries(SAMPLE_BITS.map((bits) => [bits, `${bits}, signed`])),
    ...(!isOctets(answers) && { '': 'Numbers as they stand' }),
  },
  datatype: Object.fromEntries(RAW_DATATYPES.map((type) => [type, type])),
  variable: Object.fromEntries(
    Object.entries(variables).map(([name, shape]) => [name, `${name} (${shape})`]),
  ),
});

/** What an empty field means. */
export function placeholderOf(key: Key, { radar = {} }: Question): string | undefined {
  if (key === 'taps') return 'All of a row or column';
  if (!RADAR_OPTIONS.some((one) => one === key)) return undefined;
  const own = answersOf(radar)[key];
  if (own) return `${Number(Number(own).toPrecision(6))}, from the file`;
  return key === 'firstRangeM' ? 'Only for a mono-static radar' : 'Not known';
}

/** A field that a kind of values needs gets its usual answer. */
export const completed = (answers: Answers): Answers => ({
  phase: 'radians',
  ...answers,
  ...(isOctets(answers) && !answers.sampleBits && { sampleBits: '16' }),
});

const optional = (parse: (text: string) => number) => (text: string) =>
  text.trim() ? parse(text) : undefined;

const PARSERS: Partial<Record<Key, (text: string) => unknown>> = {
  rateHz: (text) => parseRate(text, 1e6),
  tapNs: parseTapNs,
  headerBytes: (text) => parseCount('The number of bytes', text.trim() || '0') || undefined,
  channels: (text) => (text.trim() === '1' ? undefined : parseCount('The number of channels', text)),
  swapIq: (text) => text === 'true',
  skip: (text) => parseCount('The number of columns', text),
  drop: (text) => parseCount('The number of columns', text.trim() || '0'),
  taps: optional((text) => parseCount('The number of taps', text)),
  sampleBits: optional(parseSampleBits),
  carrierHz: optional((text) => parseCarrier(text, 1e6)),
  frameRateHz: optional(parseFrameRate),
  firstRangeM: optional(parseFirstRange),
};

export function optionsOf(answers: Answers, keys: Key[]): ReadOptions {
  // For IQ, only pairs mean anything.
  const said = keys.filter((key) => key !== 'values' || answers.as === 'cir' || answers.values === 'pairs');
  return Object.fromEntries(said.map((key) => [key, (PARSERS[key] ?? String)(answers[key] ?? '')]));
}

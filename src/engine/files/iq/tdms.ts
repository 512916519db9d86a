import { sum } from '../../core/collections';
import { error, info } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count, listed } from '../../core/words';
import { partsNamed } from '../arrays/names';
import { gather, startsWith, type ByteSource } from '../bytes';
import { ASSUMED } from '../sources';
import { apart, interleaved, MAX_STORED_CHANNELS, oneOf, sideBySide, type StoredSamples } from './stored';
import { objectsOf, type TdmsObject } from './tdms-objects';
import { bestOf, COMMON_RATES_HZ, tryRates } from './trials';

export const isTdms = (head: Uint8Array) =>
  startsWith(head, 'TDSm') && head.length > 7 && !head[6] && !head[7];

/** Where nothing says which channels are IQ, the one that decodes best is taken. */
const TRIED_GUESSES = 8;

const RATE = /^(NI_RF_)?(IQ|sampl(e|ing))[ _]?(rate|frequency)( \((Hz|S\/s)\))?$|^fs$/i;
const INTERVAL = /^(dt|wf_increment)$/i;
const CENTRE = /^(NI_RF_)?(IQ[ _]?)?(carrier|cent(er|re))[ _]?frequency( \(Hz\))?$/i;

/** One stream of IQ, in one channel or in two. */
interface Signal {
  group: string;
  name: string;
  parts: TdmsObject[];
  length: number;
  /** Set if nothing in the file says that it is IQ. */
  isGuess?: boolean;
}

const namesOf = ({ path }: TdmsObject) =>
  Array.from(path.matchAll(/\/'((?:[^']|'')*)'/g), ([, name]) => name.replaceAll("''", "'"));

const valuesIn = ({ runs }: TdmsObject) => sum(runs.map((run) => run.count));

const signalOf = (parts: TdmsObject[], share: number, isGuess?: boolean): Signal => ({
  ...{ parts, isGuess },
  group: [...new Set(parts.map((part) => namesOf(part)[0]))].join('+j'),
  name: [...new Set(parts.map((part) => namesOf(part)[1]))].join('+j'),
  length: Math.floor(share * Math.min(...parts.map(valuesIn))),
});

/** Those of one group that are IQ by their type, their names or their properties. */
function signalsAmong(channels: TdmsObject[]): Signal[] {
  const complex = channels.filter(({ type }) => type?.startsWith('c'));
  const real = channels.filter((channel) => !complex.includes(channel));
  const [i = [], q = []] = partsNamed(real.map((channel) => namesOf(channel)[1])) ?? [];
  const pairs =
    i.length === q.length
      ? i.map((n, k) => [real[n], real[q[k]]]).filter(([a, b]) => a !== b && a.type === b.type)
      : [];
  const rest = real.filter((channel) => !pairs.flat().includes(channel));
  const isMarked = ({ properties }: TdmsObject) =>
    properties.has('NI_RF_IQRate') || /^Interleaved/i.test(String(properties.get('NI_RF_WaveformType')));
  return [
    ...complex.map((channel) => signalOf([channel], 1)),
    ...pairs.map((pair) => signalOf(pair, 1)),
    ...rest.filter(isMarked).map((channel) => signalOf([channel], 0.5)),
  ];
}

/** Any two like channels that follow each other, and any one with I and Q in turn. The longest come first. */
function guessesAmong(all: TdmsObject[]): Signal[] {
  const channels = all
    .filter((channel) => !/^(t|time|index)\b/i.test(namesOf(channel)[1]))
    .sort((a, b) => valuesIn(b) - valuesIn(a));
  return channels.flatMap((channel, n) => {
    const next = channels.at(n + 1);
    const isPair = next && next.type === channel.type && valuesIn(next) === valuesIn(channel);
    return [...(isPair ? [signalOf([channel, next], 1, true)] : []), signalOf([channel], 0.5, true)];
  });
}

function grouped<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items)
    groups
      .set(keyOf(item), groups.get(keyOf(item)) ?? [])
      .get(keyOf(item))
      ?.push(item);
  return [...groups];
}

export function readTdms(name: string, source: ByteSource, variable?: string): StoredSamples {
  const { objects, damagedAt } = objectsOf(name, source);
  const damage =
    damagedAt === undefined
      ? ''
      : `The file is cut short or damaged at byte ${damagedAt}. Only what precedes that is read.`;
  const channels = objects.filter((object) => valuesIn(object) > 1 && namesOf(object).length === 2);
  const known = grouped(channels, (channel) => namesOf(channel)[0]).flatMap(([, own]) => signalsAmong(own));
  // NI's programs keep their settings in channels too.
  const signals = known.length ? known : guessesAmong(channels);
  if (!signals.length)
    throw new InputError(`${name} is a TDMS file with no channel of numbers. ${damage}`.trim());

  /** Of the channel, or else of its group or the file. */
  const numberNamed = ({ parts: [own] }: Signal, pattern: RegExp) =>
    objects
      .filter(({ path }) => path === own.path || path === '/' || own.path.startsWith(`${path}/`))
      .sort((a, b) => b.path.length - a.path.length)
      .flatMap(({ properties }) => [...properties].filter(([key]) => pattern.test(key)))
      .map(([, value]) => Number(value))
      .find((value) => value > 0 && Number.isFinite(value));
  const lanesOf = ({ parts }: Signal) => {
    const [datatype, sources] = [
      `c${parts[0].type?.replace(/^c/, '')}`,
      parts.map(({ runs }) => gather(source, runs)),
    ];
    return parts.length > 1 ? apart(name, datatype, sources) : interleaved(name, datatype, sources[0]);
  };
  const read = (antennas: Signal[]): StoredSamples => {
    const [first] = antennas;
    const lanes = sideBySide(antennas.slice(0, MAX_STORED_CHANNELS).map(lanesOf));
    const intervalS = numberNamed(first, INTERVAL);
    const names = listed(
      first.parts.map((part) => quote(namesOf(part)[1])),
      'and',
    );
    const guess = `Nothing in the file says which values are I and Q. They are taken ${first.parts.length > 1 ? 'from' : 'in turn from'} ${names}.`;
    return {
      container: 'TDMS',
      ...lanes,
      // An interval of 1 is LabVIEW's default.
      rateHz:
        numberNamed(first, RATE) ??
        (intervalS && intervalS !== 1 ? Number((1 / intervalS).toPrecision(12)) : undefined),
      centreHz: numberNamed(first, CENTRE),
      findings: [
        ...(damage ? [error('file', damage, ASSUMED.damage)] : lanes.findings),
        ...(first.isGuess ? [info('file', guess, ASSUMED.recordings)] : []),
      ],
    };
  };
  // Signals of one length that differ only in the number of their channel were sampled together.
  const kindOf = (signal: Signal) =>
    [
      signal.group,
      signal.isGuess && signal.parts.length > 1
        ? signal.name
        : signal.name.replace(/(ch(annel)?|ant(enna)?|[rt]x|\b[iq])[ _]?\d+/gi, '$1'),
      signal.length,
      signal.parts[0].type,
    ].join('\n');
  const variables = grouped(signals, kindOf).map(([, antennas]) => ({
    name: `${antennas[0].group}/${antennas[0].name}`,
    about: `${antennas.length > 1 ? `${antennas.length} × ` : ''}${count(antennas[0].length, 'sample')}`,

    read: () => read(antennas),
  }));
  const trials = (known.length || variable ? [] : variables.slice(0, TRIED_GUESSES)).flatMap((one) => {
    const stored = one.read();
    const trial = tryRates(stored, stored.rateHz ? [stored.rateHz] : COMMON_RATES_HZ);
    return trial ? { ...trial, one } : [];
  });
  return oneOf(name, [...new Set([bestOf(trials)?.one ?? variables[0], ...variables])], variable);
}

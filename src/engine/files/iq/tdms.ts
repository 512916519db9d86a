import { sum } from '../../core/collections';
import { error, info } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count, listed } from '../../core/words';
import { partsNamed } from '../arrays/names';
import { gather, startsWith, type ByteSource } from '../bytes';
import { ASSUMED } from '../sources';
import { apart, interleaved, MAX_STORED_CHANNELS, oneOf, sideBySide, type StoredSamples } from './stored';
import { objectsOf, type TdmsObject } from './tdms-objects';

export const isTdms = (head: Uint8Array) =>
  startsWith(head, 'TDSm') && head.length > 7 && !head[6] && !head[7];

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

/** Of one group. */
function signalsAmong(group: string, channels: TdmsObject[]): Signal[] {
  const signalOf = (parts: TdmsObject[], share: number, isGuess?: boolean) => ({
    ...{ group, parts, isGuess },
    name: parts.map((part) => namesOf(part)[1]).join('+j'),
    length: Math.floor(share * Math.min(...parts.map(valuesIn))),
  });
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
  const known = [
    ...complex.map((channel) => signalOf([channel], 1)),
    ...pairs.map((pair) => signalOf(pair, 1)),
    ...rest.filter(isMarked).map((channel) => signalOf([channel], 0.5)),
  ];
  if (known.length) return known;
  const isPair =
    rest.length === 2 && rest[0].type === rest[1].type && valuesIn(rest[0]) === valuesIn(rest[1]);
  return [
    ...(isPair ? [signalOf(rest, 1, true)] : []),
    ...rest.map((channel) => signalOf([channel], 0.5, true)),
  ];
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
  const all = grouped(channels, (channel) => namesOf(channel)[0]).flatMap(([group, own]) =>
    signalsAmong(group, own),
  );
  // NI's programs keep their settings in channels too.
  const signals = all.some(({ isGuess }) => !isGuess) ? all.filter(({ isGuess }) => !isGuess) : all;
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
      signal.name.replace(/(ch(annel)?|ant(enna)?|[rt]x|\b[iq])[ _]?\d+/gi, '$1'),
      signal.length,
      signal.parts[0].type,
    ].join('\n');
  const variables = grouped(signals, kindOf).map(([, antennas]) => ({
    name: `${antennas[0].group}/${antennas[0].name}`,
    about: `${antennas.length > 1 ? `${antennas.length} × ` : ''}${count(antennas[0].length, 'sample')}`,
    length: antennas[0].length,
    read: () => read(antennas),
  }));
  return oneOf(
    name,
    signals[0].isGuess ? variables.sort((a, b) => b.length - a.length) : variables,
    variable,
  );
}

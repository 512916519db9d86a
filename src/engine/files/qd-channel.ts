import { isRecord } from '../core/collections';
import { InputError, messageOf, quote } from '../core/input-error';
import { count } from '../core/words';

const MAX_RESPONDERS = 8;
const MAX_PATHS = 2000;
const MAX_DELAY_NS = 2000;

export interface QdPath {
  delayNs: number;
  gainDb: number;
  /** In radians, growing with the delay. */
  phase: number;
  /** Of departure. */
  azimuthDeg: number;
  zenithDeg: number;
  /** Null where the file has none. */
  arrivalAzimuthDeg: number | null;
  arrivalZenithDeg: number | null;
}

/** The output of NIST's Q-D ray tracer: the links from the first array that reaches another. */
export interface QdChannel {
  kind: 'qd-channel';
  name: string;
  tx: number;
  txArray: number;
  stepCount: number;
  /** From the first path to the last, at most. */
  spreadNs: number;
  links: { rx: number; rxArray: number; steps: QdPath[][] }[];
  otherLinks: number;
  /** A `qdTargetOutput.json` leaves out the direct path and the room. */
  hasOnlyTargets: boolean;
}

/** Its keys may come in any order. No config has either of these. */
export const isQdChannel = (text: string) =>
  /^\s*(\[\s*)?\{/.test(text) && /"delay"\s*:/i.test(text) && /"(tx|gain)"\s*:/i.test(text);

type Entry = Record<string, unknown>;

/**
 * The tracer writes one object for each link, each on its line. Tools that tidy JSON spread them out or list them. It
 * also deletes each `null` from its text, which leaves a comma where one began a list.
 */
function objectsIn(name: string, text: string): Entry[] {
  const json = `[${text.replace(/([}\]])\s*(?=[{[])/g, '$1,').replace(/\[\s*,/g, '[')}]`;
  try {
    return (JSON.parse(json.replace(/-?\b(NaN|Inf(inity)?)\b/g, 'null')) as unknown[])
      .flat()
      .filter(isRecord)
      .map((object) =>
        Object.fromEntries(
          Object.entries(object).map(([key, value]) => [key.toLowerCase().replaceAll('_', ''), value]),
        ),
      );
  } catch (thrown) {
    throw new InputError(
      `${name} starts like a Q-D channel, but is cut off or not valid JSON: ${messageOf(thrown)}.`,
    );
  }
}

const KEYS = ['delay', 'gain', 'phase', 'aodAz', 'aodEl'];

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);
const isNested = (value: unknown): value is unknown[] => Array.isArray(value) && value.some(Array.isArray);
const isNumber = (value: unknown): value is number => typeof value === 'number' && Math.abs(value) < 1e9;

/** MATLAB writes a list of one as a plain number. So a plain list is one step, unless it is as long as other links have steps. */
function stepsOf(where: string, entry: Entry, stepsElsewhere: number): QdPath[][] {
  const missing = KEYS.find((key) => !['number', 'object'].includes(typeof entry[key.toLowerCase()]));
  if (missing) throw new InputError(`${where} has no list "${missing}".`);
  const isByStep = isNested(entry.delay) || listOf(entry.delay).length === stepsElsewhere;
  const tables = [...KEYS, 'aoaAz', 'aoaEl'].map((key) => {
    const table = listOf(entry[key.toLowerCase()]);
    return isByStep ? table.map(listOf) : [table];
  });
  return tables[0].map((delays, step) =>
    delays.flatMap((delay, path) => {
      const cells = tables.map((table) => table[step]?.[path]);
      if (delay === null || cells[1] === null) return [];
      const [delayS, gainDb, phase, azimuthDeg, zenithDeg] = KEYS.map((key, n) => {
        const value = cells[n];
        if (isNumber(value)) return value;
        throw new InputError(
          `${where} has ${quote(value)} as "${key}" of path ${path} in step ${step}; it must be a number.`,
        );
      });
      if (delayS < 0 || delayS * 1e9 > MAX_DELAY_NS || gainDb > 0)
        throw new InputError(
          `${where} has a delay of ${delayS} s and a gain of ${gainDb} dB in step ${step}. Delays must be 0 to ${MAX_DELAY_NS} ns, and gains at most 0 dB.`,
        );
      const [arrivalAzimuthDeg, arrivalZenithDeg] = cells
        .slice(KEYS.length)
        .map((value) => (isNumber(value) ? value : null));
      return {
        delayNs: delayS * 1e9,
        gainDb,
        phase,
        azimuthDeg,
        zenithDeg,
        arrivalAzimuthDeg,
        arrivalZenithDeg,
      };
    }),
  );
}

/** A link's objects follow each other in time, except that those of different targets share their steps. */
function joinedSteps(where: string, entries: Entry[], stepsElsewhere: number): QdPath[][] {
  const steps: QdPath[][] = [];
  const nextStep = new Map<unknown, number>();
  for (const entry of entries)
    for (const paths of stepsOf(where, entry, stepsElsewhere)) {
      const step = nextStep.get(entry.target) ?? 0;
      nextStep.set(entry.target, step + 1);
      steps[step] = steps[step]?.concat(paths) ?? paths;
      if (steps[step].length > MAX_PATHS)
        throw new InputError(
          `${where} has ${count(steps[step].length, 'path')} in step ${step}; the limit is ${MAX_PATHS}.`,
        );
    }
  return steps;
}

function linksOf(entries: Entry[]) {
  const links = new Map<
    string,
    { tx: number; txArray: number; rx: number; rxArray: number; entries: Entry[] }
  >();
  for (const entry of entries) {
    const ends = [entry.tx, entry.paatx, entry.rx, entry.paarx].map((number) => Number(number) || 0);
    const [tx, txArray, rx, rxArray] = ends;
    const link = links.get(ends.join()) ?? { tx, txArray, rx, rxArray, entries: [] };
    link.entries.push(entry);
    links.set(ends.join(), link);
  }
  return [...links.values()];
}

export function readQdChannel(name: string, text: string): QdChannel {
  const entries = objectsIn(name, text);
  const stepsElsewhere = entries.map(({ delay }) => delay).find(isNested)?.length ?? NaN;
  const all = linksOf(entries);
  const links: QdChannel['links'] = [];
  let sender: (typeof all)[number] | undefined;
  for (const link of all) {
    const { tx, txArray, rx, rxArray } = link;
    if (sender && (tx !== sender.tx || txArray !== sender.txArray)) continue;
    if (links.length === MAX_RESPONDERS || links.some((taken) => taken.rx === rx)) continue;
    const steps = joinedSteps(`${name}, from node ${tx} to node ${rx},`, link.entries, stepsElsewhere);
    if (!steps.some((paths) => paths.length)) continue;
    sender ??= link;
    links.push({ rx, rxArray, steps });
  }
  if (!sender) throw new InputError(`${name} has ${count(all.length, 'link')}, but no path in any step.`);
  let spreadNs = 0;
  for (const paths of links.flatMap(({ steps }) => steps)) {
    const delays = paths.map(({ delayNs }) => delayNs);
    spreadNs = Math.max(spreadNs, Math.max(...delays) - Math.min(...delays));
  }
  return {
    kind: 'qd-channel',
    name,
    tx: sender.tx,
    txArray: sender.txArray,
    stepCount: Math.min(...links.map(({ steps }) => steps.length)),
    spreadNs,
    links,
    otherLinks: all.length - links.length,
    hasOnlyTargets: sender.entries.every((entry) => 'target' in entry),
  };
}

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
}

/** The output of NIST's Q-D ray tracer: the links from its first transmitter. */
export interface QdChannel {
  kind: 'qd-channel';
  name: string;
  tx: number;
  stepCount: number;
  /** From the first path to the last, at most. */
  spreadNs: number;
  links: { rx: number; steps: QdPath[][] }[];
  otherLinks: number;
}

/** Its keys may come in any order. No config has either of these. */
export const isQdChannel = (text: string) =>
  /^\s*(\[\s*)?\{/.test(text) && /"delay"\s*:/i.test(text) && /"(tx|gain)"\s*:/i.test(text);

/** The tracer writes one object for each link, each on its line. Tools that tidy JSON spread them out or list them. */
function objectsIn(name: string, text: string): Record<string, unknown>[] {
  const json = text.trimStart().startsWith('[') ? text : `[${text.replace(/\}\s*\{/g, '},{')}]`;
  try {
    return (JSON.parse(json.replace(/-?\b(NaN|Inf(inity)?)\b/g, 'null')) as unknown[])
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

function stepsOf(where: string, link: Record<string, unknown>): QdPath[][] {
  const keys = ['delay', 'gain', 'phase', 'aodAz', 'aodEl'];
  const tables = keys.map((key) => {
    const table = link[key.toLowerCase()];
    if (!Array.isArray(table)) throw new InputError(`${where} has no list "${key}".`);
    // One step is written as a plain list, and a step with one path as a plain number.
    return table.some(Array.isArray)
      ? table.map((step): unknown[] => (Array.isArray(step) ? step : [step]))
      : [table];
  });
  return tables[0].map((delays, step) => {
    if (delays.length > MAX_PATHS)
      throw new InputError(
        `${where} has ${count(delays.length, 'path')} in step ${step}; the limit is ${MAX_PATHS}.`,
      );
    return delays.flatMap((delay, path) => {
      if (delay === null || tables[1][step]?.[path] === null) return [];
      const [delayS, gainDb, phase, azimuthDeg, zenithDeg] = tables.map((table, n) => {
        const value = table[step]?.[path];
        if (typeof value === 'number' && Math.abs(value) < 1e9) return value;
        throw new InputError(
          `${where} has ${quote(value)} as "${keys[n]}" of path ${path} in step ${step}; it must be a number.`,
        );
      });
      if (delayS < 0 || delayS * 1e9 > MAX_DELAY_NS || gainDb > 0)
        throw new InputError(
          `${where} has a delay of ${delayS} s and a gain of ${gainDb} dB in step ${step}. Delays must be 0 to ${MAX_DELAY_NS} ns, and gains at most 0 dB.`,
        );
      return { delayNs: delayS * 1e9, gainDb, phase, azimuthDeg, zenithDeg };
    });
  });
}

export function readQdChannel(name: string, text: string): QdChannel {
  const objects = objectsIn(name, text);
  const tx = Number(objects[0].tx) || 0;
  const links = objects
    .filter((link) => (Number(link.tx) || 0) === tx && !link.paatx && !link.paarx)
    .slice(0, MAX_RESPONDERS)
    .map((link) => {
      const rx = Number(link.rx) || 0;
      return { rx, steps: stepsOf(`${name}, from node ${tx} to node ${rx},`, link) };
    })
    .filter(({ steps }) => steps.some((paths) => paths.length));
  if (!links.length) throw new InputError(`${name} has no path from the first array of node ${tx}.`);
  let spreadNs = 0;
  for (const paths of links.flatMap(({ steps }) => steps)) {
    const delays = paths.map(({ delayNs }) => delayNs);
    spreadNs = Math.max(spreadNs, Math.max(...delays) - Math.min(...delays));
  }
  const stepCount = Math.min(...links.map(({ steps }) => steps.length));
  return {
    kind: 'qd-channel',
    name,
    tx,
    stepCount,
    spreadNs,
    links,
    otherLinks: objects.length - links.length,
  };
}

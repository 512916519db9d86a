import { getAt } from './collections';

/** Null where a run has no such value, as for a packet that was not found. */
export type FigureValue = number | boolean | null;

export interface FigureName {
  label: string;
  unit?: string;
}

/** One number of a result. */
export interface Figure extends FigureName {
  /** Such as `users.0.rateMbps`. The `length` of a list is one too. */
  path: string;
  value: FigureValue;
}

/** How many entries of a list are listed. Later ones can still be asked for by their paths. */
const MOST_LISTED = { values: 8, records: 24 };
const MOST_FIGURES = 3000;

/** By the last word of a key. */
const UNITS = new Map(
  Object.entries({
    ...{ ns: 'ns', us: 'µs', ms: 'ms', s: 's', tc: 'Tc', rstu: 'RSTU', ppm: 'ppm', percent: '%' },
    ...{ hz: 'Hz', khz: 'kHz', mhz: 'MHz', ghz: 'GHz', mbps: 'Mb/s', mw: 'mW' },
    ...{ db: 'dB', dbm: 'dBm', dbfs: 'dBFS', dbsm: 'dBsm', m: 'm', mm: 'mm', mps: 'm/s', deg: '°' },
  }),
);

const CAPITALS = new Set(
  `aid ampdu ap ber bss bw cir crc csd dbw dc dmg dru edmg elr evm fcs fec fer fft gi ht id iq ldpc ltf mcs mpdu npca nss
  papr pe phr phy ppdu prf psdu psr rmarker rssi ru rx sfd sig snr ssr sta stbc stf trn tx txop txtime ueqm uhr ul dl`.split(
    /\s+/,
  ),
);

/** Keys that do not read well word by word. */
const SPELLED = new Map<string, FigureName>(
  Object.entries({
    per: { label: 'PER' },
    perLow: { label: 'PER low' },
    perHigh: { label: 'PER high' },
    perMin: { label: 'rate', unit: '1/min' },
    mbps: { label: 'throughput', unit: 'Mb/s' },
    tonesPerMhz: { label: 'tones per MHz' },
    trnUnitM: { label: 'TRN unit M' },
    trnM: { label: 'TRN M' },
    lSig: { label: 'L-SIG' },
    lSigLength: { label: 'L-SIG length' },
    uSig: { label: 'U-SIG' },
    lHeader: { label: 'L-Header' },
    headerA: { label: 'Header-A' },
    within: { label: '95% half-width' },
  }),
);

function capitalised(word: string): string {
  if (CAPITALS.has(word)) return word.toUpperCase();
  return word.endsWith('s') && CAPITALS.has(word.slice(0, -1)) ? `${word.slice(0, -1).toUpperCase()}s` : word;
}

function nameOfKey(key: string): FigureName {
  const spelled = SPELLED.get(key);
  if (spelled) return spelled;
  if (!/[a-z]/.test(key)) return { label: key };
  const words = key.split(/(?=[A-Z])|(?<=[a-zA-Z][a-z])(?=\d)/).map((word) => word.toLowerCase());
  const isRate = words.length > 2 && words.slice(-2).join() === 'per,min';
  const unit = isRate ? '1/min' : words.length > 1 ? UNITS.get(words[words.length - 1]) : undefined;
  const label = words
    .slice(0, isRate ? -2 : unit ? -1 : undefined)
    .map(capitalised)
    .join(' ')
    .replace(/ebn 0/, 'Eb/N0')
    .replace(/^(p\d+)$/, '$1 latency')
    .replace(/(\d) percent/, '$1%');
  return { label, unit };
}

const singular = (label: string) => label.replace(/ies$/, 'y').replace(/(?<!s)s$/, '');

/** Units are in names, so `txTimeNs` is "TX time" in ns. A member such as `mean` has the unit of what it is in. */
export function nameOfFigure(path: string): FigureName {
  const parts: string[] = [];
  let unit: string | undefined;
  for (const key of path.split('.')) {
    if (/^\d+$/.test(key) && parts.length) parts.push(`${singular(String(parts.pop()))} ${Number(key) + 1}`);
    else if (key !== 'mean' || !parts.length) {
      const name = nameOfKey(key);
      parts.push(parts.at(-1) === 'error' ? `${name.label} ${parts.pop()}` : name.label);
      unit = key === 'length' ? undefined : (name.unit ?? unit ?? (/^[xy]$/.test(key) ? 'm' : undefined));
    }
  }
  const label = [parts.slice(0, -1).join(', '), parts.at(-1)]
    .filter(Boolean)
    .join(': ')
    .replace(/^[a-z](?!\d)/, (first) => first.toUpperCase());
  return unit ? { label, unit } : { label };
}

/** "TX time (ns)". */
export const titleOf = ({ label, unit }: FigureName) => (unit ? `${label} (${unit})` : label);

/** JSON has no infinity, so the command prints null for one, and so it is null here. */
function asFigure(value: unknown): FigureValue | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  return typeof value === 'boolean' || value === null ? value : undefined;
}

/** Undefined if the result has no figure there. */
export const figureAt = (result: unknown, path: string) => asFigure(getAt(result, path));

function membersOf(node: object): [string, unknown][] {
  if (!Array.isArray(node)) return Object.entries(node);
  const most = typeof node[0] === 'object' ? MOST_LISTED.records : MOST_LISTED.values;
  return [...Object.entries(node.slice(0, most)), ['length', node.length]];
}

/** The figures of a result, the least nested first. */
export function figuresOf(result: unknown): Figure[] {
  const figures: Figure[] = [];
  const queue: [prefix: string, node: unknown][] = [['', result]];
  for (const [prefix, node] of queue) {
    if (typeof node !== 'object' || !node) continue;
    for (const [key, inner] of membersOf(node)) {
      if (key.includes('.')) continue;
      const [path, value] = [prefix + key, asFigure(inner)];
      if (value === undefined) queue.push([`${path}.`, inner]);
      else if (figures.push({ path, value, ...nameOfFigure(path) }) === MOST_FIGURES) return figures;
    }
  }
  return figures;
}

/** A figure's value in a few characters. */
export function textOfFigure(value: FigureValue | undefined, unit?: string): string {
  if (typeof value !== 'number') return typeof value === 'boolean' ? (value ? 'Yes' : 'No') : 'None';
  const text = String(Number.isInteger(value) ? value : Number(value.toPrecision(6))).replace('-', '−');
  return unit ? `${text}${unit === '°' || unit === '%' ? '' : ' '}${unit}` : text;
}

import { isRecord } from '../../core/collections';
import { error } from '../../core/finding';
import { quote } from '../../core/input-error';
import { count } from '../../core/words';
import type { NumberArray } from '../arrays/array';
import { partsNamed } from '../arrays/names';
import { stacked, type Entry, type Vector } from '../arrays/stack';
import { complexOf, realOf } from '../cells';
import { MAX_LOG_FRAMES, MAX_VARIABLES, refuseIfTooDeep, refuseIfTooMany } from '../limits';
import { ASSUMED } from '../sources';
import { linesOf } from '../text';
import { octetsOfLine } from './hex';
import { MIN_TAPS } from './series';

const MAX_LABEL_CHARACTERS = 64;

/** Gives a function from an item of a list to its parts, going by the list's first. */
function itemReader(first: unknown): ((item: unknown) => unknown[] | undefined) | undefined {
  if (typeof first === 'string') return (item) => complexOf(String(item)) ?? [realOf(String(item))];
  if (Array.isArray(first))
    return first.length === 2 && !isRecord(first[0])
      ? (item) => (Array.isArray(item) ? item : undefined)
      : undefined;
  if (!isRecord(first)) return undefined;
  const keys = Object.keys(first).filter((key) => typeof first[key] === 'number');
  const parts = partsNamed(keys)?.map(([n]) => keys[n]);
  return parts && ((item) => (isRecord(item) ? parts.map((key) => item[key]) : undefined));
}

const numberOf = (value: unknown) => (typeof value === 'number' ? value : NaN);

/** Numbers, pairs, objects of I and Q, strings such as `1+2j`, or one string of hex. */
function vectorOf(value: unknown): Vector | undefined {
  if (typeof value === 'string') {
    const re = value.length > MAX_LABEL_CHARACTERS ? octetsOfLine(value) : undefined;
    return re && { re, length: re.length, step: 1, isOctets: true };
  }
  if (!Array.isArray(value) || value.length < MIN_TAPS) return undefined;
  const { length } = value;
  const first: unknown = value.find((item) => item !== null);
  if (typeof first === 'number') return { re: Float64Array.from(value, numberOf), length, step: 1 };
  const read = itemReader(first);
  if (!read || typeof read(first)?.[0] !== 'number') return undefined;
  const items = value.map(read);
  const partOf = (n: number) =>
    Float64Array.from(items, (parts) => (parts?.length === n ? 0 : numberOf(parts?.[n])));
  return {
    re: partOf(0),
    im: items.some((parts) => parts?.length === 2) ? partOf(1) : undefined,
    length,
    step: 1,
  };
}

class Reader {
  readonly arrays: NumberArray[] = [];

  constructor(private readonly file: string) {}

  /** An object's values, with those of the objects in it under their paths. */
  fieldsOf(object: object, fields: Entry['fields'] = new Map(), path = '', depth = 0): Entry['fields'] {
    refuseIfTooDeep(this.file, depth);
    for (const [key, value] of Object.entries(object)) {
      const vector = vectorOf(value);
      if (vector) fields.set(path + key, vector);
      else if (isRecord(value)) this.fieldsOf(value, fields, `${path}${key}.`, depth + 1);
      else if (typeof value === 'string') fields.set(path + key, value.slice(0, MAX_LABEL_CHARACTERS));
      else if (typeof value === 'number' || typeof value === 'boolean') fields.set(path + key, Number(value));
    }
    return fields;
  }

  private add(name: string, { re, im, length }: Vector): void {
    refuseIfTooMany(this.file, this.arrays.length + 1, MAX_VARIABLES, 'variable');
    this.arrays.push({
      name,
      container: 'JSON',
      type: 'f64_le',
      ...{ rows: length, columns: 1, rowStep: 1, columnStep: 0 },
      re: Float64Array.from(re),
      im: im && Float64Array.from(im),
      findings: [],
    });
  }

  /** Entries without a list, such as a line of settings, speak for the whole file. */
  addEntries(entries: Entry[], path: string, place?: string): void {
    const hasVector = ({ fields }: Entry) => [...fields.values()].some((value) => typeof value === 'object');
    const frames = entries.filter(hasVector);
    refuseIfTooMany(this.file, frames.length, MAX_LOG_FRAMES, 'CIR');
    this.arrays.push(...stacked(frames, 'JSON', (field) => (path ? `${path}(:).${field}` : field), place));
    const settings = new Map(entries.flatMap((entry) => (hasVector(entry) ? [] : [...entry.fields])));
    for (const [key, value] of settings) if (typeof value === 'number') this.read(value, key);
  }

  read(value: unknown, name: string, depth = 0): void {
    refuseIfTooDeep(this.file, depth);
    const vector = typeof value === 'number' ? { re: [value], length: 1, step: 1 } : vectorOf(value);
    if (vector) return this.add(name || 'values', vector);
    if (isRecord(value))
      for (const [key, inner] of Object.entries(value))
        this.read(inner, name ? `${name}.${key}` : key, depth + 1);
    if (!Array.isArray(value)) return;
    if (value.every((item) => typeof item === 'number') && value.length)
      return this.add(name, { re: value, length: value.length, step: 1 });
    if (value.every(isRecord))
      return this.addEntries(
        value.map((item, n) => ({ line: n + 1, fields: this.fieldsOf(item) })),
        name,
      );
    const rows = value.map((item, n) => ({ line: n + 1, fields: this.fieldsOf({ row: item }) }));
    // A list of lists does not say which way its taps run.
    const [matrix] = stacked(rows, 'JSON', () => name || 'values');
    if (matrix) this.arrays.push({ ...matrix, known: { skip: 0 }, labels: undefined });
  }
}

function parsed(text: string): unknown {
  try {
    // Python writes these, and JSON has no word for them.
    return JSON.parse(text.replace(/(?<=[[,:] ?)(NaN|-?Infinity)(?=[\],}])/g, 'null'));
  } catch {
    return undefined;
  }
}

/** Whether an object has a list under a name that no config has. */
export const namesCirs = (text: string) =>
  /"(cirs?|cir_\w{1,16}|frames|scans)"\s*:\s*\[/i.test(text.slice(0, 2 ** 16));

/** A list of objects, or two objects on lines of their own. */
export const hasEntries = (text: string) =>
  /^\s*\[\s*\{/.test(text) ||
  (/^[^\n\r{]{0,80}\{\s*".*\},?[ \t]*$/m.test(text.slice(0, 2 ** 19)) &&
    /\}\s*[\r\n][^{]{0,4096}\{/.test(text));

/** The arrays of JSON, or of an object a line with any text between. Empty if it has none that may be a CIR. */
export function arraysOfJson(name: string, text: string): NumberArray[] {
  const reader = new Reader(name);
  const whole = parsed(text);
  const damaged: [line: string, number: number][] = [];
  if (whole !== undefined) reader.read(whole, '');
  else {
    const entries: Entry[] = [];
    for (const [line, number] of linesOf(text)) {
      const start = line.search(/\{\s*"/);
      const object = start < 0 ? undefined : parsed(line.slice(start).replace(/,$/, ''));
      if (isRecord(object)) entries.push({ line: number, fields: reader.fieldsOf(object) });
      else if (start >= 0 || /\]\s*\}$/.test(line)) damaged.push([line, number]);
      refuseIfTooMany(name, entries.length + damaged.length, 10 * MAX_LOG_FRAMES, 'line');
    }
    reader.addEntries(entries, '', 'line');
  }
  if (!reader.arrays.some(({ rows, columns }) => Math.max(rows, columns) >= MIN_TAPS)) return [];
  const findings = damaged
    .slice(0, 1)
    .map(([line, number]) =>
      error(
        'file',
        `Left out for not being JSON: ${count(damaged.length, 'line')}, first line ${number}, ${quote(line)}.`,
        ASSUMED.damage,
      ),
    );
  return reader.arrays.map((array) => ({ ...array, findings: [...findings, ...array.findings] }));
}

import { error } from '../../core/finding';
import { count } from '../../core/words';
import { ASSUMED } from '../sources';
import type { NumberArray } from './array';

/** The numbers of one field of a record. */
export interface Vector {
  re: ArrayLike<number>;
  im?: ArrayLike<number>;
  length: number;
  step: number;
  /** They were written in hex. */
  isOctets?: boolean;
}

/** An element of a struct array, an object of JSON, or a frame of a log. */
export interface Entry {
  /** Its line, or its place from 1. */
  line: number;
  fields: Map<string, Vector | number | string>;
}

/** More than this is no metadata. */
export const MAX_LABELS = 64;

/** The value that most of them have, and of several such the largest. */
export function commonest(values: Iterable<number>): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The single values of some entries, as a list for each name. */
export function labelsIn(entries: Pick<Entry, 'fields'>[]): NonNullable<NumberArray['labels']> {
  const labels = new Map<string, (number | string)[]>();
  entries.forEach(({ fields }, n) => {
    for (const [key, value] of fields) {
      if (typeof value === 'object') continue;
      if (!labels.has(key) && labels.size < MAX_LABELS) labels.set(key, Array(entries.length).fill(NaN));
      const list = labels.get(key);
      if (list) list[n] = value;
    }
  });
  return labels;
}

/** A matrix for each field of numbers, with a row for each entry. `nameOf` names it after the field. */
export function stacked(
  entries: Entry[],
  container: NumberArray['container'],
  nameOf: (field: string) => string,
  place = 'element',
): NumberArray[] {
  const byField = new Map<string, (Entry & { vector: Vector })[]>();
  for (const entry of entries)
    for (const [key, vector] of entry.fields) {
      if (typeof vector !== 'object') continue;
      if (!byField.has(key) && byField.size < MAX_LABELS) byField.set(key, []);
      byField.get(key)?.push({ ...entry, vector });
    }
  return [...byField].map(([key, all]) => {
    const columns = commonest(all.map(({ vector }) => vector.length));
    const rows = all.filter(({ vector }) => vector.length === columns);
    const partOf = (part: 're' | 'im') => {
      const values = new Float32Array(rows.length * columns);
      rows.forEach(({ vector: { [part]: own, step } }, row) => {
        for (let n = 0; own && n < columns; n++) values[row * columns + n] = own[n * step];
      });
      return values;
    };
    // Single precision would round an unsigned 32-bit word.
    const exact = () =>
      Float64Array.from({ length: rows.length * columns }, (_, at) => {
        const { re, step } = rows[Math.floor(at / columns)].vector;
        return re[(at % columns) * step];
      });
    const [re, im] = [partOf('re'), rows.some(({ vector }) => vector.im) ? partOf('im') : undefined];
    const odd = all.find(({ vector }) => vector.length !== columns);
    const message = `Left out for another length than ${count(columns, 'value')}: ${count(all.length - rows.length, 'CIR')}, first at ${place} ${odd?.line}.`;
    const { isOctets } = rows[0].vector;
    return {
      name: nameOf(key),
      container: isOctets ? 'hex' : container,
      type: 'f32_le',
      ...{ rows: rows.length, columns, rowStep: columns, columnStep: 1 },
      re: !im && re.some((value) => value > 2 ** 24) ? exact() : re,
      im,
      known: { layout: 'rows', ...(!isOctets && { skip: 0 }) },
      labels: labelsIn(rows),
      lines: rows.map(({ line }) => line),
      findings: odd ? [error('file', message, ASSUMED.damage)] : [],
    };
  });
}

const ELEMENT = /^(.*)([({])(\d+)([)}])([^(){}]*)$/;

/** The name of the series that an element of a struct array or a cell is part of, such as `scn(:).scn`. */
export const seriesNameOf = (name: string) => name.replace(ELEMENT, '$1$2:$4$5');

/** The fields of MATLAB's struct arrays and the vectors of its cells, each as one matrix. */
export function seriesAmong(arrays: NumberArray[]): NumberArray[] {
  const groups = new Map<string, Map<number, Entry>>();
  for (const { name, rows, columns, re, im, rowStep, columnStep } of arrays) {
    const [, parent, open, place, close, field] = ELEMENT.exec(name) ?? [];
    // A damaged element may announce more values than it has.
    if (!place || columns > (im ? 1 : 2) || rows * columns > Math.min(re.length, im?.length ?? Infinity))
      continue;
    const [key, line] = [`${parent}${open}:${close}`, Number(place)];
    const group = groups.get(key) ?? new Map<number, Entry>();
    const entry = group.get(line) ?? { line, fields: new Map() };
    groups.set(key, group.set(line, entry));
    const vector = { re, im: columns === 2 ? re.subarray(columnStep) : im, length: rows, step: rowStep };
    entry.fields.set(field.slice(1), rows === 1 ? re[0] : vector);
  }
  return [...groups]
    .flatMap(([key, group]) =>
      stacked([...group.values()], 'MATLAB', (field) => (field ? `${key}.${field}` : key)),
    )
    .filter(({ rows }) => rows > 1);
}

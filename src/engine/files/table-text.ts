import { csvFormatRows } from 'd3-dsv';

export type Cell = string | number | boolean | null | undefined;

/** What a table shows, or the numbers behind a plot. */
export interface Table {
  head: string[];
  rows: Cell[][];
}

const finite = (cell: Cell) => (typeof cell === 'number' && !Number.isFinite(cell) ? null : (cell ?? null));

/** A spreadsheet would run text that starts like a formula, so that gets an apostrophe before it. */
const inert = (cell: Cell) =>
  typeof cell === 'string' && /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : String(finite(cell) ?? '');

export const csvOfRows = (rows: Cell[][]) => `${csvFormatRows(rows.map((row) => row.map(inert)))}\n`;

/** The byte-order mark lets Excel read µ and ±. */
export const csvOf = ({ head, rows }: Table) => `\ufeff${csvOfRows([head, ...rows])}`;

/** One object a row. A head that is empty or repeated gets its column's number. */
export function jsonRows({ head, rows }: Table): string[] {
  const keys = head.map((name, n) => (name && head.indexOf(name) === n ? name : `${name} ${n + 1}`.trim()));
  return rows.map(
    (row) =>
      `{${keys.map((key, n) => `${JSON.stringify(key)}: ${JSON.stringify(finite(row[n]))}`).join(', ')}}`,
  );
}

export const jsonOf = (table: Table) => `[\n${jsonRows(table).join(',\n')}\n]\n`;

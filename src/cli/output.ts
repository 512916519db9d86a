import Table from 'cli-table3';
import { once } from 'node:events';
import { isRecord } from '../engine/core/collections';
import { hasError, type Finding } from '../engine/core/finding';
import { listed } from '../engine/core/words';
import type { Word } from '../engine/public';
import { note } from '../engine/sweep/notes';

const MAX_CELL = 56;

function cell(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(7)));
  let text = String(value ?? '-');
  if (Array.isArray(value)) text = value.map(cell).join(' ');
  if (isRecord(value))
    text = Object.entries(value)
      .map(([key, inner]) => `${key}=${cell(inner)}`)
      .join(' ');
  // A file's own text must not reach the terminal as escape sequences.
  text = text.replace(/\p{Cc}/gu, ' ');
  return text.length > MAX_CELL ? `${text.slice(0, MAX_CELL - 3)}...` : text;
}

export function table(head: string[], rows: unknown[][]): string {
  const drawn = new Table({ head, style: { head: ['bold'], border: [], compact: true } });
  drawn.push(...rows.map((row) => row.map(cell)));
  return drawn.toString();
}

const isRecordList = (value: unknown): value is Record<string, unknown>[] =>
  Array.isArray(value) && value.length > 0 && value.every(isRecord);

/** One row a record, or one table a record where that would be too wide. */
export function recordsTable(records: object[]): string {
  const MAX_COLUMNS = 8;
  const keys = Object.keys(records[0]);
  if (keys.length > MAX_COLUMNS) return records.map((record) => table([], Object.entries(record))).join('\n');
  return table(keys, records.map(Object.values));
}

/** The plain values in one table, and each list of records in its own. */
export function resultTables(result: object): string {
  const entries = Object.entries(result).flatMap(([key, value]): [string, unknown][] =>
    isRecord(value) ? Object.entries(value).map(([inner, v]) => [`${key}.${inner}`, v]) : [[key, value]],
  );
  const lists = entries.flatMap(([key, value]) =>
    isRecordList(value) ? [`${key}\n${recordsTable(value)}`] : [],
  );
  return [
    table(
      [],
      entries.filter(([, value]) => !isRecordList(value)),
    ),
    ...lists,
  ].join('\n\n');
}

export function wordTable({ variant, bits, hex, fields, repairs }: Word): string {
  const rows = fields.map((field) => [`B${field.lsb}`, field.bits, field.path, field.value, field.meaning]);
  return [
    variant,
    table(['first', 'bits', 'field', 'value', 'meaning'], rows),
    `bits  ${bits}`,
    `hex   ${hex}`,
    ...(repairs.length ? [`A flip of ${listed(repairs.map((bit) => `B${bit}`))} would mend it.`] : []),
  ].join('\n');
}

export const findingLine = ({ severity, message, source }: Finding) =>
  `${severity}: ${message.replace(/\p{Cc}/gu, ' ')} [${source}]`;

/** Prints tables on a terminal and JSON anywhere else. An error finding sets the exit status. */
export function print(json: unknown, readable: () => string, findings: Finding[] = []): void {
  const lines = findings.map(findingLine);
  const text = process.stdout.isTTY ? [readable(), ...lines].join('\n') : JSON.stringify(json, null, 2);
  process.stdout.write(`${text}\n`);
  if (hasError(findings)) process.exitCode = 1;
}

const WRITE_CHARACTERS = 2 ** 16;

/** Prints JSON whose list under `key` would not fit in memory. The items end in the findings, and without `indent` each takes one line. */
export async function printLong(
  about: object,
  key: string,
  items: Iterator<object, Finding[]>,
  indent?: number,
): Promise<void> {
  const { stdout } = process;
  let text = `${JSON.stringify(about, null, 2).slice(0, -2)},\n  "${key}": [`;
  let next = items.next();
  for (let comma = ''; !next.done; next = items.next(), comma = ',') {
    text += `${comma}\n    ${JSON.stringify(next.value, null, indent).replaceAll('\n', '\n    ')}`;
    if (text.length < WRITE_CHARACTERS) continue;
    // A reader such as `head` may have seen enough.
    if (!stdout.write(text) && !(await once(stdout, 'drain').catch(() => undefined))) return;
    text = '';
  }
  stdout.write(`${text}\n  ],${JSON.stringify({ findings: next.value }, null, 2).slice(1)}\n`);
  if (hasError(next.value)) process.exitCode = 1;
}

/** What went wrong with the call itself, and breaks no rule of a standard. */
export const failure = (message: string) => note('error', '', message);

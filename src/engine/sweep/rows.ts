import { hasError, type Finding } from '../core/finding';
import type { Table, Cell } from '../files/table-text';
import type { Points } from './notes';
import { valuesAt, type Plan } from './plan';
import type { Point } from './point';

export type Row = Record<string, unknown> & Pick<Point, 'findings' | 'gap'>;

const EXTRAS = ['low', 'high', 'seeds'] as const;

/** A figure that is named like a varied key, or like a member of every row, gets `result.` before its path. */
const columnOf = ({ vary }: Plan, path: string) =>
  [...vary.map(({ key }) => key), 'findings', 'gap'].includes(path) ? `result.${path}` : path;

function rowOf(plan: Plan, number: number, { readings, findings, gap }: Point): Row {
  const settings = valuesAt(plan, number).map((value, n) => [plan.vary[n].key, value]);
  const figures = readings.flatMap((reading, n) => {
    const column = columnOf(plan, plan.show[n]);
    const extras = EXTRAS.filter((extra) => reading[extra] !== undefined);
    return [[column, reading.value], ...extras.map((extra) => [`${column}.${extra}`, reading[extra]])];
  });
  return { ...Object.fromEntries([...settings, ...figures]), ...(gap && { gap }), findings };
}

export const rowsOf = (plan: Plan, points: Points) =>
  points.flatMap((point, number) => (point ? [rowOf(plan, number, point)] : []));

export const errorsOf = (findings: Finding[]) =>
  findings
    .filter((finding) => hasError([finding]))
    .map(({ message }) => message)
    .join(' ');

/** A setting may be null, a list or a record. A figure that is null is an empty cell. */
export const cellOf = (setting: unknown) =>
  typeof setting === 'object' ? JSON.stringify(setting) : (setting as Cell);

/** The rows with the same columns for all. */
export function tableOf(plan: Plan, rows: Row[]): Table {
  const figures = plan.show.flatMap((path) => {
    const column = columnOf(plan, path);
    const extras = EXTRAS.map((extra) => `${column}.${extra}`);
    return [column, ...extras.filter((extra) => rows.some((row) => extra in row))];
  });
  const keys = plan.vary.map(({ key }) => key);
  return {
    head: [...keys, ...figures, 'errors', 'gap'],
    rows: rows.map((row) => [
      ...keys.map((key) => cellOf(row[key])),
      ...figures.map((column) => row[column] as Cell),
      errorsOf(row.findings),
      row.gap,
    ]),
  };
}

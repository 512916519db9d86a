import { count } from '../../../engine/core/words';
import type { Cell, Table } from '../../../engine/files/table-text';
import { Dialog } from '../../shell/dialog';

const SHOWN = { rows: 1000, columns: 24 };

const textOf = (cell: Cell) =>
  typeof cell !== 'number' || Number.isInteger(cell)
    ? String(cell ?? '–')
    : Number.isFinite(cell)
      ? Number(cell.toPrecision(6))
      : '–';

/** The numbers behind a plot. */
export function TableDialog({
  title,
  table: { head, rows },
  onClose,
}: {
  title: string;
  table: Table;
  onClose(): void;
}) {
  const columns = head.slice(0, SHOWN.columns).map((name, n) => ({
    name,
    className: rows.some((row) => typeof row[n] === 'number') ? 'amount' : undefined,
  }));
  return (
    <Dialog title={title} onClose={onClose}>
      <div className="scrolls" role="group" aria-label={title} tabIndex={0}>
        <table className="table">
          <thead>
            <tr>
              {columns.map(({ name, className }, n) => (
                <th key={n} className={className}>
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, SHOWN.rows).map((row, r) => (
              <tr key={r}>
                {columns.map(({ className }, n) => (
                  <td key={n} className={className}>
                    {textOf(row[n])}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="muted">
        {count(rows.length, 'row')} of {count(head.length, 'column')}.{' '}
        {(rows.length > SHOWN.rows || head.length > SHOWN.columns) &&
          'Only the first are shown; CSV and JSON have all.'}
      </p>
    </Dialog>
  );
}

import type { ReactNode } from 'react';
import { AmountHeads } from './amount-heads';
import { Terms } from './terms';
import { whenChanged } from './unchanged';

interface Props {
  label: string;
  /** The first column names its row, and the others hold amounts. */
  heads: string[];
  rows: ReactNode[][];
  selected?: number;
  /** Makes the rows' names buttons. */
  onPick?(row: number): void;
  maxHeight?: number;
}

export const DataTable = whenChanged(function DataTable({
  label,
  heads: [first, ...heads],
  rows,
  selected,
  onPick,
  maxHeight,
}: Props) {
  return (
    <div
      className="scrolls"
      style={{ maxHeight }}
      tabIndex={onPick ? undefined : 0}
      role="group"
      aria-label={label}
    >
      <table className="table">
        <thead>
          <tr>
            <th>
              <Terms text={first} />
            </th>
            <AmountHeads heads={heads} />
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, ...cells], n) => (
            <tr key={n} data-selected={n === selected} onClick={() => onPick?.(n)}>
              <th>{onPick ? <button>{name}</button> : name}</th>
              {cells.map((cell, column) => (
                <td key={column} className="amount">
                  {cell ?? '–'}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
});

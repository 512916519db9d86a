import type { Cell, Table } from '../../../engine/files/table-text';
import { shownValue } from './page-svg';

/** A number as the page writes it. Zeros at its start mark a string of bits. */
const NUMBER = /^[-+−]?(0|[1-9]\d{0,2}(,\d{3})+|[1-9]\d{0,8})(\.\d+)?$/;

function cellOf(cell: HTMLTableCellElement): Cell {
  const box = cell.querySelector<HTMLInputElement | HTMLSelectElement>('input, select');
  const label = cell.ariaLabel ?? cell.querySelector('[aria-label]')?.ariaLabel;
  const text = (box ? shownValue(box) : cell.innerText || (label ?? '')).replace(/\s+/g, ' ').trim();
  if (text === '–') return null;
  return NUMBER.test(text) ? Number(text.replace('−', '-').replaceAll(',', '')) : text;
}

/** What a table of the page shows. A cell that spans several is repeated in each. */
export function tableOf(table: HTMLTableElement): Table {
  const grid: Cell[][] = Array.from(table.rows, () => []);
  [...table.rows].forEach((row, top) => {
    let left = 0;
    for (const cell of row.cells) {
      while (left in grid[top]) left++;
      for (const spanned of grid.slice(top, top + cell.rowSpan))
        for (let n = 0; n < cell.colSpan; n++) spanned[left + n] = cellOf(cell);
    }
  });
  const heads = grid.splice(0, table.tHead?.rows.length ?? 1);
  const head = heads[0].map((_, column) =>
    [...new Set(heads.map((row) => row[column] ?? ''))].join(' ').trim(),
  );
  return { head, rows: grid };
}

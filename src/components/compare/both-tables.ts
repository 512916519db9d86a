import type { Table } from '../../engine/files/table-text';

/** A head that is repeated is told apart by how often it came before. */
const keysOf = ({ head }: Table) =>
  head.map((name, n) => `${head.slice(0, n).filter((one) => one === name).length} ${name}`);

/** The rows of A and then of B, each saying which it is of. A column that one side lacks is empty there. */
export function bothTables(a: Table, b: Table): Table {
  const keys = [...new Set([...keysOf(b), ...keysOf(a)])];
  const rowsOf = (side: string, table: Table) => {
    const own = keysOf(table);
    const columns = keys.map((key) => own.indexOf(key));
    return table.rows.map((row) => [side, ...columns.map((column) => row[column])]);
  };
  return {
    head: ['Config', ...keys.map((key) => key.slice(key.indexOf(' ') + 1))],
    rows: [...rowsOf('A', a), ...rowsOf('B', b)],
  };
}

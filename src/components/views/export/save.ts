import { csvOf, jsonOf, type Table } from '../../../engine/files/table-text';
import { download } from '../../../state/exports';
import { bothTables } from '../../compare/both-tables';
import { pngOf, svgOf } from './figure';
import { tableOf } from './page-table';
import { EXPORTABLES, PINNED_TABLES } from './registry';

export function tableAt(element: Element): Table {
  const { table, pinned = PINNED_TABLES.get(element) } = EXPORTABLES.get(element) ?? {};
  const own = table?.() ?? tableOf(element as HTMLTableElement);
  return pinned ? bothTables(pinned(), own) : own;
}

export const saveFigure = async (name: string, panel: HTMLElement, format: 'svg' | 'png') =>
  download(
    `${name}.${format}`,
    await (format === 'svg' ? svgOf : pngOf)(panel),
    format === 'svg' ? 'image/svg+xml' : 'image/png',
  );

export const saveTable = (name: string, element: Element, format: 'csv' | 'json') =>
  download(
    `${name}.${format}`,
    (format === 'csv' ? csvOf : jsonOf)(tableAt(element)),
    format === 'csv' ? 'text/csv' : 'application/json',
  );

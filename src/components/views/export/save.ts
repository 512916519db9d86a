import { csvOf, jsonOf, type Table } from '../../../engine/files/table-text';
import { download } from '../../../state/exports';
import { pngOf, svgOf } from './figure';
import { tableOf } from './page-table';
import { EXPORTABLES } from './registry';

export const tableAt = (element: Element): Table =>
  EXPORTABLES.get(element)?.table?.() ?? tableOf(element as HTMLTableElement);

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

import type { Capture } from '../../../files/capture/pages';
import { csvOf, csvOfRows, jsonRows } from '../../../files/table-text';
import { rowsOf } from './run';

const PIECE_ROWS = 10_000;

/** The whole list of frames that pass a filter, in pieces, since one string could not hold it. */
export function* listText(filter: string, format: 'csv' | 'json', file?: Capture): Generator<string> {
  if (format === 'json') yield '[\n';
  for (let first = 0; ; first += PIECE_ROWS) {
    const frames = rowsOf(filter, first, PIECE_ROWS, file);
    if (!frames.length) break;
    const table = { head: Object.keys(frames[0]), rows: frames.map(Object.values) };
    if (format === 'csv') yield first ? csvOfRows(table.rows) : csvOf(table);
    else yield `${first ? ',\n' : ''}${jsonRows(table).join(',\n')}`;
  }
  if (format === 'json') yield '\n]\n';
}

import { dsvFormat } from 'd3-dsv';
import { memoize } from '../core/collections';

const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const NOT_FINITE = /^[-+]?(nan|inf(inity)?|#n\/a|#num!)$/i;
const PAIR = /^\(([^,]+),([^,]+)\)$/;
const SPACED_DECIMAL_COMMAS = /^[-+]?\d+,\d+(e[-+]?\d+)?( +[-+]?\d+,\d+(e[-+]?\d+)?)+$/i;

/** No number is written longer. */
const MAX_CELL_CHARACTERS = 128;

/** Other marks that are replaced are the full-width forms of ASCII. */
const MARKS: Record<string, string | undefined> = { '[': '', ']': '', '−': '-' };

const formatFor = memoize(dsvFormat);

/** The cells of a line, whatever separates them. Empty ones at its end are dropped. */
export function splitLine(line: string): string[] {
  // A list that pandas wrote into one cell is a run of cells.
  const plain = line
    .replace(/"\[|\]"/g, '')
    .replace(/[[\]−\uff01-\uff5e]/g, (mark) => MARKS[mark] ?? mark.normalize('NFKC'))
    .trim();
  // Octave writes a complex number as (1,2).
  const hasCommas =
    plain.includes(',') &&
    !SPACED_DECIMAL_COMMAS.test(plain) &&
    !/^\([^\s,()]+,[^\s,()]+\)(\s|$)/.test(plain);
  const delimiter =
    [';', '\t', '|'].find((mark) => plain.replace(/;$/, '').includes(mark)) ?? (hasCommas ? ',' : undefined);
  const open = plain.replace(/;$/, '');
  const cells = !delimiter
    ? open
        .replace(/ ([-+]) +(?=[\d.]|nan|inf)/gi, '$1')
        .replaceAll('"', '')
        .split(/\s+/)
    : open.includes('"')
      ? (formatFor(delimiter).parseRows(open.replaceAll(`${delimiter} "`, `${delimiter}"`))[0] ?? [])
      : open.split(delimiter);
  let end = cells.length;
  for (let n = 0; n < end; n++) cells[n] = cells[n].trim();
  while (end && !cells[end - 1]) end--;
  cells.length = end;
  return cells;
}

/** A comma that is left in a cell is a decimal sign, unless the cell has a point too. NaN is a number here. */
export function realOf(cell: string): number | undefined {
  if (NUMBER.test(cell)) return Number(cell);
  if (cell.length > MAX_CELL_CHARACTERS) return undefined;
  const ungrouped = /^[-+]?\d{1,3}(,\d{3})+\.\d*$|^[-+]?\d{1,3}(,\d{3}){2,}$/.test(cell)
    ? cell.replaceAll(',', '')
    : cell
        .replace(/(?<=\d)[.'\s](?=\d{3}(?:[.'\s]\d{3})*,)|(?<=\d)['\s](?=\d{3}(?!\d))/g, '')
        .replace(',', '.');
  return NUMBER.test(ungrouped) ? Number(ungrouped) : NOT_FINITE.test(cell) ? NaN : undefined;
}

/** Reads `1+2i`, `(1-2j)`, `2j`, `1 + 2*i` or `(1,2)`. */
export function complexOf(cell: string): [re: number, im: number] | undefined {
  if (cell.length > MAX_CELL_CHARACTERS) return undefined;
  const tight = cell.replace(/\s+/g, '').replace('+-', '-');
  const body = /^\(?(.*?)\*?[ij]\)?$/i.exec(tight)?.[1];
  const cut = body?.search(/(?<=[^e])[-+](?:[^-+]|(?<=e)[-+])*$/i) ?? -1;
  const parts =
    body === undefined
      ? PAIR.exec(tight)?.slice(1)
      : cut < 0
        ? ['0', body]
        : [body.slice(0, cut), body.slice(cut).replace(/^[-+]$/, '$&1')];
  const [re, im] = parts?.map(realOf) ?? [];
  return re === undefined || im === undefined ? undefined : [re, im];
}

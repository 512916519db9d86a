import { error, info, warning, type Finding } from '../../core/finding';
import { quote } from '../../core/input-error';
import { count } from '../../core/words';
import type { OnProgress } from '../bytes';
import { complexOf, realOf, splitLine } from '../cells';
import { MAX_LOG_FRAMES } from '../limits';
import { ASSUMED } from '../sources';
import { linesOf } from '../text';
import type { NumberArray } from './array';
import { Grouping } from './grouping';

/** Titles and a header may take so many lines, or characters. */
const LOOKED_AT = { lines: 128, characters: 2 ** 18 };
export const PREVIEW = { rows: 6, columns: 40 };

/** From this width on, a row's first half may hold anything, as metadata does. */
const WIDE = 8;

const isComment = (line: string) => /^(#(?!n\/a|num!)|%|\/\/|```)/i.test(line);
const isValue = (cell: string) => realOf(cell) !== undefined || complexOf(cell) !== undefined;

const isSum = (cell: string) => /^(total|sum|mean|average)\W*$/i.test(cell);

interface Row {
  number: number;
  line: string;
  cells: string[];
  /** How many cells there are up to the last that is no number. */
  words: number;
}

/** Remarks may follow the numbers of a row. */
const withoutRemarks = (cells: string[], width: number) =>
  cells.length > width && !cells.slice(width).some(isValue) ? cells.slice(0, width) : cells;

/** The lines near the top that hold anything, and the width that most of their numbers are in. */
function firstRows(text: string): [rows: Row[], width: number] {
  const found: Omit<Row, 'words'>[] = [];
  const weights = new Map<number, number>();
  let characters = 0;
  for (const [line, number] of linesOf(text)) {
    const cells = splitLine(isComment(line) ? line.replace(/^[#%/]+/, '') : line);
    const width = isComment(line) ? 0 : cells.findLastIndex(isValue) + 1;
    if (cells.length) found.push({ number, line, cells });
    if (width) weights.set(width, (weights.get(width) ?? 0) + cells.filter(isValue).length);
    characters += line.length;
    if (found.length > LOOKED_AT.lines || (characters > LOOKED_AT.characters && found.length > 3)) break;
  }
  const width = [...weights].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0;
  const rows = found.map((row) => {
    const cells = withoutRemarks(row.cells, width);
    return {
      ...row,
      cells,
      words: isComment(row.line) ? cells.length : cells.findLastIndex((cell) => !isValue(cell)) + 1,
    };
  });
  return [rows, width];
}

/** pandas names columns 0, 1, 2 and so on, and leaves the name of its index empty. */
function isCountingHeader({ cells, words }: Row): boolean {
  const names = cells.slice(words).map(Number);
  const counts = names[0] <= 1 && names.every((name, n) => name === names[0] + n);
  return (
    counts &&
    (names.length >= WIDE ||
      (names[0] === 0 && cells.length > 1 && cells.slice(words).every((cell) => /^\d+$/.test(cell))))
  );
}

/** The first row of numbers, and the line above it that names its columns. */
function findStart(text: string) {
  const [rows, width] = firstRows(text);
  const numeric = rows.filter(({ cells, words }) => cells.length > words);
  const counting =
    numeric.length > 1 && isCountingHeader(numeric[0]) && !isCountingHeader(numeric[1]) && numeric.shift();
  const usual = numeric.filter(({ cells }) => cells.length === width);
  const words = usual[usual.length >> 1]?.words;
  // A title may end in a number, but a line of several numbers alone is data, however wide it is.
  const first = numeric.find((row) =>
    row.cells.length === width ? row.words <= words || width > WIDE : !row.words && row.cells.length > 1,
  );
  const isTable =
    first &&
    (numeric.length > 1
      ? 2 * numeric.length > rows.length - rows.indexOf(first) || !first.words
      : first.cells.length - first.words > 3);
  if (!isTable) return undefined;
  const above = rows.slice(0, rows.indexOf(first));
  // A first row with a flaw looks like a title, but for the separators around its numbers.
  const isFlawed = (row: Row) =>
    row !== counting &&
    !isComment(row.line) &&
    (!row.words || (row === above.at(-1) && /[,;\t]/.test(row.line) && row.cells.some(isValue)));
  const named = above.filter((row) => row.cells.length === first.cells.length && !isFlawed(row));
  // A row of units may come between the names and the numbers.
  const head = named.findLast(({ cells }) => new Set(cells).size > cells.length / 2 + 0.5) ?? named.at(-1);
  return { first, head: head?.cells, lone: above.find(isFlawed), counting };
}

function grown(values: Float64Array, length: number): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * length);
  larger.set(values);
  return larger;
}

/** Undefined if no rows of numbers start near the top. It stops at the first row that does not fit. */
export function readTable(name: string, text: string, onProgress?: OnProgress): NumberArray | undefined {
  const start = findStart(text);
  if (!start) return undefined;
  const { first, lone } = start;
  const width = first.cells.length;
  // Spreadsheets leave the columns to the left of a table empty.
  const margin = first.cells.findIndex((cell, n) => cell || start.head?.[n]);
  const columns = width - margin;
  const free = Math.max(first.words, width > WIDE ? width >> 1 : 0);
  const findings: Finding[] = [];
  if (lone)
    findings.push(
      warning(
        'file',
        `Line ${lone.number}, ${quote(lone.line)}, has numbers, but is no row of the table below it. It is left out.`,
        ASSUMED.damage,
      ),
    );

  if (start.counting && !start.counting.words && width < WIDE)
    findings.push(
      info(
        'file',
        `Line ${start.counting.number}, ${quote(start.counting.line)}, is taken for the names of the columns.`,
        ASSUMED.damage,
      ),
    );

  let [re, lines] = [new Float64Array(columns), new Float64Array(1)];
  let im: Float64Array | undefined;
  let [rows, firstComplex, read] = [0, width, 0];
  const shown: string[][] = [];
  const words = new Map<number, string[]>();
  const grouping = new Grouping();
  const readRow = (cells: string[]) => {
    if (rows === lines.length)
      [re, im, lines] = [grown(re, re.length), im && grown(im, re.length), grown(lines, rows)];
    for (let n = margin, at = rows * columns; n < width; n++, at++) {
      const real = realOf(cells[n]);
      const complex = real === undefined ? complexOf(cells[n]) : undefined;
      if (real === undefined && !complex && n >= free) return false;
      grouping.see(cells[n], at, n >= (width > WIDE ? free : width - 2));
      re[at] = real ?? complex?.[0] ?? NaN;
      if (real === undefined && !complex && rows < MAX_LOG_FRAMES && n - margin < PREVIEW.columns) {
        const column = words.get(n - margin) ?? [];
        words.set(n - margin, column);
        column[rows] = cells[n].slice(0, 64);
      }
      if (!complex) continue;
      (im ??= new Float64Array(re.length))[at] = complex[1];
      firstComplex = Math.min(firstComplex, n);
    }
    return true;
  };
  for (const [line, number] of linesOf(text)) {
    if ((read += line.length) >> 20 !== (read - line.length) >> 20) onProgress?.(read / text.length);
    const cells = number < first.number || isComment(line) ? [] : withoutRemarks(splitLine(line), width);
    if (!cells.length || (cells[0] === start.head?.[0] && cells.join() === start.head.join())) continue;
    if (isSum(cells[margin])) {
      findings.push(
        warning(
          'file',
          `Line ${number}, ${quote(line)}, sums up the table. It and all after it are left out.`,
          ASSUMED.damage,
        ),
      );
      break;
    }
    if (cells.length !== width || !readRow(cells)) {
      const message = `Line ${number}, ${quote(line)}, is not ${count(columns, 'number')} like those before it. Only the ${count(rows, 'row')} before it are read.`;
      findings.push(error('file', message, ASSUMED.damage));
      break;
    }
    if (rows < PREVIEW.rows) shown.push(cells.slice(margin, margin + PREVIEW.columns));
    lines[rows++] = number;
  }

  const mark = grouping.apply(re);
  if (mark)
    findings.push(
      warning(
        'file',
        `All other numbers are whole and under 1000, so 1${mark}234 is read as 1234.`,
        ASSUMED.damage,
      ),
    );

  const isRow = rows === 1 && !first.words && !start.head && !findings.length;
  return {
    name,
    container: 'CSV',
    type: 'f64_le',
    ...(isRow ? { rows: columns, columns: 1, rowStep: 1 } : { rows, columns, rowStep: columns }),
    columnStep: 1,
    re: re.subarray(0, rows * columns),
    im: im?.subarray(0, rows * columns),
    text: isRow
      ? undefined
      : {
          head: start.head?.slice(margin),
          cells: shown,
          leading: Math.max(0, (im ? firstComplex : first.words) - margin),
          lines,
          words,
        },
    findings,
  };
}

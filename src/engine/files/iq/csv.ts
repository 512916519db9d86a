import { error, info, type Finding } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import { cellsOf, NUMBER } from '../cells';
import { ASSUMED } from '../sources';
import { linesOf } from '../text';
import type { StoredSamples } from './samples';

const NOT_FINITE = /^[-+]?(nan|inf(inity)?|#n\/a|#num!)$/i;
const COMPLEX = /^\(?(.*?[^e(])?([-+](?:[^-+]|(?<=e)[-+])*|^[^-+]*)[ij]\)?$/i;

/** The names of I and Q, as a word of a column's name. `i` comes last, since beside `re` and `im` it is an index. */
const NAME_PAIRS = [
  ['re|real', 'im|imag|imaginary'],
  ['i|in-?phase', 'q|quadrature'],
].map((pair) => pair.map((names) => new RegExp(`(^|[^a-z])(${names})($|[^a-z])`, 'i')));

/** Titles and a header may take so many lines. */
const MAX_TITLE_LINES = 64;

const numberOf = (cell: string) =>
  NUMBER.test(cell) ? Number(cell) : NOT_FINITE.test(cell) ? NaN : undefined;

/** The numbers of a line. `1+2j` counts as two. */
function numbersOf(line: string): number[] | undefined {
  const isComplex = /[\dnf][ij]\b/i.test(line);
  const tight = isComplex ? line.replace(/\s+([-+−])\s+/g, '$1').replaceAll('+-', '-') : line;
  // In a quoted cell, a comma can only be a decimal sign.
  const cells = cellsOf(tight.replace(/"([-+−]?\d*),(\d[^",]*)"/g, '$1.$2'));
  const numbers = cells.flatMap((cell) => {
    const parts = isComplex && !NOT_FINITE.test(cell) ? COMPLEX.exec(cell) : null;
    return parts ? [numberOf(parts[1] ?? '0'), numberOf(parts[2])] : [numberOf(cell)];
  });
  return numbers.every((value) => value !== undefined) ? numbers : undefined;
}

/** Whether rows of numbers start near the top. */
export function isTable(text: string): boolean {
  let rows = 0;
  for (const [line, number] of linesOf(text)) {
    if (numbersOf(line)?.length) rows++;
    if (rows > 1 || number > 2 * MAX_TITLE_LINES) break;
  }
  return rows > 1 || (rows === 1 && (numbersOf(text.trim())?.length ?? 0) > 3);
}

/** Which columns hold I and Q: those that the header names, or else the last two. */
function columnsOf(header: string, width: number): [i: number, q: number] | undefined {
  const names = header
    .replace(/^#/, '')
    .split(/[,;\t]/.test(header) ? /[,;\t]/ : /\s+/)
    .map((name) => name.replaceAll('"', '').trim())
    .filter(Boolean);
  const found = NAME_PAIRS.map((pair) =>
    pair.map((pattern) => names.findLastIndex((name) => pattern.test(name))),
  );
  const [i, q] = found.find(([a, b]) => a >= 0 && b >= 0 && a !== b) ?? [];
  return names.length === width && i !== undefined ? [i, q] : undefined;
}

/** One sample a line: I and Q, or one complex number, after an optional column of times or indices. */
export function readIqTable(name: string, text: string): StoredSamples {
  const findings: Finding[] = [];
  let values = new Float64Array(2 ** 12);
  let [length, width, header, lastLead] = [0, 0, '', -Infinity];
  let named: ReturnType<typeof columnsOf>;
  for (const [line, number] of linesOf(text)) {
    const numbers = line.startsWith('#') && !NOT_FINITE.test(cellsOf(line)[0]) ? undefined : numbersOf(line);
    if (!numbers && (!width || line.startsWith('#'))) header = line;
    if (numbers ? !numbers.length : !width || line.startsWith('#')) continue;
    if (numbers && !width) {
      width = numbers.length;
      named = columnsOf(header, width);
      if (!named && (width < 2 || width > 3)) {
        throw new InputError(
          `Line ${number} of ${name} has ${count(width, 'number')}. IQ takes one sample a line: I and Q, or a complex number such as 1+2j, after an optional time or index.` +
            (width === 1
              ? ' A pulse is imported in the pulse lab.'
              : ' If commas are decimal signs, separate the columns with semicolons.'),
        );
      }
      if (!named && width === 3)
        findings.push(
          info(
            'file',
            'The first of three columns is taken for a time or an index, and skipped.',
            ASSUMED.recordings,
          ),
        );
    }
    if (numbers?.length !== width) {
      const message = `Line ${number}, ${quote(line)}, is not ${width} numbers like those before it. Only the ${count(length, 'sample')} before it are read.`;
      findings.push(error('file', message, ASSUMED.recordings));
      break;
    }
    if (!named && width === 3 && !(numbers[0] > lastLead))
      throw new InputError(
        `${name} has three columns, but the first does not rise on line ${number}, so it is no time or index. Name two of them I and Q in a header.`,
      );
    lastLead = numbers[0];
    if (2 * length === values.length) {
      const larger = new Float64Array(2 * values.length);
      larger.set(values);
      values = larger;
    }
    const [i, q] = named ?? [width - 2, width - 1];
    values[2 * length] = numbers[i];
    values[2 * length++ + 1] = numbers[q];
  }
  return {
    container: 'CSV',
    datatype: 'cf64_le',
    bytes: new Uint8Array(values.buffer, 0, 16 * length),
    findings,
  };
}

import { info } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import type { Block } from '../../dsp/stored';
import { type NumberArray } from '../arrays/array';
import { partsNamed } from '../arrays/names';
import { ASSUMED } from '../sources';
import { inArrays, MAX_CHANNELS, type StoredSamples } from './stored';

/** The columns of a table of text that hold the samples: those that its header names, or else the last. */
function columnsOf(
  name: string,
  { re, im, rows, columns, text }: NumberArray & Required<Pick<NumberArray, 'text'>>,
) {
  const named = im ? undefined : partsNamed(text.head ?? [])?.map(([first]) => first);
  const others =
    named && columns > 3
      ? `Of its ${columns} columns, ${named.map((n) => quote(text.head?.[n])).join(' and ')} are read.`
      : undefined;
  if (named) return { named, note: others };
  const misnamed =
    !im &&
    text.head
      ?.slice(-2)
      .find((head) =>
        /^(t|time|index|mag|amp|abs|phase|angle|power|db)(nitude|litude)?($|[^a-z])/i.test(head),
      );
  if (misnamed)
    throw new InputError(`The last two columns of ${name} are not I and Q: one is named ${quote(misnamed)}.`);
  const parts = im ? 1 : 2;
  const spare = columns - parts - (im ? 0 : text.leading);
  if (spare < 0 || spare > 1)
    throw new InputError(
      `Line ${text.lines[0]} of ${name} has ${count(columns, 'number')}. IQ takes one sample a line: I and Q, or a complex number such as 1+2j, after an optional time or index.` +
        (columns === 1
          ? ' A pulse is imported in the pulse lab.'
          : ' If commas are decimal signs, separate the columns with semicolons.'),
    );
  const lead = columns - parts - 1;
  for (let row = 1; spare && row < rows; row++)
    if (re[row * columns + lead] <= re[(row - 1) * columns + lead])
      throw new InputError(
        `${name} has a column before its samples, but the first does not rise on line ${text.lines[row]}, so it is no time or index. Name two columns I and Q in a header.`,
      );
  const note = spare
    ? 'The column before the samples is taken for a time or an index, and skipped.'
    : undefined;
  return { named: [columns - parts, columns - 1], note };
}

/** A complex vector, a complex matrix whose shorter side counts channels, or real values with one column or row for I and one for Q. */
export function samplesOfArray(name: string, array: NumberArray, isInterleaved = false): StoredSamples {
  const { container, type, re, im, rows, columns, rowStep, columnStep, text, findings } = array;
  const stored = (block: Block, length: number, channels?: { count: number; step: number }) => ({
    container,
    ...inArrays(type, block, length, channels),
    findings,
  });
  if (isInterleaved && !im && columns === 1)
    return stored({ i: re, q: re.subarray(rowStep), step: 2 * rowStep }, rows >> 1);
  if (text) {
    const {
      named: [i, q],
      note,
    } = columnsOf(name, { ...array, text });
    const notes = note ? [info('file', note, ASSUMED.recordings)] : [];
    return {
      ...stored({ i: re.subarray(i), q: (im ?? re).subarray(q), step: rowStep }, rows),
      findings: [...notes, ...findings],
    };
  }
  if (im && columns === 1) return stored({ i: re, q: im, step: rowStep }, rows);
  if (im && Math.min(rows, columns) <= MAX_CHANNELS) {
    const [step, across] = rows > columns ? [rowStep, columnStep] : [columnStep, rowStep];
    return stored({ i: re, q: im, step }, Math.max(rows, columns), {
      count: Math.min(rows, columns),
      step: across,
    });
  }
  if (!im && columns === 2) return stored({ i: re, q: re.subarray(columnStep), step: rowStep }, rows);
  if (!im && rows === 2 && columns > 1)
    return stored({ i: re, q: re.subarray(rowStep), step: columnStep }, columns);
  throw new InputError(
    `${name} holds ${rows} by ${columns} ${im ? 'complex' : 'real'} values. IQ must be a complex vector, or real with two columns or two rows.` +
      (columns === 1 ? ' If I and Q alternate in it, add --values pairs.' : ''),
  );
}

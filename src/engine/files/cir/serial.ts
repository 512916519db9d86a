import { sum } from '../../core/collections';
import { error, info } from '../../core/finding';
import { count } from '../../core/words';
import type { NumberArray } from '../arrays/array';
import { PREVIEW } from '../arrays/csv';
import { commonest, labelsIn, type Entry } from '../arrays/stack';
import { realOf, splitLine } from '../cells';
import { MAX_LOG_FRAMES, refuseIfTooMany } from '../limits';
import { ASSUMED } from '../sources';
import { linesOf } from '../text';
import { addNamed, fieldsOfFrames, plainLine } from './log-text';
import { MIN_TAPS } from './series';

// A serial log has a line for each tap or for each CIR, with text between its frames or before their numbers.

const NUMBER = /(?<![a-z\d.])[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?/gi;
const LOOKED_AT_CHARACTERS = 2 ** 18;

/** From so many numbers on, a line is a CIR. */
const WIDE = 2 * MIN_TAPS;

/** A line's numbers, the name before them, and what is left of it without them. */
function parsed(line: string) {
  const [before = ''] = /^[^]{0,400}[a-df-z][^:=]{0,40}[:=]/i.exec(line) ?? [];
  const cells = line.length < 2 * WIDE ? [] : splitLine(line.slice(before.length));
  if (cells.length >= WIDE) {
    const first = cells.findIndex((cell) => realOf(cell) !== undefined);
    return { before, shape: 'wide', numbers: cells.slice(first).map((cell) => realOf(cell) ?? NaN) };
  }
  const plain = /[a-df-z]/i.test(line) ? [] : splitLine(line).map(realOf);
  if (plain.length && !plain.includes(undefined))
    return { before: '', shape: String(plain.length), numbers: plain as number[] };
  const shape = line.replace(NUMBER, '#').replace(/\s+/g, '');
  return { before: '', shape, numbers: line.match(NUMBER)?.map(Number) ?? [] };
}

/** The shape of the lines that hold most of the numbers. */
function usualShape(text: string): string | undefined {
  const weights = new Map<string, number>();
  for (const [line] of linesOf(text.slice(0, LOOKED_AT_CHARACTERS))) {
    const { shape, numbers } = parsed(plainLine(line));
    weights.set(shape, (weights.get(shape) ?? 0) + numbers.filter(Number.isFinite).length);
  }
  const [shape, weight] = [...weights].sort((a, b) => b[1] - a[1])[0] ?? [];
  return 2 * weight > sum([...weights.values()]) ? shape : undefined;
}

interface Block {
  line: number;
  numbers: number[];
  /** The text before it. */
  fields: Entry['fields'];
}

function blocksOf(name: string, text: string, shape: string) {
  const blocks: Block[] = [];
  let fields: Entry['fields'] = new Map();
  let [width, texts, isOpen, hasText] = [0, 0, false, false];
  for (const [whole, number] of linesOf(text)) {
    const line = plainLine(whole);
    // Some terminals put an empty line after each.
    if (!/[^\s,;]/.test(line)) continue;
    const own = parsed(line);
    if (own.shape !== shape) {
      hasText ||= /[a-z]{2}|[-=*#]{2}/i.test(line);
      [fields, isOpen] = [addNamed(fields, line), false];
      continue;
    }
    if (!isOpen) {
      if ((hasText && blocks.length) || own.before) texts++;
      blocks.push({ line: number, numbers: [], fields: addNamed(fields, own.before) });
      [fields, hasText] = [new Map(), false];
      refuseIfTooMany(name, texts > 1 ? blocks.length : 0, 2 * MAX_LOG_FRAMES, 'piece of a CIR');
    }
    for (const value of own.numbers) blocks[blocks.length - 1].numbers.push(value);
    [width, isOpen] = [own.numbers.length, shape !== 'wide'];
  }
  return { blocks, width, texts, after: fields };
}

/** A message may be printed in the middle of a frame. */
function mended(blocks: Block[], length: number): Block[] {
  const whole: Block[] = [];
  for (const block of blocks) {
    const last = whole.at(-1);
    if (last && last.numbers.length + block.numbers.length <= length)
      last.numbers = last.numbers.concat(block.numbers);
    else whole.push(block);
  }
  return whole;
}

/** Undefined unless text parts its frames, which are mostly of one length. One frame is enough if `mayBeOne`. */
export function readSerialLog(name: string, text: string, mayBeOne: boolean): NumberArray | undefined {
  const shape = usualShape(text);
  if (!shape) return undefined;
  const isWide = shape === 'wide';
  const { blocks: pieces, width, texts, after } = blocksOf(name, text, shape);
  const length = commonest(pieces.map(({ numbers }) => numbers.length));
  const blocks = isWide ? pieces : mended(pieces, length);
  const said = fieldsOfFrames([...blocks.map(({ fields }) => fields), after]);
  const frames = blocks
    .map((block, n) => ({ ...block, fields: said[n] }))
    .filter(({ numbers }) => numbers.length === length);
  const [columns, rowsEach] = isWide ? [length, 1] : [width, length / width];
  const isParted =
    frames.length > 1 && 2 * frames.length > blocks.length && texts >= Math.min(2, frames.length - 1);
  if (!(isParted || mayBeOne) || !(isWide || rowsEach >= MIN_TAPS)) return undefined;

  const re = new Float64Array(frames.length * length);
  frames.forEach(({ numbers }, n) => re.set(numbers, n * length));
  const rows = frames.length * rowsEach;
  const odd = blocks.find(({ numbers }) => numbers.length !== length);
  const damage = `Left out for another length than ${isWide ? count(length, 'number') : count(rowsEach, 'line')}: ${count(blocks.length - frames.length, 'CIR')}, first at line ${odd?.line}.`;
  const note = `It is taken for a log with a line for each ${isWide ? 'CIR' : 'tap'}. The text between its frames gives their labels.`;
  const cells = Array.from({ length: Math.min(rows, PREVIEW.rows) }, (_, row) =>
    Array.from(re.subarray(row * columns, row * columns + Math.min(columns, PREVIEW.columns)), String),
  );
  const lines = Float64Array.from(
    { length: rows },
    (_, row) => frames[Math.floor(row / rowsEach)].line + (row % rowsEach),
  );
  return {
    name,
    container: 'log',
    type: 'f64_le',
    ...{ rows, columns, rowStep: columns, columnStep: 1, re },
    text: { cells, leading: 0, lines },
    known: isWide ? { layout: 'rows' } : { layout: 'columns', taps: rowsEach },
    labels: labelsIn(frames),
    findings: [...(odd ? [error('file', damage, ASSUMED.damage)] : []), info('file', note, ASSUMED.cirDumps)],
  };
}

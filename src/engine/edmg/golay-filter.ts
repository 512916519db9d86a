import { conjugate, imaginaryPart, realPart } from '../core/chips';
import { complexBuffer, partOf, type ComplexBuffer } from '../dsp/complex';
import { runLattice, STEP } from '../dsp/shifts';
import type { GolayBlock } from './blocks';
import type { GolayCode } from './golay';

// Filters that follow the recursion of a Golay pair, and so take log2(N) steps a sample where a plain one takes N.
// Each step delays row `a` against `b`. Its samples stay where they are, and the place at which it starts moves instead.

const ROWS = { a: 0, b: 1 };

function lattice() {
  const words: number[] = [];
  return {
    add: (kind: number, row: number, shift: number, chip: number) =>
      void words.push(kind, row, shift, realPart(chip), imaginaryPart(chip)),
    steps: () => new Int32Array(words),
  };
}

/** By how much the steps delay `a` in all. */
const lagOf = ({ length, start }: GolayCode) => length - start[0].length;

/** What it returns adds a run of blocks, convolved with `taps`, to `sum` from sample `start` on. */
export function blockSender(code: GolayCode, blocks: GolayBlock[]) {
  const { add, steps } = lattice();
  let from = lagOf(code);
  code.start.forEach((chips, row) =>
    chips.forEach((chip, n) => add(STEP.take, row, (row ? 0 : from) + chips.length - 1 - n, conjugate(chip))),
  );
  code.weights.forEach((weight, k) => add(STEP.cross, 0, (from -= code.delays[k]), weight));
  blocks.forEach(({ sign, sequence }, n) => add(STEP.give, ROWS[sequence], n * code.length, sign));
  const all = steps();
  return (sum: ComplexBuffer, taps: ComplexBuffer, start: number) =>
    runLattice(sum, taps, all, taps.re.length + code.length - 1, 0, start);
}

/** What it returns adds the correlation with a run of blocks to `sum`, for each beginning from `start` on. */
export function blockCorrelator(code: GolayCode, blocks: GolayBlock[]) {
  const { delays, weights } = code;
  const { add, steps } = lattice();
  blocks.forEach(({ sign, sequence }, n) => add(STEP.take, ROWS[sequence], -n * code.length, sign));
  // Backwards, a weight follows its step, so the next one applies it.
  for (let k = weights.length - 1, from = 0; k >= 0; from += delays[k--])
    add(STEP.cross, 0, from, weights[k + 1] ?? 1);
  code.start.forEach((chips, row) =>
    chips.forEach((chip, n) =>
      add(STEP.give, row, n + 1 - chips.length - (row ? 0 : lagOf(code)), row ? chip : weights[0] * chip),
    ),
  );
  const all = steps();
  return (sum: ComplexBuffer, samples: ComplexBuffer, start: number) =>
    runLattice(sum, samples, all, sum.re.length + code.length - 1, -start);
}

/** The correlation with a run of blocks, for each of `lags` beginnings from `start` on. */
export function correlateBlocks(
  samples: ComplexBuffer,
  code: GolayCode,
  blocks: GolayBlock[],
  start: number,
  lags: number,
): ComplexBuffer {
  const sum = complexBuffer(Math.max(0, lags));
  blockCorrelator(code, blocks)(sum, samples, start);
  return sum;
}

/** The correlation with each sequence of the pair, at every lag. */
export function correlate(samples: ComplexBuffer, code: GolayCode): Record<'a' | 'b', ComplexBuffer> {
  const { add, steps } = lattice();
  const lags = Math.max(0, samples.re.length - code.length + 1);
  let from = 0;
  code.start.forEach((chips, row) =>
    chips.forEach((chip, n) => add(STEP.take, row, n + 1 - chips.length, chip)),
  );
  code.weights.forEach((weight, k) => add(STEP.cross, 0, (from += code.delays[k]), weight));
  add(STEP.give, ROWS.a, -from, 1);
  add(STEP.give, ROWS.b, lags, 1);
  const both = complexBuffer(2 * lags);
  runLattice(both, samples, steps(), lags + from);
  return { a: partOf(both, 0, lags), b: partOf(both, lags, 2 * lags) };
}

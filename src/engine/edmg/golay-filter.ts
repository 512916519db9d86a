import { conjugate, imaginaryPart } from '../core/chips';
import { complexBuffer, partOf, type ComplexBuffer } from '../dsp/complex';
import type { GolayBlock } from './blocks';
import type { GolayCode } from './golay';

// Filters that follow the recursion of a Golay pair, and so take log2(N) steps a sample where a plain one takes N.

type Both = Record<'a' | 'b', ComplexBuffer>;

/** A burst takes thousands of short filters, which cost less to run than their buffers do to allocate. */
function scratchSpace() {
  let all = new Float32Array(0);
  let both: Both | undefined;
  return (length: number): Both => {
    if (both?.a.re.length === length) all.fill(0);
    else {
      all = new Float32Array(4 * length);
      const part = (n: number) => all.subarray(n * length, (n + 1) * length);
      both = { a: { re: part(0), im: part(1) }, b: { re: part(2), im: part(3) } };
    }
    return both;
  };
}

/** Each gives zeros, which last until its next call. */
const [spreadSpace, gatherSpace] = [scratchSpace(), scratchSpace()];

function addScaled(sum: Float32Array, from: Float32Array, shift: number, weight: number): void {
  const end = Math.min(from.length, sum.length - shift) | 0;
  for (let n = Math.max(0, -shift) | 0, at = (n + shift) | 0; n < end; n++, at++) sum[at] += weight * from[n];
}

/** Adds `chip` times `from`, moved later by `shift`, to `sum`. */
function addShifted(sum: ComplexBuffer, from: ComplexBuffer, shift: number, chip: number): void {
  const y = imaginaryPart(chip);
  addScaled(y ? sum.im : sum.re, from.re, shift, y || chip);
  addScaled(y ? sum.re : sum.im, from.im, shift, -y || chip);
}

function spreadStage(a: Float32Array, b: Float32Array, delay: number, weight: number, length: number): void {
  for (let n = length - 1; n >= 0; n--) {
    const delayed = n < delay ? 0 : weight * a[n - delay];
    a[n] = delayed + b[n];
    b[n] = delayed - b[n];
  }
}

function splitStage(a: Float32Array, b: Float32Array, delay: number, weight: number, length: number): void {
  for (let n = 0; n < length; n++) {
    const ahead = weight * a[n + delay];
    const own = b[n];
    a[n] = ahead + own;
    b[n] = ahead - own;
  }
}

function gatherStage(a: Float32Array, b: Float32Array, delay: number, weight: number, length: number): void {
  for (let n = 0; n < length; n++) {
    const difference = a[n] - b[n];
    a[n] = weight * (a[n + delay] + b[n + delay]);
    b[n] = difference;
  }
}

/** `taps` convolved with each sequence of the pair. */
function spread(taps: ComplexBuffer, code: GolayCode): Both {
  const { delays, weights, start } = code;
  const { a, b } = spreadSpace(taps.re.length + code.length - 1);
  start.forEach((chips, which) =>
    chips.forEach((chip, n) => addShifted(which ? b : a, taps, chips.length - 1 - n, conjugate(chip))),
  );
  let length = taps.re.length + start[0].length - 1;
  weights.forEach((weight, k) => {
    length += delays[k];
    spreadStage(a.re, b.re, delays[k], weight, length);
    spreadStage(a.im, b.im, delays[k], weight, length);
  });
  return { a, b };
}

/** Adds a run of blocks, convolved with `taps`, to `sum` from sample `start` on. */
export function addBlocks(
  sum: ComplexBuffer,
  taps: ComplexBuffer,
  code: GolayCode,
  blocks: GolayBlock[],
  start: number,
): void {
  const both = spread(taps, code);
  blocks.forEach(({ sign, sequence }, n) => addShifted(sum, both[sequence], start + n * code.length, sign));
}

/** The correlation of `a` with Ga plus that of `b` with Gb, wherever a whole sequence fits. It overwrites both. */
function gather({ a, b }: Both, code: GolayCode): ComplexBuffer {
  const { delays, weights, start } = code;
  let { length } = a.re;
  const sum = complexBuffer(Math.max(0, length - code.length + 1));
  for (let k = weights.length - 1; k >= 0; k--) {
    length -= delays[k];
    gatherStage(a.re, b.re, delays[k], weights[k], length);
    gatherStage(a.im, b.im, delays[k], weights[k], length);
  }
  start.forEach((chips, which) =>
    chips.forEach((chip, n) => addShifted(sum, which ? b : a, n + 1 - chips.length, chip)),
  );
  return sum;
}

/** The correlation with each sequence of the pair, at every lag. */
export function correlate(samples: ComplexBuffer, code: GolayCode): Both {
  const { delays, weights, start } = code;
  let length = samples.re.length - start[0].length + 1;
  const [a, b] = start.map((chips) => {
    const sum = complexBuffer(length);
    chips.forEach((chip, n) => addShifted(sum, samples, n + 1 - chips.length, chip));
    return sum;
  });
  weights.forEach((weight, k) => {
    length -= delays[k];
    splitStage(a.re, b.re, delays[k], weight, length);
    splitStage(a.im, b.im, delays[k], weight, length);
  });
  return { a: partOf(a, 0, length), b: partOf(b, 0, length) };
}

/** The correlation with a run of blocks, for each of `lags` beginnings from `start` on. */
export function correlateBlocks(
  samples: ComplexBuffer,
  code: GolayCode,
  blocks: GolayBlock[],
  start: number,
  lags: number,
): ComplexBuffer {
  const folded = gatherSpace(lags + code.length - 1);
  blocks.forEach(({ sign, sequence }, n) =>
    addShifted(folded[sequence], samples, -start - n * code.length, sign),
  );
  return gather(folded, code);
}

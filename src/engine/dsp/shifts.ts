import { accumulate, complexBuffer, partOf, type ComplexBuffer } from './complex';
import { kernelFor } from './kernel';

// Loops over buffers that are moved against each other. Their twins are in kernels/dsp/sensing.ts.

/** Adds `addend` times `c` + j `s`, moved later by `shift`, to `sum`. What falls outside is dropped. */
function addShifted(sum: ComplexBuffer, addend: ComplexBuffer, shift: number, c: number, s: number): void {
  accumulate(partOf(sum, Math.max(0, shift), Infinity), partOf(addend, Math.max(0, -shift), Infinity), c, s);
}

/**
 * A lattice is a filter that works on two rows, `a` (0) and `b` (1), which start as zeros. Each of its steps is five whole
 * numbers: a kind, a row, a shift, and the real and imaginary part of a weight.
 */
export const STEP = {
  /** Adds the input, shifted and weighted, to the row. */
  take: 0,
  /** For every n, turns x = weight * a[shift + n] and y = b[n] into x + y and x - y. The weight is real. */
  cross: 1,
  /** Adds the row, shifted and weighted, to the output. */
  give: 2,
};

function cross(a: Float32Array, b: Float32Array, shift: number, weight: number): void {
  for (let n = 0; shift + n < a.length; n++) {
    const x = weight * a[shift + n];
    a[shift + n] = x + b[n];
    b[n] = x - b[n];
  }
}

/** Adds a lattice's output to `sum`. Its rows are `length` long. All that it takes and gives is so much later. */
export function runLattice(
  sum: ComplexBuffer,
  samples: ComplexBuffer,
  steps: Int32Array,
  length: number,
  inShift = 0,
  outShift = 0,
): void {
  const simd = kernelFor(length, 2 * sum.re.length + 2 * samples.re.length + 4 * length);
  if (simd) {
    simd.wasm.runLattice(
      simd.inOut(sum.re),
      simd.inOut(sum.im),
      sum.re.length,
      simd.input(samples.re),
      simd.input(samples.im),
      samples.re.length,
      simd.input(steps),
      steps.length,
      length,
      inShift,
      outShift,
      simd.work(4 * length),
    );
    return simd.done();
  }
  const rows = [complexBuffer(length), complexBuffer(length)];
  for (let at = 0; at < steps.length; at += 5) {
    const [kind, row, shift, c, s] = steps.subarray(at);
    if (kind === STEP.take) addShifted(rows[row], samples, shift + inShift, c, s);
    else if (kind === STEP.give) addShifted(sum, rows[row], shift + outShift, c, s);
    else for (const part of ['re', 'im'] as const) cross(rows[0][part], rows[1][part], shift, c);
  }
}

const LONG = 16;

/** The sum over n of a[n] * b[n + shift], wherever both have a value. */
export function sumOfProducts(a: Float32Array, b: Float32Array, shift = 0): number {
  const from = Math.max(0, -shift);
  const end = Math.min(a.length, b.length - shift);
  // Outside the kernel's memory, all of a long one would be copied.
  if (b.length > LONG * a.length && end > from)
    return sumOfProducts(a.subarray(from, end), b.subarray(from + shift, end + shift));
  const simd = kernelFor(end - from, a.length + b.length);
  let sum = 0;
  if (simd) {
    sum = simd.wasm.dot(simd.skip(simd.input(a), from), simd.skip(simd.input(b), from + shift), end - from);
    simd.done();
  } else for (let n = from; n < end; n++) sum += a[n] * b[n + shift];
  return sum;
}

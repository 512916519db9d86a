import { partOf, type ComplexBuffer } from './complex';
import { BLOCK, kernelFor, type Kernel } from './kernel';

// Samples as files store them, in numbers of any type.

/** A typed array of any kind of number. */
export interface Numbers extends ArrayLike<number>, ArrayBufferView {
  BYTES_PER_ELEMENT: number;
  subarray(start: number, end?: number): Numbers;
}

/** Sample n is at `n * step` in `i` and in `q`. */
export interface Block {
  i: Numbers;
  q: Numbers;
  step: number;
}

/** Where I and Q alternate, one copy serves both. */
function handOver(simd: Kernel, { i, q, step }: Block, first: number, count: number) {
  const [start, end] = [first * step, (first + count - 1) * step + 1];
  if (step === 2 && q.byteOffset - i.byteOffset === i.BYTES_PER_ELEMENT && q.buffer === i.buffer) {
    const both = simd.asFloats(i.subarray(start, end + 1));
    return [both, simd.skip(both, 1)];
  }
  return [simd.asFloats(i.subarray(start, end)), simd.asFloats(q.subarray(start, end))];
}

const fitsFloats = ({ i }: Block) => i.BYTES_PER_ELEMENT <= 2 || i instanceof Float32Array;

/** How far any part of the first `count` samples is from `zero`. NaN if one is. */
export function peakOf(stored: Block, count: number, zero: number): number {
  const { i, q, step } = stored;
  const simd = (step === 1 || step === 2) && fitsFloats(stored) && kernelFor(count);
  let peak = 0;
  if (simd) {
    for (let first = 0; first < count; first += BLOCK) {
      const own = Math.min(BLOCK, count - first);
      for (const part of handOver(simd, stored, first, own))
        peak = Math.max(peak, simd.wasm.peak(part, own, step, zero));
      simd.done();
    }
  } else {
    for (let n = 0, at = 0; n < count; n++, at += step)
      peak = Math.max(peak, Math.abs(i[at] - zero), Math.abs(q[at] - zero));
  }
  return peak;
}

/** Fills `samples` with `scale` times what is stored, less `zero`. One with a part that is NaN or beyond `limit` becomes 0. */
export function convertInto(
  samples: ComplexBuffer,
  stored: Block,
  zero: number,
  limit: number,
  scale: number,
): void {
  const { i, q, step } = stored;
  const { length } = samples.re;
  const suitsFloats = fitsFloats(stored) || (zero === 0 && scale === 1);
  const simd = (step === 1 || step === 2) && suitsFloats && kernelFor(length);
  if (simd) {
    for (let first = 0; first < length; first += BLOCK) {
      const { re, im } = length > BLOCK ? partOf(samples, first, first + BLOCK) : samples;
      const [xs, ys] = handOver(simd, stored, first, re.length);
      simd.wasm.convert(xs, ys, re.length, step, zero, limit, scale, simd.output(re), simd.output(im));
      simd.done();
    }
    return;
  }
  for (let n = 0, at = 0; n < length; n++, at += step) {
    const x = i[at] - zero;
    const y = q[at] - zero;
    const isSound = Math.abs(x) <= limit && Math.abs(y) <= limit;
    samples.re[n] = isSound ? scale * x : 0;
    samples.im[n] = isSound ? scale * y : 0;
  }
}

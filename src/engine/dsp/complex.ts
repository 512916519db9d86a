import { floats, scratchFloats } from '../core/scratch';
import { BLOCK, kernelFor } from './kernel';

// Each loop here has a twin in kernels/dsp/samples.ts, which takes over for all but the shortest buffers.

/** The project's one type for complex samples. */
export interface ComplexBuffer {
  re: Float32Array;
  im: Float32Array;
}

export function complexBuffer(length: number): ComplexBuffer {
  const re = scratchFloats(length);
  if (re) return { re, im: floats(length) };
  // Short buffers cost more to allocate than to fill, so both parts share one allocation. The shortest need none.
  if (length <= 16) return { re: new Float32Array(length), im: new Float32Array(length) };
  const both = new Float32Array(2 * length);
  return { re: both.subarray(0, length), im: both.subarray(length) };
}

/** Shares its samples with the whole. */
export const partOf = ({ re, im }: ComplexBuffer, start: number, end: number): ComplexBuffer => ({
  re: re.subarray(start, end),
  im: im.subarray(start, end),
});

export function copyOf(buffer: ComplexBuffer): ComplexBuffer {
  const copy = complexBuffer(buffer.re.length);
  copy.re.set(buffer.re);
  copy.im.set(buffer.im);
  return copy;
}

/** A copy of `count` samples from `start` on, with zeros where there are none. */
export function stretchOf({ re, im }: ComplexBuffer, start: number, count: number): ComplexBuffer {
  const copy = complexBuffer(count);
  const from = Math.max(0, start);
  const to = Math.max(0, start + count);
  copy.re.set(re.subarray(from, to), Math.min(count, from - start));
  copy.im.set(im.subarray(from, to), Math.min(count, from - start));
  return copy;
}

/** Does `work` on each block of the first `length` samples of some buffers. */
export function inBlocks(
  length: number,
  buffers: ComplexBuffer[],
  work: (blocks: ComplexBuffer[], start: number) => void,
): void {
  for (let start = 0; start < length; start += BLOCK)
    work(
      buffers.map((buffer) => partOf(buffer, start, Math.min(length, start + BLOCK))),
      start,
    );
}

const shorterOf = (a: ComplexBuffer, b: ComplexBuffer) => Math.min(a.re.length, b.re.length);
export const isLong = (a: ComplexBuffer, b = a) => a.re.length > BLOCK || b.re.length > BLOCK;

/** Adds the power of each sample to `sums`, which are as many. */
export function addPower(sums: Float32Array, samples: ComplexBuffer): Float32Array {
  const { re, im } = samples;
  const simd = kernelFor(re.length);
  if (isLong(samples))
    inBlocks(re.length, [samples], ([block], start) => addPower(sums.subarray(start, start + BLOCK), block));
  else if (simd) {
    simd.wasm.addPower(simd.inOut(sums), simd.input(re), simd.input(im), re.length);
    simd.done();
  } else for (let n = 0; n < re.length; n++) sums[n] += re[n] * re[n] + im[n] * im[n];
  return sums;
}

export const powerOf = (samples: ComplexBuffer) => addPower(floats(samples.re.length), samples);

/** The sum of a times the conjugate of b, over the length of the shorter. */
export function innerProduct(a: ComplexBuffer, b: ComplexBuffer): [re: number, im: number] {
  const length = shorterOf(a, b);
  if (isLong(a, b)) {
    const sums: [number, number] = [0, 0];
    inBlocks(length, [a, b], ([x, y]) =>
      innerProduct(x, a === b ? x : y).forEach((part, n) => (sums[n] += part)),
    );
    return sums;
  }
  const simd = kernelFor(length);
  if (simd) {
    const aRe = simd.input(a.re);
    const aIm = simd.input(a.im);
    const bRe = a === b ? aRe : simd.input(b.re);
    simd.wasm.innerProduct(aRe, aIm, bRe, a === b ? aIm : simd.input(b.im), length, simd.resultsAt);
    simd.done();
    return [simd.results[0], simd.results[1]];
  }
  let re = 0;
  let im = 0;
  for (let n = 0; n < length; n++) {
    re += a.re[n] * b.re[n] + a.im[n] * b.im[n];
    im += a.im[n] * b.re[n] - a.re[n] * b.im[n];
  }
  return [re, im];
}

export const energyOf = (values: ComplexBuffer) => innerProduct(values, values)[0];

export const angleOf = ([re, im]: [number, number]) => Math.atan2(im, re);

/** Multiplies sample n by gain * exp(j (phase + n * step)), in place. */
export function rotate(buffer: ComplexBuffer, phase: number, step = 0, gain = 1): ComplexBuffer {
  const { re, im } = buffer;
  if (phase === 0 && step === 0 && gain === 1) return buffer;
  if (isLong(buffer)) {
    inBlocks(re.length, [buffer], ([block], start) => rotate(block, phase + start * step, step, gain));
    return buffer;
  }
  const stepRe = Math.cos(step);
  const stepIm = Math.sin(step);
  let c = gain * Math.cos(phase);
  let s = gain * Math.sin(phase);
  const simd = kernelFor(re.length);
  if (simd) {
    simd.wasm.rotate(simd.inOut(re), simd.inOut(im), re.length, c, s, stepRe, stepIm);
    simd.done();
    return buffer;
  }
  for (let n = 0; n < re.length; n++) {
    const turned = re[n] * c - im[n] * s;
    im[n] = re[n] * s + im[n] * c;
    re[n] = turned;
    const nextC = c * stepRe - s * stepIm;
    s = c * stepIm + s * stepRe;
    c = nextC;
  }
  return buffer;
}

/** Adds `addend` times `weight` + j `weightIm` to `sum`, in place and over the length of the shorter. */
export function accumulate(sum: ComplexBuffer, addend: ComplexBuffer, weight = 1, weightIm = 0): void {
  const { re, im } = sum;
  const length = shorterOf(sum, addend);
  if (isLong(sum, addend))
    return inBlocks(length, [sum, addend], ([a, b]) => accumulate(a, b, weight, weightIm));
  const simd = kernelFor(length);
  if (simd) {
    const { wasm } = simd;
    wasm.accumulate(
      simd.inOut(re),
      simd.inOut(im),
      simd.input(addend.re),
      simd.input(addend.im),
      length,
      weight,
      weightIm,
    );
    return simd.done();
  }
  for (let n = 0; n < length; n++) {
    const x = addend.re[n];
    re[n] += weight * x - weightIm * addend.im[n];
    im[n] += weight * addend.im[n] + weightIm * x;
  }
}

/** Multiplies sample by sample, in place and over the length of the shorter. */
export function multiply(values: ComplexBuffer, by: ComplexBuffer, isConjugate = false): ComplexBuffer {
  const { re, im } = values;
  const length = shorterOf(values, by);
  const sign = isConjugate ? -1 : 1;
  const simd = kernelFor(length);
  if (isLong(values, by)) inBlocks(length, [values, by], ([a, b]) => multiply(a, b, isConjugate));
  else if (simd) {
    simd.wasm.multiply(simd.inOut(re), simd.inOut(im), simd.input(by.re), simd.input(by.im), length, sign);
    simd.done();
  } else {
    for (let n = 0; n < length; n++) {
      const product = re[n] * by.re[n] - sign * im[n] * by.im[n];
      im[n] = sign * re[n] * by.im[n] + im[n] * by.re[n];
      re[n] = product;
    }
  }
  return values;
}

/** Adds a times b to `sum`, sample by sample. Neither may be shorter than it. */
export function addProduct(sum: ComplexBuffer, a: ComplexBuffer, b: ComplexBuffer): void {
  const { re, im } = sum;
  if (isLong(a, b)) return inBlocks(re.length, [sum, a, b], ([total, x, y]) => addProduct(total, x, y));
  const simd = kernelFor(re.length);
  if (simd) {
    simd.wasm.addProduct(
      simd.inOut(re),
      simd.inOut(im),
      simd.input(a.re),
      simd.input(a.im),
      simd.input(b.re),
      simd.input(b.im),
      re.length,
    );
    return simd.done();
  }
  for (let n = 0; n < re.length; n++) {
    re[n] += a.re[n] * b.re[n] - a.im[n] * b.im[n];
    im[n] += a.re[n] * b.im[n] + a.im[n] * b.re[n];
  }
}

export function joined(pieces: ComplexBuffer[]): ComplexBuffer {
  const whole = complexBuffer(pieces.reduce((length, { re }) => length + re.length, 0));
  let at = 0;
  for (const { re, im } of pieces) {
    whole.re.set(re, at);
    whole.im.set(im, at);
    at += re.length;
  }
  return whole;
}

/** Multiplies sample n by j^n, or with a `direction` of -1 by (-j)^n, exactly and in place. */
export function turnByQuarters(buffer: ComplexBuffer, direction = 1): ComplexBuffer {
  const { re, im } = buffer;
  // Taking from 0 keeps a zero from turning into -0.
  for (let n = 2; n < re.length; n += 4) {
    re[n] = 0 - re[n];
    im[n] = 0 - im[n];
  }
  for (let n = 1, sign = direction; n < re.length; n += 2, sign = -sign) {
    const x = re[n];
    re[n] = 0 - sign * im[n];
    im[n] = 0 + sign * x;
  }
  return buffer;
}

/** Adds the same value to every sample, in place. */
export function addConstant(buffer: ComplexBuffer, re: number, im: number): ComplexBuffer {
  const { length } = buffer.re;
  const simd = kernelFor(length);
  if (re === 0 && im === 0) return buffer;
  if (isLong(buffer)) inBlocks(length, [buffer], ([block]) => addConstant(block, re, im));
  else if (simd) {
    simd.wasm.addConstant(simd.inOut(buffer.re), simd.inOut(buffer.im), length, re, im);
    simd.done();
  } else {
    for (let n = 0; n < length; n++) {
      buffer.re[n] += re;
      buffer.im[n] += im;
    }
  }
  return buffer;
}

import { complexBuffer, type ComplexBuffer } from '../engine/dsp/complex';
import { withoutKernel, withScratch } from '../engine/dsp/kernel';
import { addNoise, seededRandom } from '../engine/dsp/random';

/** The same Gaussian samples with and without the kernel. */
export function noiseOf(length: number, seed: number, power = 1): ComplexBuffer {
  const samples = complexBuffer(length);
  withoutKernel(() => addNoise(samples, power, seededRandom(seed)));
  return samples;
}

/** Every number in a result, in order. */
function numbersIn(value: unknown): number[] {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float32Array);
  if (typeof value === 'object' && value) return Object.values(value).flatMap(numbersIn);
  return typeof value === 'number' ? [value] : [];
}

/**
 * How far the kernel's result is from that of TypeScript, against the largest number in it. It is NaN if they differ in
 * length, or if the kernel gives anything else on scratch arrays than on ordinary ones.
 */
export function kernelError(work: () => unknown): number {
  const run = () => numbersIn(work());
  const [wanted, copied, inPlace] = [withoutKernel(run), run(), withScratch(run)];
  const isSame = copied.length === inPlace.length && copied.every((value, n) => Object.is(value, inPlace[n]));
  if (!isSame || copied.length !== wanted.length) return NaN;
  const largest = (values: number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(copied.map((value, n) => value - wanted[n])) / (largest(wanted) || 1);
}

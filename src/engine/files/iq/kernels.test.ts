import fc from 'fast-check';
import { expect, test } from 'vitest';
import { kernelError, noiseOf } from '../../../testing/twins';
import { addConstant, complexBuffer } from '../../dsp/complex';
import { BLOCK } from '../../dsp/kernel';
import { convertInto, peakOf } from '../../dsp/stored';
import { findTriggers, likenessesOf } from '../../wifi/rx/detect';
import { repeatSums } from './repeats';

const RUNS = { numRuns: 20 };

test.each([
  [Float32Array, 0],
  [Float64Array, 0],
  [Int16Array, 0],
  [Uint8Array, 127.5],
])('the kernel reads %o as TypeScript does, in any order of I and Q', (Type, zero) => {
  const check = (count: number, step: number, isSwapped: boolean) => {
    const values = Type.from(noiseOf(step * count + 1, count, 900).re.map((value) => value + zero));
    const [i, q] = isSwapped ? [values.subarray(1), values] : [values, values.subarray(1)];
    const read = (samples = complexBuffer(count)) => [
      convertInto(samples, { i, q, step }, zero, 40, 0.01),
      samples,
    ];
    expect(kernelError(() => peakOf({ i, q, step }, count, zero))).toBe(0);
    expect(kernelError(() => read())).toBe(0);
  };
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 200 }), fc.constantFrom(1, 2, 4), fc.boolean(), check),
    RUNS,
  );
  check(BLOCK + 19, 2, false);
});

test.each([NaN, Infinity, -1e30])('a stored %d shows in the peak, and its sample is read as zero', (bad) => {
  const values = new Float32Array(128).fill(1).with(51, bad);
  const [block, samples] = [{ i: values, q: values.subarray(1), step: 2 }, complexBuffer(64)];
  convertInto(samples, block, 0, 1e12, 2);
  expect(peakOf(block, 64, 0)).toBe(Math.abs(values[51]));
  expect([...samples.re.subarray(24, 27), ...samples.im.subarray(24, 27)]).toEqual([2, 0, 2, 2, 0, 2]);
});

test('the kernel finds the repeats that TypeScript does, also under DC that is 60 dB stronger', () => {
  const check = (length: number, period: number, dc: number) => {
    const samples = () => addConstant(noiseOf(length, period), dc, -dc / 3);
    expect(kernelError(() => likenessesOf(samples()).likenesses)).toBeLessThan(1e-4);
    expect(kernelError(() => likenessesOf(samples()).products)).toBeLessThan(1e-4);
    expect(kernelError(() => repeatSums(samples(), period))).toBeLessThan(1e-6);
  };
  const [lengths, periods] = [fc.integer({ min: 300, max: 2000 }), fc.integer({ min: 16, max: 99 })];
  fc.assert(fc.property(lengths, periods, fc.constantFrom(0, 1000), check), RUNS);
});

test.each([0, 0.1, 1 / 3, 7e5])('a constant of %d is no L-STF', (value) => {
  const samples = complexBuffer(4000);
  samples.re.fill(value, 0, 2000);
  samples.im.fill(value / 7, 0, 2000);
  expect(findTriggers(samples)).toEqual([]);
});

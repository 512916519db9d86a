import { expect, test } from 'vitest';
import { drawBits, drawNoise, radiusOf, streamOf } from './noise';

const COUNT = 2 ** 22;
const samples = new Float32Array(COUNT);
drawNoise(streamOf(1, 0), samples);

function meanOf(term: (n: number) => number, count = COUNT): number {
  let sum = 0;
  for (let n = 0; n < count; n++) sum += term(n);
  return sum / count;
}

/** Within four standard errors. */
const expectMean = (term: (n: number) => number, mean: number, variance: number, count = COUNT) =>
  expect(Math.abs(meanOf(term, count) - mean)).toBeLessThan(4 * Math.sqrt(variance / count));

test('the first four moments are Gaussian', () => {
  const square = (n: number) => samples[n] * samples[n];
  expectMean((n) => samples[n], 0, 1);
  expectMean(square, 1, 2);
  expectMean((n) => square(n) * samples[n], 0, 15);
  expectMean((n) => square(n) * square(n), 3, 96);
});

test.each([
  [1, 0.1586553],
  [2, 0.02275013],
  [3, 1.349898e-3],
  [4, 3.167124e-5],
])('each tail beyond %i holds Q = %f', (limit, share) => {
  expectMean((n) => +(samples[n] > limit), share, share * (1 - share));
  expectMean((n) => +(samples[n] < -limit), share, share * (1 - share));
});

test('the radius follows sqrt(-2 ln u) to the far end, which no count could reach', () => {
  for (let part = 0; part < 2 ** 30.9; part = Math.ceil(1.07 * part + 1))
    expect(radiusOf(2 * part)).toBeCloseTo(Math.sqrt(-2 * Math.log((part + 0.5) / 2 ** 31)), 5);
  expect(radiusOf(0)).toBeGreaterThan(6.6);
  expect(radiusOf(2 ** 32 - 1)).toBe(0);
});

test('lanes, pairs, batches and seeds are uncorrelated', () => {
  const count = 2 ** 17;
  for (const lag of [1, 2, 3, 4, 8]) expectMean((n) => samples[n] * samples[n + lag], 0, 1, count);
  expectMean((n) => (samples[n] * samples[n + 4]) ** 2, 1, 16, count);
  for (const stream of [streamOf(1, 1), streamOf(0, 1), streamOf(2, 0), streamOf(1 + 2 ** 32, 0)]) {
    const other = new Float32Array(count);
    drawNoise(stream, other);
    expectMean((n) => samples[n] * other[n], 0, 1, count);
  }
});

test('information bits are fair coins', () => {
  const count = 2 ** 17;
  const bits = new Uint8Array(count + 1);
  drawBits(streamOf(1, 0), bits);
  expectMean((n) => bits[n], 0.5, 0.25, count);
  expectMean((n) => bits[n] ^ bits[n + 1], 0.5, 0.25, count);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { kernelError, noiseOf } from '../../testing/twins';
import { viterbiDecode } from '../coding/viterbi';
import { indices, memoize } from '../core/collections';
import { compress } from './amplifier';
import {
  accumulate,
  addConstant,
  addProduct,
  complexBuffer,
  innerProduct,
  multiply,
  partOf,
  powerOf,
  rotate,
  type ComplexBuffer,
} from './complex';
import { addConvolved, correlatePeriodic } from './correlate';
import { fft, inverseFft, inverseFftInPlace } from './fft';
import { BLOCK, dspKernel, kernelFor, withoutKernel, withScratch } from './kernel';
import { fitLines } from './line-fit';
import { Matrix } from './matrix';
import { beamformed, mmseFilters, whiteNoise } from './mimo';
import { packBits, unpackBits } from './packing';
import { addNoise, randomOctets, seededRandom } from './random';
import { resample } from './resample';
import { spectrumDb } from './spectrum';
import { turnTones } from './tones';
import { addWindowed } from './window';

const RUNS = { numRuns: 25 };
const seeds = fc.nat(1e6);
const between = (min: number, max: number) => fc.integer({ min, max });

function ascendingTones(count: number, seed: number, gap = 1): number[] {
  const random = seededRandom(seed);
  let tone = -count;
  return indices(count).map(() => (tone += gap + (random() < 0.2 ? Math.floor(30 * random()) : 0)));
}

test('the kernel is in use, except where it is switched off', () => {
  expect(kernelFor(64)).toBe(dspKernel());
  expect(dspKernel()).not.toBeNull();
  expect(withoutKernel(() => kernelFor(64))).toBeNull();
});

type Operation = (part: ComplexBuffer, other: ComplexBuffer, seed: number) => unknown;

test.each<[string, number, Operation]>([
  ['rotate', 5e-7, (part, _, seed) => rotate(part, seed, 0.37 - seed / 1e6, 1.5)],
  ['accumulate', 3e-7, (part, other) => accumulate(part, other, 0.7, -1.9)],
  ['addConstant', 2e-7, (part) => addConstant(part, 0.3, -2)],
  ['multiply', 3e-7, (part, other, seed) => multiply(part, other, seed % 2 === 0)],
  ['addProduct', 3e-7, (part, other) => addProduct(part, other, other)],
  ['powerOf', 2e-7, (part) => powerOf(part)],
  ['innerProduct', 1e-13, (part, other) => [innerProduct(part, other), innerProduct(part, part)]],
  ['compress', 5e-7, (part, _, seed) => compress(part, 10 ** ((seed % 7) - 4))],
  ['turnTones', 5e-5, (part, _, seed) => turnTones(part, ascendingTones(part.re.length, seed), seed, 0.01)],
  ['addNoise', 2e-5, (part, _, seed) => addNoise(part, 2, seededRandom(seed))],
])('%s is within %d of its reference, and leaves the samples around its part alone', (_, limit, operate) => {
  const check = (length: number, start: number, seed: number) => {
    const error = kernelError(() => {
      const whole = noiseOf(start + length + 5, seed);
      return [
        operate(partOf(whole, start, start + length), noiseOf(length + (seed % 3), seed + 1), seed),
        whole,
      ];
    });
    expect(error).toBeLessThan(limit);
  };
  fc.assert(fc.property(between(0, 700), between(0, 4), seeds, check), RUNS);
  check(BLOCK + 21, 3, 1);
});

test('noise leaves its generator where TypeScript does', () => {
  const after = () => {
    const random = seededRandom(5);
    addNoise(complexBuffer(777), 1, random);
    return random();
  };
  expect(after()).toBe(withoutKernel(after));
});

test.each(indices(12).map((n) => 8 << n))('an FFT of %i points is within 5e-7 of its reference', (size) => {
  const all = () => [fft(noiseOf(size, 1)), fft(noiseOf(size - 3, 2), size), fft(noiseOf(size + 3, 3), size)];
  expect(kernelError(all)).toBeLessThan(5e-7);
  expect(kernelError(() => [inverseFft(noiseOf(size, 4)), inverseFftInPlace(noiseOf(size, 5))])).toBeLessThan(
    5e-7,
  );
});

test('the FFT of a tone is one bin', () => {
  const tone = complexBuffer(512);
  tone.re.fill(1);
  const power = powerOf(fft(rotate(tone, 0, (2 * Math.PI * 37) / 512)));
  expect(power[37]).toBeCloseTo(512 ** 2, 0);
  expect(Math.max(...power.with(37, 0))).toBeLessThan(1e-8);
});

test('windows, correlations and spectra are those of the reference', () => {
  const check = (length: number, other: number, at: number, seed: number) => {
    const weights = () => noiseOf(other + length, seed + 2).re;
    const convolved = (sum = noiseOf(3 * length, seed)) => [
      addConvolved(sum, noiseOf(9 * other, 1), noiseOf(9, 2), at),
      sum,
    ];
    for (const work of [
      () => addWindowed(noiseOf(length, seed), at, noiseOf(other, seed + 1), -3 * at, weights(), 0.4),
      () => correlatePeriodic(noiseOf(length, seed), noiseOf(other % 40, seed).re, 4),
      () => spectrumDb(noiseOf(length, seed), 64).map((db) => 10 ** (db / 10)),
      () => convolved(),
    ])
      expect(kernelError(work)).toBeLessThan(2e-6);
  };
  fc.assert(fc.property(between(1, 300), between(1, 300), between(-400, 400), seeds, check), RUNS);
});

test('resampling is that of the reference, before, amid and after the samples', () => {
  const check = (length: number, start: number, step: number, taps: number) => {
    expect(kernelError(() => resample(noiseOf(length, 1), start / 7, step, length + 40, taps))).toBeLessThan(
      1e-6,
    );
  };
  const steps = fc.constantFrom(0.3, 0.99998, 1.00002, 1.536, 3);
  fc.assert(fc.property(between(1, 400), between(-300, 300), steps, fc.constantFrom(8, 12, 64), check), RUNS);
  check(2 * BLOCK, 3, 1.00002, 12);
});

test('lines are fitted as by the reference, also beside holes', () => {
  const check = (count: number, gap: number, neighbours: number, seed: number) => {
    const fit = () => fitLines(ascendingTones(count, seed, gap), gap, noiseOf(count, seed), neighbours);
    expect(kernelError(() => fit().result)).toBeLessThan(2e-5);
    expect(kernelError(() => [fit().ownWeights, fit().misfit])).toBeLessThan(2e-6);
  };
  fc.assert(
    fc.property(between(16, 200), between(1, 9), fc.constantFrom(1, 2, 3, 6, 12, 24), seeds, check),
    RUNS,
  );
});

const channelOf = (rows: number, columns: number, tones: number, seed: number) =>
  indices(rows).map((row) => indices(columns).map((column) => noiseOf(tones, seed + 16 * row + column)));

test('the equaliser is that of the reference, also with too few antennas and with uneven noise', () => {
  const check = (antennas: number, streams: number, tones: number, seed: number) => {
    const interferer = new Matrix(1, antennas);
    interferer.re.set(noiseOf(antennas, seed).re);
    interferer.im.set(noiseOf(antennas, seed).im);
    const hit = new Matrix(antennas, antennas).setProduct(interferer, interferer, true).addToDiagonal(0.1);
    const [inverse, white] = [hit.invertPositiveDefinite(), whiteNoise(antennas, 1e-6)];
    for (const noiseAt of [white, (tone: number) => (tone % 7 < 3 ? inverse : white(tone))])
      expect(kernelError(() => mmseFilters(channelOf(antennas, streams, tones, seed), noiseAt))).toBeLessThan(
        2e-7,
      );
  };
  fc.assert(fc.property(between(1, 8), between(1, 8), between(16, 41), seeds, check), RUNS);
});

test('beamforming is that of the reference', () => {
  const check = (antennas: number, streams: number, seed: number) => {
    const smooth = () =>
      channelOf(antennas, antennas, 4, seed).map((row) => row.map((paths) => fft(paths, 128)));
    expect(kernelError(() => beamformed(smooth(), Math.min(streams, antennas)))).toBeLessThan(1e-3);
  };
  fc.assert(fc.property(between(1, 4), between(1, 4), seeds, check), RUNS);
});

test('Viterbi decides as the reference does, also on ties, and bits are packed alike', () => {
  const check = (steps: number, seed: number) => {
    const { re } = noiseOf(2 * steps, seed);
    const octets = randomOctets(steps, seededRandom(seed));
    const unpacked = () => unpackBits(octets, new Uint8Array(8 * steps - (seed % 8)));
    const repacked = () => packBits(unpacked(), new Uint8Array(steps - 1));
    expect(
      kernelError(() => [viterbiDecode(re), viterbiDecode(re.map(Math.round)), unpacked(), repacked()]),
    ).toBe(0);
    expect(repacked()).toEqual(octets.subarray(0, -1));
  };
  fc.assert(fc.property(between(7, 300), seeds, check), RUNS);
});

test('scratch arrays start as zeros, are used again, and give way to ordinary ones when they run out', () => {
  const first = withScratch(() => addConstant(complexBuffer(64), 1, 1).re);
  expect(first.includes(1)).toBe(false);
  withScratch(() => {
    const { re } = complexBuffer(64);
    expect([re === first, re.some(Boolean)]).toEqual([true, false]);
    const all = indices(40).map((n) => addConstant(complexBuffer(2 ** 16), n, 0));
    expect(all.map(({ re }) => re[7])).toEqual(indices(40));
  });
});

test('what is first asked for amid scratch arrays, and kept, outlasts them', () => {
  const table = memoize(() => addConstant(complexBuffer(64), 3, 0));
  withScratch(() => void table());
  expect(table().re[5]).toBe(3);
});

declare const ADDRESS: unique symbol;

/** A place in the kernel's memory. Only `Kernel` makes one. */
export type At = { readonly [ADDRESS]: true };

type Count = number;

/** What kernels/dsp/index.ts exports, where each function is explained. Arrays are of floats unless it says otherwise. */
// prettier-ignore
export interface Exports {
  memory: { buffer: ArrayBuffer };
  reserve(bytes: Count): number;
  clear(start: number, bytes: Count): void;

  rotate(re: At, im: At, count: Count, c: number, s: number, stepRe: number, stepIm: number): void;
  accumulate(re: At, im: At, xs: At, ys: At, count: Count, c: number, s: number): void;
  addConstant(re: At, im: At, count: Count, x: number, y: number): void;
  multiply(re: At, im: At, byRe: At, byIm: At, count: Count, sign: number): void;
  addProduct(re: At, im: At, aRe: At, aIm: At, bRe: At, bIm: At, count: Count): void;
  addPower(sums: At, re: At, im: At, count: Count): void;
  innerProduct(aRe: At, aIm: At, bRe: At, bIm: At, count: Count, results: At): void;
  compress(re: At, im: At, count: Count, saturation: number): void;
  addNoise(re: At, im: At, count: Count, deviation: number, state: At): void;
  turnTones(re: At, im: At, tones: At, count: Count, phase: number, slope: number): void;

  fft(re: At, im: At, count: Count, toRe: At, toIm: At, size: Count, scale: number, twiddles: At, work: At): void;
  addCyclic(to: At, toCount: Count, toFirst: Count, from: At, fromCount: Count, fromFirst: Count, weights: At, count: Count, gain: number): void;
  resample(re: At, im: At, origin: number, toRe: At, toIm: At, first: number, count: Count, start: number, step: number, kernels: At, taps: Count, phases: Count): void;
  correlate(to: At, count: Count, values: At, starts: At, weights: At, terms: Count): void;
  likenesses(re: At, im: At, periods: Count, window: Count, floor: number, toRe: At, toIm: At, toLikeness: At, work: At): void;
  repeatSums(re: At, im: At, period: Count, periods: Count, sums: At): void;

  fitLines(tones: At, re: At, im: At, count: Count, neighbours: Count, reach: number, toRe: At, toIm: At, results: At): void;
  equalize(channel: At, antennas: Count, streams: Count, noiseRe: At, noiseIm: At, first: Count, end: Count, filters: At, weights: At, work: At): void;
  beamform(channel: At, antennas: Count, transmitters: Count, streams: Count, tones: Count, firstIterations: Count, iterations: Count, steered: At): void;
  mapTones(coded: At, sources: At, inverted: At | undefined, bitsPerTone: Count, levels: At, points: At, signs: At, tones: Count, re: At, im: At): void;
  demapTones(re: At, im: At, weights: At, points: At, signs: At, tones: Count, sources: At, inverted: At | undefined, count: Count, bitsPerTone: Count, unit: number, soft: At, work: At): void;
  viterbi(soft: At, steps: Count, outputs: At, choices: At, bits: At): void;

  runLattice(re: At, im: At, count: Count, xs: At, ys: At, inCount: Count, steps: At, words: Count, length: Count, inShift: number, outShift: number, work: At): void;
  addDopplerPowers(powers: At, block: At, frames: Count, taps: Count, turns: At, bins: Count): void;
  dot(a: At, b: At, count: Count): number;
  centreRows(values: At, rows: Count, length: Count): void;
  projectRows(sum: At, values: At, rows: Count, length: Count, shape: At, least: number): void;
  echoRows(out: At, count: Count, length: Count, byTap: At, taps: Count, byAntenna: At, antennas: Count, byFrame: At, tapsPerRadian: number): void;

  unpackBits(octets: At, bits: At, count: Count): void;
  packBits(bits: At, octets: At, count: Count): void;
  peak(values: At, count: Count, step: Count, zero: number): number;
  convert(i: At, q: At, count: Count, step: Count, zero: number, limit: number, scale: number, re: At, im: At): void;
}

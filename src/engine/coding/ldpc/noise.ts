import type { Bits } from '../../bits/bits';

// The TypeScript twin of kernels/noise.ts. Both round every operation to 32 bits, so they agree exactly.
const { fround } = Math;

const LANES = 4;
const STATE_WORDS = 4 * LANES;
const ROOT_HALF_BITS = 0x3f3504f3;

/** Four xoshiro128++ generators: the first word of each, then the second of each, and so on. */
export type Stream = Int32Array;

/** The output function of SplitMix64. */
function mix(value: bigint): bigint {
  let x = BigInt.asUintN(64, value + 0x9e3779b97f4a7c15n);
  x = BigInt.asUintN(64, (x ^ (x >> 30n)) * 0xbf58476d1ce4e5b9n);
  x = BigInt.asUintN(64, (x ^ (x >> 27n)) * 0x94d049bb133111ebn);
  return x ^ (x >> 31n);
}

export function streamOf(seed: number, batch: number): Stream {
  const key = mix(mix(BigInt(seed)) ^ BigInt(batch));
  return Int32Array.from({ length: STATE_WORDS }, (_, word) => Number(mix(key + BigInt(word)) >> 32n));
}

const rotated = (word: number, by: number) => (word << by) | (word >>> (32 - by));

function next(stream: Stream, lane: number): number {
  const a = stream[lane];
  const b = stream[lane + LANES];
  const c = stream[lane + 2 * LANES] ^ a;
  const d = stream[lane + 3 * LANES];
  stream[lane] = a ^ d ^ b;
  stream[lane + LANES] = b ^ c;
  stream[lane + 2 * LANES] = c ^ (b << 9);
  stream[lane + 3 * LANES] = rotated(d ^ b, 11);
  return (rotated((a + d) | 0, 7) + a) | 0;
}

/** One bit from each octet that is drawn. */
export function drawBits(stream: Stream, bits: Bits): void {
  for (let start = 0; start < bits.length; start += 4 * LANES) {
    for (let lane = 0; lane < LANES; lane++) {
      const word = next(stream, lane);
      for (let octet = 0, at = start + 4 * lane; octet < 4 && at < bits.length; octet++, at++)
        bits[at] = (word >> (8 * octet)) & 1;
    }
  }
}

// Taylor series in x squared, highest power first: -4 atanh(x) / x, sin(x) / x and cos(x).
const LOG_TERMS = Float32Array.of(-4 / 7, -4 / 5, -4 / 3, -4);
const SINE_TERMS = Float32Array.of(-1 / 39916800, 1 / 362880, -1 / 5040, 1 / 120, -1 / 6, 1);
const COSINE_TERMS = Float32Array.of(-1 / 3628800, 1 / 40320, -1 / 720, 1 / 24, -1 / 2, 1);

function series(terms: Float32Array, x: number): number {
  const square = fround(x * x);
  let sum = terms[0];
  for (let n = 1; n < terms.length; n++) sum = fround(fround(sum * square) + terms[n]);
  return sum;
}

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** sqrt(-2 ln u), where u is the middle of one of 2^31 equal parts of (0, 1). It reaches 6.66. */
export function radiusOf(word: number): number {
  float[0] = fround(word >>> 1) + 0.5;
  const exponent = (floatBits[0] - ROOT_HALF_BITS) >> 23;
  floatBits[0] -= exponent << 23;
  const ratio = fround(fround(float[0] - 1) / fround(float[0] + 1));
  const whole = fround((31 - exponent) * fround(2 * Math.LN2));
  return fround(Math.sqrt(fround(whole + fround(ratio * series(LOG_TERMS, ratio)))));
}

/** Fills `samples` with Gaussian noise of variance 1, by the method of Box and Muller. */
export function drawNoise(stream: Stream, samples: Float32Array): void {
  for (let start = 0; start < samples.length; start += 2 * LANES) {
    for (let lane = 0, at = start; lane < LANES; lane++, at++) {
      const radius = radiusOf(next(stream, lane));
      const turn = next(stream, lane);
      // The angle covers half of the circle, and the lowest bit picks the half.
      const angle = fround(fround(turn) * fround(Math.PI / 2 ** 32));
      const signed = radius * (1 - 2 * (turn & 1));
      if (at < samples.length) samples[at] = signed * series(COSINE_TERMS, angle);
      if (at + LANES < samples.length)
        samples[at + LANES] = signed * fround(angle * series(SINE_TERMS, angle));
    }
  }
}

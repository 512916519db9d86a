import type { QcCode } from './code';
import { MAX_STEPS, FLOAT_EXPONENT_BIAS, MAX_OCTAVES, STEPS_PER_LLR, WEAK_EXPONENT } from './fixed-point';

/** Adding this to a 32-bit float and taking it away again rounds to a whole number, with ties to even. */
const ROUNDER = 1.5 * 2 ** 23;

/** By exponent field: how many of the LLRs have a lower one. */
const below = new Int32Array(257);

/**
 * The weak bits decide whether a word decodes, so the scale follows them and ignores the strong ones, however
 * strong. With true LLRs near the code's limit, at least half as many bits as there are checks are under 4, and no more bits
 * than checks are under 2. Any other word is scaled by a power of two until that holds.
 */
function octavesOf({ length, infoBits }: QcCode, llrs: Float32Array): number {
  const words = new Int32Array(llrs.buffer, llrs.byteOffset, length);
  below.fill(0);
  for (let n = 0; n < length; n++) below[((words[n] >> 23) & 0xff) + 1]++;
  for (let field = 1; field < below.length; field++) below[field] += below[field - 1];
  const checks = length - infoBits;
  const punctured = below[1];
  const weak = FLOAT_EXPONENT_BIAS + WEAK_EXPONENT;
  let octaves = 0;
  while (octaves > -MAX_OCTAVES && below[weak + octaves - 1] > checks) octaves--;
  if (octaves < 0) return octaves;
  while (octaves < MAX_OCTAVES && 2 * below[weak + octaves] < checks + punctured) octaves++;
  return octaves;
}

/** Fills `steps`, and returns how many of them make an LLR of 1. NaN counts as 0. */
export function quantise(code: QcCode, llrs: Float32Array, steps: Int8Array): number {
  const scale = STEPS_PER_LLR / 2 ** octavesOf(code, llrs);
  for (let n = 0; n < code.length; n++) {
    const limited = Math.max(-MAX_STEPS, Math.min(MAX_STEPS, Math.fround(llrs[n] * scale)));
    steps[n] = Math.fround(limited + ROUNDER) - ROUNDER;
  }
  return scale;
}

import type { Bits } from '../engine/bits/bits';
import { checksOf, type QcCode } from '../engine/coding/ldpc/code';
import { encodeLdpc } from '../engine/coding/ldpc/encode';
import { powerOfDb } from '../engine/dsp/decibel';
import type { Random } from '../engine/dsp/random';

/** Textbook layered min-sum, scaled by 0.75, in floating point: what the 8-bit decoders are held to. */
export function floatDecoder(code: QcCode) {
  const { starts, positions } = checksOf(code);
  const posteriors = new Float64Array(code.length);
  const messages = new Float64Array(positions.length);
  const bits = new Uint8Array(code.length);

  function iterate() {
    for (let check = 1; check < starts.length; check++) {
      const end = starts[check];
      let least = 1e300;
      let second = 1e300;
      let odd = 0;
      for (let edge = starts[check - 1]; edge < end; edge++) {
        const heard = posteriors[positions[edge]] - messages[edge];
        messages[edge] = heard;
        odd ^= +(heard < 0);
        const magnitude = Math.abs(heard);
        if (magnitude < second) {
          second = magnitude < least ? least : magnitude;
          if (magnitude < least) least = magnitude;
        }
      }
      for (let edge = starts[check - 1]; edge < end; edge++) {
        const heard = messages[edge];
        const answer = (0.75 - 1.5 * (odd ^ +(heard < 0))) * (Math.abs(heard) === least ? second : least);
        messages[edge] = answer;
        posteriors[positions[edge]] = heard + answer;
      }
    }
  }

  function isCodeword() {
    for (let check = 1, edge = 0; check < starts.length; check++) {
      let odd = 0;
      for (; edge < starts[check]; edge++) odd ^= +(posteriors[positions[edge]] < 0);
      if (odd) return false;
    }
    return true;
  }

  /** The next call overwrites the result. */
  return (llrs: Float32Array, iterations: number, stopEarly = true): Bits => {
    posteriors.set(llrs);
    messages.fill(0);
    for (let done = 0; done < iterations && !(stopEarly && isCodeword()); done++) iterate();
    for (let n = 0; n < bits.length; n++) bits[n] = +(posteriors[n] < 0);
    return bits;
  };
}

export const randomBits = (count: number, random: Random): Bits =>
  new Uint8Array(count).map(() => +(random() < 0.5));

export function sameInformation({ infoBits }: QcCode, a: Bits, b: Bits): boolean {
  for (let n = 0; n < infoBits; n++) if (a[n] !== b[n]) return false;
  return true;
}

const gaussian = (random: Random) => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

/** A random codeword, and its max-log LLRs after Gray-coded square QAM with Rayleigh fading on each symbol. */
export function fadedFrame(code: QcCode, bitsPerAxis: number, snrDb: number, random: Random) {
  const sent = encodeLdpc(code, randomBits(code.infoBits, random));
  const llrs = new Float32Array(code.length);
  const levels = 2 ** bitsPerAxis;
  const nearest = new Float64Array(2 * bitsPerAxis);
  let gain = 0;
  for (let start = 0; start < code.length; start += bitsPerAxis) {
    // Levels are 1 apart, and the gain brings the noise to a variance of 1.
    if (start % (2 * bitsPerAxis) === 0)
      gain = Math.sqrt((-Math.log(random()) * powerOfDb(snrDb) * 12) / (levels ** 2 - 1));
    let level = 0;
    for (let bit = 0; bit < bitsPerAxis; bit++) level = 2 * level + (sent[start + bit] ^ (level & 1));
    const received = gain * level + gaussian(random);
    nearest.fill(Infinity);
    for (let other = 0; other < levels; other++) {
      const cost = (received - gain * other) ** 2 / 2;
      for (let bit = 0; bit < bitsPerAxis; bit++) {
        const at = 2 * bit + (((other ^ (other >> 1)) >> (bitsPerAxis - 1 - bit)) & 1);
        if (cost < nearest[at]) nearest[at] = cost;
      }
    }
    for (let bit = 0; bit < bitsPerAxis; bit++) llrs[start + bit] = nearest[2 * bit + 1] - nearest[2 * bit];
  }
  return { sent, llrs };
}

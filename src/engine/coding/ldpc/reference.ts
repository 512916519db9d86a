import type { Bits } from '../../bits/bits';
import { checksOf, perCode, type QcCode } from './code';
import { MAX_STEPS } from './fixed-point';
import { quantise } from './quantise';

export interface Decoded {
  /** The whole codeword, information first. */
  bits: Bits;
  /** 0 if the input was a codeword already. */
  iterations: number;
  /** Whether `bits` satisfies every check. */
  ok: boolean;
}

const saturated = (x: number) => ((x << 24) >> 24 === x ? x : (x >> 31) ^ MAX_STEPS);

const threeQuarters = (magnitude: number) => (3 * magnitude + 2) >> 2;

/** Layered min-sum, one check at a time. The kernel does the same arithmetic on sixteen checks at once. */
class ReferenceDecoder {
  /** By bit, in steps. */
  readonly posteriors: Int8Array;
  /** By edge: what the check last added to the bit. */
  private readonly messages: Int8Array;
  private readonly decided: Bits;
  private readonly starts: Int32Array;
  private readonly positions: Int32Array;

  constructor(private readonly code: QcCode) {
    ({ starts: this.starts, positions: this.positions } = checksOf(code));
    this.posteriors = new Int8Array(code.length);
    this.decided = new Uint8Array(code.length);
    this.messages = new Int8Array(this.positions.length);
  }

  /** Returns the steps for an LLR of 1. */
  start(llrs: Float32Array): number {
    this.messages.fill(0);
    return quantise(this.code, llrs, this.posteriors);
  }

  /**
   * Masks stand in for comparisons, because branches on noise are often mispredicted, and `| 0` spares the checks
   * for overflow.
   */
  iterate(): void {
    const { starts, positions, posteriors, messages } = this;
    for (let check = 1; check < starts.length; check++) {
      const first = starts[check - 1];
      const end = starts[check];
      let least = MAX_STEPS;
      let second = least;
      let signs = 0;
      for (let edge = first; edge < end; edge++) {
        const value = (posteriors[positions[edge]] - messages[edge]) | 0;
        const magnitude = ((value ^ (value >> 31)) - (value >> 31)) | 0;
        const drop = (magnitude - least) & ((magnitude - least) >> 31);
        const rise = (magnitude - drop - second) | 0;
        least = (least + drop) | 0;
        second = (second + (rise & (rise >> 31))) | 0;
        signs ^= value;
      }
      const usual = threeQuarters(least);
      const extra = threeQuarters(second) - usual;
      for (let edge = first; edge < end; edge++) {
        const position = positions[edge];
        const old = posteriors[position];
        const message = messages[edge];
        const value = (old - message) | 0;
        const magnitude = ((value ^ (value >> 31)) - (value >> 31)) | 0;
        const answer = (usual + (extra & ((magnitude - least - 1) >> 31))) | 0;
        const sign = (signs ^ value) >> 31;
        const posterior = saturated((old + saturated(((answer ^ sign) - sign - message) | 0)) | 0);
        posteriors[position] = posterior;
        // Only what saturation let in is booked, so a posterior is always exactly its channel value plus its
        // messages. Otherwise sure bits wear down until they flip, which shows as an error floor.
        messages[edge] = posterior - value;
      }
    }
  }

  isCodeword(): boolean {
    const { starts, positions, posteriors } = this;
    for (let check = 1, edge = 0; check < starts.length; check++) {
      let signs = 0;
      for (; edge < starts[check]; edge++) signs ^= posteriors[positions[edge]];
      if (signs < 0) return false;
    }
    return true;
  }

  /** The next call overwrites the result. */
  bits(): Bits {
    const bits = this.decided;
    for (let n = 0; n < bits.length; n++) bits[n] = this.posteriors[n] >>> 31;
    return bits;
  }
}

export const referenceDecoder = perCode((code) => new ReferenceDecoder(code));

/** The next call overwrites the bits. */
export function decodeInTypeScript(
  code: QcCode,
  llrs: Float32Array,
  maxIterations: number,
  stopEarly = true,
): Decoded {
  const decoder = referenceDecoder(code);
  decoder.start(llrs);
  let iterations = 0;
  for (; iterations < maxIterations && !(stopEarly && decoder.isCodeword()); iterations++) decoder.iterate();
  return { bits: decoder.bits(), iterations, ok: iterations < maxIterations || decoder.isCodeword() };
}

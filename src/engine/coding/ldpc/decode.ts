import type { Bits } from '../../bits/bits';
import { requireCount, requireLength, unsatisfiedChecks, type QcCode } from './code';
import { kernelFor } from './kernel';
import { decodeInTypeScript, referenceDecoder, type Decoded } from './reference';

export type { Decoded };

export const MAX_ITERATIONS = 1000;

/**
 * Decodes each word until it satisfies every check. An LLR is ln(P(0) / P(1)): 0 for a punctured bit, and huge or
 * infinite for a shortened one. A bit about which nothing is known comes out as 0.
 */
export function decodeLdpc(code: QcCode, llrs: Float32Array[], maxIterations: number): Decoded[] {
  requireCount('The number of iterations', maxIterations, MAX_ITERATIONS);
  for (const word of llrs) requireLength('LLRs', word, code.length);
  const decoded = new Array<Decoded>(llrs.length);
  const keep = ({ bits, iterations, ok }: Decoded, word: number) =>
    (decoded[word] = { bits: bits.slice(), iterations, ok });
  const kernel = kernelFor(code);
  if (kernel) kernel.decodeEach(code, llrs, maxIterations, true, keep);
  else llrs.forEach((word, n) => keep(decodeInTypeScript(code, word, maxIterations), n));
  return decoded;
}

/** Decodes one word as `decodeLdpc` does, and fills `bits` with its first bits. Returns whether every check holds. */
export function decodeLdpcInto(code: QcCode, llrs: Float32Array, maxIterations: number, bits: Bits): boolean {
  requireCount('The number of iterations', maxIterations, MAX_ITERATIONS);
  requireCount('The number of bits', bits.length, code.length);
  requireLength('LLRs', llrs, code.length);
  const word =
    kernelFor(code)?.decode(code, llrs, maxIterations) ?? decodeInTypeScript(code, llrs, maxIterations);
  bits.set(word.bits.subarray(0, bits.length));
  return word.ok;
}

export interface TraceStep {
  /** As the decoder holds them: in 8 bits, so they are rounded and they saturate. */
  posteriors: Float32Array;
  unsatisfied: number;
}

/** What `decodeLdpc` holds before the first iteration and after each one. It goes on after reaching a codeword. */
export function traceDecoding(code: QcCode, llrs: Float32Array, iterations: number): TraceStep[] {
  requireCount('The number of iterations', iterations, MAX_ITERATIONS);
  requireLength('LLRs', llrs, code.length);
  const decoder = referenceDecoder(code);
  const scale = decoder.start(llrs);
  return Array.from({ length: iterations + 1 }, (_, iteration) => {
    if (iteration > 0) decoder.iterate();
    const posteriors = new Float32Array(decoder.posteriors);
    for (let n = 0; n < posteriors.length; n++) posteriors[n] /= scale;
    return {
      posteriors,
      unsatisfied: unsatisfiedChecks(code, decoder.bits()),
    };
  });
}

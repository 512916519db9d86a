import type { QcCode } from './code';
import { drawBits, drawNoise, type Stream } from './noise';
import { encodeInTypeScript } from './parity';
import { decodeInTypeScript } from './reference';

/** The LLR of a 0 sent by BPSK through white Gaussian noise is itself Gaussian. */
export interface LlrLaw {
  mean: number;
  deviation: number;
}

export interface ErrorCounts {
  frames: number;
  /** Frames with a wrong information bit. */
  frameErrors: number;
  /** Wrong information bits. */
  bitErrors: number;
  /** Summed over the frames. */
  iterations: number;
}

export interface BpskRun {
  law: LlrLaw;
  stream: Stream;
  /** Of the batch that is likely to follow. */
  nextStream?: Stream;
  frames: number;
  iterations: number;
  stopEarly: boolean;
}

export function llrLaw({ length, infoBits }: QcCode, ebn0Db: number): LlrLaw {
  const mean = 4 * (infoBits / length) * 10 ** (ebn0Db / 10);
  return { mean: Math.fround(mean), deviation: Math.fround(Math.sqrt(2 * mean)) };
}

/** A random codeword, and what a receiver makes of it. */
export function drawFrame(code: QcCode, { mean, deviation }: LlrLaw, stream: Stream) {
  const info = new Uint8Array(code.infoBits);
  drawBits(stream, info);
  const sent = encodeInTypeScript(code, info);
  const llrs = new Float32Array(code.length);
  drawNoise(stream, llrs);
  for (let n = 0; n < llrs.length; n++) llrs[n] = Math.fround(llrs[n] * deviation) + mean * (1 - 2 * sent[n]);
  return { sent, llrs };
}

export function simulateInTypeScript(code: QcCode, run: BpskRun): ErrorCounts {
  const counts = { frames: 0, frameErrors: 0, bitErrors: 0, iterations: 0 };
  for (; counts.frames < run.frames; counts.frames++) {
    const { sent, llrs } = drawFrame(code, run.law, run.stream);
    const { bits, iterations } = decodeInTypeScript(code, llrs, run.iterations, run.stopEarly);
    let wrong = 0;
    for (let n = 0; n < code.infoBits; n++) wrong += bits[n] ^ sent[n];
    counts.frameErrors += Math.sign(wrong);
    counts.bitErrors += wrong;
    counts.iterations += iterations;
  }
  return counts;
}

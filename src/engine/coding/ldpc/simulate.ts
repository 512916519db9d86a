import { InputError, quote } from '../../core/input-error';
import { llrLaw, simulateInTypeScript, type ErrorCounts } from './bpsk';
import { requireCount, type QcCode } from './code';
import { MAX_ITERATIONS } from './decode';
import { kernelFor } from './kernel';
import { streamOf } from './noise';

export type { ErrorCounts };

const MAX_EBN0_DB = 100;

export interface BpskBatch {
  ebn0Db: number;
  /** The most for one frame. */
  iterations: number;
  /** Each pair of `seed` and `batch` has a random stream of its own. */
  seed: number;
  batch: number;
  frames: number;
  /** False makes every frame take all its iterations, for timing. */
  stopEarly?: boolean;
}

/** Sends random codewords by BPSK through white Gaussian noise, decodes them and counts the errors. */
export function simulateBpsk(code: QcCode, settings: BpskBatch): ErrorCounts {
  const { ebn0Db, iterations, seed, batch, frames, stopEarly = true } = settings;
  if (!(Math.abs(ebn0Db) <= MAX_EBN0_DB))
    throw new InputError(`Eb/N0 is ${quote(ebn0Db)}; it must be from -${MAX_EBN0_DB} to ${MAX_EBN0_DB} dB.`);
  requireCount('The number of iterations', iterations, MAX_ITERATIONS);
  requireCount('The seed', seed, Number.MAX_SAFE_INTEGER);
  requireCount('The batch', batch, Number.MAX_SAFE_INTEGER);
  requireCount('The number of frames', frames, Number.MAX_SAFE_INTEGER);
  const run = { law: llrLaw(code, ebn0Db), stream: streamOf(seed, batch), frames, iterations, stopEarly };
  return kernelFor(code)?.simulate(code, run) ?? simulateInTypeScript(code, run);
}

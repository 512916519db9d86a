import { keepLast } from '../../core/collections';
import { InputError, quote } from '../../core/input-error';
import { llrLaw, simulateInTypeScript, type ErrorCounts } from './bpsk';
import { requireCount, type QcCode } from './code';
import { MAX_ITERATIONS } from './decode';
import { kernelFor } from './kernel';
import { streamOf } from './noise';

export type { ErrorCounts };

const MAX_EBN0_DB = 100;

/** One call's next batch is the following call's own. */
const lastStream = keepLast(streamOf);

export interface BpskBatch {
  ebn0Db: number;
  /** The most for one frame. */
  iterations: number;
  /** Each pair of `seed` and `batch` has a random stream of its own. */
  seed: number;
  batch: number;
  /** The batch that is likely to follow, which may be begun in idle lanes. It makes no difference to any count. */
  nextBatch?: number;
  frames: number;
  /** False makes every frame take all its iterations, for timing. */
  stopEarly?: boolean;
}

/** Sends random codewords by BPSK through white Gaussian noise, decodes them and counts the errors. */
export function simulateBpsk(code: QcCode, settings: BpskBatch): ErrorCounts {
  const { ebn0Db, iterations, seed, batch, nextBatch, frames, stopEarly = true } = settings;
  if (!(Math.abs(ebn0Db) <= MAX_EBN0_DB))
    throw new InputError(`Eb/N0 is ${quote(ebn0Db)}; it must be from -${MAX_EBN0_DB} to ${MAX_EBN0_DB} dB.`);
  requireCount('The number of iterations', iterations, MAX_ITERATIONS);
  requireCount('The seed', seed, Number.MAX_SAFE_INTEGER);
  requireCount('The batch', batch, Number.MAX_SAFE_INTEGER);
  requireCount('The next batch', nextBatch ?? 0, Number.MAX_SAFE_INTEGER);
  requireCount('The number of frames', frames, Number.MAX_SAFE_INTEGER);
  const stream = lastStream(seed, batch).slice();
  const nextStream = nextBatch === undefined ? undefined : lastStream(seed, nextBatch);
  const run = {
    law: llrLaw(code, ebn0Db),
    stream,
    nextStream,
    frames,
    iterations,
    stopEarly,
  };
  return kernelFor(code)?.simulate(code, run) ?? simulateInTypeScript(code, run);
}

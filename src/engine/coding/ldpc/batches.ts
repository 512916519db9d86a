import type { BpskRun, ErrorCounts } from './bpsk';
import type { Exports } from './kernel-exports';
import { Lanes, runAlone, type Queue } from './lanes';
import type { Stream } from './noise';

interface Batch {
  stream: Stream;
  started: number;
  /** Decoded, and not yet counted. */
  finished: Frame[];
}

interface Frame {
  batch: Batch;
  index: number;
  wrongBits: number;
  iterations: number;
}

const batchOf = (stream: Stream): Batch => ({ stream, started: 0, finished: [] });

/** Whether the frames that one run has begun are those of another. */
const leadsTo = (last: BpskRun, run: BpskRun) =>
  last.law.mean === run.law.mean &&
  last.law.deviation === run.law.deviation &&
  last.iterations === run.iterations &&
  last.stopEarly === run.stopEarly &&
  last.nextStream?.every((word, n) => word === run.stream[n]);

/**
 * Simulates batches of the code that the kernel holds. The lanes that a batch leaves idle at its end start on the next
 * one. If that is not the one that is asked for then, their work is dropped.
 */
export class Batches {
  private ahead?: { run: BpskRun; batch: Batch; lanes: Lanes<Frame> };

  constructor(private readonly wasm: Exports) {}

  simulate(run: BpskRun, sideBySide: boolean): ErrorCounts {
    const { wasm } = this;
    const begun = this.ahead && leadsTo(this.ahead.run, run) ? this.ahead : undefined;
    const batch = begun?.batch ?? batchOf(run.stream);
    const lanes = begun?.lanes ?? (sideBySide ? new Lanes<Frame>(wasm, run) : undefined);
    const next = sideBySide && run.nextStream ? batchOf(run.nextStream) : undefined;
    const counts = { frames: 0, frameErrors: 0, bitErrors: 0, iterations: 0 };
    const queue: Queue<Frame> = {
      // The next batch is likely to be about as long as this one.
      put: (lane) => this.send(run, batch, lane) ?? (next && this.send(run, next, lane)),
      take(frame, lane, iterations) {
        frame.wrongBits = wasm.wrongBits(lane);
        frame.iterations = iterations;
        frame.batch.finished.push(frame);
      },
      isDone() {
        for (let frame = batch.finished.pop(); frame; frame = batch.finished.pop()) {
          if (frame.index >= run.frames) continue;
          counts.frames++;
          counts.frameErrors += Math.sign(frame.wrongBits);
          counts.bitErrors += frame.wrongBits;
          counts.iterations += frame.iterations;
        }
        return counts.frames === run.frames;
      },
    };
    if (lanes) lanes.run(queue);
    else runAlone(wasm, run, queue);
    this.ahead = next && lanes && { run, batch: next, lanes };
    return counts;
  }

  private send({ law, frames }: BpskRun, batch: Batch, lane: number): Frame | undefined {
    if (batch.started >= frames) return undefined;
    const { wasm } = this;
    if (!batch.started) new Int32Array(wasm.memory.buffer, wasm.streamAt.value).set(batch.stream);
    wasm.sendFrame(lane, law.mean, law.deviation);
    return { batch, index: batch.started++, wrongBits: 0, iterations: 0 };
  }
}

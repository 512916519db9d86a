import type { Work } from '../engine/core/work';

export const SLICE_MS = 6;

/** Superseded work may end if it takes no longer than this. Otherwise a drag would never show a whole outcome. */
const GRACE_MS = 200;

const REPORTS = { afterMs: 300, everyMs: 100 };

/** Lets waiting messages in. A timer would be held back by 4 ms, and far longer in a hidden tab. */
export function breathe(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Drives long work in slices, and drops what is no longer wanted. The page numbers its requests, and each is a turn. */
export class Turns {
  private latest = 0;
  private cancelled = 0;

  constructor(private readonly nowMs = () => performance.now()) {}

  begin(turn: number): void {
    this.latest = turn;
  }

  /** That turn, and all before it. */
  cancel(turn: number): void {
    this.cancelled = turn;
  }

  /** For work that starts now: given its share between slices, it says whether the work goes on, and reports now and then. */
  watch(turn: number, onShare: (share: number) => void): (share: number) => boolean {
    const startMs = this.nowMs();
    let reportAtMs = REPORTS.afterMs;
    return (share) => {
      const elapsedMs = this.nowMs() - startMs;
      if (turn <= this.cancelled || (turn < this.latest && elapsedMs >= GRACE_MS)) return false;
      if (elapsedMs >= reportAtMs) {
        reportAtMs = elapsedMs + REPORTS.everyMs;
        onShare(share);
      }
      return true;
    };
  }

  /** Undefined if the work is dropped. */
  async drive<T>(turn: number, work: Work<T>, onShare: (share: number) => void): Promise<T | undefined> {
    const goesOn = this.watch(turn, onShare);
    for (let share = 0; goesOn(share); await breathe()) {
      const untilMs = this.nowMs() + SLICE_MS;
      let step = work.next();
      while (!step.done && this.nowMs() < untilMs) step = work.next();
      if (step.done) return step.value;
      share = step.value;
    }
    return undefined;
  }
}

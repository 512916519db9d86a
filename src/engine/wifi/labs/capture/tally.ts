import type { Finding } from '../../../core/finding';
import { count } from '../../../core/words';

const MAX_KINDS = 40;

/** Gathers the findings of many frames: each kind once, with its first frame and how many have it. */
export class Tally {
  private readonly kinds = new Map<
    string,
    { finding: Finding; first: number; last: number; frames: number }
  >();

  add(number: number, findings: Finding[]): void {
    for (const finding of findings) {
      // Messages that differ only in their numbers are of one kind.
      const key =
        finding.severity === 'info' && !finding.bit ? finding.message : finding.message.replace(/\d+/g, '');
      const kind = this.kinds.get(key);
      if (kind && kind.last !== number) Object.assign(kind, { last: number, frames: kind.frames + 1 });
      else if (
        !kind &&
        (this.kinds.size < MAX_KINDS || (finding.severity === 'error' && this.kinds.size < 2 * MAX_KINDS))
      )
        this.kinds.set(key, { finding, first: number, last: number, frames: 1 });
    }
  }

  get findings(): Finding[] {
    return [...this.kinds.values()].map(({ finding, first, frames }) => ({
      ...finding,
      bit: undefined,
      path: `frames.${first - 1}`,
      message: `Frame ${first}${frames > 1 ? ` and ${count(frames - 1, 'more frame')}` : ''}: ${finding.message}`,
    }));
  }
}

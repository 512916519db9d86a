import type { TraceEvent } from './trace';

/** One network allocation vector. */
export class Nav {
  until = 0;
  /** The serial of the PPDU that set it, and whether that only protects a contention. */
  by = 0;
  opensContention = false;
  event: TraceEvent | undefined = undefined;

  clear(now: number): void {
    this.until = Math.min(this.until, now);
    if (this.event) this.event.end = Math.min(this.event.end, now);
  }
}

/** IEEE 802.11ax, 26.2.4: one for the frames of a station's own BSS, and one for all others. */
export interface Navs {
  own: Nav;
  other: Nav;
}

export const freshNavs = (): Navs => ({ own: new Nav(), other: new Nav() });

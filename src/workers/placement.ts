/** Drawing takes about as long again, and the two must stay well under the 50 ms of a long task. */
const LEAVES_OVER_MS = 20;

/** Lower, so that a step near the limit does not go to and fro. */
const RETURNS_UNDER_MS = 12;

/** These steps may take twice as long, since the compiler has yet to warm up, and a new worker would be colder still. */
const COLD_STEPS = 6;

/** Says where a step is taken next, from the time that it took. */
export class Placement {
  isOnPage = true;
  private steps = 0;
  private wasSlow = false;

  /** One slow step may be the compiler's or the collector's fault, unless it is far over. The first always is. */
  tookOnPage(ms: number): void {
    const limitMs = this.steps < COLD_STEPS ? 2 * LEAVES_OVER_MS : LEAVES_OVER_MS;
    const isSlow = this.steps++ > 0 && ms > limitMs;
    this.isOnPage = !(isSlow && (this.wasSlow || ms > 2 * limitMs));
    this.wasSlow = isSlow;
  }

  tookInWorker(ms: number): void {
    this.isOnPage = ms < RETURNS_UNDER_MS;
  }
}

import { efficiencyOf, LADDER, MAX_MCS, mcsFor, slowerOf } from './phy';

const KEPT = 16;

/** What other BSSs have added to the noise of a link's last PPDUs. Collisions are no part of it. */
export class Interference {
  /** Each is the SNR over the SINR. */
  private readonly rises = new Float64Array(KEPT).fill(1);
  private next = 0;
  private raised = 0;

  add(rise: number): void {
    this.raised += Number(rise > 1) - Number(this.rises[this.next] > 1);
    this.rises[this.next] = rise;
    this.next = (this.next + 1) % KEPT;
  }

  /** The MCS that would have delivered most in those PPDUs. */
  bestMcs(snr: number, hasNewMcss: boolean, most = MAX_MCS): number {
    if (!this.raised) return mcsFor(snr, hasNewMcss, most);
    const carried = Array.from(this.rises, (rise) => mcsFor(snr / rise, hasNewMcss, most));
    let [best, bestGain] = [LADDER[0], 0];
    for (const mcs of new Set(carried)) {
      const gain = efficiencyOf(mcs) * carried.filter((other) => slowerOf(mcs, other) === mcs).length;
      if (gain > bestGain) [best, bestGain] = [mcs, gain];
    }
    return best;
  }
}

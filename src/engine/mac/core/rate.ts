import { efficiencyOf, LADDER, MAX_MCS, mcsFor, rankOf } from './phy';

const KEPT = 16;

const [RANKS, CARRIED] = [new Uint8Array(KEPT), new Uint8Array(LADDER.length)];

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
    // By rank: how many of those PPDUs would have carried the MCS.
    const carried = CARRIED.fill(0);
    for (let n = 0; n < KEPT; n++)
      carried[(RANKS[n] = rankOf(mcsFor(snr / this.rises[n], hasNewMcss, most)))]++;
    for (let rank = LADDER.length - 1; rank > 0; rank--) carried[rank - 1] += carried[rank];
    let [best, bestGain] = [LADDER[0], 0];
    for (const rank of RANKS) {
      const gain = efficiencyOf(LADDER[rank]) * carried[rank];
      if (gain > bestGain) [best, bestGain] = [LADDER[rank], gain];
    }
    return best;
  }
}

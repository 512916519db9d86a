import { indices } from '../engine/core/collections';
import { finish } from '../engine/core/work';
import { dbOfPower } from '../engine/dsp/decibel';
import { preambleLab } from '../engine/wifi/labs/preamble/lab';
import type { PreambleConfig } from '../engine/wifi/labs/preamble/params';
import { setUp } from '../engine/wifi/labs/preamble/setup';
import { exchange } from '../engine/wifi/labs/preamble/simulate';
import { configOf } from './configs';

/** The two labs count noise differently: `link` on a used tone, and `preamble` in the whole 20 MHz. */
const USED_SHARE_DB = dbOfPower(242 / 256);

/** How many of some 20 MHz PPDUs the whole blind receiver loses in AWGN, 20 ppm off, at the SNR of a tone. */
export function lostBlind(mcs: number, payloadOctets: number, toneSnrDb: number, packets: number): number {
  const common = {
    bandwidth: 20,
    giLtf: 0,
    delaySpreadNs: 0,
    offsetPpm: 20,
    users: [{ mcs, payloadOctets }],
  };
  return indices(packets).filter((n) => {
    const config = configOf<PreambleConfig>(preambleLab, {
      ...common,
      seed: n + 1,
      snrDb: toneSnrDb + USED_SHARE_DB,
    });
    return !finish(exchange(setUp(config)))
      .all.at(0)
      ?.data?.users.at(0)?.reception?.isWhole;
  }).length;
}

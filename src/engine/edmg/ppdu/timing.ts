import type { Scope } from '../../bits/format';
import { EDMG_STF } from '../blocks';
import { blocksFor, BRP_MIN_BLOCKS, EDMG_MCS, pretend } from '../mcs';
import { cefTc, syncOf } from '../sync';
import { trnTc } from '../trn';
import { soundingOf } from '../trn-fields';
import { GUARD_TC, SC_BLOCK_TC } from '../units';
import type { EdmgConfig } from './params';

/** π/2-BPSK at rate 3/4, which has the code of the headers. */
const DATA_MCS = 4;

/** From L-STF to the end of the EDMG-STF. */
const preambleTc = (bonding: number) =>
  2176 + 1152 + 2 * 1024 + (bonding > 1 ? GUARD_TC + EDMG_STF.length * 128 : 0);

const dataTc = (blocks: number) => SC_BLOCK_TC * blocks + GUARD_TC;

/** The lengths of a PPDU, and the PSDU that Header-A announces so as to cover its Sync field. */
export function timingOf(config: EdmgConfig) {
  const { bonding } = config;
  const hasData = config.layout === 'adopted';
  const { pad, syncTc, syncBlocks } = syncOf(config);
  // Real data cannot change to QPSK where BPSK misses a number of blocks, so it grows by one.
  const options = (hasData ? [config.dataBlocks, config.dataBlocks + 1] : [0]).flatMap((dataBlocks) =>
    pretend(EDMG_MCS, hasData ? [DATA_MCS] : [2, 7], dataBlocks + Math.ceil(syncBlocks), bonding).map(
      ({ mcs, octets }) => ({ dataBlocks, psdu: { baseMcs: mcs, psduLength: octets } }),
    ),
  );
  const { dataBlocks, psdu } = options[0];
  const syncStartTc = preambleTc(bonding) + (hasData ? cefTc(bonding) + dataTc(dataBlocks) : 0);
  return {
    pad,
    syncBlocks,
    dataBlocks,
    psdu,
    syncStartTc,
    syncTc,
    txTimeTc: syncStartTc + syncTc + trnTc(config),
  };
}

/** How long an EDMG station that knows no sensing takes the PPDU to be, from a decoded Header-A. */
export function edmgDurationTc(header: Scope): number | null {
  const sounding = soundingOf(header, 1);
  const mcs = EDMG_MCS[header.baseMcs];
  if (!mcs || !sounding.bonding) return null;
  const blocks = Math.max(BRP_MIN_BLOCKS, blocksFor(mcs, header.psduLength, sounding.bonding));
  return preambleTc(sounding.bonding) + cefTc(sounding.bonding) + dataTc(blocks) + trnTc(sounding);
}

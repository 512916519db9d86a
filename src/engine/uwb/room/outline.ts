import type { RunContext } from '../../core/lab';
import type { CirLog } from '../../files/cir/log';
import { packetRules } from '../profile/packet-rules';
import type { RoomConfig } from './lab';
import { linksOf } from './links';

/** The room as it is set up, before anything is sent. Of a recording nothing is known so soon. */
export const outline = (config: RoomConfig, { file }: RunContext<CirLog> = {}) => ({
  result: { frame: config.frame, timeS: config.frame * (1 / config.frameRateHz) },
  plot: {
    isOutline: true as const,
    isOfFile: file !== undefined,
    intervalS: 1 / config.frameRateHz,
    receivers: linksOf(config).map(({ rx }) => config.devices.indexOf(rx)),
  },
  findings: file ? [] : packetRules(config),
});

import type { RunContext } from '../../core/lab';
import type { QdChannel } from '../../files/qd-channel';
import { ppduRules } from '../ppdu/rules';
import { timingOf } from '../ppdu/timing';
import { sweptBeams } from '../trn';
import { metresPerTap, TC_NS } from '../units';
import type { RadarConfig } from './lab';
import { burstInRoom, lobesOf, middleOf, ppduOf } from './plan';
import { waysInRoom } from './scene';

/** The PPDU's size, and the room with its beams, before anything is sent. */
export function outline(config: RadarConfig, { file }: RunContext<QdChannel> = {}) {
  const ways = file ? [] : waysInRoom(config);
  const stations = (file?.links ?? ways).length;
  const ppdu = ppduOf(config, stations);
  const beams = sweptBeams(ppdu);
  return {
    result: {
      frame: config.frame,
      timeS: middleOf(burstInRoom(config)),
      txTimeNs: timingOf(ppdu).txTimeTc * TC_NS,
      beams,
      metresPerTap: metresPerTap(config),
    },
    plot: { isOutline: true as const, isOfFile: file !== undefined, lobes: lobesOf(config, ways, beams) },
    findings: stations ? [...ppduRules(ppdu)] : [],
  };
}

import { clamp } from '../../../core/collections';
import { resample } from '../../../dsp/resample';
import type { CirLog } from '../../../files/cir/log';
import { MAX_LOG_TAPS } from '../../../files/limits';
import { onesOf, predefinedBitmap } from '../../cir/bitmap';
import { reportStream, windowConfig, windowOf } from '../../cir/exchange';
import { CARRIER_MHZ, TAP_NS } from '../../units';
import type { Feed } from '../feed';
import type { RoomConfig } from '../lab';

/** Ranges are counted in the taps of a report, so a file with others is interpolated. */
function onReportTaps({ frames, tapNs }: CirLog, frame: number) {
  const { cir } = frames[frame];
  const step = TAP_NS / tapNs;
  return Math.abs(step - 1) < 0.01
    ? cir
    : resample(cir, 0, step, clamp(Math.floor(cir.re.length / step), 8, MAX_LOG_TAPS));
}

/** A log does not say how far apart its radios were, so ranges count from the direct path. */
export function loggedFeed(config: RoomConfig, log: CirLog): Feed {
  const { send, read } = reportStream(windowConfig(windowOf(config)), 1);
  const last = log.frames.length - 1;
  return {
    reportAt: (frame) => send([onReportTaps(log, frame)]),
    read,
    firstFrame: 0,
    newestFrame: Math.min(config.frame || last, last),
    intervalS: log.intervalS ?? 1 / config.frameRateHz,
    carrierMhz: log.carrierMhz ?? CARRIER_MHZ,
    directRangeM: 0,
    referenceRangeM: null,
    reportedTaps: onesOf(predefinedBitmap(windowOf(config))),
  };
}

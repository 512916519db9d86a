import type { ComplexBuffer } from '../../../dsp/complex';
import { onesOf } from '../../cir/bitmap';
import { detect } from '../../cir/detect';
import { reportStream, windowConfig } from '../../cir/exchange';
import type { Profile } from '../../profile/profile';
import { placeWindow } from '../../cir/window';
import type { Feed } from '../feed';
import type { Clock } from './clock';
import type { Survey } from './survey';
import { cut } from './taps';

/** What a recording takes of a profile. It has one antenna and one segment, and its reference is the file's own. */
export type Window = Pick<Profile, 'bitmapLength' | 'subWindow' | 'gapTaps' | 'offset' | 'bitmapMode'> &
  Partial<Pick<Profile, 'bitmap' | 'responderTaps' | 'controlFields'>>;

/** Reports of CIRs that start at their reference tap. Past the last tap of a CIR there is nothing. */
export function windowStream(window: Window, { anchor, tapCount }: Clock) {
  const { bitmapLength, offset } = window;
  const config = windowConfig({ ...window, reference: 'external', externalTap: 0 });
  const { send, read } = reportStream(config, 1);
  const padded = (cir: ComplexBuffer) => cut(cir, 0, offset + bitmapLength, false);
  const { bitmap } = placeWindow(config, [detect(padded(anchor), config.thresholdDb)]);
  return {
    send: (cir: ComplexBuffer) => send([padded(cir)]),
    read,
    reportedTaps: onesOf(bitmap).filter((tap) => offset + tap < tapCount),
  };
}

/** A log does not say how far apart its radios were, so without a first range, ranges count from the direct path. */
export function loggedFeed(survey: Survey, window: Window, frame: number, carrierMhz: number): Feed {
  const { taps, clock, all } = survey;
  const { send, read, reportedTaps } = windowStream(window, clock);
  return {
    reportAt(n) {
      const cir = taps.cirAt(n);
      return send(cut(cir, clock.referenceOf(cir), clock.tapCount, taps.isPeriodic));
    },
    read,
    firstFrame: 0,
    newestFrame: frame,
    intervalS: all.intervalS,
    carrierMhz,
    directRangeM: 0,
    referenceRangeM: clock.kind === 'free' ? null : clock.referenceRangeM,
    reportedTaps,
  };
}

import { decode } from '../../bits/decode';
import { warning, type Finding } from '../../core/finding';
import { dbOfPower } from '../../dsp/decibel';
import { profileOf, type Profile } from '../profile/profile';
import { autoGapRules, windowRules } from '../profile/rules';
import { tapsPerSymbol } from '../profile/timing';
import { fixedBitmap } from '../profile/window';
import { reportFormat } from '../cir/report';
import type { Feed } from './feed';
import type { RoomConfig } from './lab';
import type { senseMotion } from './sense';
import { ASSUMED } from './sources';

type Motion = ReturnType<typeof senseMotion>;

export function* setupRules(config: RoomConfig, feeds: Feed[]): Generator<Finding> {
  const profile = profileOf(config);
  yield* windowRules(profile, tapsPerSymbol(config.codeIndex));
  yield* autoGapRules(config);
  if (feeds.every((feed) => feed.referenceRangeM !== null)) return;
  if (config.offset) {
    const message = 'With an offset the report lacks the direct path, which alignment and ranging go by.';
    yield warning('offset', message, ASSUMED.clocks, { label: 'Use offset 0', patch: { offset: 0 } });
  }
  if (!config.align) {
    const message =
      'Each report has its own delay, phase and gain, so without alignment everything seems to move.';
    yield warning('align', message, ASSUMED.clocks, { label: 'Align them', patch: { align: true } });
  }
}

/** `receiver` counts the devices from 1. A recording has none. */
export const linkResult = (
  { detections, newestReport, maxSpeedMps, alignment }: Motion,
  receiver: number | null,
) => ({
  receiver,
  reportOctets: Math.ceil(newestReport.length / 8),
  maxSpeedMps,
  alignment,
  detections,
});

/** In dB over `unit`. A tap that is not reported has none. */
export const levelsOf = (power: Float32Array, unit: number) =>
  power.map((value) => (value ? dbOfPower(value / unit) : NaN));

export const linkPlot = (
  { mapDb, firstRangeM, reportedTaps, newest, newestMoving, newestReport }: Motion,
  unit: number,
  profile: Profile,
) => ({
  mapDb,
  firstRangeM,
  reportedTaps,
  cirDb: levelsOf(newest, unit),
  movingDb: levelsOf(newestMoving, unit),
  report: decode(
    reportFormat(profile, profile.antennas, profile.segments, fixedBitmap(profile)),
    newestReport,
  ),
});

import { indices, steps, sum } from '../../../core/collections';
import type { Work } from '../../../core/work';
import { onesOf, predefinedBitmap } from '../../cir/bitmap';
import { BITMAP_LENGTHS, GAP_STEP_TAPS, SUB_WINDOWS } from '../../params';
import { profileOf } from '../../profile/profile';
import { reportSize } from '../../profile/size';
import { METRES_PER_TAP } from '../feed';
import { breathersIn } from './breaths';
import { windowStream, type Window } from './feed';
import { around, type Stretch } from './frames';
import { glance, moverTap } from './movers';
import type { Survey } from './survey';
import { cut, momentsOf, spreadOver } from './taps';

/** Every bitmap is tried on so many stretches with breathing, each this long, and so many with other movement. */
const [BREATH_PROBES, BREATH_S, MOVER_PROBES] = [3, 30, 8];

/** Taps kept around the target, so that its pulse is whole. */
const MARGIN_TAPS = 2;

interface Reading {
  tap: number;
  perMin?: number;
}

/** A stretch of the recording, how it is read from the taps that a window has, and what all taps gave. */
interface Probe {
  stretch: Stretch;
  readFrom(stretch: Stretch, taps: number[], offset: number): Reading | undefined;
  full: Reading;
}

function probesOf({ all, slow, timesS, breaths, movers, clock }: Survey): Probe[] {
  const readBreath: Probe['readFrom'] = (stretch, taps, offset) =>
    breathersIn(stretch, taps, [-offset, clock.tapCount - 1 - offset]).at(0);
  const readMover: Probe['readFrom'] = ({ cirs }, taps, offset) => {
    const { moving } = momentsOf(cirs);
    const reported = new Set(taps);
    const known = moving.map((power, tap) => (reported.has(tap) ? power : NaN));
    const tap = moverTap(known, movers.floor.subarray(offset), cirs.length);
    return tap === null ? undefined : { tap };
  };
  const some = (count: number, holds: (n: number) => boolean) => {
    const times = timesS.filter((_, n) => holds(n));
    return spreadOver(times.length, count).map((n) => times[n]);
  };
  const breathing = some(BREATH_PROBES, (n) => !!breaths[n]).map((timeS) => around(slow, timeS, BREATH_S));
  const isWalk = (n: number) => !breaths[n] && movers.taps[n] !== null;
  // A sleeper's few movements are no walk.
  const walks = Math.round((MOVER_PROBES * timesS.filter((_, n) => isWalk(n)).length) / timesS.length);
  return [
    ...breathing
      .filter(({ start }, n) => !n || start !== breathing[n - 1].start)
      .map((stretch) => ({ stretch, readFrom: readBreath })),
    ...some(walks || Number(!breathing.length), isWalk).map((timeS) => ({
      stretch: glance(all, timeS),
      readFrom: readMover,
    })),
  ].flatMap((probe) => {
    const full = probe.readFrom(probe.stretch, indices(clock.tapCount), 0);
    return full ? [{ ...probe, full }] : [];
  });
}

const meanOf = (values: number[]) => (values.length ? sum(values) / values.length : null);

/** Judges windows by what they lose of one recording. */
export function windowJudge(survey: Survey) {
  const { clock, waterfall, movers } = survey;
  const probes = probesOf(survey);
  // Noise and jitter are no loss. Their level is only an estimate, so a tap must have twice as much to count.
  const moving = waterfall.moving.map((power, tap) =>
    power > 2 * movers.floor[tap] ? power - movers.floor[tap] : 0,
  );
  const whole = moving.reduce((all, power) => all + power, 0);
  const keptBy = (taps: number[], offset: number) => sum(taps.map((tap) => moving.at(offset + tap) ?? 0));

  function errorsOf(window: Window) {
    const { offset } = window;
    const { send, read, reportedTaps } = windowStream(window, clock);
    const found = probes.flatMap(({ stretch, readFrom, full }) => {
      const length = Math.min(window.bitmapLength, clock.tapCount - offset);
      const cirs = length > 0 ? stretch.cirs.map((cir) => cut(read(send(cir))[0], 0, length, false)) : [];
      const reading = cirs.length ? readFrom({ ...stretch, cirs }, reportedTaps, offset) : undefined;
      return reading ? [{ full, reading }] : [];
    });
    return {
      movingLostPercent: whole ? Math.max(0, 100 * (1 - keptBy(reportedTaps, offset) / whole)) : null,
      missedPercent: probes.length ? 100 * (1 - found.length / probes.length) : null,
      rangeErrorM: meanOf(
        found.map(({ full, reading }) => Math.abs(reading.tap + offset - full.tap) * METRES_PER_TAP),
      ),
      breathingErrorPerMin: meanOf(
        found.flatMap(({ full, reading }) =>
          full.perMin && reading.perMin ? Math.abs(reading.perMin - full.perMin) : [],
        ),
      ),
    };
  }

  const known = new Map<string, ReturnType<typeof errorsOf>>();
  return {
    /** A longer bitmap with the same runs carries the same taps, so it has the same errors. */
    errorsOf(window: Window) {
      const key = window.bitmapMode
        ? JSON.stringify(window)
        : [window.subWindow, window.gapTaps, window.offset].join();
      const errors = known.get(key) ?? errorsOf(window);
      known.set(key, errors);
      return errors;
    },

    /** The least offset that keeps the targets, and then nearly the most moving energy. Free clocks need the direct path. */
    offsetFor(bitmap: Omit<Window, 'offset'>): number {
      if (clock.kind === 'free') return 0;
      const taps = onesOf(predefinedBitmap(bitmap));
      const reported = new Set(taps);
      const holds = (tap: number) => [-MARGIN_TAPS, MARGIN_TAPS].every((by) => reported.has(tap + by));
      const worth = indices(clock.tapCount).map(
        (offset) =>
          probes.filter(({ full }) => holds(Math.round(full.tap) - offset)).length +
          keptBy(taps, offset) / (whole || 1),
      );
      const most = Math.max(...worth);
      return worth.findIndex((value) => value >= most - 0.002);
    },
  };
}

export type WindowJudge = ReturnType<typeof windowJudge>;

/** Without those whose second run starts past the last tap, or that are longer than one that holds all taps. */
const bitmapsFor = (tapCount: number) =>
  BITMAP_LENGTHS.filter((length, n) => !n || length / 2 < tapCount).flatMap((bitmapLength) =>
    SUB_WINDOWS.filter((run) => 2 * run <= bitmapLength).flatMap((subWindow) =>
      steps(0, GAP_STEP_TAPS, bitmapLength - 2 * subWindow)
        .filter((gapTaps) => !gapTaps || subWindow + gapTaps < tapCount)
        .map((gapTaps) => ({ bitmapMode: 0 as const, bitmapLength, subWindow, gapTaps })),
    ),
  );

/** The keys of a config that choose a predefined window. */
export const patchOf = ({ bitmapMode, bitmapLength, subWindow, gapTaps, offset }: Window) => ({
  bitmapMode,
  bitmapLength,
  subWindow,
  gapTaps,
  offset,
});

export const rowOf = (judge: WindowJudge, window: Window) => ({
  ...patchOf(window),
  reportOctets: reportSize(profileOf(window)).octets,
  ...judge.errorsOf(window),
});

export type WindowRow = ReturnType<typeof rowOf>;

/** Each predefined bitmap at its best offset: the smallest reports first, and of those the one that loses least. */
export function* compareWindows(judge: WindowJudge, tapCount: number): Work<WindowRow[]> {
  const bitmaps = bitmapsFor(tapCount);
  const rows: WindowRow[] = [];
  for (const bitmap of bitmaps) {
    rows.push(rowOf(judge, { ...bitmap, offset: judge.offsetFor(bitmap) }));
    yield rows.length / bitmaps.length;
  }
  return rows.sort(
    (a, b) => a.reportOctets - b.reportOctets || Number(a.movingLostPercent) - Number(b.movingLostPercent),
  );
}

import { indices, sum } from '../../../core/collections';
import { energyOf, innerProduct, powerOf, type ComplexBuffer } from '../../../dsp/complex';
import { finePeak, indexOfMax, median, total } from '../../../dsp/statistics';
import type { CirLog } from '../../../files/cir/log';
import { align, directPathTap } from '../../../radar/series';
import { detect } from '../../cir/detect';
import { windowConfig } from '../../cir/exchange';
import { METRES_PER_TAP } from '../feed';
import { cut, momentsOf, spreadOver, type Taps } from './taps';

/** The longest bitmap: 38 m. */
export const SURVEY_TAPS = 256;

/** From the reference to the direct path, as with the earliest detected tap. */
const LEAD_TAPS = 3;

/** From the reference to where the direct path's pulse has ended. */
const DIRECT_TAPS = 10;

const THRESHOLD_DB = windowConfig({}).thresholdDb;

/** The most that a still path's power changes by, as a share of it. */
const STEADY = 0.05;

/** Where the taps of a recording lie, and whether its frames can be compared as they are. */
export interface Clock {
  /** What ranges count from. `free` is the direct path too, but each frame has its own delay, phase and gain. */
  kind: 'radar' | 'direct-path' | 'first-tap' | 'free';
  /** The tap that windows are placed from. */
  referenceOf(cir: ComplexBuffer): number;
  referenceRangeM: number;
  /** How many taps from the reference hold data. */
  tapCount: number;
  /** A typical frame from its reference on, which free frames are aligned with. */
  anchor: ComplexBuffer;
}

function earliestTap(cir: ComplexBuffer, isPeriodic: boolean): number {
  const { firstPathTap, peakTap } = detect(cir, THRESHOLD_DB, !isPeriodic);
  return Math.floor(firstPathTap ?? peakTap);
}

/** The frame whose magnitudes are most like those of the others. */
function typicalOf(cirs: ComplexBuffer[]): ComplexBuffer {
  const shapes = cirs.map((cir) => powerOf(cir).map((power) => Math.sqrt(power / (energyOf(cir) || 1))));
  const likeness = shapes.map((a) => sum(shapes.map((b) => total(a.map((value, tap) => value * b[tap])))));
  return cirs[indexOfMax(Float32Array.from(likeness))];
}

function freeClock(cirs: ComplexBuffer[], { isPeriodic }: Taps): Clock {
  const referenceOf = (cir: ComplexBuffer) => earliestTap(cir, isPeriodic);
  const left = Float32Array.from(cirs, (cir) => cir.re.length - (isPeriodic ? 0 : referenceOf(cir))).sort();
  // Nearly every frame must reach the last tap, or it would seem to come and go.
  const tapCount = Math.min(SURVEY_TAPS, left[Math.floor(left.length / 10)]);
  const anchor = typicalOf(cirs.map((cir) => cut(cir, referenceOf(cir), tapCount, isPeriodic)));
  const referenceRangeM = -directPathTap([anchor]) * METRES_PER_TAP;
  return { kind: 'free', referenceOf, referenceRangeM, tapCount, anchor };
}

function fixedClock(kind: Clock['kind'], tap: number, rangeM: number, cir: ComplexBuffer, taps: Taps): Clock {
  const tapCount = Math.min(SURVEY_TAPS, cir.re.length - (taps.isPeriodic ? 0 : tap));
  const anchor = cut(cir, tap, tapCount, taps.isPeriodic);
  return { kind, referenceOf: () => tap, referenceRangeM: rangeM, tapCount, anchor };
}

/** The first peak that stands out, and whether it stays as it is. */
function firstPath(cirs: ComplexBuffer[]) {
  const { still, moving } = momentsOf(cirs);
  const power = still.map((value, tap) => value + moving[tap]);
  const peak = power[indexOfMax(power)];
  const edgePower = Math.min(peak, Math.max(peak / 300, 30 * median(moving)));
  const edge = power.findIndex((value) => value >= edgePower);
  const strong = Math.max(...power.subarray(edge, edge + 8)) / 10;
  const tap = power.findIndex((value, n) => n >= edge && value >= strong && !(power[n + 1] > value));
  return { tap: finePeak(power, tap), isSteady: moving[tap] < STEADY * still[tap] };
}

/** Whether the step in phase from one frame to the next is like the step before. Free clocks make it random. */
function isSmooth(runs: ComplexBuffer[][]): boolean {
  const bends = runs.map(([a, b, c]) => {
    const [[re1, im1], [re2, im2]] = [innerProduct(b, a), innerProduct(c, b)];
    return (re1 * re2 + im1 * im2) / (energyOf(b) * Math.sqrt(energyOf(a) * energyOf(c))) || 0;
  });
  return bends.length > 0 && sum(bends) / bends.length > 0.4;
}

/** Whether alignment calms what lies behind the path that it goes by. It does where two clocks drift slowly. */
function gainsByAlignment(cirs: ComplexBuffer[], free: Clock, isPeriodic: boolean): boolean {
  const start = free.referenceOf(cirs[0]);
  const from = (at: (cir: ComplexBuffer) => number) =>
    cirs.map((cir) => cut(cir, at(cir), free.tapCount, isPeriodic));
  const aligned = align({ frames: from(free.referenceOf).map((cir) => [cir]), intervalS: 1 }).frames.flat();
  const [before, after] = [from(() => start), aligned].map((some) => {
    const { still, moving } = momentsOf(some);
    return { still: total(still.subarray(DIRECT_TAPS)), moving: total(moving.subarray(DIRECT_TAPS)) };
  });
  return after.moving < after.still && after.moving < before.moving / 2;
}

/** Only a radar's file says that it has one clock. Of any other, the frames themselves must show it. */
export function clockOf({ firstRangeM, hasPhase }: CirLog, taps: Taps): Clock {
  const given = spreadOver(taps.frameCount, 32).map(taps.cirAt);
  const length = median(Float32Array.from(given, ({ re }) => re.length));
  const sized = (cir: ComplexBuffer) => cut(cir, 0, length, false);
  const cirs = given.map(sized);
  if (firstRangeM !== null) return fixedClock('radar', 0, firstRangeM, cirs[0], taps);

  const free = freeClock(given, taps);
  const { tap, isSteady } = firstPath(cirs);
  const runs = spreadOver(taps.frameCount - 2, 32).map((n) =>
    indices(3).map((k) => sized(taps.cirAt(n + k))),
  );
  const isCoherent = isSteady || (hasPhase && isSmooth(runs));
  if (!isCoherent || gainsByAlignment(cirs, free, taps.isPeriodic)) return free;
  if (!isSteady) return fixedClock('first-tap', 0, 0, cirs[0], taps);
  const reference = Math.max(0, Math.round(tap) - LEAD_TAPS);
  return fixedClock('direct-path', reference, (reference - tap) * METRES_PER_TAP, cirs[0], taps);
}

import { indices, sum } from '../core/collections';
import { energyOf, innerProduct, powerOf, type ComplexBuffer } from '../dsp/complex';
import { dbOfPower, powerOfDb } from '../dsp/decibel';
import { finePeak } from '../dsp/statistics';
import { chestRhythm } from './breathing-chest';
import { calmEnergy, calmPart, combined, commonEcho, partLike, remover, type Cells } from './breathing-echo';
import {
  byDuration,
  FASTEST_PER_MIN,
  resolutionPerMin,
  spectrumOf,
  toneOf,
  type Timing,
} from './breathing-rhythm';
import { arrivalDeg, slowTime, type Series } from './series';

export const LEAST_DURATION_S = 8;
export const LEAST_FRAME_RATE_HZ = (2 * FASTEST_PER_MIN) / 60;

/** A breather stays at one range, so the taps around it move alike. Those of a walker do not. */
const LEAST_COHERENCE = [0.8, 0.65];

/** RMS. The power of a body's echo shifts further, since chest and belly lie apart and take turns. */
const MOST_TRAVEL_TAPS = { point: 0.18, body: 0.5 };

/** Of the frames. In the others something else may pass through the breather's range. */
const LEAST_CALM = 0.55;

/** A rhythm this pure leaves no room for a second. Two that share a range must each be as pure as the other figure. */
const [ALONE_PURITY, SHARED_PURITY] = [0.95, 0.85];

/** An echo that is alone explains this much of the movement in the five taps around it. */
const ALONE_SHARE = 0.9;

/** A weaker echo than this with another's rhythm is its sidelobe, or what it does to alignment. */
const DYNAMIC_RANGE_DB = 27;

const MAX_PLACES = 8;

export interface Breathing {
  perMin: number;
  tap: number;
  angleDeg: number | null;
  /** The chest's movement, frame by frame, with a peak of 1. It is 0 while something else passes. */
  waveform: Float32Array;
  /** The moving energy of its strongest tap, over all frames and antennas, against the noise of one sample. */
  snrDb: number;
  /** Its moving power at each antenna or beam. */
  levels: number[];
  /** The share of its movement that is at its rate or near it. */
  purity: number;
}

/** Each tap's cells. A tap that is not reported has none. */
type Taps = (tap: number) => Cells | undefined;

/** What a measured recording adds to a simulated one. */
export interface Measured {
  /** The first and last tap of the CIR. An echo that is strongest in one is put there, since no window would show more of it. */
  ends: number[];
}

interface Scene {
  intervalS: number;
  /** The power in one sample. */
  noise: number;
  measured?: Measured;
}

export const canHoldBreathing = ({ frames, intervalS }: Series) =>
  frames.length * intervalS >= LEAST_DURATION_S && 1 / intervalS > LEAST_FRAME_RATE_HZ;

/**
 * Whether the echo's power moves from tap to tap in step with its rhythm. A steady walker's phase, seen too seldom,
 * may rise and fall like a chest's, but a chest moves by only a small part of a tap.
 */
function travels(byTap: Cells, waveform: Float32Array, mostTaps: number): boolean {
  const powers = byTap.map(powerOf);
  let [weight, w, c, ww, cc, wc] = [0, 0, 0, 0, 0, 0];
  waveform.forEach((value, n) => {
    const power = powers.reduce((all, one) => all + one[n], 0);
    const centre = powers.reduce((all, one, tap) => all + tap * one[n], 0) / power || 0;
    weight += power;
    w += power * value;
    c += power * centre;
    ww += power * value * value;
    cc += power * centre * centre;
    wc += power * value * centre;
  });
  const inStep = (wc - (w * c) / weight) ** 2 / (ww - (w * w) / weight);
  return inStep > weight * mostTaps ** 2 && inStep > (cc - (c * c) / weight) / 2;
}

/** The breather whose echo is strongest within a tap of `tap`, if there is one. */
function breatherAt(taps: Taps, tap: number, { intervalS, noise, measured }: Scene) {
  const near = [tap - 1, tap, tap + 1].map(taps).filter((cells) => cells !== undefined);
  const antennas = near[0].length;
  const { cells, calm, count } = calmPart(near.flat());
  if (count < LEAST_CALM * calm.length) return undefined;
  const echo = commonEcho(cells);
  const byTap = near.map((_, n) => combined(cells.slice(n * antennas, (n + 1) * antennas), echo));
  const overNoise = sum(byTap.map(energyOf)) - byTap.length * count * noise;
  const timing = { intervalS, calm };
  if (energyOf(echo) - count * noise < byDuration(LEAST_COHERENCE, timing) * overNoise) return undefined;
  const rhythm = chestRhythm(echo, timing, noise);
  if (!rhythm || travels(byTap, rhythm.waveform, MOST_TRAVEL_TAPS[measured ? 'body' : 'point']))
    return undefined;

  const energyLike = (cell: ComplexBuffer) => Math.hypot(...innerProduct(cell, echo)) ** 2 / energyOf(echo);
  const profile = indices(5).map((n) => sum(taps(tap - 2 + n)?.map(energyLike) ?? []));
  const top = profile.indexOf(Math.max(...profile));
  // The fringe of something further off, or the slope up to something that is not reported.
  const isEnd = measured?.ends.includes(tap - 2 + top);
  if (!isEnd && (!profile[top - 1] || !profile[top + 1])) return undefined;
  const wider = indices(5).flatMap((n) => taps(tap - 2 + n) ?? []);
  const energy = sum(wider.map((cell) => calmEnergy(cell, calm))) - wider.length * count * noise;
  const explained = sum(profile) / Math.max(energy, sum(profile));
  const strongest = taps(tap - 2 + top) ?? [];
  const peak = rhythm.waveform.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const breathing: Breathing = {
    perMin: rhythm.perMin,
    tap: tap - 2 + (isEnd ? top : finePeak(profile, top)),
    angleDeg: arrivalDeg(strongest.map((cell) => partLike(cell, echo))),
    waveform: rhythm.waveform.map((value) => value / peak),
    snrDb: dbOfPower(profile[top] / noise),
    levels: strongest.map((cell) => energyLike(cell) / count),
    purity: rhythm.purity,
  };
  return { breathing, echo, explained };
}

/** Whether one rate is the other, or one of its harmonics. */
export function sharesRhythm(a: number, b: number, timing: Timing): boolean {
  const [slow, fast] = [Math.min(a, b), Math.max(a, b)];
  return Math.abs(fast - slow * Math.round(fast / slow)) < Math.max(resolutionPerMin(timing) / 2, fast / 8);
}

/** The breather near `tap` that is left once some movements are taken away. */
function breatherWithout(movements: Cells, taps: Taps, tap: number, scene: Scene) {
  const without = remover(movements);
  const known: (Cells | undefined)[] = [];
  const rest: Taps = (at) => (known[at - tap + 4] ??= taps(at)?.map(without));
  const energies = indices(5).map((n) => sum(rest(tap - 2 + n)?.map(energyOf) ?? []));
  const strongest = tap - 2 + energies.indexOf(Math.max(...energies));
  if (!taps(strongest)) return undefined;
  const found = breatherAt(rest, strongest, scene)?.breathing;
  return found && found.purity > SHARED_PURITY ? found : undefined;
}

/** One breather, or two whose echoes overlap and whose rates differ. */
function breathersAt(taps: Taps, tap: number, scene: Scene): Breathing[] {
  const cells = taps(tap) ?? [];
  const timing = { intervalS: scene.intervalS, calm: new Uint8Array(cells[0].re.length).fill(1) };
  const one = breatherAt(taps, tap, scene);
  const isOther = (a: Breathing, b?: Breathing): b is Breathing =>
    !!b && !sharesRhythm(a.perMin, b.perMin, timing) && Math.abs(a.snrDb - b.snrDb) < 15;

  // Two chests are as calm as one, which a walker's taps are not.
  if (!one && calmPart(cells).count < timing.calm.length - 1) return [];
  if (!one || one.breathing.purity < (one.explained > ALONE_SHARE ? SHARED_PURITY : ALONE_PURITY)) {
    const apartFrom = (perMin: number) => {
      const tones = [0, 1, -1, 2, -2].map((harmonic) => toneOf(harmonic * perMin, timing));
      return breatherWithout(tones, taps, tap, scene);
    };
    const second = apartFrom(one?.breathing.perMin ?? spectrumOf(commonEcho(cells), timing).peak());
    const first = second && apartFrom(second.perMin);
    if (second && isOther(second, first)) return [first, second];
  }
  if (!one) return [];
  if (one.explained > ALONE_SHARE) return [one.breathing];
  const other = breatherWithout([one.echo], taps, tap, scene);
  return isOther(one.breathing, other) ? [one.breathing, other] : [one.breathing];
}

/** Whether a weaker echo is only another trace of a stronger one. */
function isTraceOf(strong: Breathing, weak: Breathing, timing: Timing): boolean {
  if (!sharesRhythm(strong.perMin, weak.perMin, timing)) return false;
  const [apart, underDb] = [Math.abs(strong.tap - weak.tap), strong.snrDb - weak.snrDb];
  return apart < 2.5 || underDb > DYNAMIC_RANGE_DB || powerOfDb(underDb) > 4 * apart ** 2;
}

/** Everyone who breathes, strongest first. `moving` must be free of clutter. */
export function findBreathers(moving: Series, reportedTaps: number[], measured?: Measured): Breathing[] {
  if (!canHoldBreathing(moving) || !reportedTaps.length) return [];
  const { frames, intervalS } = moving;
  const antennas = indices(frames[0].length);
  const taps: Cells[] = [];
  const power: number[] = [];
  for (const tap of reportedTaps) {
    taps[tap] = antennas.map((antenna) => slowTime(moving, antenna, tap));
    const { cells, count } = calmPart(taps[tap]);
    power[tap] = sum(cells.map(energyOf)) / count / antennas.length;
  }
  const sorted = Float32Array.from(reportedTaps, (tap) => power[tap]).sort();
  const spread = (frames.length * antennas.length) ** -0.5;
  // The lowest fifth of the taps hold only noise, and lie under its mean by about their spread.
  const noise = Math.max(
    sorted[Math.floor(sorted.length / 5)] * (1 + spread),
    sorted[sorted.length - 1] / 1e9,
  );

  const timing = { intervalS, calm: new Uint8Array(frames.length) };
  return reportedTaps
    .filter((tap) => power[tap] > noise * (1 + 2 * spread))
    .filter((tap) => !(power[tap - 1] >= power[tap]) && !(power[tap + 1] > power[tap]))
    .sort((a, b) => power[b] - power[a])
    .slice(0, MAX_PLACES)
    .flatMap((tap) => breathersAt((at) => taps[at], tap, { intervalS, noise, measured }))
    .sort((a, b) => b.snrDb - a.snrDb)
    .filter((one, n, all) => !all.slice(0, n).some((stronger) => isTraceOf(stronger, one, timing)));
}

import { clamp, indices, steps } from '../../../core/collections';
import type { Work } from '../../../core/work';
import { energyOf } from '../../../dsp/complex';
import { finePeak, indexOfMax, median, total } from '../../../dsp/statistics';
import { findBreathers, sharesRhythm, type Breathing } from '../../../radar/breathing';
import { remover } from '../../../radar/breathing-echo';
import { removeClutter, slowTime, type Series } from '../../../radar/series';
import { around, asSeries, type Stretch } from './frames';
import { spreadOver } from './taps';

/** The long window is steadier. The short one serves next to a movement, or where the rate changes quickly. */
const [LONG_S, SHORT_S] = [30, 15];

/** An echo by way of a wall may be this much stronger than the direct one, in which chest and belly can cancel. */
const GHOST_DB = 12;

/** The share of an echo's movement that must follow a chest's, to be of the same body. */
const IN_STEP = 0.6;

/** The windows in which a second person is looked for. */
const SECOND_LOOKS = 5;

/** Under the usual level of a person's echo. */
const FAINT_DB = 6;

/** Windows start this far apart, or further. */
const HOP_S = 1;

/** A body spans about this many taps on each side. */
const BODY_TAPS = 2.5;

/** How far before and after a time the windows have a say in where the person is. */
const MEMORY_S = 45;

/** A chest that moves by less than this share of its usual RMS, for `PAUSE_S`, does not breathe. */
const [PAUSE_SHARE, PAUSE_S] = [0.3, 9];

/** A breather in one window. */
export interface Breath extends Pick<Breathing, 'perMin' | 'tap' | 'snrDb' | 'waveform'> {
  /** The window's first slow frame. */
  start: number;
}

const isNear = (a: { tap: number }, tap: number) => Math.abs(a.tap - tap) <= BODY_TAPS;
const isAlike = (a: number, b: number, within = 1.15) => Math.max(a / b, b / a) < within;
export const medianOf = (values: number[]) => median(Float64Array.from(values));

/**
 * A body is many echoes, and may be too unlike one chest to be found, while its ghost by way of a wall is. A nearer and
 * stronger echo that moves in step with the ghost is then the person.
 */
function atSource(found: Breathing, moving: Series, taps: number[]): Breathing {
  const [{ waveform }, length] = [found, moving.frames.length];
  const nearer = taps.filter((tap) => tap < found.tap - BODY_TAPS);
  const ownEnergy = energyOf(slowTime(moving, 0, Math.round(found.tap)));
  if (!nearer.some((tap) => energyOf(slowTime(moving, 0, tap)) > ownEnergy)) return found;

  const real = (re: Float32Array) => ({ re, im: new Float32Array(length) });
  const drifts = indices(3).map((power) => real(waveform.map((_, n) => (n / length) ** power)));
  const shapes = [1, 2, 3].map((power) => real(waveform.map((value) => value ** power)));
  const slope = real(waveform.map((value, n) => (waveform[n + 1] ?? value) - (waveform[n - 1] ?? value)));
  const [undrifted, unexplained] = [remover(drifts), remover([...drifts, ...shapes, slope])];
  const inStep = new Float32Array(moving.frames[0][0].re.length);
  for (const tap of taps.filter((one) => one <= found.tap + 1)) {
    const cell = slowTime(moving, 0, tap);
    const [all, rest] = [energyOf(undrifted(cell)), energyOf(unexplained(cell))];
    inStep[tap] = rest < (1 - IN_STEP) * all ? all - rest : 0;
  }
  const top = indexOfMax(inStep);
  if (!nearer.includes(top) || inStep[top] < ownEnergy) return found;
  return { ...found, tap: inStep[top - 1] && inStep[top + 1] ? finePeak(inStep, top) : top };
}

/** Of echoes with the strongest one's rhythm, the nearest comes first: the later ones came by way of a wall. */
export function breathersIn(stretch: Stretch, taps: number[], ends: number[]): Breathing[] {
  if (!stretch.cirs.length) return [];
  const moving = removeClutter(asSeries(stretch));
  const all = findBreathers(moving, taps, { ends });
  const direct = all
    .filter(({ perMin, snrDb }) => isAlike(perMin, all[0].perMin) && snrDb > all[0].snrDb - GHOST_DB)
    .sort((a, b) => a.tap - b.tap)
    .slice(0, 1);
  return [...direct.map((one) => atSource(one, moving, taps)), ...all.filter((one) => one !== direct[0])];
}

/** Whether the chest moves around a time. A window that holds a pause, or an arrival, still has a rhythm. */
function breathesAt({ waveform, start, perMin }: Breath, timeS: number, intervalS: number): boolean {
  // Over a quarter of a breath the chest moves far, and a sway does not.
  const lag = Math.max(1, Math.round(15 / perMin / intervalS));
  const swings = waveform.subarray(lag).map((value, n) => (value - waveform[n]) ** 2);
  const count = Math.min(swings.length, Math.round(PAUSE_S / intervalS));
  const from = clamp(Math.round(timeS / intervalS - start - (count + lag) / 2), 0, swings.length - count);
  const mean = (values: Float32Array) => total(values) / values.length;
  return mean(swings.subarray(from, from + count)) > PAUSE_SHARE ** 2 * mean(swings);
}

/** Whether a tap changes far less around a time than it usually does. */
function restsAt(slow: Stretch, tap: number, timeS: number): boolean {
  const lag = Math.ceil(1 / slow.intervalS);
  const swingAt = (atS: number) => {
    const { re, im } = slowTime(asSeries(around(slow, atS, PAUSE_S)), 0, Math.round(tap));
    return total(re.subarray(lag).map((value, n) => (value - re[n]) ** 2 + (im[n + lag] - im[n]) ** 2));
  };
  const usual = medianOf(steps(timeS - MEMORY_S, PAUSE_S, timeS + MEMORY_S).map(swingAt));
  return swingAt(timeS) < PAUSE_SHARE * usual;
}

/** The tap that most of some breathers are near. */
export function commonTap(breaths: { tap: number }[]): number | undefined {
  const votes: number[] = [];
  for (const { tap } of breaths)
    for (const by of [-2, -1, 0, 1, 2]) {
      const at = Math.max(0, Math.round(tap) + by);
      votes[at] = (votes.at(at) ?? 0) + 3 - Math.abs(by);
    }
  return breaths.length ? votes.indexOf(votes.reduce((a, b) => Math.max(a, b))) : undefined;
}

/**
 * What an echo elsewhere means, while the person's own is disturbed. If it is as strong, they have moved. A weaker one
 * from further off with their rate is their ghost, and tells their rate. Any other is not theirs.
 */
function besides(own: Breath[], echo: Breath): Breath | undefined {
  const usual = (key: 'perMin' | 'tap' | 'snrDb') => medianOf(own.map((one) => one[key]));
  const isGhost = echo.tap > usual('tap') && isAlike(echo.perMin, usual('perMin'), 1.3);
  if (echo.snrDb > usual('snrDb') - 3) return echo;
  return isGhost ? { ...echo, tap: usual('tap') } : undefined;
}

/** Someone else, at another place and rate, whom most of a few windows show. */
export function secondBreather(slow: Stretch, first: Pick<Breath, 'perMin' | 'tap'>) {
  const taps = indices(slow.cirs[0].re.length);
  const others = spreadOver(slow.cirs.length, SECOND_LOOKS).flatMap((frame) => {
    const window = around(slow, frame * slow.intervalS, LONG_S);
    const timing = { intervalS: slow.intervalS, calm: new Uint8Array(window.cirs.length) };
    const found = breathersIn(window, taps, []);
    const own = found.find((one) => isNear(one, first.tap));
    const isOther = (one: Breathing) =>
      own && !isNear(one, first.tap) && !sharesRhythm(one.perMin, own.perMin, timing);
    return found
      .filter(isOther)
      .sort((a, b) => a.tap - b.tap)
      .slice(0, 1);
  });
  const place = commonTap(others) ?? NaN;
  const there = others.filter((one) => isNear(one, place));
  if (2 * there.length < SECOND_LOOKS) return undefined;
  return { perMin: medianOf(there.map(({ perMin }) => perMin)), tap: medianOf(there.map(({ tap }) => tap)) };
}

/** Each time's neighbours, as a function of a list with an entry for each time. */
const neighbours = (reach: number) => {
  return <T>(all: (T | undefined)[], n: number) =>
    all.slice(Math.max(0, n - reach), n + reach + 1).filter((one) => one !== undefined);
};

/** The breathing of one person at each of some even times, where there is any. */
export function* followBreathing(slow: Stretch, timesS: number[]): Work<(Breath | undefined)[]> {
  const taps = indices(slow.cirs.at(0)?.re.length ?? 0);
  const known = new Map<string, Breath[]>();
  const lookAt = (timeS: number, spanS: number) => {
    const window = around(slow, HOP_S * Math.round(timeS / HOP_S), spanS);
    const key = `${window.start} ${window.cirs.length}`;
    const found =
      known.get(key) ??
      breathersIn(window, taps, [0, taps.length - 1]).map(({ perMin, tap, snrDb, waveform }) => {
        return { perMin, tap, snrDb, waveform, start: window.start };
      });
    known.set(key, found);
    // Noise can hide a pause in a ghost, so the first echo of a rhythm speaks for all.
    const firstLike = ({ perMin }: Breath) => found.find((one) => isAlike(one.perMin, perMin));
    return found.filter((one) => breathesAt(firstLike(one) ?? one, timeS, slow.intervalS));
  };
  const long: Breath[][] = [];
  for (const timeS of timesS) {
    long.push(lookAt(timeS, LONG_S));
    yield (0.8 * long.length) / timesS.length;
  }

  const stepS = timesS.length > 1 ? timesS[1] - timesS[0] : 1;
  const [recent, close] = [MEMORY_S, LONG_S / 2].map((reachS) => neighbours(Math.ceil(reachS / stepS)));
  const firsts = long.map((found) => found.at(0));
  const chosen: (Breath | undefined)[] = [];
  for (const [n, timeS] of timesS.entries()) {
    const place = commonTap(recent(firsts, n));
    const isThere = (one: Breath) => place !== undefined && isNear(one, place);
    const there = recent(firsts, n).filter(isThere);
    const other = () => {
      const one = firsts[n] ?? lookAt(timeS, SHORT_S).at(0);
      return one && close(firsts, n).some(isThere) ? besides(there, one) : one;
    };
    const one = long[n].find(isThere) ?? lookAt(timeS, SHORT_S).find(isThere) ?? other();
    // In a faint echo, noise hides a pause that the person's own tap shows.
    const isFaint = one && isThere(one) && one.snrDb < medianOf(there.map(({ snrDb }) => snrDb)) - FAINT_DB;
    chosen.push(isFaint && restsAt(slow, one.tap, timeS) ? undefined : one);
    yield 0.8 + (0.2 * n) / timesS.length;
  }

  // Windows overlap, so a true rhythm shows in many. One that few of its neighbours share is chance, or a harmonic.
  return chosen.map((one, n) => {
    if (!one) return undefined;
    const others = close(chosen, n);
    const alike = others.filter((other) => isNear(other, one.tap) && isAlike(other.perMin, one.perMin, 1.4));
    const isShared = 3 * alike.length > others.length && 4 * alike.length > close(timesS, n).length;
    return isShared ? { ...one, tap: medianOf(alike.map(({ tap }) => tap)) } : undefined;
  });
}

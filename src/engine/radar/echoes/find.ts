import { indices, sum } from '../../core/collections';
import { whiten } from '../../dsp/cholesky';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { radiansPerM } from '../sensor';
import { dot, type Dwell } from './dwell';
import { keysOf, refine, withBestGain, type Fit } from './fit';
import { isReturning, lagAt, pathTime, type Echo } from './model';
import { guessAt, misfitAt, peaksIn, restOf, withTurn } from './search';

const MAX_ECHOES = 5;
const CANDIDATES = 3;
const FASTEST_MPS = 3.2;

/** The model of an echo holds to about these shares of its energy: within `NEAR_TAPS` of it, and anywhere. */
const [NEAR_SPILL, FAR_SPILL] = [powerOfDb(-23), powerOfDb(-36)];
const NEAR_TAPS = 4;

/** Noise alone explains this much about once in ten thousand dwells. */
const LEAST_ENERGY = 20;

/** One echo at one moment. The errors are standard deviations from the fit, widened by what it leaves unexplained. */
export interface Measured {
  tap: number;
  tapSigma: number;
  /** Of the range. */
  rateMps: number;
  rateSigmaMps: number;
  /** Null with one antenna. It is of `sineAgeS` earlier. */
  sine: number | null;
  sineSigma: number;
  sineAgeS: number;
  snrDb: number;
}

/** The rates that give the same phases from frame to frame. Only the drift of the delay tells them apart. */
function aliasesOf({ frames, sensor, durationS }: Dwell, echo: Echo): Echo[] {
  return [-2, -1, 1, 2]
    .map((wraps) => ({ ...echo, rate: echo.rate + 2 * Math.PI * frames * wraps }))
    .filter(({ rate }) => Math.abs(rate) < FASTEST_MPS * durationS * radiansPerM(sensor));
}

/** Adds an echo to a fit. It goes straight on, unless a turn or a higher speed explains most of what that leaves. */
function extended(dwell: Dwell, { echoes, patches }: Pick<Fit, 'echoes' | 'patches'>, guess: Echo): Fit {
  const withGain = (echo: Echo) => withBestGain(dwell, echo, patches);
  const straight = refine(dwell, [...echoes, guess]);
  const misfit = misfitAt(dwell, restOf(dwell, straight.patches), guess);
  if (misfit < LEAST_ENERGY) return straight;
  const [alias] = aliasesOf(dwell, guess)
    .map(withGain)
    .sort((a, b) => b.explains - a.explains);
  const others = [
    withGain(withTurn(dwell, restOf(dwell, patches), guess)),
    ...(alias?.explains > withGain(guess).explains ? [alias] : []),
  ];
  const [best] = others
    .map(({ echo }) => refine(dwell, [...echoes, echo]))
    .sort((a, b) => b.explained - a.explained);
  return best.explained - straight.explained > 0.6 * misfit ? best : straight;
}

/** With a new neighbour known, an echo may prove to turn. */
function reconsidered(dwell: Dwell, fit: Fit, n: number): Fit {
  const echo = fit.echoes[n];
  const misfit = misfitAt(dwell, restOf(dwell, fit.patches), echo);
  if (echo.side || misfit < LEAST_ENERGY) return fit;
  const others = fit.patches.toSpliced(n, 1);
  const guess = withTurn(dwell, restOf(dwell, others), { ...echo, bend: 0, sineRate: 0, fade: 0 });
  const turning = refine(dwell, fit.echoes.with(n, withBestGain(dwell, guess, others).echo));
  return turning.explained - fit.explained > Math.max(LEAST_ENERGY, 0.3 * misfit) ? turning : fit;
}

function measure(dwell: Dwell, fit: Fit, n: number, time: number, misfit: number): Omit<Measured, 'snrDb'> {
  const { sensor, durationS, antennas } = dwell;
  const echo = fit.echoes[n];
  const first = sum(fit.echoes.slice(0, n).map((earlier) => 2 + keysOf(earlier).length)) + 2;
  const sigmaOf = (slopes: Partial<Record<keyof Echo, number>>) => {
    const all = indices(fit.lower.length).map((at) => slopes[keysOf(echo)[at - first]] ?? 0);
    return Math.hypot(...whiten(fit.lower, all)) * Math.sqrt((sensor.noiseTaps + misfit / 4) / 2);
  };
  const along = pathTime(echo, time);
  const sign = isReturning(echo, time) ? -1 : 1;
  const tapsPerRadian = 1 / radiansPerM(sensor) / sensor.metresPerTap;
  const mpsPerRate = 1 / radiansPerM(sensor) / durationS;
  // A direction is best known for the middle of the way that was seen.
  const middle = sum(indices(8).map((k) => pathTime(echo, (k - 3.5) / 8))) / 8;
  return {
    tap: echo.tap + tapsPerRadian * lagAt(echo, along),
    tapSigma: sigmaOf({ tap: 1, rate: tapsPerRadian * along, bend: tapsPerRadian * along ** 2 }),
    rateMps: sign * mpsPerRate * (echo.rate + 2 * echo.bend * along),
    rateSigmaMps: mpsPerRate * sigmaOf({ rate: 1, bend: 2 * along }),
    sine: antennas > 1 ? echo.sine + echo.sineRate * middle : null,
    sineSigma: sigmaOf({ sine: 1, sineRate: middle }),
    sineAgeS: sign * (along - middle) * durationS,
  };
}

/**
 * What moves in a dwell, strongest first, at a `time` from -1/2 to 1/2. Each peak over the threshold in `taps` is fitted, together
 * with those before it, and taken away. The fit knows what clutter removal and alignment do to an echo, so it also holds for
 * one that is slow or lies on the direct path.
 */
export function findEchoes(dwell: Dwell, taps: number[], thresholdDb: number, time: number): Measured[] {
  let fit: Fit = { echoes: [], patches: [], explained: 0, lower: [] };
  const levels: number[] = [];
  const least = LEAST_ENERGY * dwell.sensor.noiseTaps;
  while (fit.echoes.length < MAX_ECHOES) {
    const { echoes, patches } = fit;
    const rest = restOf(dwell, patches);
    const energies = patches.map((patch) => dot(dwell, patch, patch));
    const spillAt = (tap: number) =>
      sum(
        energies.map(
          (energy, n) => energy * (Math.abs(echoes[n].tap - tap) < NEAR_TAPS ? NEAR_SPILL : FAR_SPILL),
        ),
      );
    const best = peaksIn(dwell, rest, taps, powerOfDb(thresholdDb))
      // Under free clocks the strongest peaks may be what alignment leaves of the direct path.
      .filter(
        ({ level }, n, [first]) =>
          n < CANDIDATES || (dwell.blind.length && n < 2 * CANDIDATES && level > first.level / 10),
      )
      .map(({ tap, rate, level }) => ({
        level,
        ...withBestGain(dwell, guessAt(dwell, rest, tap, rate), patches),
      }))
      .filter(({ echo, explains }) => explains > Math.max(least, spillAt(echo.tap)) / 2)
      .sort((a, b) => b.explains - a.explains)
      .at(0);
    if (!best) break;
    let next = extended(dwell, fit, best.echo);
    if (next.explained - fit.explained < Math.max(least, spillAt(best.echo.tap))) break;
    for (const n of indices(echoes.length)) next = reconsidered(dwell, next, n);
    fit = next;
    levels.push(best.level);
  }
  const rest = restOf(dwell, fit.patches);
  return fit.echoes
    .map((echo, n) => ({
      ...measure(dwell, fit, n, time, misfitAt(dwell, rest, echo)),
      snrDb: dbOfPower(levels[n]),
    }))
    .sort((a, b) => b.snrDb - a.snrDb);
}

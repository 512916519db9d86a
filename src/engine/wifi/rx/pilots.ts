import { mod, steps, sum } from '../../core/collections';
import {
  accumulate,
  angleOf,
  copyOf,
  energyOf,
  innerProduct,
  powerOf,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { withScratch } from '../../dsp/kernel';
import { total } from '../../dsp/statistics';
import { turnTones } from '../../dsp/tones';
import { Drift, PHASE_WANDER } from './tracker';

/** The pilots of RUs that share an oscillator, in some symbols, without their own signs. */
export interface Pilots {
  /** The tone of each value. Those of all antennas stand in a row. */
  tones: number[];
  channel: ComplexBuffer;
  /** The error of `channel`, over the noise. */
  errorShare: number;
  symbols: ComplexBuffer[];
  /** Of each symbol, after the LTF. */
  us: number[];
}

/** No recording in single precision is cleaner. */
const NOISE_FLOOR = 1e-10;
/** In radians a µs: the frequency offset that the preamble may have left, 8 kHz. */
const OFFSET_SPREAD = 2 * Math.PI * 8e-3;

/** A break is so many times the mean change so far, and at least this share of the pilots' own energy. */
const [BREAK, LEAST_BREAK] = [10, 0.02];

/** The symbols without a turn of `slope` for each tone and µs. */
const levelled = ({ tones, symbols, us }: Pilots, slope: number) =>
  symbols.map((symbol, n) => turnTones(copyOf(symbol), tones, 0, -slope * us[n]));

/** The energy by which each symbol differs from the one before, but for a common turn. */
export function changesOf(symbols: ComplexBuffer[]): number[] {
  return symbols.slice(1).map((symbol, n) => {
    const rest = rotate(copyOf(symbol), -angleOf(innerProduct(symbol, symbols[n])));
    accumulate(rest, symbols[n], -1);
    return energyOf(rest);
  });
}

/** Of one tone, from how the symbols change. It needs no estimate of the channel. */
export function noiseOf(pilots: Pilots, slope: number): number {
  const level = levelled(pilots, slope);
  const changes = changesOf(level.length > 1 ? level : [pilots.channel, ...level]);
  const { length } = pilots.tones;
  const floor = (NOISE_FLOOR * energyOf(pilots.channel)) / length || Number.MIN_VALUE ** 0.1;
  return Math.max(floor, sum(changes) / changes.length / (2 * length - 1));
}

/** How many symbols come before the pilots suddenly change far more than they did, if they ever do. */
export function steadySymbols(pilots: Pilots): number | undefined {
  const changes = changesOf(pilots.symbols);
  const floor = LEAST_BREAK * energyOf(pilots.channel);
  for (let n = 0, before = 0; n < changes.length; before += changes[n++])
    if (n >= 2 && changes[n] > Math.max(floor, (BREAK * before) / n)) return n + 1;
  return undefined;
}

/** The slope at which the pilots add up best, of those up to `reach` on a grid that misses no peak. */
function roughSlope(groups: Pilots[], reach: number): number {
  const lever = Math.max(
    ...groups.map(({ tones, us }) => (Math.max(...tones) - Math.min(...tones)) * us[us.length - 1]),
  );
  const half = Math.min(100, Math.floor(reach * lever));
  const slopes = steps(-half, 1, half).map((n) => half && (n * reach) / half);
  if (!half) return 0;
  const fits = slopes.map((slope) =>
    withScratch(() =>
      sum(
        groups.flatMap((group) =>
          levelled(group, slope).map((one) => Math.hypot(...innerProduct(one, group.channel))),
        ),
      ),
    ),
  );
  return slopes[fits.indexOf(Math.max(...fits))];
}

/** What one group says of the slope that is left: its information, and that times the estimate. */
function tiltOf(pilots: Pilots, slope: number): [information: number, weighted: number] {
  const { tones, channel, us, errorShare } = pilots;
  const weights = powerOf(channel);
  const middle = sum(tones.map((tone, m) => tone * weights[m])) / total(weights);
  const leverage = sum(tones.map((tone, m) => (tone - middle) ** 2 * weights[m]));
  const tilts = levelled(pilots, slope).map((symbol) => {
    const { re, im } = rotate(symbol, -angleOf(innerProduct(symbol, channel)));
    return (
      sum(tones.map((tone, m) => (tone - middle) * (im[m] * channel.re[m] - re[m] * channel.im[m]))) /
      leverage
    );
  });
  // An error of the channel tilts all symbols alike, so the line has an intercept of that size.
  const share = sum(us) / (us.length + 1 / errorShare);
  const precision = (2 * leverage) / noiseOf(pilots, slope);
  const weighted = (values: number[]) =>
    precision * sum(values.map((value, n) => value * (us[n] - share))) || 0;
  return [weighted(us), weighted(tilts)];
}

/** The turn for each tone and µs that a clock offset leaves. `prior` is what was thought of it, and `reach` how far it is sought. */
export function fitSlope(groups: Pilots[], prior: { mean: number; spread: number }, reach: number) {
  let [slope, information] = [roughSlope(groups, reach), 0];
  for (let round = 0; round < 2; round++) {
    const tilts = groups.map((group) => withScratch(() => tiltOf(group, slope)));
    information = prior.spread ** -2 + sum(tilts.map(([own]) => own));
    slope +=
      (sum(tilts.map(([, weighted]) => weighted)) + (prior.mean - slope) / prior.spread ** 2) / information;
  }
  return { slope, spread: information ** -0.5 };
}

/** The most likely path of a random walk, from values with an error of `variance`. Its steps are measured on them. */
function smoothWalk(values: number[], variance: number): number[] {
  const jumps = values.slice(1).map((value, n) => (value - values[n]) ** 2);
  const step = Math.max(0, sum(jumps) / jumps.length - 2 * variance) || 0;
  const [means, variances] = [[values[0]], [variance]];
  for (let n = 1; n < values.length; n++) {
    const gain = (variances[n - 1] + step) / (variances[n - 1] + step + variance);
    means.push(means[n - 1] + gain * (values[n] - means[n - 1]));
    variances.push(gain * variance);
  }
  for (let n = values.length - 2; n >= 0; n--)
    means[n] += (variances[n] / (variances[n] + step)) * (means[n + 1] - means[n]);
  return means;
}

/** The common phase of symbols in a row, the steady turn in it in radians a µs, and their gain against the LTF. */
export function fitPhase(pilots: Pilots, slope: number, noise: number) {
  const { channel, us, errorShare } = pilots;
  const sums = levelled(pilots, slope).map((symbol) => innerProduct(symbol, channel));
  const variance = Math.min(10, noise / (2 * energyOf(channel)));
  const drift = new Drift(variance * errorShare, OFFSET_SPREAD ** 2, PHASE_WANDER);
  const measured = sums.map((one, n) => {
    drift.advance(us[n] - (us[n - 1] ?? 0));
    const [expected, error] = [drift.angle, mod(angleOf(one) - drift.angle + Math.PI, 2 * Math.PI) - Math.PI];
    drift.correct(error, variance);
    return expected + error;
  });
  // The LTF is one more point, at a phase of 0. In a long PPDU it hardly counts.
  const share = sum(us) / (us.length + 1);
  const moment = (values: number[]) => sum(values.map((value, n) => value * (us[n] - share)));
  const rate = moment(measured) / (moment(us) + variance / OFFSET_SPREAD ** 2);
  const wander = smoothWalk(
    measured.map((phase, n) => phase - rate * us[n]),
    variance,
  );
  const phases = wander.map((rest, n) => rest + rate * us[n]);
  const along = sum(sums.map(([re, im], n) => re * Math.cos(phases[n]) + im * Math.sin(phases[n])));
  const gain = along / us.length / energyOf(channel);
  // Transmitters scale their LTFs in more than one way, but noise must not pass for that.
  const isScaled = gain > 0.1 && (gain - 1) ** 2 > 9 * variance * (errorShare + 1 / us.length);
  return { phases, wander, rate, gain: isScaled ? gain : 1, weight: 1 / variance };
}

import { copyOf, energyOf, rotate, type ComplexBuffer } from '../dsp/complex';
import { total } from '../dsp/statistics';
import {
  byDuration,
  refined,
  resolutionPerMin,
  rhythmOf,
  spectrumOf,
  type Rhythm,
  type Timing,
} from './breathing-rhythm';

/** Noise and walkers spread over many rates. */
const LEAST_PURITY = [0.6, 0.38];

/** The phase of noise is a random walk, which looks more like a rhythm than noise itself does. */
const LEAST_ARC_PURITY = [0.75, 0.55];

/** A rhythm's energy over the noise of one sample. Noise alone reaches it about once in a million times. */
const LEAST_SNR = 22;

/** Of all that an echo moves. What goes round and round, as a slow walker's echo does, has half on any chord. */
const LEAST_CHORD_SHARE = 0.6;

/** How far the samples may lie off a circle, against how far they move. Noise around a point has 0.5. */
const MOST_ARC_SPREAD = 0.3;

/** A weak line slower than this is more likely a body's sway than the true rate. */
const SWAY_PER_MIN = 7.5;

/** In radians RMS. Less is within the reach of a chord. */
const LEAST_TURNING = 0.7;

/** Over 15 s or less, a walker seen too seldom can turn just as purely, so none is enough. */
const LEAST_TURNING_PURITY = [1, 0.55];
const LEAST_PERSISTENCE = 0.35;
const TURNING_MEMORY_S = 1.5;

/** Of the strongest line. Uneven breaths have weak lines at any rate, and more of them in a long window. */
const LEAST_SUBHARMONIC = [0.1, 0.6];

const TURN = 2 * Math.PI;

/** A chest moves its echo along an arc. Seen along the chord of a short arc, that is the chest's movement. */
function alongChord(echo: ComplexBuffer): Float32Array {
  let [re, im] = [0, 0];
  for (let n = 0; n < echo.re.length; n++) {
    re += echo.re[n] ** 2 - echo.im[n] ** 2;
    im += 2 * echo.re[n] * echo.im[n];
  }
  return rotate(copyOf(echo), -Math.atan2(im, re) / 2).re;
}

/** The angle of each sample on the circle that fits them by least squares, if one does. Their mean must be 0. */
function anglesOnArc({ re, im }: ComplexBuffer, calm: Uint8Array): Float32Array | undefined {
  let [xx, yy, xy, xr, yr, count] = [0, 0, 0, 0, 0, 0];
  for (let n = 0; n < re.length; n++) {
    const squared = re[n] ** 2 + im[n] ** 2;
    xx += re[n] ** 2;
    yy += im[n] ** 2;
    xy += re[n] * im[n];
    xr += re[n] * squared;
    yr += im[n] * squared;
    count += calm[n];
  }
  const determinant = 2 * (xx * yy - xy * xy);
  const [x, y] = [(yy * xr - xy * yr) / determinant, (xx * yr - xy * xr) / determinant];
  const radius = Math.sqrt(x * x + y * y + (xx + yy) / count);
  let off = 0;
  for (let n = 0; n < re.length; n++)
    off += calm[n] * (Math.sqrt((re[n] - x) ** 2 + (im[n] - y) ** 2) - radius) ** 2;
  if (!(off < MOST_ARC_SPREAD ** 2 * (xx + yy))) return undefined;
  return re.map((_, n) => Math.atan2(im[n] - y, re[n] - x));
}

/**
 * Counts whole turns. With `momentum` a step is expected to be like the one before, which follows a chest
 * that turns its echo by more than half a turn a frame. The count is lost in a disturbance, so each calm stretch
 * is put around the level of the first.
 */
function unwrapped(angles: Float32Array, calm: Uint8Array, momentum: number): Float32Array {
  const phases = angles.slice();
  let level: number | undefined;
  for (let start = calm.indexOf(1); start >= 0;) {
    const gap = calm.indexOf(0, start);
    const run = phases.subarray(start, gap < 0 ? calm.length : gap);
    for (let n = 1; n < run.length; n++) {
      const expected = run[n - 1] + (n > 1 ? momentum * (run[n - 1] - run[n - 2]) : 0);
      run[n] -= TURN * Math.round((run[n] - expected) / TURN);
    }
    const mean = total(run) / run.length;
    level ??= mean;
    const turns = Math.round((mean - level) / TURN);
    for (let n = 0; n < run.length; n++) run[n] -= TURN * turns;
    start = calm.indexOf(1, start + run.length);
  }
  return phases;
}

function rhythmOnArc(echo: ComplexBuffer, timing: Timing): Rhythm | undefined {
  const angles = anglesOnArc(echo, timing.calm);
  if (!angles) return undefined;
  const plain = rhythmOf(unwrapped(angles, timing.calm, 0), timing);
  const swift = plain && plain.purity > 0.9 ? plain : rhythmOf(unwrapped(angles, timing.calm, 1), timing);
  // One wrong step bends all that follows it, so only a very clean rhythm counts.
  const best = swift && swift.purity > 0.9 ? swift : plain;
  return best && best.purity > byDuration(LEAST_ARC_PURITY, timing) ? refined(best, timing) : undefined;
}

/**
 * In a deep breath, chest and belly each go round at a pace of their own, and their sum lies on no circle. But it turns
 * one way as they come, and the other way as they go.
 */
function rhythmOfTurning({ re, im }: ComplexBuffer, timing: Timing): Rhythm | undefined {
  const leastPurity = byDuration(LEAST_TURNING_PURITY, timing);
  if (leastPurity >= 1) return undefined;
  const power = energyOf({ re, im }) / re.length;
  // The loops of such a sum add up to a drift, so old turns are forgotten.
  const kept = Math.exp(-timing.intervalS / TURNING_MEMORY_S);
  const turned = new Float32Array(re.length);
  let [last, alike, all] = [0, 0, 0];
  for (let n = 1; n < re.length; n++) {
    const along = re[n] * re[n - 1] + im[n] * im[n - 1];
    const across = im[n] * re[n - 1] - re[n] * im[n - 1];
    const size = Math.sqrt(along * along + across * across);
    const step = (Math.atan2(across, along) * size) / (size + power / 4);
    turned[n] = kept * turned[n - 1] + step;
    alike += step * last;
    all += step * step;
    last = step;
  }
  // A chest keeps its direction for several frames. Noise does not, though its sum wanders as slowly.
  if (!(alike > LEAST_PERSISTENCE * all)) return undefined;
  const rhythm = rhythmOf(turned, timing);
  const isDeep = rhythm && rhythm.energy > LEAST_TURNING ** 2 * re.length;
  return isDeep && rhythm.purity > leastPurity ? refined(rhythm, timing) : undefined;
}

/** A long arc, or the sum of several, may move most at twice or three times the rate. Its other lines tell. */
function fundamentalOf(perMin: number, echo: ComplexBuffer, timing: Timing, noise: number): number {
  const { between } = spectrumOf(echo, timing);
  const resolution = resolutionPerMin(timing);
  const line = (at: number) => between(at - resolution / 2, at + resolution / 2);
  /** What a line has over the noise, and over the drift or the skirts on both sides of it. */
  const excess = (at: number, spacing: number) =>
    line(at) - Math.max(4 * noise, line(at - spacing / 2), line(at + spacing / 2));
  const [half, third] = [perMin / 2, perMin / 3];
  const slowest = Math.max(SWAY_PER_MIN, 1.7 * resolution);
  const least = byDuration(LEAST_SUBHARMONIC, timing) * line(perMin);
  const odd = Math.max(excess(half, half), excess(3 * half, half) / 3);
  if (half > slowest && odd > least) return half;
  return third > slowest && excess(2 * third, third) > 4 * least ? third : perMin;
}

function rhythmOnChord(echo: ComplexBuffer, timing: Timing, noise: number): Rhythm | undefined {
  const chord = alongChord(echo);
  const noiseEnergy = noise * echo.re.length;
  const onChord = total(chord.map((value) => value * value)) - noiseEnergy / 2;
  if (onChord < LEAST_CHORD_SHARE * (energyOf(echo) - noiseEnergy)) return undefined;
  const rhythm = rhythmOf(chord, timing);
  if (!rhythm || rhythm.purity < byDuration(LEAST_PURITY, timing) || rhythm.energy < LEAST_SNR * noise)
    return undefined;
  const exact = refined(rhythm, timing);
  return exact && { ...exact, perMin: fundamentalOf(exact.perMin, echo, timing, noise) };
}

/** How the chest moves that gives this echo, if a chest does. `noise` is the power in one sample. */
export function chestRhythm(echo: ComplexBuffer, timing: Timing, noise: number): Rhythm | undefined {
  if (energyOf(echo) < LEAST_SNR * noise) return undefined;
  const [arc, chord] = [
    rhythmOnArc(echo, timing) ?? rhythmOfTurning(echo, timing),
    rhythmOnChord(echo, timing, noise),
  ];
  if (!arc || !chord) return arc ?? chord;
  // Where they disagree, the faster is a harmonic.
  if (Math.abs(Math.log(arc.perMin / chord.perMin)) > Math.log(1.5))
    return arc.perMin < chord.perMin ? arc : chord;
  return arc.purity > chord.purity ? arc : chord;
}

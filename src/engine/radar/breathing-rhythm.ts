import { clamp } from '../core/collections';
import { complexBuffer, rotate, type ComplexBuffer } from '../dsp/complex';
import { addPowerSpectrum } from '../dsp/fft';
import { minimize } from '../dsp/statistics';

export const [SLOWEST_PER_MIN, FASTEST_PER_MIN] = [6, 42];

/** Breaths at the slowest rate stray under it, and their harmonic would then be the strongest line. */
const LOOKED_FROM_PER_MIN = [SLOWEST_PER_MIN, 5];

/** Of the slowest rate. What is slower still is a sway. */
const STRAY = 0.9;

const LEAST_CYCLES = 1.7;

/** What is faster than this is noise or a heartbeat, and does not count against a rhythm. */
const HEARD_PER_MIN = 100;

/** How far the rate of a real chest strays from breath to breath. */
const WANDER = 0.2;

/** People sway, so what is slower than breathing counts against a rhythm only in part. */
const DRIFT_WEIGHT = 0.3;

/** Under this rate a line must be the stronger, the slower it is. */
const SWAY_FADES_PER_MIN = 11;

/** The frames of an echo: how far apart they are, and a 1 for each that nothing else disturbs. */
export interface Timing {
  intervalS: number;
  calm: Uint8Array;
}

export interface Rhythm {
  perMin: number;
  /** The share of the movement that is at this rate or near it. */
  purity: number;
  /** The energy of that share. */
  energy: number;
  waveform: Float32Array;
}

/** The width of a line in the spectrum. */
export const resolutionPerMin = ({ calm, intervalS }: Timing) => 60 / (calm.length * intervalS);

/**
 * A limit that is `short` for windows of up to 15 s, and `long` from 30 s on. Over more breaths a real chest is less
 * regular, and chance is less likely to look like one.
 */
export const byDuration = ([short, long]: number[], { calm, intervalS }: Timing) =>
  short + (long - short) * clamp((calm.length * intervalS) / 15 - 1, 0, 1);

/** Takes the best straight line away, in place. Disturbed frames become 0. */
function detrend(values: Float32Array, calm: Uint8Array): Float32Array {
  let count = 0;
  let sumN = 0;
  let sumNn = 0;
  let sumV = 0;
  let sumNv = 0;
  for (let n = 0; n < values.length; n++) {
    if (!calm[n]) continue;
    count++;
    sumN += n;
    sumNn += n * n;
    sumV += values[n];
    sumNv += n * values[n];
  }
  const slope = (count * sumNv - sumN * sumV) / (count * sumNn - sumN ** 2);
  const first = (sumV - slope * sumN) / count;
  for (let n = 0; n < values.length; n++) values[n] = calm[n] * (values[n] - first - slope * n);
  return values;
}

/** A complex tone of amplitude 1. */
export function toneOf(perMin: number, { calm, intervalS }: Timing, tone = complexBuffer(calm.length)) {
  tone.re.fill(1);
  tone.im.fill(0);
  return rotate(tone, 0, (2 * Math.PI * perMin * intervalS) / 60);
}

/** The energy of the best-fitting sine. Unlike a spectrum's peak, it is not biased over few cycles. */
function fittedEnergy(values: Float32Array, tone: ComplexBuffer, calm: Uint8Array): number {
  const [cos, sin] = [detrend(tone.re, calm), detrend(tone.im, calm)];
  let cc = 0;
  let ss = 0;
  let cs = 0;
  let cv = 0;
  let sv = 0;
  for (let n = 0; n < values.length; n++) {
    cc += cos[n] * cos[n];
    ss += sin[n] * sin[n];
    cs += cos[n] * sin[n];
    cv += cos[n] * values[n];
    sv += sin[n] * values[n];
  }
  return (ss * cv * cv - 2 * cs * cv * sv + cc * sv * sv) / (cc * ss - cs * cs);
}

/** The energy of a signal by rate, with both signs of a rate taken together. */
export function spectrumOf(samples: ComplexBuffer, timing: Timing) {
  const size = 2 ** Math.ceil(Math.log2(4 * samples.re.length));
  const power = new Float32Array(size);
  addPowerSpectrum(power, samples);
  const perBin = 60 / timing.intervalS / size;
  const at = (bin: number) => (power[bin] + power[size - bin]) / size;
  const between = (from: number, to: number, weight: (perMin: number) => number = () => 1) => {
    let energy = 0;
    for (let bin = Math.max(1, Math.ceil(from / perBin)); bin < Math.min(size / 2, to / perBin); bin++)
      energy += at(bin) * weight(bin * perBin);
    return energy;
  };
  /** The strongest line that could be breathing. */
  const peak = () => {
    const worth = (bin: number) => at(bin) * Math.min(1, (bin * perBin) / SWAY_FADES_PER_MIN) ** 2;
    let best = 0;
    const last = Math.min(size / 2 - 1, Math.ceil(FASTEST_PER_MIN / perBin));
    for (
      let bin = Math.max(2, Math.floor(byDuration(LOOKED_FROM_PER_MIN, timing) / perBin));
      bin <= last;
      bin++
    )
      if (at(bin) > at(bin - 1) && at(bin) >= at(bin + 1) && (!best || worth(bin) > worth(best))) best = bin;
    return best * perBin;
  };
  return { between, peak };
}

const bandAround = (perMin: number, timing: Timing) => {
  const reach = Math.max(0.8 * resolutionPerMin(timing), WANDER * perMin);
  return [perMin - reach, perMin + reach];
};

/** The strongest rhythm of a movement, which it overwrites. The rate is that of the nearest bin. */
export function rhythmOf(movement: Float32Array, timing: Timing): Rhythm | undefined {
  const waveform = detrend(movement, timing.calm);
  const { between, peak } = spectrumOf({ re: waveform, im: new Float32Array(waveform.length) }, timing);
  const perMin = peak();
  if (!perMin) return undefined;
  const [from, to] = bandAround(perMin, timing);
  const energy = between(from, to);
  // On the slope of a drift, a bump is no rhythm.
  if (energy < between(2 * from - to, from)) return undefined;
  const rest = DRIFT_WEIGHT * between(0, Math.min(from, SLOWEST_PER_MIN)) + between(SLOWEST_PER_MIN, from);
  return { perMin, purity: energy / (energy + rest + between(to, HEARD_PER_MIN)), energy, waveform };
}

/** The same with its exact rate, if that is one of breathing. */
export function refined(rhythm: Rhythm, timing: Timing): Rhythm | undefined {
  const { waveform, perMin: rough } = rhythm;
  const resolution = resolutionPerMin(timing);
  const tone = complexBuffer(waveform.length);
  const fit = (perMin: number) => fittedEnergy(waveform, toneOf(perMin, timing, tone), timing.calm);
  const line = minimize((perMin) => -fit(perMin), rough - resolution / 2, rough + resolution / 2, 0.03);
  if (line < Math.max(LEAST_CYCLES * resolution, STRAY * SLOWEST_PER_MIN) || line > FASTEST_PER_MIN)
    return undefined;

  const { between } = spectrumOf({ re: waveform, im: new Float32Array(waveform.length) }, timing);
  const [from, to] = bandAround(line, timing);
  const energy = between(from, to);
  // A rate that wanders has no one line. The less a sine explains, the more the middle of the band counts.
  const steadiness = Math.min(1, fit(line) / energy) ** 2;
  const middle = between(from, to, (perMin) => perMin) / energy;
  return { ...rhythm, perMin: steadiness * line + (1 - steadiness) * middle };
}

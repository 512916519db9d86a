import { complexBuffer, rotate, type ComplexBuffer } from '../dsp/complex';
import { addPowerSpectrum } from '../dsp/fft';
import { minimize } from '../dsp/statistics';

export const [SLOWEST_PER_MIN, FASTEST_PER_MIN] = [6, 42];
const LEAST_CYCLES = 1.7;

/** What is faster than this is noise or a heartbeat, and does not count against a rhythm. */
const HEARD_PER_MIN = 100;

/** How far the rate of a real chest strays from breath to breath. */
const WANDER = 0.2;

/** People sway, so what is slower than breathing counts against a rhythm only in part. */
const DRIFT_WEIGHT = 0.3;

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

/** Takes the best straight line away, in place. Disturbed frames become 0. */
function detrend(values: Float32Array, calm: Uint8Array): Float32Array {
  let [count, sumN, sumNn, sumV, sumNv] = [0, 0, 0, 0, 0];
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
  let [cc, ss, cs, cv, sv] = [0, 0, 0, 0, 0];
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
    let best = 0;
    const last = Math.min(size / 2 - 1, Math.ceil(FASTEST_PER_MIN / perBin));
    for (let bin = Math.max(2, Math.floor(SLOWEST_PER_MIN / perBin)); bin <= last; bin++)
      if (at(bin) > at(bin - 1) && at(bin) >= at(bin + 1) && (!best || at(bin) > at(best))) best = bin;
    return best * perBin;
  };
  return { between, peak };
}

/** The rhythm of a movement, which it overwrites. */
export function rhythmOf(movement: Float32Array, timing: Timing): Rhythm | undefined {
  const waveform = detrend(movement, timing.calm);
  const { between, peak } = spectrumOf({ re: waveform, im: new Float32Array(waveform.length) }, timing);
  const rough = peak();
  if (!rough) return undefined;
  const resolution = resolutionPerMin(timing);
  const tone = complexBuffer(waveform.length);
  const fit = (perMin: number) => fittedEnergy(waveform, toneOf(perMin, timing, tone), timing.calm);
  const line = minimize((perMin) => -fit(perMin), rough - resolution / 2, rough + resolution / 2, 0.02);
  if (line < LEAST_CYCLES * resolution || line > FASTEST_PER_MIN) return undefined;

  const reach = Math.max(0.8 * resolution, WANDER * line);
  const [from, to] = [line - reach, line + reach];
  const energy = between(from, to);
  const rest = DRIFT_WEIGHT * between(0, Math.min(from, SLOWEST_PER_MIN)) + between(SLOWEST_PER_MIN, from);
  // A rate that wanders has no one line. The less a sine explains, the more the middle of the band counts.
  const steadiness = Math.min(1, fit(line) / energy) ** 2;
  const middle = between(from, to, (perMin) => perMin) / energy;
  return {
    perMin: steadiness * line + (1 - steadiness) * middle,
    purity: energy / (energy + rest + between(to, HEARD_PER_MIN)),
    energy,
    waveform,
  };
}

import { indices, steps, sum } from '../core/collections';
import type { ComplexBuffer } from '../dsp/complex';
import { finePeak, indexOfMax } from '../dsp/statistics';

/** What a receiver knows of its own radio, and so of the shape that any echo has. */
export interface Sensor {
  /** The echo of a point, at so many taps from its peak. */
  pulseAt(taps: number): number;
  /** Past this the pulse is zero. */
  halfPulseTaps: number;
  /** The gain of each antenna or beam towards the sine of an angle, as I and Q in turn. */
  steering(sine: number): number[];
  /** Of range, which is half the length of a path. */
  metresPerTap: number;
  wavelengthM: number;
  /** How many neighbouring taps share their noise. */
  noiseTaps: number;
}

/** By how much the phase of an echo lags for each metre of range. */
export const radiansPerM = ({ wavelengthM }: Sensor) => (4 * Math.PI) / wavelengthM;

const SINE_STEP = 0.04;

/** The sine at which `likeness` of the steering is highest. It is null for one antenna, which tells no direction. */
function bestSine(sensor: Sensor, likeness: (steering: number[]) => number): number | null {
  if (sensor.steering(0).length < 4) return null;
  const at = (sine: number) => {
    const steering = sensor.steering(sine);
    return likeness(steering) / steering.reduce((energy, part) => energy + part * part, 1e-9);
  };
  const likenesses = Float32Array.from(steps(-1, SINE_STEP, 1), at);
  return -1 + SINE_STEP * finePeak(likenesses, indexOfMax(likenesses));
}

/** The direction of an echo with these complex levels at the antennas. */
export const sineOfLevels = (sensor: Sensor, levels: ComplexBuffer) =>
  bestSine(sensor, (steering) => {
    let [re, im] = [0, 0];
    for (let n = 0; n < levels.re.length; n++) {
      re += steering[2 * n] * levels.re[n] + steering[2 * n + 1] * levels.im[n];
      im += steering[2 * n] * levels.im[n] - steering[2 * n + 1] * levels.re[n];
    }
    return re * re + im * im;
  });

/** The direction of an echo with these powers on the beams. */
export const sineOfPowers = (sensor: Sensor, powers: number[]) =>
  bestSine(
    sensor,
    (steering) =>
      sum(powers.map((power, n) => Math.sqrt(power) * Math.hypot(steering[2 * n], steering[2 * n + 1]))) ** 2,
  );

/** How much an echo changes with its delay and with its sine, over its own energy, where its gain is unknown. */
function sharpnessOf(sensor: Sensor, sine: number) {
  const taps = steps(-sensor.halfPulseTaps, 0.25, sensor.halfPulseTaps);
  const pulse = (late: number) =>
    indices(2 * taps.length).map((n) => (n % 2 ? 0 : sensor.pulseAt(taps[n / 2] - late)));
  const change = (a: number[], b: number[], step: number) => {
    let [re, im] = [0, 0];
    for (let n = 0; n < a.length; n += 2) {
      re += a[n] * b[n] + a[n + 1] * b[n + 1];
      im += a[n] * b[n + 1] - a[n + 1] * b[n];
    }
    const energy = (parts: number[]) => sum(parts.map((part) => part * part));
    return Math.max(0, 1 - (re * re + im * im) / energy(a) / energy(b)) / step ** 2;
  };
  return {
    perTap: change(pulse(0), pulse(0.05), 0.05),
    perSine: change(sensor.steering(sine), sensor.steering(sine + 0.002), 0.002),
  };
}

/** The least standard deviations that an echo of this energy over the noise allows: the Cramér-Rao bounds. */
export function boundsOf(sensor: Sensor, snr: number, sine: number) {
  const { perTap, perSine } = sharpnessOf(sensor, sine);
  const sigmaOf = (sharpness: number) => Math.sqrt(sensor.noiseTaps / (2 * snr * sharpness));
  return { rangeSigmaM: sensor.metresPerTap * sigmaOf(perTap), sineSigma: sigmaOf(perSine) };
}

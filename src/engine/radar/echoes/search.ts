import { indices, steps } from '../../core/collections';
import { floats } from '../../core/scratch';
import { complexBuffer, energyOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { addPowerSpectrum } from '../../dsp/fft';
import { finePeak, hann, indexOfMax, median } from '../../dsp/statistics';
import { dopplerBins } from '../range-doppler';
import { sineOfLevels } from '../sensor';
import { tapStride, type Dwell, type Patch } from './dwell';
import { lagAt, pathTime, timeOf, type Echo } from './model';

// Where a fit starts from.

/** The dwell's samples without the echoes that are known. They are only to be read. */
export function restOf(dwell: Dwell, known: Patch[]): Float32Array {
  if (!known.length) return dwell.data.values;
  const rest = floats(dwell.data.values.length);
  rest.set(dwell.data.values);
  for (const { firstTap, values } of known)
    for (let n = 0, at = firstTap * tapStride(dwell); n < values.length; n++, at++) rest[at] -= values[n];
  return rest;
}

/** The peaks over tap and Doppler shift in `taps` of the rest, strongest first. Their levels are over the noise. */
export function peaksIn(dwell: Dwell, rest: Float32Array, taps: number[], threshold: number) {
  const { frames, antennas } = dwell;
  const window = indices(frames).map((n) => (n % 2 ? -1 : 1) * hann(n, frames));
  const noise = medianNoise(antennas, frames);
  const scratch = complexBuffer(frames);
  const rows: (Float32Array | undefined)[] = [];
  for (const tap of taps) {
    const row = (rows[tap] = floats(dopplerBins(frames)));
    for (let antenna = 0, at = tap * tapStride(dwell); antenna < antennas; antenna++) {
      for (let n = 0; n < frames; n++, at += 2) {
        scratch.re[n] = window[n] * rest[at];
        scratch.im[n] = window[n] * rest[at + 1];
      }
      addPowerSpectrum(row, scratch);
    }
  }
  return taps
    .flatMap((tap) => {
      const row = rows[tap] as Float32Array;
      const bin = indexOfMax(row);
      const column = [-1, 0, 1].map((by) => rows[tap + by]?.[bin] ?? 0);
      if (indexOfMax(Float32Array.from(column)) !== 1 || row[bin] < threshold * noise) return [];
      // What alignment leaves of a strong path spreads over every Doppler shift, and so raises its own row's floor.
      if (dwell.blind.length && row[bin] < threshold * median(row)) return [];
      const rate = -2 * Math.PI * frames * (finePeak(row, bin) / row.length - 0.5);
      return [{ tap: tap - 1 + finePeak(column, 1), rate, level: row[bin] / noise }];
    })
    .sort((a, b) => b.level - a.level);
}

/** The median of a cell of the map, where each sample has noise of power 1. */
export const medianNoise = (antennas: number, frames: number) => ((antennas - 0.31) * 3 * frames) / 8;

/** An echo at a tap and a rate, from the direction that fits the rest best. */
export function guessAt(dwell: Dwell, rest: Float32Array, tap: number, rate: number): Echo {
  const { frames, antennas } = dwell;
  const levels = complexBuffer(antennas);
  for (let n = 0; n < frames; n++) {
    const [cos, sin] = [Math.cos, Math.sin].map((wave) => hann(n, frames) * wave(rate * timeOf(dwell, n)));
    for (let i = 0, at = Math.round(tap) * tapStride(dwell) + 2 * n; i < antennas; i++, at += 2 * frames) {
      levels.re[i] += rest[at] * cos - rest[at + 1] * sin;
      levels.im[i] += rest[at] * sin + rest[at + 1] * cos;
    }
  }
  const sine = sineOfLevels(dwell.sensor, levels);
  return { gain: [1, 0], tap, rate, bend: 0, sine: sine ?? 0, sineRate: 0, fade: 0, turn: 0, side: 0 };
}

/** What the rest holds at an echo's tap and direction, frame by frame, with noise of power 1. */
function cellOf(dwell: Dwell, rest: Float32Array, { tap, sine }: Echo): ComplexBuffer {
  const { frames, sensor, weights } = dwell;
  const steering = sensor.steering(sine);
  const cell = complexBuffer(frames);
  let energy = 0;
  for (const near of steps(Math.round(tap) - 2, 1, Math.round(tap) + 2).filter((one) => weights[one]))
    for (let i = 0, at = near * tapStride(dwell); i < steering.length; i += 2) {
      const [re, im] = [steering[i], steering[i + 1]].map((part) => part * sensor.pulseAt(near - tap));
      energy += re * re + im * im;
      for (let n = 0; n < frames; n++, at += 2) {
        cell.re[n] += re * rest[at] + im * rest[at + 1];
        cell.im[n] += re * rest[at + 1] - im * rest[at];
      }
    }
  return rotate(cell, 0, 0, 1 / Math.sqrt(energy * sensor.noiseTaps || 1));
}

/** The energy beyond the noise that the rest holds where an echo is. */
export const misfitAt = (dwell: Dwell, rest: Float32Array, echo: Echo) =>
  Math.max(0, energyOf(cellOf(dwell, rest, echo)) - dwell.frames - 3 * Math.sqrt(dwell.frames));

/** The same echo with the turn that fits the rest best. */
export function withTurn(dwell: Dwell, rest: Float32Array, echo: Echo): Echo {
  const cell = cellOf(dwell, rest, echo);
  const turns = [-1, 1].flatMap((side) =>
    steps(1, 1, 4 * dwell.frames - 5).map((n) => ({ side, turn: timeOf(dwell, n / 4) })),
  );
  const powers = Float32Array.from(turns, (turn) => {
    let [re, im, sumRe, sumIm] = [0, 0, 0, 0];
    for (let n = 0; n < dwell.frames; n++) {
      const lag = lagAt(echo, pathTime(turn, timeOf(dwell, n)));
      const cos = Math.cos(lag);
      const sin = Math.sin(lag);
      re += cell.re[n] * cos - cell.im[n] * sin;
      im += cell.re[n] * sin + cell.im[n] * cos;
      sumRe += cos;
      sumIm += sin;
    }
    return (re * re + im * im) / (dwell.frames + 1e-6 - (sumRe * sumRe + sumIm * sumIm) / dwell.frames);
  });
  return { ...echo, ...turns[indexOfMax(powers)] };
}

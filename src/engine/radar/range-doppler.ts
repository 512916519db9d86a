import { indices, memoize } from '../core/collections';
import { floats } from '../core/scratch';
import { complexBuffer, joined, partOf, type ComplexBuffer } from '../dsp/complex';
import { dbOfPower, powerOfDb } from '../dsp/decibel';
import { fft } from '../dsp/fft';
import { withScratch } from '../dsp/kernel';
import { finePeak, hann, indexOfMax, median } from '../dsp/statistics';
import { addDopplerPowers } from './loops';
import { meanFrame, type Series } from './series';

export const MOST_DOPPLER_FRAMES = 64;

/** About two to each cell of the resolution. */
export const dopplerBins = (frames: number) => (frames > 16 ? MOST_DOPPLER_FRAMES : 32);

/** Weaker peaks than this under the strongest could be its sidelobes. */
const DYNAMIC_RANGE_DB = 27;

/** Clutter removal splits the peak of what moves by less than this many cells of the Doppler resolution. */
export const BLIND_CELLS = 1.5;

/** Neighbouring bins share their noise, so every fourth is enough to find its level. */
const NOISE_STEP = 4;

const MAX_DETECTIONS = 8;

const LEAST_LEVEL = 1e-20;

/** A peak of the map, between its cells. */
export interface Peak {
  tap: number;
  dopplerHz: number;
  /** Its complex level at each antenna. */
  echo: ComplexBuffer;
  snrDb: number;
}

/** For each bin from the most negative shift up, each frame's turn under the Hann window, as I and Q. */
const turnsOf = memoize((frames: number) => {
  const bins = dopplerBins(frames);
  return new Float32Array(2 * bins * frames).map((_, at) => {
    const [n, bin] = [(at >> 1) % frames, Math.floor(at / 2 / frames)];
    return hann(n, frames) * (at % 2 ? Math.sin : Math.cos)(-2 * Math.PI * n * (bin / bins - 0.5));
  });
});

/** By bin, then tap: the power over all antennas of what differs from `less`. */
function dopplerPowers(frames: Series['frames'], less: ComplexBuffer[]): Float32Array {
  const taps = less[0].re.length;
  const powers = floats(dopplerBins(frames.length) * taps);
  const block = floats(2 * frames.length * taps);
  less.forEach((still, antenna) => {
    for (let n = 0, at = 0; n < frames.length; n++, at += 2 * taps) {
      const { re, im } = frames[n][antenna];
      for (let tap = 0; tap < taps; tap++) {
        block[at + tap] = re[tap] - still.re[tap];
        block[at + taps + tap] = im[tap] - still.im[tap];
      }
    }
    addDopplerPowers(powers, block, turnsOf(frames.length), frames.length);
  });
  return powers;
}

/** The map has a row for each tap, from the most negative Doppler shift up. `loudTaps` are the rows that pass the threshold. */
export function rangeDoppler(
  { frames, intervalS }: Series,
  reportedTaps: number[],
  options: { removesClutter: boolean; thresholdDb: number },
) {
  const bins = dopplerBins(frames.length);
  const weights = frames.map((_, n) => hann(n, frames.length));
  const still = meanFrame(frames, weights);
  const less = options.removesClutter ? still : still.map(({ re }) => complexBuffer(re.length));
  const windowed = (antenna: number, tap: number) => {
    const [re, im] = [less[antenna].re[tap], less[antenna].im[tap]];
    const samples = complexBuffer(frames.length);
    for (let n = 0; n < frames.length; n++) {
      // Alternating signs put zero Doppler in the middle.
      const weight = n % 2 ? -weights[n] : weights[n];
      const cir = frames[n][antenna];
      samples.re[n] = weight * (cir.re[tap] - re);
      samples.im[n] = weight * (cir.im[tap] - im);
    }
    return samples;
  };

  const taps = still[0].re.length;
  const power = new Float32Array(taps * bins);
  const rows = indices(taps).map((tap) => power.subarray(tap * bins, (tap + 1) * bins));
  const sampled = new Float32Array((reportedTaps.length * bins) / NOISE_STEP);
  withScratch(() => {
    const powers = dopplerPowers(frames, less);
    for (const tap of reportedTaps)
      for (let bin = 0; bin < bins; bin++) power[tap * bins + bin] = powers[bin * taps + tap];
  });
  reportedTaps.forEach((tap, n) => {
    for (let bin = 0; bin < bins; bin += NOISE_STEP)
      sampled[(n * bins + bin) / NOISE_STEP] = rows[tap][bin + 1];
  });
  const noise = median(sampled) || 1;
  const threshold = powerOfDb(options.thresholdDb);
  const loudTaps = reportedTaps.filter((tap) => rows[tap][indexOfMax(rows[tap])] > noise * threshold);
  const blindBins = options.removesClutter ? (BLIND_CELLS * bins) / frames.length : 0;
  return { power, rows, bins, noise, threshold, loudTaps, blindBins, still, intervalS, windowed };
}

export type DopplerMap = ReturnType<typeof rangeDoppler>;

/** Over the noise. A tap that is not reported has none. */
export function mapLevelsDb({ power, bins, noise }: DopplerMap): Float32Array {
  const levels = new Float32Array(power.length);
  for (let n = 0; n < power.length; n++) {
    // Without the clutter, only rounding is left at a shift of zero, and that may be nothing at all.
    const isReported = power[n] || power[n - (n % bins)];
    levels[n] = isReported ? dbOfPower(Math.max(power[n] / noise, LEAST_LEVEL)) : NaN;
  }
  return levels;
}

/** The peaks of the map as they are, strongest first. */
export function peaksOf({
  rows,
  bins,
  noise,
  threshold,
  loudTaps,
  blindBins,
  still,
  intervalS,
  windowed,
}: DopplerMap): Peak[] {
  const cells: { tap: number; bin: number; level: number }[] = [];
  for (const tap of loudTaps) {
    // What alignment leaves of a strong path spreads over every Doppler shift, and so raises its own row's floor.
    const least = Math.max(noise, median(rows[tap])) * threshold;
    rows[tap].forEach((level, bin) => {
      if (level <= least) return;
      const neighbours = [-1, 0, 1].flatMap((by) =>
        [-1, 0, 1].map((across) => rows[tap + by]?.[(bin + across + bins) % bins]),
      );
      // At the edge of what is reported, a slope looks like a peak.
      if (neighbours.every((other) => other > 0 && other <= level)) cells.push({ tap, bin, level });
    });
  }
  cells.sort((a, b) => b.level - a.level);

  return cells
    .filter(
      ({ bin, level }) =>
        level > cells[0].level / powerOfDb(DYNAMIC_RANGE_DB) && Math.abs(bin - bins / 2) >= blindBins,
    )
    .slice(0, MAX_DETECTIONS)
    .map(({ tap, bin, level }): Peak => ({
      tap:
        tap -
        1 +
        finePeak(
          [-1, 0, 1].map((by) => rows[tap + by][bin]),
          1,
        ),
      dopplerHz: (finePeak(rows[tap], bin) / bins - 0.5) / intervalS,
      echo: joined(still.map((_, antenna) => partOf(fft(windowed(antenna, tap), bins), bin, bin + 1))),
      snrDb: dbOfPower(level / noise),
    }));
}

import { indices, steps } from '../core/collections';
import { complexBuffer, joined, partOf, type ComplexBuffer } from '../dsp/complex';
import { dbOfPower, powerOfDb } from '../dsp/decibel';
import { addPowerSpectrum, fft } from '../dsp/fft';
import { finePeak, hann, indexOfMax, median } from '../dsp/statistics';
import { meanFrame, removeClutter, type Series } from './series';

export const DOPPLER_BINS = 64;

/** Weaker peaks than this under the strongest could be its sidelobes. */
const DYNAMIC_RANGE_DB = 27;

/** Clutter removal also takes away what moves by less than this many cells of the Doppler resolution. */
export const BLIND_CELLS = 1.5;

/** Neighbouring bins share their noise, so every fourth is enough to find its level. */
const NOISE_BINS = steps(1, 4, DOPPLER_BINS - 1);

const MAX_DETECTIONS = 8;

/** A peak of the map, between its cells. */
export interface Peak {
  tap: number;
  dopplerHz: number;
  /** Its complex level at each antenna. */
  echo: ComplexBuffer;
  snrDb: number;
}

/** The map has a row for each tap, from the most negative Doppler shift up. Its levels are over the noise. */
export function rangeDoppler(
  series: Series,
  reportedTaps: number[],
  options: { removesClutter: boolean; thresholdDb: number },
) {
  const { frames, intervalS } = series;
  const weights = frames.map((_, n) => hann(n, frames.length));
  const moving = removeClutter(series, weights);
  const source = (options.removesClutter ? moving : series).frames;
  const antennas = indices(frames[0].length);
  const scratch = complexBuffer(frames.length);
  const windowed = (antenna: number, tap: number) => {
    for (let n = 0; n < source.length; n++) {
      // Alternating signs put zero Doppler in the middle.
      const weight = n % 2 ? -weights[n] : weights[n];
      scratch.re[n] = weight * source[n][antenna].re[tap];
      scratch.im[n] = weight * source[n][antenna].im[tap];
    }
    return scratch;
  };

  const taps = frames[0][0].re.length;
  const power = new Float32Array(taps * DOPPLER_BINS);
  const rows = indices(taps).map((tap) => power.subarray(tap * DOPPLER_BINS, (tap + 1) * DOPPLER_BINS));
  for (const tap of reportedTaps)
    for (const antenna of antennas) addPowerSpectrum(rows[tap], windowed(antenna, tap));
  const noise =
    median(Float32Array.from(reportedTaps.flatMap((tap) => NOISE_BINS.map((bin) => rows[tap][bin])))) || 1;

  const blindBins = options.removesClutter ? (BLIND_CELLS * DOPPLER_BINS) / frames.length : 0;
  const cells: { tap: number; bin: number; level: number }[] = [];
  const loudTaps = reportedTaps.filter(
    (tap) => rows[tap][indexOfMax(rows[tap])] > noise * powerOfDb(options.thresholdDb),
  );
  for (const tap of loudTaps) {
    // What alignment leaves of a strong path spreads over every Doppler shift, and so raises its own row's floor.
    const threshold = Math.max(noise, median(rows[tap])) * powerOfDb(options.thresholdDb);
    rows[tap].forEach((level, bin) => {
      if (level <= threshold) return;
      const neighbours = [-1, 0, 1].flatMap((by) =>
        [-1, 0, 1].map((across) => rows[tap + by]?.[(bin + across + DOPPLER_BINS) % DOPPLER_BINS]),
      );
      // At the edge of what is reported, a slope looks like a peak.
      if (neighbours.every((other) => other > 0 && other <= level)) cells.push({ tap, bin, level });
    });
  }
  cells.sort((a, b) => b.level - a.level);

  const peaks = cells
    .filter(
      ({ bin, level }) =>
        level > cells[0].level / powerOfDb(DYNAMIC_RANGE_DB) && Math.abs(bin - DOPPLER_BINS / 2) >= blindBins,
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
      dopplerHz: (finePeak(rows[tap], bin) / DOPPLER_BINS - 0.5) / intervalS,
      echo: joined(
        antennas.map((antenna) => partOf(fft(windowed(antenna, tap), DOPPLER_BINS), bin, bin + 1)),
      ),
      snrDb: dbOfPower(level / noise),
    }));
  return {
    mapDb: power.map((value) => (value ? dbOfPower(value / noise) : NaN)),
    peaks,
    moving,
    still: meanFrame(frames, weights),
    noise,
    loudTaps,
  };
}

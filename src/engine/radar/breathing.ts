import { steps, sum } from '../core/collections';
import { innerProduct, powerOf, rotate } from '../dsp/complex';
import { fft } from '../dsp/fft';
import { finePeak, indexOfMax, total } from '../dsp/statistics';
import { arrivalDeg, slowTime, type Series } from './series';

const [SLOWEST_PER_MIN, FASTEST_PER_MIN] = [7, 42];
const LEAST_DURATION_S = 8;
const FFT_SIZE = 128;

/** The share of a tap's movement that one sine must explain. Noise and walkers spread over many. */
const LEAST_PURITY = 0.6;

/** A breather stays at one range, so the taps on both sides of it move alike. Those of a walker, or of noise, do not. */
const LEAST_COHERENCE = 0.65;
const LEAST_CYCLES = 1.8;

export interface Breathing {
  perMin: number;
  tap: number;
  angleDeg: number | null;
  /** The tap's movement along its main direction, frame by frame, with a peak of 1. */
  waveform: Float32Array;
}

/** A chest moves its echo along an arc. Seen along the arc's chord, that is close to a sine. */
function alongChord(moving: Series, tap: number): Float32Array {
  const samples = slowTime(moving, 0, tap);
  let [re, im] = [0, 0];
  for (let n = 0; n < samples.re.length; n++) {
    re += samples.re[n] ** 2 - samples.im[n] ** 2;
    im += 2 * samples.re[n] * samples.im[n];
  }
  return rotate(samples, -Math.atan2(im, re) / 2).re;
}

/** The energy of the best-fitting sine of one rate. Unlike a spectrum's peak, it is not biased over few cycles. */
function fittedEnergy(values: Float32Array, radiansPerFrame: number): number {
  const centred = (wave: (angle: number) => number) => {
    const basis = values.map((_, n) => wave(radiansPerFrame * (n - (values.length - 1) / 2)));
    const mean = total(basis) / basis.length;
    return basis.map((value) => value - mean);
  };
  return sum(
    [Math.cos, Math.sin]
      .map(centred)
      .map((basis) => total(basis.map((b, n) => b * values[n])) ** 2 / total(basis.map((b) => b * b))),
  );
}

function coherenceAround(moving: Series, tap: number): number {
  const [before, after] = [tap - 1, tap + 1].map((side) => slowTime(moving, 0, side));
  return (
    Math.hypot(...innerProduct(before, after)) /
    Math.sqrt(innerProduct(before, before)[0] * innerProduct(after, after)[0])
  );
}

export const canHoldBreathing = ({ frames, intervalS }: Series) =>
  frames.length * intervalS >= LEAST_DURATION_S && 60 / intervalS > 2 * FASTEST_PER_MIN;

/** The echoes whose movement is one steady rhythm, strongest first. `moving` must be free of clutter. */
export function findBreathers(moving: Series, reportedTaps: number[]): Breathing[] {
  if (!canHoldBreathing(moving)) return [];
  const { frames, intervalS } = moving;
  const perMinPerBin = 60 / intervalS / FFT_SIZE;
  const [firstBin, endBin] = [
    Math.floor(SLOWEST_PER_MIN / perMinPerBin),
    Math.ceil(FASTEST_PER_MIN / perMinPerBin) + 1,
  ];
  const lines = new Float32Array(frames[0][0].re.length);
  const candidates = reportedTaps.flatMap((tap) => {
    const waveform = alongChord(moving, tap);
    const spectrum = powerOf(fft({ re: waveform, im: waveform.map(() => 0) }, FFT_SIZE)).subarray(
      firstBin,
      endBin,
    );
    const bin = indexOfMax(spectrum);
    lines[tap] = spectrum[bin];
    const purity = (2 * spectrum[bin]) / frames.length / total(waveform.map((value) => value * value));
    return purity > LEAST_PURITY && coherenceAround(moving, tap) > LEAST_COHERENCE
      ? [{ tap, waveform, roughPerMin: (firstBin + bin) * perMinPerBin }]
      : [];
  });
  const [best] = candidates.sort((a, b) => lines[b.tap] - lines[a.tap]);
  if (!best) return [];

  const rates = steps(-20, 1, 20).map((n) => best.roughPerMin + (n * perMinPerBin) / 20);
  const fits = Float32Array.from(rates, (perMin) =>
    fittedEnergy(best.waveform, (2 * Math.PI * perMin * intervalS) / 60),
  );
  const perMin = rates[indexOfMax(fits)];
  if ((perMin * frames.length * intervalS) / 60 < LEAST_CYCLES) return [];
  const peak = Math.max(...best.waveform.map(Math.abs));
  return [
    {
      perMin,
      tap: finePeak(lines, best.tap),
      angleDeg: arrivalDeg(frames[0].map((_, antenna) => slowTime(moving, antenna, best.tap))),
      waveform: best.waveform.map((value) => value / peak),
    },
  ];
}

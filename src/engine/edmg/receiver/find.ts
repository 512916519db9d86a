import { indices, steps, sum } from '../../core/collections';
import { floats } from '../../core/scratch';
import { addPower, complexBuffer, copyOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { sumShifted } from '../../dsp/correlate';
import { withScratch } from '../../dsp/kernel';
import { finePeak, indexOfMax, median } from '../../dsp/statistics';
import type { GolayBlock } from '../blocks';
import type { GolayCode } from '../golay';
import { correlate } from '../golay-filter';
import { TC_NS } from '../units';

/** Two devices may each be 20 ppm off, at up to 73 GHz. */
const MAX_OFFSET_GHZ = 0.0032;

const CANDIDATES = 24;

/** The share of the blocks' energy that must add up in phase. Another station's Sync subfield stays below it. */
const LEAST_COHERENCE = 0.8;

/** Of the coherent sum. Noise alone passes it about once in 10^10 tries. */
const LEAST_SNR = 23;

export interface Found {
  /** Where the first block starts, on the strongest path. */
  start: number;
  /** The frequency offset, in radians a sample. */
  turn: number;
  coherence: number;
  isLocked: boolean;
}

/** Undoes the π/2 rotation, and a frequency offset of `turn` radians a sample. */
export const derotated = (samples: ComplexBuffer, turn: number) =>
  rotate(copyOf(samples), 0, -Math.PI / 2 - turn);

/** Those of `a`, then those of `b`. */
function magnitudesOf({ a, b }: Record<'a' | 'b', ComplexBuffer>): Float32Array {
  const values = floats(2 * a.re.length);
  addPower(values.subarray(0, a.re.length), a);
  addPower(values.subarray(a.re.length), b);
  for (let n = 0; n < values.length; n++) values[n] = Math.sqrt(values[n]);
  return values;
}

/** The lags at which the blocks hold the most energy, whatever their signs and the frequency offset. */
function candidatesIn(magnitudes: Float32Array, blocks: GolayBlock[], length: number) {
  const lags = magnitudes.length / 2;
  const score = floats(Math.max(0, lags - (blocks.length - 1) * length));
  const starts = blocks.map(({ sequence }, n) => (sequence === 'a' ? 0 : lags) + n * length);
  sumShifted(
    score,
    magnitudes,
    starts,
    blocks.map(() => 1),
  );
  const least = 0.7 * score[indexOfMax(score)];
  const peaks: number[] = [];
  for (let lag = 0; lag < score.length; lag++)
    if (score[lag] > least && !(score[lag - 1] > score[lag] || score[lag + 1] > score[lag])) peaks.push(lag);
  return peaks.sort((a, b) => score[b] - score[a]).slice(0, CANDIDATES);
}

/** The turn from value to value that adds them up best, and the power of that sum. */
function bestTurn({ re, im }: ComplexBuffer, most: number) {
  const step = Math.PI / 4 / re.length;
  const turns = steps(-Math.ceil(most / step), 1, Math.ceil(most / step)).map((n) => n * step);
  const powers = new Float32Array(turns).map((_, at) => {
    const c = Math.cos(turns[at]);
    const s = Math.sin(turns[at]);
    let x = 0;
    let y = 0;
    for (let n = 0; n < re.length; n++) {
      const next = x * c - y * s + re[n];
      y = x * s + y * c + im[n];
      x = next;
    }
    return x * x + y * y;
  });
  const best = indexOfMax(powers);
  return { turn: turns[0] + step * finePeak(powers, best), power: powers[best] };
}

function bestRun(samples: ComplexBuffer, code: GolayCode, blocks: GolayBlock[], bonding: number): Found {
  const outputs = correlate(derotated(samples, 0), code);
  const magnitudes = magnitudesOf(outputs);
  // Most lags hold no peak, so the median is that of the noise and the sidelobes.
  const sampled = steps(magnitudes.length / 2, 31, magnitudes.length - 1).map((lag) => magnitudes[lag]);
  const noise = median(new Float32Array(sampled)) ** 2 / Math.LN2;
  const mostTurn = (2 * Math.PI * MAX_OFFSET_GHZ * TC_NS * code.length) / bonding;
  const tried = candidatesIn(magnitudes, blocks, code.length).map((start) => {
    const values = complexBuffer(blocks.length);
    blocks.forEach(({ sign, sequence }, n) => {
      values.re[n] = sign * outputs[sequence].re[start + n * code.length];
      values.im[n] = sign * outputs[sequence].im[start + n * code.length];
    });
    const { turn, power } = bestTurn(values, mostTurn);
    const energy = sum(indices(blocks.length).map((n) => values.re[n] ** 2 + values.im[n] ** 2));
    const inPhase = power / blocks.length;
    // Noise is not in phase either, but it is no sign of another subfield.
    const coherence = inPhase / Math.max(inPhase, energy - blocks.length * noise);
    const isLocked = coherence > LEAST_COHERENCE && inPhase > LEAST_SNR * noise;
    return { start, turn: turn / code.length, coherence, isLocked, power };
  });
  const [best] = tried.sort((a, b) => Number(b.isLocked) - Number(a.isLocked) || b.power - a.power);
  return best ?? { start: 0, turn: 0, coherence: 0, isLocked: false };
}

/** Looks for a run of Golay blocks at any delay and frequency offset. `bonding` gives the sample rate. */
export const findBlocks: typeof bestRun = (...given) => withScratch(() => bestRun(...given));

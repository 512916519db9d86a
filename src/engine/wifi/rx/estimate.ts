import { complexBuffer, copyOf, partOf, type ComplexBuffer } from '../../dsp/complex';
import { fft } from '../../dsp/fft';
import { matchedBuffer, type Matched } from '../spec/ofdm/qam';

/** Some tones of an FFT, on the scale that they were sent at. */
export function binsOf({ re, im }: ComplexBuffer, tones: number[]): ComplexBuffer {
  const size = re.length;
  const values = complexBuffer(tones.length);
  for (let k = 0; k < tones.length; k++) {
    values.re[k] = re[tones[k] & (size - 1)] / size;
    values.im[k] = im[tones[k] & (size - 1)] / size;
  }
  return values;
}

/** Those of the symbol whose FFT window starts at a sample. */
export const tonesAt = (samples: ComplexBuffer, start: number, size: number, tones: number[]) =>
  binsOf(fft(partOf(samples, start, start + size), size), tones);

/** Turns each value by `phase + slope * tone`, in place. */
export function turnTones(
  values: ComplexBuffer,
  tones: number[],
  phase: number,
  slope: number,
): ComplexBuffer {
  const { re, im } = values;
  for (let k = 0; k < tones.length; k++) {
    const c = Math.cos(phase + slope * tones[k]);
    const s = Math.sin(phase + slope * tones[k]);
    const turned = re[k] * c - im[k] * s;
    im[k] = re[k] * s + im[k] * c;
    re[k] = turned;
  }
  return values;
}

/** The values at some positions. */
export const picked = <T extends ComplexBuffer>(values: T, positions: number[]) =>
  Object.fromEntries(
    Object.entries(values).map(([part, all]: [string, Float32Array]) => [
      part,
      Float32Array.from(positions, (at) => all[at]),
    ]),
  ) as unknown as T;

export function match(received: ComplexBuffer, channel: ComplexBuffer, noise: number): Matched {
  const matched = matchedBuffer(received.re.length);
  for (let k = 0; k < received.re.length; k++) {
    matched.re[k] = (received.re[k] * channel.re[k] + received.im[k] * channel.im[k]) / noise;
    matched.im[k] = (received.im[k] * channel.re[k] - received.re[k] * channel.im[k]) / noise;
    matched.weights[k] = (channel.re[k] ** 2 + channel.im[k] ** 2) / noise;
  }
  return matched;
}

/** The turn from tone to tone that the channel's mean delay gives, from the closest neighbours. */
function meanSlope(tones: number[], { re, im }: ComplexBuffer, gap: number): number {
  let [sumRe, sumIm] = [0, 0];
  for (let k = 1; k < tones.length; k++) {
    if (tones[k] - tones[k - 1] !== gap) continue;
    sumRe += re[k] * re[k - 1] + im[k] * im[k - 1];
    sumIm += im[k] * re[k - 1] - re[k] * im[k - 1];
  }
  return Math.atan2(sumIm, sumRe) / gap;
}

/** A triangular average of the tones less than `reach` away, and the sum of the weights that tones give themselves. */
function averaged(tones: number[], values: ComplexBuffer, targets: number[], reach: number) {
  const result = complexBuffer(targets.length);
  let ownWeights = 0;
  for (let t = 0, first = 0; t < targets.length; t++) {
    while (tones[first] <= targets[t] - reach) first++;
    let [re, im, weights] = [0, 0, 0];
    for (let k = first; k < tones.length && tones[k] < targets[t] + reach; k++) {
      const weight = reach - Math.abs(tones[k] - targets[t]);
      re += weight * values.re[k];
      im += weight * values.im[k];
      weights += weight;
    }
    result.re[t] = re / weights;
    result.im[t] = im / weights;
    ownWeights += reach / weights;
  }
  return { result, ownWeights };
}

/**
 * The channel at `targets`, from estimates at `tones` that each have an error of `variance`. Both lists ascend.
 * It averages over as many neighbours as Stein's estimate of the error finds best: many in a flat channel, none where it is rough.
 */
export function smoothChannel(
  tones: number[],
  estimates: ComplexBuffer,
  variance: number,
  targets = tones,
): ComplexBuffer {
  const gap = tones.reduce((least, tone, k) => (k ? Math.min(least, tone - tones[k - 1]) : least), Infinity);
  const slope = meanSlope(tones, estimates, gap);
  const level = turnTones(copyOf(estimates), tones, 0, -slope);
  const riskOf = (reach: number) => {
    const { result, ownWeights } = averaged(tones, level, tones, reach);
    let risk = 2 * variance * ownWeights;
    for (let k = 0; k < tones.length; k++)
      risk += (result.re[k] - level.re[k]) ** 2 + (result.im[k] - level.im[k]) ** 2;
    return risk;
  };
  const reaches = [1, 2, 3, 6, 12, 24].map((neighbours) => gap * neighbours);
  const risks = reaches.map(riskOf);
  const best = reaches[Math.max(0, risks.indexOf(Math.min(...risks)))];
  return turnTones(averaged(tones, level, targets, best).result, targets, 0, slope);
}

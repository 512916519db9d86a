import { clamp } from '../../core/collections';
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
  const [stepRe, stepIm] = [Math.cos(slope), Math.sin(slope)];
  let c = 0;
  let s = 0;
  for (let k = 0; k < tones.length; k++) {
    // Most tones follow the one before, and then need no sine.
    const follows = k > 0 && tones[k] === tones[k - 1] + 1;
    const next = follows ? c * stepRe - s * stepIm : Math.cos(phase + slope * tones[k]);
    s = follows ? c * stepIm + s * stepRe : Math.sin(phase + slope * tones[k]);
    c = next;
    const turned = re[k] * c - im[k] * s;
    im[k] = re[k] * s + im[k] * c;
    re[k] = turned;
  }
  return values;
}

/** The values at some positions. */
export function picked<T extends ComplexBuffer>(values: T, positions: number[]): T {
  const parts = Object.entries(values).map(([part, all]: [string, Float32Array]) => {
    const some = new Float32Array(positions.length);
    for (let n = 0; n < some.length; n++) some[n] = all[positions[n]];
    return [part, some];
  });
  return Object.fromEntries(parts) as T;
}

export function match(received: ComplexBuffer, channel: ComplexBuffer, noise: number): Matched {
  const matched = matchedBuffer(received.re.length);
  for (let k = 0; k < received.re.length; k++) {
    matched.re[k] = (received.re[k] * channel.re[k] + received.im[k] * channel.im[k]) / noise;
    matched.im[k] = (received.im[k] * channel.re[k] - received.re[k] * channel.im[k]) / noise;
    matched.weights[k] = (channel.re[k] ** 2 + channel.im[k] ** 2) / noise;
  }
  return matched;
}

const leastGap = (tones: number[]) =>
  tones.reduce((least, tone, k) => (k ? Math.min(least, tone - tones[k - 1]) : least), Infinity);

/** The turn from tone to tone that the channel's mean delay gives, from the closest neighbours. */
export function meanSlope(tones: number[], { re, im }: ComplexBuffer): number {
  const gap = leastGap(tones);
  let [sumRe, sumIm] = [0, 0];
  for (let k = 1; k < tones.length; k++) {
    if (tones[k] - tones[k - 1] !== gap) continue;
    sumRe += re[k] * re[k - 1] + im[k] * im[k - 1];
    sumIm += im[k] * re[k - 1] - re[k] * im[k - 1];
  }
  return Math.atan2(sumIm, sumRe) / gap;
}

/**
 * At each tone, the line that fits the tones less than `reach` away, with triangular weights: unlike a mean, it follows
 * the channel to the edge of the band. `ownWeights` is the sum of the weights that tones give themselves.
 */
function averaged(tones: number[], values: ComplexBuffer, reach: number) {
  const result = complexBuffer(tones.length);
  let ownWeights = 0;
  for (let t = 0, first = 0; t < tones.length; t++) {
    while (tones[first] <= tones[t] - reach) first++;
    let [weights, moment, spread] = [0, 0, 0];
    let [re, im, tiltRe, tiltIm] = [0, 0, 0, 0];
    for (let k = first; k < tones.length && tones[k] < tones[t] + reach; k++) {
      const distance = tones[k] - tones[t];
      const weight = reach - Math.abs(distance);
      weights += weight;
      moment += weight * distance;
      spread += weight * distance * distance;
      re += weight * values.re[k];
      im += weight * values.im[k];
      tiltRe += weight * distance * values.re[k];
      tiltIm += weight * distance * values.im[k];
    }
    const lean = spread && moment / spread;
    const scale = 1 / (weights - lean * moment);
    result.re[t] = scale * (re - lean * tiltRe);
    result.im[t] = scale * (im - lean * tiltIm);
    ownWeights += scale * reach;
  }
  return { result, ownWeights };
}

/**
 * The channel, from estimates at ascending tones that each have an error of `variance`. It averages over as many
 * neighbours as Stein's estimate of the error finds best: many in a flat channel, none where it is rough.
 */
export function smoothChannel(tones: number[], estimates: ComplexBuffer, variance: number): ComplexBuffer {
  const [gap, slope] = [leastGap(tones), meanSlope(tones, estimates)];
  const level = turnTones(copyOf(estimates), tones, 0, -slope);
  let best = { result: level, risk: Infinity };
  for (const neighbours of [1, 2, 3, 6, 12, 24]) {
    const { result, ownWeights } = averaged(tones, level, gap * neighbours);
    let risk = 2 * variance * ownWeights;
    for (let k = 0; k < tones.length; k++)
      risk += (result.re[k] - level.re[k]) ** 2 + (result.im[k] - level.im[k]) ** 2;
    if (risk < best.risk) best = { result, risk };
    else if (risk > 2 * best.risk) break;
  }
  return turnTones(best.result, tones, 0, slope);
}

/** The channel at `targets`, from that at `tones`: cubic between evenly spaced tones, else along a line. Both lists ascend. */
export function interpolateChannel(tones: number[], known: ComplexBuffer, targets: number[]): ComplexBuffer {
  const [gap, slope] = [leastGap(tones), meanSlope(tones, known)];
  const { re, im } = turnTones(copyOf(known), tones, 0, -slope);
  const result = complexBuffer(targets.length);
  for (let t = 0, above = 0; t < targets.length; t++) {
    const tone = targets[t];
    while (above < tones.length - 1 && tones[above] < tone) above++;
    const isInside = tones[above + 1] - tones[above - 2] <= 4 * gap;
    // Beside a hole in the band, the line is that of the nearer side.
    const isHole = tones[above] - tones[above - 1] > 8 * gap;
    const upper = clamp(
      isHole ? above + (2 * tone < tones[above] + tones[above - 1] ? -1 : 1) : above,
      1,
      tones.length - 1,
    );
    const [first, last] =
      tones[above] === tone ? [above, above] : isInside ? [above - 2, above + 1] : [upper - 1, upper];
    for (let node = first; node <= last; node++) {
      let weight = 1;
      for (let other = first; other <= last; other++)
        if (other !== node) weight *= (tone - tones[other]) / (tones[node] - tones[other]);
      result.re[t] += weight * re[node];
      result.im[t] += weight * im[node];
    }
  }
  return turnTones(result, targets, 0, slope);
}

import { clamp } from '../../core/collections';
import { floats } from '../../core/scratch';
import { complexBuffer, copyOf, partOf, type ComplexBuffer } from '../../dsp/complex';
import { fft } from '../../dsp/fft';
import { fitLines } from '../../dsp/line-fit';
import { turnTones } from '../../dsp/tones';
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

function pickedOf(all: Float32Array, positions: number[], offset: number): Float32Array {
  const some = floats(positions.length);
  for (let n = 0; n < some.length; n++) some[n] = all[positions[n] + offset];
  return some;
}

/** The values at some positions, each moved on by `offset`. */
export function picked(values: Matched, positions: number[], offset?: number): Matched;
export function picked(values: ComplexBuffer, positions: number[], offset?: number): ComplexBuffer;
export function picked(values: ComplexBuffer & Partial<Matched>, positions: number[], offset = 0) {
  const re = pickedOf(values.re, positions, offset);
  const im = pickedOf(values.im, positions, offset);
  return values.weights ? { re, im, weights: pickedOf(values.weights, positions, offset) } : { re, im };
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

function leastGap(tones: number[]): number {
  let least = Infinity;
  for (let k = 1; k < tones.length; k++) if (tones[k] - tones[k - 1] < least) least = tones[k] - tones[k - 1];
  return least;
}

/** The turn from tone to tone that the channel's mean delay gives, from the closest neighbours. */
export function meanSlope(tones: number[], { re, im }: ComplexBuffer, gap = leastGap(tones)): number {
  let sumRe = 0;
  let sumIm = 0;
  for (let k = 1; k < tones.length; k++) {
    if (tones[k] - tones[k - 1] !== gap) continue;
    sumRe += re[k] * re[k - 1] + im[k] * im[k - 1];
    sumIm += im[k] * re[k - 1] - re[k] * im[k - 1];
  }
  return Math.atan2(sumIm, sumRe) / gap;
}

/**
 * The channel, from estimates at ascending tones that each have an error of `variance`. It averages over as many
 * neighbours as Stein's estimate of the error finds best: many in a flat channel, none where it is rough.
 */
export function smoothChannel(tones: number[], estimates: ComplexBuffer, variance: number): ComplexBuffer {
  const gap = leastGap(tones);
  const slope = meanSlope(tones, estimates, gap);
  const level = turnTones(copyOf(estimates), tones, 0, -slope);
  let best = { result: level, risk: 2 * variance * tones.length };
  for (const neighbours of [2, 3, 6, 12, 24]) {
    const { result, ownWeights, misfit } = fitLines(tones, gap, level, neighbours);
    const risk = 2 * variance * ownWeights + misfit;
    if (risk < best.risk) best = { result, risk };
    else if (risk > 2 * best.risk) break;
  }
  return turnTones(best.result, tones, 0, slope);
}

/** The channel at `targets`, from that at `tones`: cubic between evenly spaced tones, else along a line. Both lists ascend. */
export function interpolateChannel(tones: number[], known: ComplexBuffer, targets: number[]): ComplexBuffer {
  const gap = leastGap(tones);
  const slope = meanSlope(tones, known, gap);
  const { re, im } = turnTones(copyOf(known), tones, 0, -slope);
  const result = complexBuffer(targets.length);
  for (let t = 0, above = 0; t < targets.length; t++) {
    const tone = targets[t];
    while (above < tones.length - 1 && tones[above] < tone) above++;
    if (tones[above] === tone) {
      result.re[t] = re[above];
      result.im[t] = im[above];
      continue;
    }
    const isInside = tones[above + 1] - tones[above - 2] <= 4 * gap;
    // Beside a hole in the band, the line is that of the nearer side.
    const isHole = tones[above] - tones[above - 1] > 8 * gap;
    const upper = clamp(
      isHole ? above + (2 * tone < tones[above] + tones[above - 1] ? -1 : 1) : above,
      1,
      tones.length - 1,
    );
    const first = isInside ? above - 2 : upper - 1;
    const last = isInside ? above + 1 : upper;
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

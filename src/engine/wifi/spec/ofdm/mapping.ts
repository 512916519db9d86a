import type { Bits } from '../../../bits/bits';
import { floats } from '../../../core/scratch';
import { complexBuffer, type ComplexBuffer } from '../../../dsp/complex';
import { demapQam, mapQam, matchedBuffer, type Matched } from './qam';

/** How one symbol carries a run of coded bits. Transmitter, receiver and views all go by it. */
export interface Mapping {
  firstCoded: number;
  /** Where each of its coded bits stands after the interleaver. */
  destinations: number[];
  bitsPerTone: number;
  /** The data tones. With DCM there are two for each point, half the list apart. */
  tones: number[];
  /** By data tone. */
  signs?: number[];
  /** QBPSK: turned by 90°. */
  isQuadrature?: boolean;
}

export const pointCount = ({ destinations, bitsPerTone }: Mapping) => destinations.length / bitsPerTone;

export function interleaved({ firstCoded, destinations }: Mapping, coded: Bits): Bits {
  const bits = new Uint8Array(destinations.length);
  destinations.forEach((to, k) => (bits[to] = coded[firstCoded + k]));
  return bits;
}

/** The value of each data tone. */
export function mapSymbol(mapping: Mapping, coded: Bits): ComplexBuffer {
  const { tones, signs, isQuadrature, bitsPerTone } = mapping;
  const { re, im } = mapQam(interleaved(mapping, coded), bitsPerTone);
  const values = complexBuffer(tones.length);
  for (let k = 0; k < tones.length; k++) {
    const [sign, point] = [signs?.[k] ?? 1, k % re.length];
    values.re[k] = sign * (isQuadrature ? -im[point] : re[point]);
    values.im[k] = sign * (isQuadrature ? re[point] : im[point]);
  }
  return values;
}

/** Adds what the data tones say about each coded bit to `soft`. */
export function demapSymbol(mapping: Mapping, received: Matched, soft: Float32Array): void {
  const { firstCoded, destinations, signs, isQuadrature, bitsPerTone } = mapping;
  const points = matchedBuffer(pointCount(mapping));
  const { re, im, weights } = received;
  for (let k = 0, point = 0; k < re.length; k++, point++) {
    const sign = signs ? signs[k] : 1;
    if (point === points.re.length) point = 0;
    points.re[point] += sign * (isQuadrature ? im[k] : re[k]);
    points.im[point] += sign * (isQuadrature ? -re[k] : im[k]);
    points.weights[point] += weights[k];
  }
  const values = demapQam(points, bitsPerTone);
  for (let k = 0; k < destinations.length; k++) soft[firstCoded + k] += values[destinations[k]];
}

export const codedLength = (mappings: Mapping[]) =>
  Math.max(0, ...mappings.map(({ firstCoded, destinations }) => firstCoded + destinations.length));

/** The soft value of every coded bit of a field. */
export function demapField(mappings: Mapping[], symbols: Matched[]): Float32Array {
  const soft = floats(codedLength(mappings));
  mappings.forEach((mapping, n) => demapSymbol(mapping, symbols[n], soft));
  return soft;
}

import type { Bits } from '../../../bits/bits';
import { complexBuffer, type ComplexBuffer } from '../../../dsp/complex';
import { kernelFor } from '../../../dsp/kernel';
import { demapQam, halfDistance, levelsOf, mapQam, matchedBuffer, type Matched } from '../ofdm/qam';
import type { SymbolLayout } from './layout';

// Between the coded bits of a symbol and the data tones of one of its streams.

export function mapTones(
  { streams, points, signs }: SymbolLayout,
  stream: number,
  coded: Bits,
): ComplexBuffer {
  const { bitsPerTone, sources, inverted } = streams[stream];
  const tones = complexBuffer(points.length);
  const simd = kernelFor(points.length);
  if (simd) {
    simd.wasm.mapTones(
      simd.input(coded),
      simd.input(sources),
      inverted && simd.input(inverted),
      bitsPerTone,
      simd.table(levelsOf(bitsPerTone)),
      simd.input(points),
      simd.input(signs),
      points.length,
      simd.output(tones.re),
      simd.output(tones.im),
    );
    simd.done();
    return tones;
  }
  const own = new Uint8Array(sources.length);
  for (let n = 0; n < own.length; n++) own[n] = coded[sources[n]] ^ (inverted?.[n] ?? 0);
  const { re, im } = mapQam(own, bitsPerTone);
  for (let k = 0; k < points.length; k++) {
    tones.re[k] = signs[k] * re[points[k]];
    tones.im[k] = signs[k] * im[points[k]];
  }
  return tones;
}

/** Adds what the tones say of each coded bit to `soft`. */
export function demapTones(
  { streams, points, signs }: SymbolLayout,
  stream: number,
  { re, im, weights }: Matched,
  soft: Float32Array,
): void {
  const { bitsPerTone, sources, inverted } = streams[stream];
  const count = sources.length / bitsPerTone;
  const simd = kernelFor(points.length);
  if (simd) {
    simd.wasm.demapTones(
      simd.input(re),
      simd.input(im),
      simd.input(weights),
      simd.input(points),
      simd.input(signs),
      points.length,
      simd.input(sources),
      inverted && simd.input(inverted),
      count,
      bitsPerTone,
      halfDistance(bitsPerTone),
      simd.inOut(soft),
      simd.work(4 * (count + 3)),
    );
    return simd.done();
  }
  const matched = matchedBuffer(count);
  for (let k = 0; k < points.length; k++) {
    matched.re[points[k]] += signs[k] * re[k];
    matched.im[points[k]] += signs[k] * im[k];
    matched.weights[points[k]] += signs[k] * signs[k] * weights[k];
  }
  const values = demapQam(matched, bitsPerTone);
  for (let n = 0; n < values.length; n++) soft[sources[n]] += inverted?.[n] ? -values[n] : values[n];
}

import { complexBuffer, type ComplexBuffer } from './complex';
import { kernelFor } from './kernel';

/**
 * At each tone, the line that fits the tones less than so many `neighbours` away, with triangular weights: unlike a mean,
 * it follows the values to the edge of the band. The tones ascend by at least `gap`. `ownWeights` is the sum of the weights
 * that tones give themselves, and `misfit` the energy by which the result differs from the values.
 */
export function fitLines(tones: number[], gap: number, values: ComplexBuffer, neighbours: number) {
  const reach = gap * neighbours;
  const result = complexBuffer(tones.length);
  const simd = kernelFor(tones.length, 5 * tones.length);
  if (simd) {
    simd.wasm.fitLines(
      simd.asWords(tones),
      simd.input(values.re),
      simd.input(values.im),
      tones.length,
      neighbours,
      reach,
      simd.output(result.re),
      simd.output(result.im),
      simd.resultsAt,
    );
    simd.done();
    return { result, ownWeights: simd.results[0], misfit: simd.results[1] };
  }
  let [ownWeights, misfit] = [0, 0];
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
    misfit += (result.re[t] - values.re[t]) ** 2 + (result.im[t] - values.im[t]) ** 2;
  }
  return { result, ownWeights, misfit };
}

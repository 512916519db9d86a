import FFT from 'fft.js';
import { addPower, complexBuffer, partOf, type ComplexBuffer } from './complex';
import { kernelFor, withScratch } from './kernel';

/** By size. A map of numbers is much quicker than `memoize`, which matters for short transforms. */
function bySize<T>(make: (size: number) => T): (size: number) => T {
  const known = new Map<number, T>();
  return (size) => known.get(size) ?? (known.set(size, make(size)).get(size) as T);
}

const planFor = bySize((size) => ({
  plan: new FFT(size),
  input: new Float64Array(2 * size),
  output: new Float64Array(2 * size),
}));

/** As kernels/dsp/fft.ts takes them. */
const twiddlesFor = bySize((size) => {
  if (size & (size - 1)) throw new RangeError(`The size of an FFT must be a power of two, not ${size}.`);
  const quarter = size / 4;
  const twiddles = new Float32Array(6 * quarter);
  for (let power = 1, first = 0; power <= 3; power++, first += 2 * quarter) {
    for (let p = 0; p < quarter; p++) {
      twiddles[first + p] = Math.cos((2 * Math.PI * power * p) / size);
      twiddles[first + quarter + p] = -Math.sin((2 * Math.PI * power * p) / size);
    }
  }
  return twiddles;
});

function transformInTypeScript({ re, im }: ComplexBuffer, result: ComplexBuffer, isInverse: boolean): void {
  const size = result.re.length;
  const { plan, input, output } = planFor(size);
  input.fill(0);
  for (let k = 0; k < re.length; k++) {
    input[2 * k] = re[k];
    input[2 * k + 1] = im[k];
  }
  plan[isInverse ? 'inverseTransform' : 'transform'](output, input);
  for (let n = 0; n < size; n++) {
    result.re[n] = output[2 * n];
    result.im[n] = output[2 * n + 1];
  }
}

function transform(whole: ComplexBuffer, result: ComplexBuffer, isInverse: boolean): ComplexBuffer {
  const size = result.re.length;
  const given = whole.re.length > size ? partOf(whole, 0, size) : whole;
  const simd = kernelFor(size, 11 * size);
  if (!simd) {
    transformInTypeScript(given, result, isInverse);
    return result;
  }
  const twiddles = simd.table(twiddlesFor(size));
  const re = simd.input(given.re);
  const im = simd.input(given.im);
  const toRe = simd.output(result.re);
  const toIm = simd.output(result.im);
  const work = simd.work(5 * size);
  if (isInverse) simd.wasm.fft(im, re, given.re.length, toIm, toRe, size, 1 / size, twiddles, work);
  else simd.wasm.fft(re, im, given.re.length, toRe, toIm, size, 1, twiddles, work);
  simd.done();
  return result;
}

/** Fills up with zeros to `size`, which must be a power of two. */
export const fft = (samples: ComplexBuffer, size = samples.re.length) =>
  transform(samples, complexBuffer(size), false);

/** Scaled by 1/N. The length must be a power of two. */
export const inverseFft = (spectrum: ComplexBuffer) =>
  transform(spectrum, complexBuffer(spectrum.re.length), true);

// These two are for loops: fresh memory costs more than the transform.
export const fftInto = (spectrum: ComplexBuffer, samples: ComplexBuffer) =>
  transform(samples, spectrum, false);
export const inverseFftInPlace = (spectrum: ComplexBuffer) => transform(spectrum, spectrum, true);

/** Adds the power in each bin to `sum`, whose length is the size of the FFT. */
export function addPowerSpectrum(sum: Float32Array, samples: ComplexBuffer): void {
  withScratch(() => void addPower(sum, fft(samples, sum.length)));
}

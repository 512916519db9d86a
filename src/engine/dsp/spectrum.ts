import { memoize } from '../core/collections';
import { floats } from '../core/scratch';
import { addPower, complexBuffer, partOf, type ComplexBuffer } from './complex';
import { dbOfPower } from './decibel';
import { fftInto } from './fft';
import { withScratch } from './kernel';
import { hann } from './statistics';
import { addWindowed } from './window';

const FLOOR = 1e-9;

const hannOf = memoize((size: number) => Float32Array.from({ length: size }, (_, n) => hann(n, size)));

/** Welch's estimate from the lowest frequency up, in dB of the power in one bin. `size` must be a power of two. */
export function spectrumDb(samples: ComplexBuffer, size: number): Float32Array {
  const { length } = samples.re;
  const levels = new Float32Array(size);
  withScratch(() => {
    const window = floats(size);
    window.set(hannOf(size));
    const [piece, power] = [complexBuffer(size), floats(size)];
    let pieces = 0;
    for (let start = 0; !pieces || start + size <= length; start += size / 2, pieces++) {
      piece.re.fill(0);
      piece.im.fill(0);
      addWindowed(
        piece,
        0,
        partOf(samples, start, start + size),
        0,
        length < size ? window.subarray(0, length) : window,
      );
      addPower(power, fftInto(piece, piece));
    }
    const floor = FLOOR * power.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
    // A Hann window keeps 3/8 of the power.
    for (let k = 0; k < size; k++)
      levels[k] = dbOfPower(Math.max(power[(k + size / 2) % size], floor) / (pieces * size * size * (3 / 8)));
  });
  return levels;
}

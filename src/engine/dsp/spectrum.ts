import { complexBuffer, type ComplexBuffer } from './complex';
import { dbOfPower } from './decibel';
import { addPowerSpectrum } from './fft';
import { hann } from './statistics';

const FLOOR = 1e-9;

/** Welch's estimate from the lowest frequency up, in dB of the power in one bin. `size` must be a power of two. */
export function spectrumDb({ re, im }: ComplexBuffer, size: number): Float32Array {
  const window = Float32Array.from({ length: size }, (_, n) => hann(n, size));
  const piece = complexBuffer(size);
  const power = new Float32Array(size);
  let pieces = 0;
  for (let start = 0; !pieces || start + size <= re.length; start += size / 2, pieces++) {
    for (let n = 0; n < size; n++) {
      piece.re[n] = window[n] * (re[start + n] || 0);
      piece.im[n] = window[n] * (im[start + n] || 0);
    }
    addPowerSpectrum(power, piece);
  }
  const peak = power.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE);
  // A Hann window keeps 3/8 of the power.
  return power.map((_, k) =>
    dbOfPower(Math.max(power[(k + size / 2) % size], FLOOR * peak) / (pieces * size * size * (3 / 8))),
  );
}

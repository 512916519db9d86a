import { memoize, mod } from '../../../core/collections';
import { complexBuffer, powerOf } from '../../../dsp/complex';
import { dbOfPower } from '../../../dsp/decibel';
import { inverseFft } from '../../../dsp/fft';
import { indexOfMax, total } from '../../../dsp/statistics';
import { DRU_LTF } from './ltf-sequences';
import { drus } from './plan';
import type { Dbw } from './tables';

/** Subcarriers in the 1 MHz that a power density limit is measured over. */
export const TONES_PER_MHZ = 13;

const OVERSAMPLING = 4;
const FFT_SIZES: Record<Dbw, number> = { 20: 256, 40: 512, 60: 1024, 80: 1024 };

/** The most of these ascending tones that lie in any 1 MHz. */
export function densestMhz(tones: readonly number[]): number {
  let most = 0;
  for (let first = 0, last = 0; last < tones.length; last++) {
    while (tones[last] - tones[first] >= TONES_PER_MHZ) first++;
    most = Math.max(most, last - first + 1);
  }
  return most;
}

/** A DRU's LTF values, tone by tone, and the PAPR of that symbol. A constant shift changes neither. */
export const druLtf = memoize((dbw: Dbw, size: number, index: number) => {
  const { tones } = drus(dbw, size)[index - 1];
  const { firstTone, values } = DRU_LTF[dbw];
  const ltf = tones.map((tone) => values[tone - firstTone]);
  const spectrum = complexBuffer(OVERSAMPLING * FFT_SIZES[dbw]);
  tones.forEach((tone, n) => (spectrum.re[mod(tone, spectrum.re.length)] = ltf[n]));
  const power = powerOf(inverseFft(spectrum));
  return { ltf, paprDb: dbOfPower((power[indexOfMax(power)] * power.length) / total(power)) };
});

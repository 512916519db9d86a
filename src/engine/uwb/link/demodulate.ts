import type { Chips } from '../../core/chips';
import { indices, mod } from '../../core/collections';
import { complexBuffer, powerOf, type ComplexBuffer } from '../../dsp/complex';
import { fft, inverseFft } from '../../dsp/fft';
import type { Chain } from '../cir/detect';
import { dataScrambler } from '../packet/modulate';
import { burstChips, type BurstShape } from '../packet/rates';
import { OSR } from '../units';

/** The part of the CIR that the equaliser undoes. Later echoes count as noise. */
export const EQUALISED_TAPS = 192;
const FFT_SIZE = 512;

/** Weights under this share of the strongest one's power are not worth their time. */
const NEGLIGIBLE = 4e-4;

/** The time constant of the phase tracking, in chips. */
const TRACKING_CHIPS = 3000;

interface Weight {
  antenna: number;
  lag: number;
  re: number;
  im: number;
}

/** The linear MMSE filter from all antennas' samples to one chip. `noisePower` is that of one sample, on the CIRs' scale. */
export function equaliser(chains: Chain[], noisePower: number): Weight[] {
  const spectra = chains.map(({ cir, power, noisePower: floor }) => {
    const kept = complexBuffer(EQUALISED_TAPS);
    for (const tap of indices(EQUALISED_TAPS).filter((n) => power[n] > 6 * floor))
      [kept.re[tap], kept.im[tap]] = [cir.re[tap], cir.im[tap]];
    return fft(kept, FFT_SIZE);
  });
  // Chips come at half the sample rate, so each frequency shares its chip with the one half a band away.
  const CHIPS_PER_PULSE = 2;
  const folded = new Float32Array(FFT_SIZE).fill(OSR * CHIPS_PER_PULSE * noisePower);
  for (const power of spectra.map(powerOf))
    power.forEach((value, k) => (folded[k] += value + power[(k + FFT_SIZE / 2) % FFT_SIZE]));

  const filters = spectra.map(({ re, im }) =>
    inverseFft({ re: re.map((v, k) => v / folded[k]), im: im.map((v, k) => v / folded[k]) }),
  );
  const powers = filters.map(powerOf);
  const least = NEGLIGIBLE * Math.max(...powers.map((power) => Math.max(...power)));
  const earliest = (EQUALISED_TAPS - FFT_SIZE) / 2;
  return filters.flatMap(({ re, im }, antenna) =>
    indices(FFT_SIZE)
      .filter((n) => powers[antenna][n] > least)
      .map((n) => ({
        antenna,
        lag: mod(n - earliest, FFT_SIZE) + earliest,
        re: OSR * re[n],
        im: OSR * im[n],
      })),
  );
}

/** The equalised sum of a burst whose pulses have these signs, and lie `spacing` samples apart from `start` on. */
function despread(
  streams: ComplexBuffer[],
  weights: Weight[],
  signs: Int8Array,
  start: number,
  spacing: number,
) {
  let totalRe = 0;
  let totalIm = 0;
  for (const weight of weights) {
    const { re, im } = streams[weight.antenna];
    const first = (start + weight.lag) | 0;
    const end = Math.min(re.length, first + signs.length * spacing) | 0;
    let sumRe = 0;
    let sumIm = 0;
    for (let pulse = 0, n = first; n < end; pulse++, n += spacing) {
      sumRe += signs[pulse] * re[n];
      sumIm += signs[pulse] * im[n];
    }
    totalRe += sumRe * weight.re + sumIm * weight.im;
    totalIm += sumIm * weight.re - sumRe * weight.im;
  }
  return [totalRe, totalIm];
}

/** Gives the soft values of the PHR and then of the payload, which start at sample `start`. */
export function dataDemodulator(
  streams: ComplexBuffer[],
  weights: Weight[],
  code: Chips,
  burst: BurstShape,
  start: number,
) {
  const scrambler = dataScrambler(code);
  const chipsPerBit = 2 * burstChips(burst);
  let [at, phase, level] = [start, 0, 0];

  return (codedBits: number): Float32Array =>
    new Float32Array(codedBits).map(() => {
      const [re, im] = despread(streams, weights, scrambler(burst.pulses), at, OSR * burst.spacingChips);
      at += OSR * chipsPerBit;
      const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
      const [soft, across] = [re * cos + im * sin, im * cos - re * sin];
      level = level ? 0.95 * level + 0.05 * Math.hypot(re, im) : Math.hypot(re, im);
      if (level) phase += ((chipsPerBit / TRACKING_CHIPS) * Math.sign(soft) * across) / level;
      return soft;
    });
}

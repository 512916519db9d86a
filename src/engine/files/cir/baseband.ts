import { indices } from '../../core/collections';
import { InputError } from '../../core/input-error';
import { complexBuffer, rotate, type ComplexBuffer } from '../../dsp/complex';
import { addPowerSpectrum } from '../../dsp/fft';
import { kaiser } from '../../dsp/kaiser';
import { median, total } from '../../dsp/statistics';

// Frequencies are in cycles a sample, unless their name has a unit.

/** As shares of the way from the carrier to its image: where the filter is 6 dB down, and where it has its 50 dB. */
const [CUTOFF, STOP] = [0.4, 0.5];
const KAISER_BETA = 4.6;

/** Any nearer, and the filter would be longer than a CIR is likely to be. */
const NEAREST_IMAGE = 0.02;

/** Where a frequency shows once it is sampled, from 0 to 0.5. */
export const aliasOf = (frequency: number) => Math.abs(frequency - Math.round(frequency));

const meanOf = (samples: Float32Array) => total(samples) / samples.length;

/** The band that some real CIRs fill, and whether it lies clear of 0 Hz as that of a carrier does. */
export function bandOf(cirs: Float32Array[]) {
  const { length } = cirs[0];
  const size = 2 ** Math.ceil(Math.log2(2 * length));
  const both = new Float32Array(size);
  const piece = complexBuffer(length);
  for (const samples of cirs) {
    const mean = meanOf(samples);
    // Only the ends are tapered, since an echo may lie anywhere.
    const taper = (n: number) => Math.min(1, (Math.min(n, length - 1 - n) + 0.5) / (length / 16));
    samples.forEach((value, n) => (piece.re[n] = (value - mean) * taper(n)));
    addPowerSpectrum(both, piece);
  }
  const floor = 3 * median(both);
  const power = both.subarray(0, size / 2).map((value) => Math.max(0, value - floor));
  const average = (term: (frequency: number) => number) =>
    total(power.map((value, k) => value * term(k / size))) / total(power);
  const centre = average((frequency) => frequency);
  const width = Math.sqrt(average((frequency) => (frequency - centre) ** 2));
  const standsOut = total(power) > total(both) / 4;
  return { centre, width, isBandPass: standsOut && centre > 3 * width && centre * length > 4 };
}

/** How many samples may become one without aliasing, after the filter. */
export const mostDecimation = (carrier: number) =>
  Math.max(1, Math.floor(1 / (2 * CUTOFF * aliasOf(2 * carrier))));

/**
 * Gives a function from real RF samples to every `step`-th sample of their complex envelope. An echo of delay τ comes
 * out with the phase -2π fc τ, if `firstCycles` is the carrier's count at the first sample. A carrier over half the
 * sample rate needs no care: its samples alias as those of the signal do.
 */
export function downConverter(name: string, carrier: number, firstCycles: number, step: number) {
  const image = aliasOf(2 * carrier);
  if (image < NEAREST_IMAGE)
    throw new InputError(
      `At that tap spacing, the carrier of ${name} has ${Number(carrier.toPrecision(3))} cycles a sample. So near a multiple of 0.5, RF samples do not tell I from Q. Check --carrier and --tap-ns.`,
    );
  const reach = Math.ceil(0.75 / ((STOP - CUTOFF) * image));
  const taper = kaiser(KAISER_BETA);
  const lowPass = indices(reach + 1).map(
    (k) =>
      taper(k / reach) * (k ? Math.sin(2 * Math.PI * CUTOFF * image * k) / (Math.PI * k) : CUTOFF * image),
  );
  // The filter is moved to the carrier, so that only the samples that are kept are worked out.
  const [even, odd] = [Math.cos, Math.sin].map((part) =>
    Float64Array.from(lowPass, (weight, k) => weight * part(2 * Math.PI * carrier * k)),
  );
  let padded = new Float64Array(0);
  return (samples: Float32Array): ComplexBuffer => {
    if (padded.length !== samples.length + 2 * reach) padded = new Float64Array(samples.length + 2 * reach);
    const x = padded;
    // A converter's offset would ring at both ends.
    const mean = meanOf(samples);
    for (let n = 0; n < samples.length; n++) x[reach + n] = samples[n] - mean;
    const out = complexBuffer(Math.ceil(samples.length / step));
    for (let n = 0, at = reach; n < out.re.length; n++, at += step) {
      let re = 0;
      let im = 0;
      for (let k = 0; k <= reach; k++) {
        re += even[k] * (x[at - k] + x[at + k]);
        im += odd[k] * (x[at - k] - x[at + k]);
      }
      out.re[n] = re;
      out.im[n] = im;
    }
    return rotate(out, -2 * Math.PI * firstCycles, -2 * Math.PI * carrier * step, 2);
  };
}

import { floats } from '../../core/scratch';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { kernelFor } from '../../dsp/kernel';

/** The L-STF repeats after this many samples. */
export const STF_PERIOD = 16;

const WINDOW = 8;

/** Noise alone passes it about once in 10,000 periods; the L-LTF then sorts that out. */
const THRESHOLD = 0.28;

/** When the likeness has fallen to this share of its peak, the window has that share of the L-STF left in it. */
const FALL = 0.6;

/** So much of the DC counts as energy, which keeps the rounding errors of a constant from counting as a signal. */
const FLOOR = 1e-9;

/** Something that repeats like an L-STF, and then stops. */
export interface Trigger {
  /** Within about 60 samples. */
  end: number;
  /** The frequency offset, in radians a sample. */
  step: number;
  /** From 0 to 1. */
  likeness: number;
}

/** For each period: its product with the next, and its energy. Both are taken without the mean, which is DC and repeats too. */
function sumsOf({ re, im }: ComplexBuffer) {
  const periods = Math.floor(re.length / STF_PERIOD);
  const [productRe, productIm, energy] = [0, 1, 2].map(() => new Float64Array(periods));
  let lastRe = 0;
  let lastIm = 0;
  for (let period = 0; period < periods; period++) {
    let sumRe = 0;
    let sumIm = 0;
    let power = 0;
    let crossRe = 0;
    let crossIm = 0;
    const lag = period ? STF_PERIOD : 0;
    for (let n = period * STF_PERIOD, end = n + STF_PERIOD; n < end; n++) {
      const a = re[n];
      const b = im[n];
      sumRe += a;
      sumIm += b;
      power += a * a + b * b;
      crossRe += a * re[n - lag] + b * im[n - lag];
      crossIm += b * re[n - lag] - a * im[n - lag];
    }
    energy[period] = power * (1 + FLOOR) - (sumRe * sumRe + sumIm * sumIm) / STF_PERIOD;
    if (period) {
      productRe[period - 1] = crossRe - (sumRe * lastRe + sumIm * lastIm) / STF_PERIOD;
      productIm[period - 1] = crossIm - (sumIm * lastRe - sumRe * lastIm) / STF_PERIOD;
    }
    lastRe = sumRe;
    lastIm = sumIm;
  }
  return { productRe, productIm, energy };
}

/** For the window that starts with each period: the sum of its products, and that as a share of its energy. */
export function likenessesOf(samples: ComplexBuffer) {
  const periods = Math.floor(samples.re.length / STF_PERIOD);
  const count = Math.max(0, periods - WINDOW);
  const [products, likenesses] = [complexBuffer(count), floats(count)];
  const simd = kernelFor(count, 3 * samples.re.length);
  if (simd) {
    simd.wasm.likenesses(
      simd.input(samples.re),
      simd.input(samples.im),
      periods,
      WINDOW,
      FLOOR,
      simd.output(products.re),
      simd.output(products.im),
      simd.output(likenesses),
      simd.work(4 * periods),
    );
    simd.done();
    return { products, likenesses };
  }
  const { productRe, productIm, energy } = sumsOf(samples);
  for (let first = 0; first < count; first++) {
    let re = 0;
    let im = 0;
    let total = (energy[first + WINDOW] - energy[first]) / 2;
    for (let period = first; period < first + WINDOW; period++) {
      re += productRe[period];
      im += productIm[period];
      total += energy[period];
    }
    products.re[first] = re;
    products.im[first] = im;
    likenesses[first] = Math.sqrt(re * re + im * im) / total || 0;
  }
  return { products, likenesses };
}

/** Waiting for the repeats to stop keeps a steady tone from triggering over and over. */
export function findTriggers(samples: ComplexBuffer): Trigger[] {
  const { products, likenesses } = likenessesOf(samples);
  const triggers: Trigger[] = [];
  let peak = 0;
  let best = 0;
  for (let first = 0; first < likenesses.length; first++) {
    const likeness = likenesses[first];
    if (likeness > THRESHOLD && likeness >= 0.95 * peak) {
      peak = Math.max(peak, likeness);
      best = first;
    } else if (likeness < FALL * peak) {
      const step = Math.atan2(products.im[best], products.re[best]) / STF_PERIOD;
      triggers.push({ end: Math.round((first + 1 + FALL * WINDOW) * STF_PERIOD), step, likeness: peak });
      peak = 0;
      first += WINDOW / 2;
    }
  }
  return triggers;
}

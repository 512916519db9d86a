import { indices } from '../../core/collections';
import { angleOf, complexBuffer, innerProduct, partOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { withScratch } from '../../dsp/kernel';
import { TRN_SUBFIELD } from '../blocks';
import { golayCode } from '../golay';
import { blockCorrelator } from '../golay-filter';
import { sweptBeams, trnBeams } from '../trn';
import { centreMhzOf, TC_NS } from '../units';
import { golayLengthOf, ownSubfields, TRN_CORE, type Lock, type Setup } from './sync';

/** The taps of a CIR that lie before the path that the station locked to. */
export const LEAD_TAPS = 5;

/**
 * Tunes in to one PPDU of a burst. `start` is in chips of the station's own clock, and may lie between two; `turn` is
 * what its mixer takes away, in radians a sample. What it returns fills a buffer with the samples from `start + offset` on.
 */
export type Listen = (
  ppdu: number,
  start: number,
  turn: number,
) => (into: ComplexBuffer, offset: number) => ComplexBuffer;

/** A target far behind the direct path would move the phase and the clock that these taps give. */
const ANCHOR_TAPS = LEAD_TAPS + 4;

/** The frequency offset may be 3 ppm off, which in so many chips is half a tap. */
const FIRST_GAP_CHIPS = 160_000;

/** A smaller drift is no reason to doubt the frequency offset. */
const NOISE_TAPS = 0.1;

export const HAMMING = [0.23, 0.54, 0.23];

/** A Hamming window over the band, which takes two taps off. It costs some resolution, but makes each path one smooth peak. */
function smooth({ re, im }: ComplexBuffer, into: ComplexBuffer): void {
  const side = HAMMING[0];
  const middle = HAMMING[1];
  for (let n = 0; n < re.length - 2; n++) {
    into.re[n] = middle * re[n + 1] + side * (re[n] + re[n + 2]);
    into.im[n] = middle * im[n + 1] + side * (im[n] + im[n + 2]);
  }
}

/** How much later than `reference` a CIR lies, for a small part of a tap. */
function lateness(cir: ComplexBuffer, reference: ComplexBuffer): number {
  let [along, energy] = [0, 0];
  for (const part of ['re', 'im'] as const) {
    const [values, known] = [cir[part], reference[part]];
    for (let n = 1; n < known.length - 1; n++) {
      const slope = (known[n + 1] - known[n - 1]) / 2;
      along += (known[n] - values[n]) * slope;
      energy += slope * slope;
    }
  }
  return along / energy || 0;
}

/**
 * The CIRs of a burst, by PPDU and swept beam. The station's own P subfields give each PPDU its phase, and steer the
 * clock: the frequency offset alone would let the CIRs drift by a part of a tap.
 */
export function* measureBurst(
  listen: Listen,
  setup: Setup,
  lock: Lock,
  { ppdus, intervalNs, taps }: { ppdus: number; intervalNs: number; taps: number },
) {
  const chipNs = TC_NS / setup.bonding;
  const code = golayCode(golayLengthOf(setup), 1);
  const coreChips = TRN_CORE.length * code.length;
  const correlate = blockCorrelator(code, TRN_CORE);
  const own = ownSubfields(setup);
  const plan = trnBeams(setup);
  const byBeam = indices(sweptBeams(setup)).map((beam) =>
    plan.flatMap(({ swept }, n) => (swept === beam ? [n] : [])),
  );
  // One oscillator makes both the carrier and the chips.
  const turnOfOne = (2 * Math.PI * chipNs * centreMhzOf(setup.channel, setup.bonding)) / 1000;
  let { turn } = lock;
  let period = intervalNs / chipNs / (1 + turn / turnOfOne);
  let start = lock.trnStart - LEAD_TAPS - 1;

  const tuneIn = (ppdu: number, at: number) => {
    const read = listen(ppdu, at, turn);
    return (subfields: number[], phase: number, cir = complexBuffer(taps)) => {
      withScratch(() => {
        const window = complexBuffer(coreChips + taps + 1);
        const sum = complexBuffer(taps + 2);
        for (const n of subfields) {
          const samples = rotate(read(window, (n * TRN_SUBFIELD.length + 1) * code.length), 0, -Math.PI / 2);
          correlate(sum, samples, 0);
        }
        smooth(rotate(sum, phase, Math.PI / 2, 1 / (coreChips * subfields.length)), cir);
      });
      return cir;
    };
  };
  let reference: ComplexBuffer | undefined;
  const anchorOf = (cirOf: ReturnType<typeof tuneIn>) => {
    const anchor = partOf(cirOf(own, 0), 0, ANCHOR_TAPS);
    reference ??= anchor;
    const phase = -angleOf(innerProduct(anchor, reference));
    return { anchor, phase, late: lateness(rotate(anchor, phase), reference) };
  };
  // PPDUs at ever longer gaps from the first trim the clock, and with it the carrier. Each makes the next one safe.
  if (ppdus > 1) {
    anchorOf(tuneIn(0, start));
    for (let chips = FIRST_GAP_CHIPS; chips < period; chips *= 4) {
      const gap = chips / period;
      const { late } = anchorOf(tuneIn(gap, start + chips));
      period += late / gap;
      if (Math.abs(late) > NOISE_TAPS) turn = (intervalNs / chipNs / period - 1) * turnOfOne;
    }
  }

  const anchors: ComplexBuffer[] = [];
  const frames: ComplexBuffer[][] = [];
  for (const ppdu of indices(ppdus)) {
    const cirOf = tuneIn(ppdu, start);
    const { anchor, phase, late } = anchorOf(cirOf);
    anchors.push(anchor);
    // These gains keep start and period on the straight line that best fits all PPDUs so far.
    const scale = (ppdu + 1) * (ppdu + 2);
    period += (6 * late) / scale;
    start += (2 * (2 * ppdu + 1) * late) / scale + period;
    const all = complexBuffer(byBeam.length * taps);
    frames.push(byBeam.map((subfields, n) => cirOf(subfields, phase, partOf(all, n * taps, (n + 1) * taps))));
    yield frames.length / ppdus;
  }
  return { frames, anchors };
}

import { indices } from '../../core/collections';
import {
  accumulate,
  angleOf,
  complexBuffer,
  innerProduct,
  partOf,
  rotate,
  turnByQuarters,
  type ComplexBuffer,
} from '../../dsp/complex';
import { TRN_SUBFIELD } from '../blocks';
import { golayCode } from '../golay';
import { correlateBlocks } from '../golay-filter';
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
export const ANCHOR_TAPS = LEAD_TAPS + 4;

/** A Hamming window over the band, in place. It costs some resolution, but makes each path one smooth peak. */
function smoothed(taps: ComplexBuffer): ComplexBuffer {
  const { re, im } = taps;
  for (let n = 0; n < re.length - 2; n++) {
    re[n] = 0.54 * re[n + 1] + 0.23 * (re[n] + re[n + 2]);
    im[n] = 0.54 * im[n + 1] + 0.23 * (im[n] + im[n + 2]);
  }
  return partOf(taps, 0, -2);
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
export function measureBurst(
  listen: Listen,
  setup: Setup,
  lock: Lock,
  { ppdus, intervalNs, taps }: { ppdus: number; intervalNs: number; taps: number },
) {
  const chipNs = TC_NS / setup.bonding;
  const code = golayCode(golayLengthOf(setup), 1);
  const window = complexBuffer(TRN_CORE.length * code.length + taps + 1);
  const own = ownSubfields(setup);
  const plan = trnBeams(setup);
  const byBeam = indices(sweptBeams(setup)).map((beam) =>
    plan.flatMap(({ swept }, n) => (swept === beam ? [n] : [])),
  );
  // One oscillator makes both the carrier and the chips.
  const fastBy = lock.turn / (2 * Math.PI * chipNs) / (centreMhzOf(setup.channel, setup.bonding) / 1000);
  let period = intervalNs / chipNs / (1 + fastBy);
  let start = lock.trnStart - LEAD_TAPS - 1;
  const anchors: ComplexBuffer[] = [];

  const frames = indices(ppdus).map((ppdu) => {
    const read = listen(ppdu, start, lock.turn);
    const cirOf = (subfields: number[], phase: number) => {
      const [sum, ...others] = subfields.map((n) => {
        const samples = turnByQuarters(read(window, (n * TRN_SUBFIELD.length + 1) * code.length), -1);
        return correlateBlocks(samples, code, TRN_CORE, 0, taps + 2);
      });
      for (const other of others) accumulate(sum, other);
      return smoothed(
        rotate(sum, phase, Math.PI / 2, 1 / (TRN_CORE.length * code.length * subfields.length)),
      );
    };
    const anchor = partOf(cirOf(own, 0), 0, ANCHOR_TAPS);
    anchors.push(anchor);
    const [reference] = anchors;
    const phase = -angleOf(innerProduct(anchor, reference));
    const late = lateness(rotate(anchor, phase), reference);
    // These gains keep start and period on the straight line that best fits all PPDUs so far.
    const scale = (ppdu + 1) * (ppdu + 2);
    period += (6 * late) / scale;
    start += (2 * (2 * ppdu + 1) * late) / scale + period;
    return byBeam.map((subfields) => cirOf(subfields, phase));
  });
  return { frames, anchors };
}

import { indices } from '../../../core/collections';
import { angleOf, copyOf, innerProduct, partOf, rotate, type ComplexBuffer } from '../../../dsp/complex';
import { indexOfMax } from '../../../dsp/statistics';
import { momentsOf, spreadOver } from './taps';

/** The frames that a correction is tried on. */
const TRIED = 256;

/** An echo whose power changes by more than this share is no gauge of the radio. */
const STEADY = 0.1;

/** Taps this near the gauge have its own pulse in them, and so no vote. */
const PULSE_TAPS = 2;

/**
 * A radar's gain and phase drift and jitter, so its antenna coupling seems to move, and hides a chest close by. This gives a
 * function that takes that out of a frame, by the strongest still echo. There is none unless it calms other still echoes too:
 * if the gauge has a chest in it, they would breathe with it.
 */
export function driftRemover(cirs: ComplexBuffer[]) {
  const some = spreadOver(cirs.length, TRIED).map((frame) => cirs[frame]);
  const { mean, still, moving } = momentsOf(some);
  const top = indexOfMax(still);
  if (!(moving[top] < STEADY * still[top])) return undefined;
  const gaugeOf = (cir: ComplexBuffer) => partOf(cir, top, top + 1);
  const corrected = (cir: ComplexBuffer) => {
    const match = innerProduct(gaugeOf(cir), gaugeOf(mean));
    return rotate(copyOf(cir), -angleOf(match), 0, still[top] / (Math.hypot(...match) || still[top]));
  };
  const after = momentsOf(some.map(corrected)).moving;
  const voters = indices(still.length).filter((tap) => Math.abs(tap - top) > PULSE_TAPS);
  const calmed = voters.filter((tap) => after[tap] < moving[tap] / 2).length;
  const stirred = voters.filter((tap) => after[tap] > 1.3 * moving[tap]).length;
  return calmed > 3 * stirred ? corrected : undefined;
}

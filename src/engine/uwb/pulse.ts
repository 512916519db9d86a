import type { PulseShape } from '../channel/multipath';
import { kaiser } from '../dsp/kaiser';
import { CHIP_NS } from './units';

export const PULSE_CHIPS = 3;

/** The reference pulse of the sensing PHY: a Kaiser window three chips long. */
export function sensingPulse(beta: number): PulseShape {
  const window = kaiser(beta);
  const durationNs = PULSE_CHIPS * CHIP_NS;
  return { durationNs, at: (timeNs) => window((2 * timeNs) / durationNs) };
}

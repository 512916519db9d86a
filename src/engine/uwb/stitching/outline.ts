import { profileOf } from '../profile/profile';
import { segmentsPerCarrier } from '../profile/size';
import type { StitchingConfig } from './lab';
import { planOf } from './plan';
import { run } from './run';

/** With no more CIRs than this, the whole run fits in a frame. */
const QUICK_CIRS = 16;

export function outlineOfPlan(config: StitchingConfig) {
  const { result, plot, findings } = planOf(config);
  return { result, plot: { ...plot, isOutline: true as const }, findings };
}

export function outline(config: StitchingConfig) {
  const profile = profileOf(config);
  const cirs = profile.transmissions * segmentsPerCarrier(profile) * profile.antennas;
  return cirs > QUICK_CIRS ? outlineOfPlan(config) : run(config);
}

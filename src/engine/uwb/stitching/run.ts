import { hexOf } from '../../bits/bits';
import { idleRules } from '../profile/rules';
import { params, unused, type StitchingConfig } from './lab';
import { planOf } from './plan';
import { soundAndStitch } from './sounding';
import { explainPeaks } from './verdict';

export function run(config: StitchingConfig) {
  const { profile, timesNs, ...plan } = planOf(config);
  const sounded = soundAndStitch(config, profile, timesNs);
  const { single, corrected, uncorrected, tapNs, phasesDeg } = sounded;
  const { field, ...planned } = plan.result;
  const result = {
    ...planned,
    referenceTap: sounded.isDetected ? sounded.referenceTap : null,
    stitched: { tapNs, phasesDeg, peaksM: (config.correction ? corrected : uncorrected).peaksM },
    singlePeaksM: single.peaksM,
    /** For comparison only. */
    truth: sounded.truth,
    field,
    firstReport: { bitCount: sounded.reports[0].length, hex: hexOf(sounded.reports[0]) },
  };
  const findings = [
    ...plan.findings,
    ...explainPeaks(config, sounded, Math.max(...timesNs.flat())),
    ...idleRules(params, config, unused(config)),
  ];
  const curves = { single: single.curve, corrected: corrected.curve, uncorrected: uncorrected.curve };
  return { result, plot: { ...plan.plot, curves }, findings };
}

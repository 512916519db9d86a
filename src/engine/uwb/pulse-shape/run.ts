import { error, warning, type Finding } from '../../core/finding';
import { indexOfMax, total } from '../../dsp/statistics';
import { sensingPulse } from '../pulse';
import { CHIP_NS } from '../units';
import type { PulseConfig } from './lab';
import { pulseUnderTest } from './shapes';
import { ASSUMED, PULSE_RULE } from './sources';

const STEP_NS = 0.02;

/** Each side of the peak. What a pulse has beyond it is not tested. */
const REACH_NS = 24;

function sampled(shape: (timeNs: number) => number, reachNs: number): Float32Array {
  const half = Math.round(reachNs / STEP_NS);
  return new Float32Array(2 * half + 1).map((_, n) => shape((n - half) * STEP_NS));
}

/** The magnitude of the normalised cross-correlation, on the pulse's own time axis. */
function correlationOf(pulse: Float32Array, reference: Float32Array): Float32Array {
  const scale = Math.sqrt(total(pulse.map((v) => v * v)) * total(reference.map((v) => v * v)));
  const half = reference.length >> 1;
  // In double precision: on a flat top, the rounding of floats would make peaks that pass for sidelobes.
  const sums = new Float64Array(pulse.length);
  for (let at = 0; at < pulse.length; at++) {
    const value = pulse[at];
    if (!value) continue;
    const end = Math.min(reference.length, at + half + 1);
    for (let n = Math.max(0, at + half + 1 - pulse.length); n < end; n++)
      sums[at + half - n] += value * reference[n];
  }
  return pulse.map((_, lag) => Math.abs(sums[lag]) / scale);
}

/** Where the values fall through a level, going from the peak in one direction. */
function crossing(values: Float32Array, peak: number, direction: number, level: number): number {
  let n = peak;
  while (values[n + direction] >= level) n += direction;
  return n + (direction * (values[n] - level)) / (values[n] - (values[n + direction] ?? -Infinity));
}

export function run(config: PulseConfig) {
  const raw = sampled(pulseUnderTest(config), REACH_NS);
  const top = indexOfMax(raw.map(Math.abs));
  const pulse = raw.map((value) => value / raw[top]);
  const { at: referenceAt, durationNs } = sensingPulse(config.kaiserBeta);
  const correlation = correlationOf(pulse, sampled(referenceAt, durationNs / 2));
  const timeAt = (n: number) => n * STEP_NS - REACH_NS;

  const peak = indexOfMax(correlation);
  const lobeNs =
    correlation[peak] >= config.mainLobe
      ? [-1, 1].map((side) => timeAt(crossing(correlation, peak, side, config.mainLobe)))
      : null;
  const mainLobeNs = lobeNs ? lobeNs[1] - lobeNs[0] : 0;
  const sidelobes = correlation.map((value, n) =>
    n !== peak && value > correlation[n - 1] && value >= correlation[n + 1] ? value : 0,
  );
  const sidelobe = indexOfMax(sidelobes);

  const mask = pulse.map((_, n) => {
    const chips = (Math.abs(n - top) * STEP_NS) / CHIP_NS;
    return chips < config.maskX1 ? 1 : chips < config.maskX2 ? config.maskY1 : config.maskY2;
  });
  const excess = pulse.map((value, n) => Math.abs(value) - mask[n]);
  const worst = indexOfMax(excess);
  const passes = {
    mainLobe: mainLobeNs >= config.widthNs,
    sidelobes: sidelobes[sidelobe] <= config.sidelobe,
    mask: excess[worst] <= 0,
  };

  const findings: Finding[] = [];
  if (!passes.mainLobe) {
    const message = `The correlation peaks at ${correlation[peak].toFixed(3)} and holds ${config.mainLobe} for ${mainLobeNs.toFixed(2)} ns, not ${config.widthNs} ns.`;
    findings.push(error('mainLobe', message, ASSUMED.limits));
  }
  if (!passes.sidelobes) {
    findings.push(
      error(
        'sidelobe',
        `A sidelobe at ${timeAt(sidelobe).toFixed(1)} ns reaches ${sidelobes[sidelobe].toFixed(3)}, over ${config.sidelobe}.`,
        ASSUMED.limits,
      ),
    );
  }
  if (!passes.mask) {
    const message = `At ${timeAt(worst).toFixed(1)} ns the pulse is ${Math.abs(pulse[worst]).toFixed(3)}, over the recommended mask's ${Number(mask[worst].toFixed(3))}.`;
    findings.push(warning('shape', message, ASSUMED.mask));
  }
  if (config.maskX2 < config.maskX1)
    findings.push(warning('maskX2', 'x2 is before x1, so y1 has no effect.', PULSE_RULE));

  const result = {
    peakCorrelation: correlation[peak],
    mainLobeNs,
    largestSidelobe: sidelobes[sidelobe],
    passes,
  };
  const reference = sampled((timeNs) => referenceAt(timeNs - timeAt(top)), REACH_NS);
  return {
    result,
    plot: { reachNs: REACH_NS, pulse, reference, mask, correlation, lobeNs, sidelobeNs: timeAt(sidelobe) },
    findings,
  };
}

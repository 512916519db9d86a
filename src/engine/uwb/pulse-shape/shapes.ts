import { stage } from '../../core/stage';
import { readPulseSamples } from '../../files/pulse-samples';
import { sensingPulse } from '../pulse';
import { CHIP_NS } from '../units';
import type { PulseConfig } from './lab';

type Shape = (timeNs: number) => number;

/** As wide at half its height as the reference with a beta of 10. */
const GAUSSIAN_SIGMA_NS = 0.96;

/** With a roll-off of 0.5 and a symbol time of 2 ns. */
function rootRaisedCosine(timeNs: number): number {
  // The formula is 0/0 at 0 and at ±1 ns, so it is taken just beside each point.
  const x = timeNs / 2 + 1e-7;
  return (
    (Math.sin(0.5 * Math.PI * x) + 2 * x * Math.cos(1.5 * Math.PI * x)) / (Math.PI * x * (1 - 4 * x * x))
  );
}

function firstAbove(rising: number[], value: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Straight lines between the samples, with the largest at time 0. */
const imported = stage((samples: string, sampleNs: number): Shape => {
  const { timesNs, amplitudes } = readPulseSamples(samples, sampleNs);
  const peak = amplitudes.reduce(
    (best, value, n) => (Math.abs(value) > Math.abs(amplitudes[best]) ? n : best),
    0,
  );
  return (offsetNs) => {
    const timeNs = timesNs[peak] + offsetNs;
    const next = firstAbove(timesNs, timeNs);
    if (next === 0 || next === timesNs.length) return offsetNs === 0 ? 1 : 0;
    const share = (timeNs - timesNs[next - 1]) / (timesNs[next] - timesNs[next - 1]);
    return (amplitudes[next - 1] * (1 - share) + amplitudes[next] * share) / amplitudes[peak];
  };
});

export function pulseUnderTest(config: PulseConfig): Shape {
  const shapes: Record<PulseConfig['shape'], () => Shape> = {
    gaussian: () => (timeNs) => Math.exp(-0.5 * (timeNs / GAUSSIAN_SIGMA_NS) ** 2),
    kaiser: () => sensingPulse(config.kaiserBeta).at,
    rrc: () => rootRaisedCosine,
    rectangle: () => (timeNs) => Number(Math.abs(timeNs) <= CHIP_NS / 2),
    imported: () => imported(config.samples, config.sampleNs),
  };
  const shape = shapes[config.shape]();
  return (timeNs) =>
    shape(timeNs / config.stretch) + config.echo * shape((timeNs - config.echoNs) / config.stretch);
}

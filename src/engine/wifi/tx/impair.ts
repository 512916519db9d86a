import { radians } from '../../channel/multipath';
import type { Work } from '../../core/work';
import { compress } from '../../dsp/amplifier';
import { addConstant, complexBuffer, energyOf, partOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { amplitudeOfDb, powerOfDb } from '../../dsp/decibel';
import { addNoise, type Random } from '../../dsp/random';
import { total } from '../../dsp/statistics';
import { PHASE_NOISE_MHZ } from '../ppdu/oscillator';

/** The faults of a transmitter. Its clock offset belongs to the air, since only a receiver can have one against it. */
export interface Impairments {
  /** From the amplifier's saturation down to the chain's mean power. Null is a linear amplifier. */
  backOffDb: number | null;
  /** RMS, over the PPDU. */
  phaseNoiseDeg: number;
  /** Of I over Q. */
  iqGainDb: number;
  iqPhaseDeg: number;
  /** The carrier, against the chain's mean power. Null is none. */
  leakageDb: number | null;
}

export const NO_IMPAIRMENTS: Impairments = {
  backOffDb: null,
  phaseNoiseDeg: 0,
  iqGainDb: 0,
  iqPhaseDeg: 0,
  leakageDb: null,
};

/** The oscillator's phase is drawn at this rate, and is a straight line in between. */
const PHASE_RATE_MHZ = 20;

/** Each of I and Q takes half of the gain and half of the skew. */
function unbalance({ re, im }: ComplexBuffer, gainDb: number, phaseDeg: number): void {
  const [gain, c, s] = [
    amplitudeOfDb(gainDb / 2),
    Math.cos(radians(phaseDeg / 2)),
    Math.sin(radians(phaseDeg / 2)),
  ];
  for (let n = 0; n < re.length; n++) {
    const i = gain * re[n];
    const q = im[n] / gain;
    re[n] = c * i + s * q;
    im[n] = s * i + c * q;
  }
}

/** Noise through a first-order low-pass, with exactly this RMS about its mean. */
function phaseWalk(steps: number, rmsDeg: number, random: Random): Float32Array {
  const { re: walk, im } = complexBuffer(steps);
  addNoise({ re: walk, im }, 2, random);
  const memory = Math.exp((-2 * Math.PI * PHASE_NOISE_MHZ) / PHASE_RATE_MHZ);
  for (let n = 1; n < steps; n++) walk[n] = memory * walk[n - 1] + Math.sqrt(1 - memory ** 2) * walk[n];
  const mean = total(walk) / steps;
  const rms = Math.sqrt(walk.reduce((power, value) => power + (value - mean) ** 2, 0) / steps);
  return walk.map((value) => ((value - mean) * radians(rmsDeg)) / rms);
}

/** In place, on the chains of one radio, which share its oscillator. They are cut to the PPDU. */
export function* impair(
  chains: ComplexBuffer[],
  rateMhz: number,
  faults: Impairments,
  random: Random,
): Work<void> {
  const { backOffDb, phaseNoiseDeg, iqGainDb, iqPhaseDeg, leakageDb } = faults;
  const { length } = chains[0].re;
  const stride = rateMhz / PHASE_RATE_MHZ;
  const walk = phaseNoiseDeg ? phaseWalk(Math.ceil(length / stride) + 1, phaseNoiseDeg, random) : [];
  for (const [n, samples] of chains.entries()) {
    const power = leakageDb === null && backOffDb === null ? 0 : energyOf(samples) / length;
    if (iqGainDb || iqPhaseDeg) unbalance(samples, iqGainDb, iqPhaseDeg);
    if (leakageDb !== null) addConstant(samples, Math.sqrt(power) * amplitudeOfDb(leakageDb), 0);
    if (backOffDb !== null && power) compress(samples, power * powerOfDb(backOffDb));
    for (let step = 0; step + 1 < walk.length; step++)
      rotate(
        partOf(samples, step * stride, (step + 1) * stride),
        walk[step],
        (walk[step + 1] - walk[step]) / stride,
      );
    yield (n + 1) / chains.length;
  }
}

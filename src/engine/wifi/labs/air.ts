import { fadingPaths, overPaths } from '../../channel/fading';
import { indices } from '../../core/collections';
import type { Work } from '../../core/work';
import { accumulate, addConstant, rotate, type ComplexBuffer } from '../../dsp/complex';
import { amplitudeOfDb, powerOfDb } from '../../dsp/decibel';
import { addNoise, seededRandom } from '../../dsp/random';
import { resample } from '../../dsp/resample';
import type { Bandwidth } from '../spec/band';
import type { Band } from '../spec/timing';
import type { AirConfig } from './params';

export const CARRIERS_MHZ: Record<Band, number> = { 2.4: 2437, 5: 5500, 6: 6425 };
const SILENCE_US = 4;
/** A signal that fills its sample rate takes a far longer filter. */
const CLOCK_TAPS = { oversampled: 12, critical: 64 };

export interface Sent {
  chains: ComplexBuffer[];
  rateMhz: number;
  bandwidth: Bandwidth;
  /** How many 20 MHz channels it fills, at a power of 1. */
  channels: number;
}

/** What some antennas get, and the truth about it. `dcDb` is the receiver's own, against the signal. */
export function* overTheAir(
  { chains, rateMhz, bandwidth, channels }: Sent,
  config: AirConfig,
  { antennas = 1, dcDb = -Infinity } = {},
): Work<{ antennas: ComplexBuffer[]; truth: { startSample: number; offsetHz: number } }> {
  const random = seededRandom(config.seed);
  const startSample = Math.round((SILENCE_US + random()) * rateMhz);
  const length = startSample + chains[0].re.length + SILENCE_US * rateMhz;
  const offsetHz = config.offsetPpm * CARRIERS_MHZ[config.band];
  const stretch = config.offsetPpm / 1e6;
  const taps = rateMhz > bandwidth ? CLOCK_TAPS.oversampled : CLOCK_TAPS.critical;
  const stretched: ComplexBuffer[] = [];
  for (const samples of chains) {
    stretched.push(
      stretch
        ? resample(samples, 0, 1 + stretch, Math.ceil(samples.re.length / (1 + stretch)), taps)
        : samples,
    );
    yield (0.4 * stretched.length) / chains.length;
  }
  const phase = 2 * Math.PI * random();
  const received: ComplexBuffer[] = [];
  for (const antenna of indices(antennas)) {
    const heard = config.delaySpreadNs ? stretched : [stretched[antenna % chains.length]];
    const samples = heard
      .map((chain) =>
        overPaths(chain, fadingPaths(config.delaySpreadNs, random), 1000 / rateMhz, startSample, length),
      )
      .reduce((all, one) => (accumulate(all, one), all));
    rotate(samples, phase, (2 * Math.PI * offsetHz) / (1e6 * rateMhz), heard.length ** -0.5);
    addNoise(samples, rateMhz / (20 * channels) / powerOfDb(config.snrDb), random);
    received.push(addConstant(samples, 0.8 * amplitudeOfDb(dcDb), 0.6 * amplitudeOfDb(dcDb)));
    yield 0.4 + (0.6 * received.length) / antennas;
  }
  return { antennas: received, truth: { startSample, offsetHz } };
}

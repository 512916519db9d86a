import { fadingPaths, overPaths } from '../../channel/fading';
import { rotate } from '../../dsp/complex';
import { powerOfDb } from '../../dsp/decibel';
import { addNoise, seededRandom } from '../../dsp/random';
import { resample } from '../../dsp/resample';
import { recordingOf } from '../../files/iq/recording';
import type { Waveform } from '../../files/iq/sigmf-write';
import type { AirConfig } from './params';
import type { Band } from '../spec/timing';

export const CARRIERS_MHZ: Record<Band, number> = { 2.4: 2437, 5: 5500, 6: 6425 };

const SILENCE_US = 4;

/** What an antenna gets of a waveform that fills `channels` 20 MHz channels at a power of 1, and the truth about it. */
export function overTheAir({ samples, rateHz }: Waveform, channels: number, config: AirConfig) {
  const random = seededRandom(config.seed);
  const rateMhz = rateHz / 1e6;
  const startSample = Math.round((SILENCE_US + random()) * rateMhz);
  const length = startSample + samples.re.length + SILENCE_US * rateMhz;
  const arrived = overPaths(
    samples,
    fadingPaths(config.delaySpreadNs, random),
    1000 / rateMhz,
    startSample,
    length,
  );

  const offsetHz = config.offsetPpm * CARRIERS_MHZ[config.band];
  const stretch = config.offsetPpm / 1e6;
  const received = resample(arrived, -stretch * startSample, 1 + stretch, length);
  rotate(received, 2 * Math.PI * random(), (2 * Math.PI * offsetHz) / rateHz);
  addNoise(received, rateMhz / (20 * channels) / powerOfDb(config.snrDb), random);
  return { recording: recordingOf('The air', received, rateHz), truth: { startSample, offsetHz } };
}

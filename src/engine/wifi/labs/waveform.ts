import type { Timeline } from '../../core/timeline';
import { partOf, type ComplexBuffer } from '../../dsp/complex';
import { spectrumDb } from '../../dsp/spectrum';
import type { Waveform } from '../../files/iq/sigmf-write';
import { placeFields, spansOf, TICK_NS, type PpduField } from '../spec/fields';
import type { Ru } from '../spec/mru';
import { describeValue } from '../spec/sig/ru-allocation';

const MAX_DRAWN_SAMPLES = 2 ** 19;
const MAX_SPECTRUM_SAMPLES = 2 ** 16;

/** Chains, with a label for each field that they hold. `startSample` is that of the first field. */
export function waveformOf(
  [samples, ...others]: ComplexBuffer[],
  rateMhz: number,
  fields: PpduField[],
  description: string,
  startSample = 0,
): Waveform {
  const samplesIn = (ns: number) => Math.round((ns * rateMhz) / 1000);
  const labels = placeFields(fields)
    .map(({ name, startNs, durationNs }) => ({
      name,
      startSample: startSample + samplesIn(startNs),
      sampleCount: samplesIn(durationNs),
    }))
    .filter((label) => label.startSample < samples.re.length);
  return { samples, ...(others.length > 0 && { others }), rateHz: rateMhz * 1e6, labels, description };
}

/** Too many samples are thinned to the least and the greatest of each run, which draw the same outline. */
function drawn(samples: Float32Array, stride: number): Float32Array {
  if (stride === 1) return samples.slice();
  const extremes = new Float32Array(2 * Math.ceil(samples.length / stride / 2));
  for (let n = 0; n < samples.length; n++) {
    const at = 2 * Math.floor(n / stride / 2);
    extremes[at] = Math.min(extremes[at], samples[n]);
    extremes[at + 1] = Math.max(extremes[at + 1], samples[n]);
  }
  return extremes;
}

export function timelineOf(fields: PpduField[], { re }: ComplexBuffer, rateHz: number): Timeline {
  const stride = Math.ceil(re.length / MAX_DRAWN_SAMPLES) || 1;
  const waveform = { samples: drawn(re, stride), ticksPerSample: (stride * 1e9) / TICK_NS / rateHz };
  return { tickNs: TICK_NS, spans: spansOf(fields), patterns: {}, markers: [], waveform };
}

/** Against its highest point. */
export function spectrumOf(samples: ComplexBuffer, rateHz: number) {
  const size = Math.min(1024, 64 * 2 ** Math.max(0, Math.ceil(Math.log2(rateHz / 20e6))));
  const levels = spectrumDb(partOf(samples, 0, MAX_SPECTRUM_SAMPLES), size);
  const peak = Math.max(...levels);
  return { levelsDb: levels.map((db) => db - peak || 0), rateMhz: rateHz / 1e6 };
}

/** What a tone map needs of a user's RU. */
export const toneSetOf = (ru?: Ru) => ({ tones: ru?.tones ?? [], pilots: ru?.pilots ?? [], ltf: null });

export const describeAllocation = (values?: (number | undefined)[]) =>
  values?.length
    ? Array.from(values, (value) => (value === undefined ? null : { value, meaning: describeValue(value) }))
    : undefined;

import type { Timeline } from '../../core/timeline';
import { joined, type ComplexBuffer } from '../../dsp/complex';
import type { Waveform } from '../../files/iq/sigmf-write';
import { placeFields, spansOf, TICK_NS, type PpduField } from '../spec/fields';

export const MAX_DRAWN_SAMPLES = 2 ** 19;

/** Symbols in a row, with a label for each field that they hold. */
export function waveformOf(
  symbols: ComplexBuffer[],
  rateMhz: number,
  fields: PpduField[],
  description: string,
): Waveform {
  const samples = joined(symbols);
  const samplesIn = (ns: number) => Math.round((ns * rateMhz) / 1000);
  const labels = placeFields(fields)
    .map(({ name, startNs, durationNs }) => ({
      name,
      startSample: samplesIn(startNs),
      sampleCount: samplesIn(durationNs),
    }))
    .filter(({ startSample }) => startSample < samples.re.length);
  return { samples, rateHz: rateMhz * 1e6, labels, description };
}

export function timelineOf(fields: PpduField[], { re }: ComplexBuffer, rateHz: number): Timeline {
  const waveform = {
    samples: re.slice(0, MAX_DRAWN_SAMPLES),
    ticksPerSample: 1e9 / TICK_NS / rateHz,
  };
  return { tickNs: TICK_NS, spans: spansOf(fields), patterns: {}, markers: [], waveform };
}

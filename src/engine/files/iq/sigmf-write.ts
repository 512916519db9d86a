import { nameForTar, writeTar } from '../tar';

import type { ComplexBuffer } from '../../dsp/complex';

/** What a lab transmits. */
export interface Waveform {
  samples: ComplexBuffer;
  /** Further chains or antennas of the same length, where all are exported. */
  others?: ComplexBuffer[];
  rateHz: number;
  /** One for each field. */
  labels: { name: string; startSample: number; sampleCount: number }[];
  description: string;
}

export const chainsOf = ({ samples, others = [] }: Waveform) => [samples, ...others];

export function writeSigmf(waveform: Waveform): { meta: string; data: Uint8Array } {
  const { rateHz, labels, description } = waveform;
  const chains = chainsOf(waveform);
  const step = 8 * chains.length;
  const view = new DataView(new ArrayBuffer(step * waveform.samples.re.length));
  chains.forEach(({ re, im }, chain) => {
    for (let n = 0, at = 8 * chain; n < re.length; n++, at += step) {
      view.setFloat32(at, re[n], true);
      view.setFloat32(at + 4, im[n], true);
    }
  });
  const meta = {
    global: {
      'core:datatype': 'cf32_le',
      'core:sample_rate': rateHz,
      ...(chains.length > 1 && { 'core:num_channels': chains.length }),
      'core:version': '1.0.0',
      'core:description': description,
      'core:recorder': 'PPDU Explorer',
    },
    captures: [{ 'core:sample_start': 0 }],
    annotations: labels.map(({ name, startSample, sampleCount }) => ({
      'core:sample_start': startSample,
      'core:sample_count': sampleCount,
      'core:label': name,
    })),
  };
  return { meta: `${JSON.stringify(meta, null, 2)}\n`, data: new Uint8Array(view.buffer) };
}

/** Both files in one tar, which is a `.sigmf` file. */
export function writeSigmfArchive(base: string, waveform: Waveform): Uint8Array {
  const { meta, data } = writeSigmf(waveform);

  const name = nameForTar(base);
  return writeTar({ [`${name}/${name}.sigmf-meta`]: meta, [`${name}/${name}.sigmf-data`]: data });
}

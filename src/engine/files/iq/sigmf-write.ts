import { createTar } from 'nanotar';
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

export function writeSigmf({ samples: { re, im }, rateHz, labels, description }: Waveform): {
  meta: string;
  data: Uint8Array;
} {
  const view = new DataView(new ArrayBuffer(8 * re.length));
  for (let n = 0; n < re.length; n++) {
    view.setFloat32(8 * n, re[n], true);
    view.setFloat32(8 * n + 4, im[n], true);
  }
  const meta = {
    global: {
      'core:datatype': 'cf32_le',
      'core:sample_rate': rateHz,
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
  // A tar header has room for 100 plain characters.
  const name = base.replace(/[^\w.-]/g, '_').slice(0, 40);
  return createTar([
    { name: `${name}/${name}.sigmf-meta`, data: meta },
    { name: `${name}/${name}.sigmf-data`, data },
  ]);
}

import { InputError } from '../engine/core/input-error';
import type { OpenedFile, Runner } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import { pcapngPieces } from '../engine/files/capture/write';
import { WAVEFORM_WRITERS, type WaveformFormat } from '../engine/files/waveforms';

export type ExportFormat = WaveformFormat | 'pcapng';

const blobOf = (bytes: Uint8Array) => new Blob([bytes as BlobPart]);

/** A file's name and content. A NumPy file has no place for the sample rate, so its name has it. */
export async function exportOf(
  { transmit, frames }: Runner,
  config: Config,
  base: string,
  format: ExportFormat,
  file?: OpenedFile,
) {
  if (format === 'pcapng' && frames)
    return {
      name: `${base}.pcapng`,
      blob: new Blob(Array.from(pcapngPieces(await frames(config, { file })), blobOf)),
    };
  if (format === 'pcapng' || !transmit) throw new InputError('This lab has nothing to export like that.');
  const { waveform } = transmit(config);
  const name = `${base}${format === 'npy' ? `-${waveform.rateHz / 1e6}MSps` : ''}.${format}`;
  return { name, blob: blobOf(WAVEFORM_WRITERS[format](waveform, base)) };
}

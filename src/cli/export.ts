import { existsSync, realpathSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError, quote } from '../engine/core/input-error';
import type { Lab, OpenedFile } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import { pcapngPieces } from '../engine/files/capture/write';
import { chainsOf, writeSigmf } from '../engine/files/iq/sigmf-write';
import { WAVEFORM_WRITERS, type WaveformFormat } from '../engine/files/waveforms';
import { labById } from '../engine/labs';
import { buildConfig } from './config';
import { readJson, reasonOf } from './input';
import { inputFor, type FileOptions } from './open';
import { print, resultTables } from './output';

async function waveformFiles(lab: Lab, config: Config, out: string, base: string, extension: string) {
  const { transmit, frames } = await lab.load();
  if (!transmit)
    throw new InputError(
      `${lab.id} has no waveform to export.${frames ? ' Its frames go into a .pcapng file.' : ''}`,
    );
  const { waveform, findings } = transmit(config);
  const pair = extension.includes('-') ? writeSigmf(waveform) : undefined;
  return {
    files: pair
      ? { [`${base}.sigmf-meta`]: pair.meta, [`${base}.sigmf-data`]: pair.data }
      : { [out]: WAVEFORM_WRITERS[extension as WaveformFormat](waveform, basename(base)) },
    about: {
      sampleRateHz: waveform.rateHz,
      sampleCount: waveform.samples.re.length,
      channels: chainsOf(waveform).length,
      fields: waveform.labels,
    },
    findings,
  };
}

async function captureFiles(lab: Lab, config: Config, out: string, file?: OpenedFile) {
  const { frames } = await lab.load();
  if (!frames) throw new InputError(`${lab.id} has no frames to export.`);
  const { findings, epochS, packets } = await frames(config, { file });
  const about = { frameCount: 0 };
  function* counted() {
    for (const packet of packets) {
      about.frameCount++;
      yield packet;
    }
  }
  return { files: { [out]: pcapngPieces({ packets: counted(), epochS }) }, about, findings };
}

/** The extension picks the format. A config that breaks a rule is written too, as it is drawn. */
export async function exportLab(
  id: string,
  path: string | undefined,
  options: FileOptions & { out: string; file?: string },
) {
  const lab = labById(id);
  const config = buildConfig(lab, await readJson(path), options.set ?? []);
  const [, base, ending] =
    /^(.+)\.(sigmf|sigmf-meta|sigmf-data|npy|mat|wv|iq\.tar|pcapng)$/is.exec(options.out) ?? [];
  if (!base)
    throw new InputError(
      `--out is ${quote(options.out)}; it must end in .sigmf-meta, .sigmf-data, .sigmf, .npy, .mat, .wv, .iq.tar or .pcapng.`,
    );
  const extension = ending.toLowerCase();
  if (options.file !== undefined && extension !== 'pcapng')
    throw new InputError('A --file gives only its frames, so --out must end in .pcapng.');
  if (
    options.file &&
    [options.file, options.out].every(existsSync) &&
    realpathSync(options.file) === realpathSync(options.out)
  )
    throw new InputError('--out is the file that is being read. Give it another name.');
  const { files, about, findings } =
    extension === 'pcapng'
      ? await captureFiles(lab, config, options.out, await inputFor(lab, options))
      : await waveformFiles(lab, config, options.out, base, extension);
  for (const [name, content] of Object.entries(files)) {
    try {
      await writeFile(name, content);
    } catch (thrown) {
      throw new InputError(`${name} cannot be written: ${reasonOf(thrown)}.`);
    }
  }
  const result = { files: Object.keys(files), ...about };
  print({ lab: lab.id, config, result, findings }, () => resultTables(result), findings);
}

import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, quote } from '../engine/core/input-error';
import { writeSigmf, writeSigmfArchive, type Waveform } from '../engine/files/iq/sigmf-write';
import { labById } from '../engine/labs';
import { buildConfig } from './config';
import { readJson, reasonOf } from './input';
import { print, resultTables } from './output';

/** By path. The extension picks the format. */
function filesFor(out: string, waveform: Waveform): Record<string, string | Uint8Array> {
  const [, base, half] = /^(.+)\.sigmf(-meta|-data)?$/s.exec(out) ?? [];
  if (!base)
    throw new InputError(`--out is ${quote(out)}; it must end in .sigmf-meta, .sigmf-data or .sigmf.`);
  if (!half) return { [out]: writeSigmfArchive(basename(base), waveform) };
  const { meta, data } = writeSigmf(waveform);
  return { [`${base}.sigmf-meta`]: meta, [`${base}.sigmf-data`]: data };
}

/** A config that breaks a rule is written too, as it is drawn. */
export async function exportLab(
  id: string,
  path: string | undefined,
  options: { out: string; set?: string[] },
) {
  const lab = labById(id);
  const config = buildConfig(lab, await readJson(path), options.set ?? []);
  const { transmit } = await lab.load();
  if (!transmit) throw new InputError(`${lab.id} has no waveform to export.`);
  const { waveform, findings } = transmit(config);
  const files = filesFor(options.out, waveform);
  for (const [name, content] of Object.entries(files)) {
    try {
      writeFileSync(name, content);
    } catch (thrown) {
      throw new InputError(`${name} cannot be written: ${reasonOf(thrown)}.`);
    }
  }
  const result = {
    files: Object.keys(files),
    sampleRateHz: waveform.rateHz,
    sampleCount: waveform.samples.re.length,
    fields: waveform.labels,
  };
  print({ lab: lab.id, config, result, findings }, () => resultTables(result), findings);
}

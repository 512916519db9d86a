import { parseTar } from 'nanotar';
import { getAt, isRecord } from '../../core/collections';
import { InputError, quote } from '../../core/input-error';
import { parseJson } from '../json';
import { textOf } from '../text';
import type { StoredSamples } from './samples';

export const isSigmfMeta = (json: unknown) =>
  isRecord(json) && isRecord(json.global) && 'core:datatype' in json.global;

export const isArchive = (bytes: Uint8Array) => textOf(bytes.subarray(257, 262)) === 'ustar';

export function readSigmf(name: string, meta: unknown, bytes: Uint8Array): StoredSamples {
  if (!isSigmfMeta(meta))
    throw new InputError(`${name} is not SigMF: its metadata has no "core:datatype" under "global".`);
  const [datatype, rateHz, channels = 1, trailing = 0] = [
    'datatype',
    'sample_rate',
    'num_channels',
    'trailing_bytes',
  ].map((key) => getAt(meta, `global.core:${key}`));
  if (channels !== 1)
    throw new InputError(`${name} has ${quote(channels)} interleaved channels; it must have one.`);
  if (rateHz !== undefined && !(Number(rateHz) > 0))
    throw new InputError(`${name} has the sample rate ${quote(rateHz)}; it must be a number of hertz.`);
  const header = Number(getAt(meta, 'captures.0.core:header_bytes')) || 0;
  return {
    container: 'SigMF',
    datatype: String(datatype),
    bytes: bytes.subarray(header, bytes.length - (Number(trailing) || 0)),
    rateHz: rateHz === undefined ? undefined : Number(rateHz),
    findings: [],
  };
}

/** The first recording of an archive. */
export function readSigmfArchive(name: string, bytes: Uint8Array): StoredSamples {
  let files: ReturnType<typeof parseTar> = [];
  try {
    files = parseTar(new Uint8Array(bytes));
  } catch {
    throw new InputError(`${name} is a tar archive that is cut short or damaged.`);
  }
  // macOS adds a hidden twin of each file.
  const meta = files.find((file) => /(^|\/)(?!\._)[^/]*\.sigmf-meta$/.test(file.name));
  const data = files.find((file) => file.name === meta?.name.replace(/meta$/, 'data'));
  if (!meta || !data)
    throw new InputError(`${name} is a tar archive without a .sigmf-meta file and its .sigmf-data.`);
  const contentOf = (file: object) => (file as { data?: Uint8Array }).data ?? new Uint8Array();
  return readSigmf(name, parseJson(name, textOf(contentOf(meta))), contentOf(data));
}

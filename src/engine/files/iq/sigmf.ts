import { getAt, isRecord } from '../../core/collections';
import { info } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { parseJson } from '../json';
import { MAX_META_CHARACTERS } from '../limits';
import { ASSUMED } from '../sources';
import { textOf } from '../text';
import { interleaved, type StoredSamples } from './samples';

export const isSigmfMeta = (json: unknown) =>
  isRecord(json) && isRecord(json.global) && 'core:datatype' in json.global;

export function readSigmf(name: string, metaBytes: Uint8Array, bytes: Uint8Array): StoredSamples {
  const meta = parseJson(name.replace(/data$/i, 'meta'), textOf(metaBytes), MAX_META_CHARACTERS);
  if (!isSigmfMeta(meta))
    throw new InputError(`${name} is not SigMF: its metadata has no "core:datatype" under "global".`);
  const [datatype, rateHz, channels = 1, trailing = 0] = [
    'datatype',
    'sample_rate',
    'num_channels',
    'trailing_bytes',
  ].map((key) => getAt(meta, `global.core:${key}`) ?? undefined);
  const numberOf = (value: unknown) => (typeof value === 'object' ? NaN : Number(value));
  if (!Number.isInteger(numberOf(channels)) || numberOf(channels) < 1)
    throw new InputError(`${name} has ${quote(channels)} channels; it must be a whole number from 1.`);
  if (rateHz !== undefined && !(numberOf(rateHz) > 0))
    throw new InputError(`${name} has the sample rate ${quote(rateHz)}; it must be a number of hertz.`);
  const header = numberOf(getAt(meta, 'captures.0.core:header_bytes')) || 0;
  const body = bytes.subarray(header, bytes.length - (numberOf(trailing) || 0));
  const type = typeof datatype === 'string' ? datatype.trim().toLowerCase() : quote(datatype);
  const stored = interleaved(name, type, body, numberOf(channels));
  return { container: 'SigMF', ...stored, rateHz: rateHz === undefined ? undefined : numberOf(rateHz) };
}

/** The first recording among the files of an archive, if it has one. */
export function findSigmf(name: string, files: Record<string, Uint8Array>): StoredSamples | undefined {
  const metas = Object.keys(files).filter((path) => path.endsWith('.sigmf-meta'));
  if (!metas.length) return undefined;
  const data = files[metas[0].replace(/meta$/, 'data')];
  if (!data) throw new InputError(`${name} has ${quote(metas[0])}, but not its .sigmf-data.`);
  const stored = readSigmf(name, files[metas[0]], data);
  if (metas.length > 1)
    stored.findings.push(
      info('file', `Of its ${metas.length} recordings, ${quote(metas[0])} is read.`, ASSUMED.recordings),
    );
  return stored;
}

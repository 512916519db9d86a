import { InputError } from '../core/input-error';
import type { OpenedFile } from '../core/lab';
import { isCirLog, readCirLog } from './cir-log';
import { isTable, readIqTable } from './iq/csv';
import { isNpy, readNpy } from './iq/npy';
import { checkRate, type IqOptions } from './iq/options';
import { datatypeByName, readRaw } from './iq/raw';
import { toRecording, type StoredSamples } from './iq/samples';
import { isArchive, isSigmfMeta, readSigmf, readSigmfArchive } from './iq/sigmf';
import { parseJson } from './json';
import { refuseIfTooLarge } from './limits';
import { partnerOf } from './pairs';
import { isQdChannel, readQdChannel } from './qd-channel';
import { namesLab, readSavedConfig, type SavedConfig } from './saved-config';
import { looksLikeText, textOf } from './text';

/** JSON that does not say which lab it is for. */
export interface BareConfig {
  kind: 'bare-config';
  config: unknown;
}

/** Samples that cannot be used until the user gives their rate. */
export interface NeedsRate {
  kind: 'needs-rate';
  /** For a raw file, the type that it seems to have. */
  datatype?: string;
}

export interface OpenOptions extends IqOptions {
  /** The other file of a SigMF pair. */
  partner?: Uint8Array;
}

function samplesOf(name: string, stored: StoredSamples, options: IqOptions): OpenedFile | NeedsRate {
  const rateHz = options.rateHz ?? stored.rateHz;
  if (rateHz !== undefined) return toRecording(name, stored, checkRate(rateHz));
  // A file that is of no use at any rate says so before the user is asked.
  if (stored.container !== 'raw') toRecording(name, stored, 1);
  return { kind: 'needs-rate', ...(stored.container === 'raw' && { datatype: stored.datatype }) };
}

function binarySamples(
  name: string,
  bytes: Uint8Array,
  { partner, datatype }: OpenOptions,
): StoredSamples | undefined {
  if (partner) {
    const [meta, data] = /meta$/i.test(name) ? [bytes, partner] : [partner, bytes];
    return readSigmf(name, parseJson(name.replace(/data$/i, 'meta'), textOf(meta)), data);
  }
  if (isNpy(bytes)) return readNpy(name, bytes);
  if (isArchive(bytes)) return readSigmfArchive(name, bytes);
  const known = datatype ?? datatypeByName(name);
  return bytes.length && (known || !looksLikeText(bytes)) ? readRaw(bytes, known) : undefined;
}

/** Recognises a file by what it holds. Only raw samples, which hold nothing else, go by their name. */
export function openFile(
  name: string,
  bytes: Uint8Array,
  options: OpenOptions = {},
): OpenedFile | NeedsRate | SavedConfig | BareConfig {
  refuseIfTooLarge(name, bytes.length, 'binary');
  const stored = binarySamples(name, bytes, options);
  if (stored) return samplesOf(name, stored, options);

  refuseIfTooLarge(name, bytes.length, 'text');
  const text = textOf(bytes);
  if (!text.trim()) throw new InputError(`${name} is empty.`);
  if (isQdChannel(text)) return readQdChannel(name, text);
  if (text.trimStart().startsWith('{')) {
    const json = parseJson(name, text);
    if (isSigmfMeta(json))
      throw new InputError(
        `${name} is SigMF metadata, and its samples are missing. They belong in ${partnerOf(name) ?? 'a .sigmf-data file'}.`,
      );
    return namesLab(json) ? readSavedConfig(json) : { kind: 'bare-config', config: json };
  }
  if (isCirLog(text)) return readCirLog(name, text);
  if (isTable(text)) return samplesOf(name, readIqTable(name, text), options);
  throw new InputError(
    `${name} is neither a config (a JSON object), nor a DecaRanging log (with "Accum Len" lines), nor a Q-D channel, nor IQ samples (SigMF, raw, .npy or CSV).`,
  );
}

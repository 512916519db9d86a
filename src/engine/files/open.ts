import { error, type Finding } from '../core/finding';
import { InputError } from '../core/input-error';
import type { OpenedFile } from '../core/lab';
import { count } from '../core/words';
import { readCapture } from '../wifi/labs/capture/read';
import { readTable } from './arrays/csv';
import { interpret } from './arrays/interpret';
import { isMat, readMat } from './arrays/mat';
import { isNpy, readNpy, readNpz } from './arrays/npy';
import { readAll, readRange, sourceOf, startsWith, type ByteSource, type OnProgress } from './bytes';
import { containerOf } from './capture/containers';
import { captureOfText } from './capture/from-text';
import { isCirLog, readCirLog } from './cir/log';
import { gunzip, isGzip, isZip, unzip } from './compressed';
import { datatypeByName, likelyDatatype, readRaw } from './iq/raw';
import { toRecording, type StoredSamples } from './iq/samples';
import { findSigmf, isSigmfMeta, readSigmf } from './iq/sigmf';
import { parseJson } from './json';
import { isLibrary, readLibrary, type Library } from './library';
import { MAX_LIBRARY_CHARACTERS, MAX_NESTING, refuseIfTooLarge } from './limits';
import { checkRate, type Question, type ReadOptions } from './options';
import { partnerOf } from './pairs';
import { isQdChannel, readQdChannel } from './qd-channel';
import { namesLab, readSavedConfig, type SavedConfig } from './saved-config';
import { ASSUMED } from './sources';
import { isTar, untar } from './tar';
import { looksLikeText, textOf } from './text';

/** JSON that does not say which lab it is for. */
export interface BareConfig {
  kind: 'bare-config';
  config: unknown;
}

export interface OpenOptions extends ReadOptions {
  /** The other file of a SigMF pair. */
  partner?: ByteSource;
  onProgress?: OnProgress;
  /** Gives the question about a variable, even if it could be read without. */
  mustAsk?: boolean;
}

type Opened = OpenedFile | Question | SavedConfig | BareConfig | Library;

/** Files that would otherwise pass for raw samples, by their first bytes. */
const OTHERS = {
  '\x89HDF': 'HDF5. Save the array as .npy, or as a MATLAB v7 file',
  '\x89PNG': 'a picture',
  '\xff\xd8\xff\xe0': 'a picture',
  '%PDF': 'a PDF document',
  '\xd0\xcf\x11\xe0': 'an Office document. Save it as CSV',
  '\xfd7zXZ': 'compressed with xz. Unpack it, or use gzip',
  '\x28\xb5\x2f\xfd': 'compressed with zstd. Unpack it, or use gzip',
  '\x04\x22\x4d\x18': 'compressed with LZ4. Unpack it, or use gzip',
  BZh91AY: 'compressed with bzip2. Unpack it, or use gzip',
  '7z\xbc\xaf': 'a 7-Zip archive. Unpack it, or use gzip',
};

function recordingOf(name: string, stored: StoredSamples, options: ReadOptions): Opened {
  const rateHz = options.rateHz ?? stored.rateHz;
  if (rateHz !== undefined) return toRecording(name, stored, checkRate(rateHz));
  return { kind: 'question', open: ['rateHz'], guess: { as: 'iq' } };
}

const withFindings = (opened: Opened, findings: Finding[]): Opened =>
  'findings' in opened ? { ...opened, findings: [...findings, ...opened.findings] } : opened;

function openArchive(
  name: string,
  files: Record<string, Uint8Array>,
  options: OpenOptions,
  depth: number,
): Opened {
  const stored = findSigmf(name, files);
  if (stored) return recordingOf(name, stored, options);
  const entries = Object.entries(files);
  if ('xl/workbook.xml' in files)
    throw new InputError(`${name} is an Excel workbook. Save the sheet as CSV.`);
  if (entries.length && entries.every(([, bytes]) => isNpy(bytes)))
    return interpret(name, readNpz(files), options);
  if (entries.length === 1)
    return { ...openAt(entries[0][0], sourceOf(entries[0][1]), options, depth + 1), name } as Opened;
  throw new InputError(
    `${name} is an archive of ${count(entries.length, 'file')}, with no SigMF recording among them. Unpack it, and open one.`,
  );
}

function openText(name: string, text: string, options: OpenOptions): Opened {
  if (!text.trim()) throw new InputError(`${name} is empty.`);
  if (isQdChannel(text)) return readQdChannel(name, text);
  // With a comment or a Markdown fence above it, it is still meant as JSON, and is told why it is none.
  if (/^\s*((\/\/|```).*\s+)?\{/.test(text)) {
    const json = parseJson(
      name,
      text,
      /"configs"\s*:/.test(text.slice(0, 200)) ? MAX_LIBRARY_CHARACTERS : undefined,
    );
    if (isLibrary(json)) return readLibrary(json);
    if (isSigmfMeta(json))
      throw new InputError(
        `${name} is SigMF metadata, and its samples are missing. They belong in ${partnerOf(name) ?? 'a .sigmf-data file'}.`,
      );
    return namesLab(json) ? readSavedConfig(json) : { kind: 'bare-config', config: json };
  }
  if (isCirLog(text)) return readCirLog(name, text);
  const frames =
    options.rateHz === undefined && options.tapNs === undefined ? captureOfText(text) : undefined;
  if (frames) return { ...readCapture(name, sourceOf(frames), 'pcapng'), container: 'hex' };
  const table = readTable(name, text, options.onProgress);
  if (table) return interpret(name, [table], options);
  throw new InputError(
    `${name} is neither a config (a JSON object), nor a capture (pcap, pcapng or a hex dump), nor a DecaRanging log (with "Accum Len" lines), nor a Q-D channel, nor IQ samples or CIRs (SigMF, raw, .npy, .mat or CSV).`,
  );
}

function openAt(name: string, source: ByteSource, options: OpenOptions, depth: number): Opened {
  if (depth > MAX_NESTING.archives)
    throw new InputError(`${name} is packed more often than the limit of ${MAX_NESTING.archives} times.`);
  const { partner, onProgress } = options;
  const head = readRange(source, 0, 4096);
  const container = !partner && containerOf(head);
  if (container) return readCapture(name, source, container, onProgress);
  refuseIfTooLarge(name, Math.max(source.size, partner?.size ?? 0), 'binary');
  const whole = () => readAll(source, onProgress);

  if (partner) {
    const [meta, data] = /meta$/i.test(name) ? [source, partner] : [partner, source];
    return recordingOf(name, readSigmf(name, readAll(meta), readAll(data, onProgress)), options);
  }
  if (isGzip(head)) {
    const inflated = gunzip(name, source, onProgress && ((share) => onProgress(0.8 * share)));
    const rest = onProgress && ((share: number) => onProgress(0.8 + 0.2 * share));
    return withFindings(
      openAt(name, inflated.source, { ...options, onProgress: rest }, depth + 1),
      inflated.findings,
    );
  }
  if (isNpy(head)) return interpret(name, [readNpy(name, whole())], options);
  if (isMat(head))
    return interpret(name, readMat(name, startsWith(head, 'MATLAB 7.3') ? head : whole()), options);
  if (isZip(head)) return openArchive(name, unzip(name, whole()), options, depth);
  if (isTar(head)) {
    const { files, damagedAt } = untar(name, whole());
    const message = `The archive is cut short or damaged at byte ${damagedAt}. Only what precedes that is read.`;
    return withFindings(
      openArchive(name, files, options, depth),
      damagedAt === undefined ? [] : [error('file', message, ASSUMED.damage)],
    );
  }

  const datatype = options.datatype ?? datatypeByName(name.replace(/\.gz$/i, ''));
  const other = !datatype && Object.entries(OTHERS).find(([magic]) => startsWith(head, magic));
  if (other) throw new InputError(`${name} is ${other[1]}.`);
  if (source.size && (datatype || !looksLikeText(head))) {
    if (!datatype && options.rateHz === undefined && partnerOf(name))
      throw new InputError(
        `${name} is half of a SigMF recording, and ${partnerOf(name)} is missing. To read it without, give --datatype and --rate.`,
      );
    if (!datatype && /\.mat$/i.test(name))
      throw new InputError(
        `${name} has no MATLAB v5 header, and may be of v4. Save it again with save(..., '-v7').`,
      );
    if (!datatype && /\.(pcap(ng)?|cap)(\.gz)?$/i.test(name))
      throw new InputError(
        `${name} does not start as pcap or pcapng does. Convert it with editcap -F pcapng.`,
      );
    if (options.rateHz !== undefined) return recordingOf(name, readRaw(name, whole(), datatype), options);
    const likely = datatype ?? likelyDatatype(readRange(source, (source.size >> 4) << 3, 2 ** 22));
    return {
      kind: 'question',
      open: datatype ? ['rateHz'] : ['rateHz', 'datatype'],
      guess: { as: 'iq', datatype: likely },
    };
  }
  refuseIfTooLarge(name, source.size, 'text');
  return openText(name, textOf(readAll(source)), options);
}

/** Recognises a file by what it holds. Only raw samples, which hold nothing else, go by their name. */
export const openFile = (name: string, content: ByteSource | Uint8Array, options: OpenOptions = {}) =>
  openAt(name, content instanceof Uint8Array ? sourceOf(content) : content, options, 0);

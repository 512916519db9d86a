import { sum } from '../core/collections';
import { error } from '../core/finding';
import { InputError, unlessRefused } from '../core/input-error';
import type { OpenedFile } from '../core/lab';
import { count } from '../core/words';
import { readCapture } from '../wifi/labs/capture/read';
import { interpret } from './arrays/interpret';
import { isMat, readMat } from './arrays/mat';
import { isNpy, readNpy, readNpz } from './arrays/npy';
import { readAll, readRange, sourceOf, startsWith, type ByteSource } from './bytes';
import { containerOf } from './capture/containers';
import { gunzip, isGzip, isZip, unzip } from './compressed';
import { refuseIfForeign, refuseIfMisnamed } from './foreign';
import { idleFlags } from './idle-flags';
import { findIqTar } from './iq/iq-tar';
import { datatypeByName } from './iq/raw';
import { settle, settleRaw } from './iq/settle';
import { dataNameOf, findSigmf, parseMeta, readSigmf } from './iq/sigmf';
import { isTdms, readTdms } from './iq/tdms';
import { isWav, readWav } from './iq/wav';
import { isWv, readWv } from './iq/wv';
import { MAX_NESTING, refuseIfTooLarge } from './limits';
import { openText } from './open-text';
import { despite, type Opened, type OpenOptions } from './opened';
import { CIR_OPTIONS, type ReadOptions } from './options';
import { metaNameFor, partnerOf } from './pairs';
import { ASSUMED } from './sources';
import { isTar, untar } from './tar';
import { isOwnJson, looksLikeText, textOf } from './text';

export type { OpenOptions };

/** A recording up to this size is read whole, which spares a browser many small reads. */
const HELD_BYTES = 2 ** 25;

const held = (source: ByteSource) => (source.size > HELD_BYTES ? source : sourceOf(readAll(source)));

/** Its signature is at the start, or after a block that the writer kept for itself. */
const isHdf5 = (head: Uint8Array) =>
  [0, 512, 1024, 2048].some((at) => startsWith(head.subarray(at), '\x89HDF\r\n\x1a\n'));

class NeedsHdf5 extends Error {}

const READERS = [
  { claims: isWav, read: readWav },
  { claims: isWv, read: readWv },
  { claims: isTdms, read: readTdms },
];

const IQ_OPTIONS = ['rateHz', 'datatype', 'headerBytes', 'channels', 'swapIq'] as const;

/** The options that mean nothing to each kind of data. */
const IDLE: Record<OpenedFile['kind'], { keys: readonly (keyof ReadOptions)[]; what: string }> = {
  iq: { keys: CIR_OPTIONS, what: 'IQ' },
  'cir-log': { keys: IQ_OPTIONS, what: 'CIRs' },
  capture: { keys: [...IQ_OPTIONS, ...CIR_OPTIONS, 'variable'], what: 'frames' },
  'qd-channel': { keys: [...IQ_OPTIONS, ...CIR_OPTIONS, 'variable'], what: 'a Q-D channel' },
};

function openArchive(
  name: string,
  files: Map<string, ByteSource>,
  options: OpenOptions,
  depth: number,
): Opened {
  const stored = findSigmf(name, files, options.variable) ?? findIqTar(name, files);
  if (stored) return settle(name, stored, options);
  if (files.has('xl/workbook.xml'))
    throw new InputError(`${name} is an Excel workbook. Save the sheet as CSV.`);
  const entries = [...files];
  if (entries.length && entries.every(([, source]) => isNpy(readRange(source, 0, 8)))) {
    refuseIfTooLarge(name, sum(entries.map(([, { size }]) => size)), 'binary');
    return interpret(name, readNpz(files), options);
  }
  if (entries.length === 1)
    return { ...openAt(...entries[0], { ...options, beside: undefined }, depth + 1), name } as Opened;
  throw new InputError(
    `${name} is an archive of ${count(entries.length, 'file')}, with no SigMF or iq.tar recording among them. Unpack it, and open one.`,
  );
}

/** The metadata beside a file of samples, if it is about that file. */
function metaBeside(name: string, { beside, datatype }: OpenOptions) {
  const [metaName, isHalf] = [metaNameFor(name), partnerOf(name) !== undefined];
  const source = metaName !== name && (isHalf || !datatype) ? beside?.(metaName) : undefined;
  if (!source) return undefined;
  if (isHalf) return parseMeta(metaName, source);
  const meta = unlessRefused(() => parseMeta(metaName, source));
  return dataNameOf(metaName, meta) === name ? meta : undefined;
}

/** Every format that has a magic number or a checksum. Undefined if the file is of none. */
function openMarked(
  name: string,
  source: ByteSource,
  head: Uint8Array,
  options: OpenOptions,
  depth: number,
): Opened | undefined {
  const { onProgress, readHdf5 } = options;
  const container = containerOf(head);
  if (container) return readCapture(name, source, container, onProgress);
  refuseIfTooLarge(name, source.size, 'recording');
  const reader = READERS.find(({ claims }) => claims(head));
  if (reader) return settle(name, reader.read(name, held(source), options.variable), options);
  if (isTar(head)) {
    const { files, damagedAt } = untar(name, held(source));
    const message = `The archive is cut short or damaged at byte ${damagedAt}. Only what precedes that is read.`;
    return despite(damagedAt === undefined ? [] : [error('file', message, ASSUMED.damage)], () =>
      openArchive(name, files, options, depth),
    );
  }

  if (![isGzip, isNpy, isMat, isHdf5, isZip].some((claims) => claims(head))) return undefined;
  refuseIfTooLarge(name, source.size, 'binary');
  if (isGzip(head)) {
    const inflated = gunzip(name, source, onProgress && ((share) => onProgress(0.8 * share)));
    const rest = onProgress && ((share: number) => onProgress(0.8 + 0.2 * share));
    return despite(inflated.findings, () =>
      openAt(name, inflated.source, { ...options, onProgress: rest }, depth + 1),
    );
  }
  const needsHdf5 = !isNpy(head) && !isZip(head) && (isHdf5(head) || startsWith(head, 'MATLAB 7.3'));
  if (needsHdf5 && !readHdf5) throw new NeedsHdf5('This file takes openAnyFile.');
  const bytes = readAll(source, onProgress);
  if (isNpy(head)) return interpret(name, [readNpy(name, bytes)], options);
  if (isZip(head)) {
    const { files, findings } = unzip(name, bytes);
    return despite(findings, () => openArchive(name, files, options, depth));
  }
  const arrays = needsHdf5 && readHdf5 ? readHdf5(name, bytes, isMat(head)) : readMat(name, bytes);
  return despite(arrays[0].findings, () => interpret(name, arrays, options));
}

/** A header of text may stand before samples, so the middle is looked at too. Its encoding is not known there. */
function isText(source: ByteSource, head: Uint8Array): boolean {
  if (isOwnJson(textOf(head))) return true;
  if (!source.size || !looksLikeText(head)) return !source.size;
  const middle = readRange(source, 2 * Math.floor(source.size / 4), 4096).filter(Boolean);
  return middle.length < 256 || looksLikeText(middle);
}

function openAt(name: string, source: ByteSource, options: OpenOptions, depth: number): Opened {
  if (depth > MAX_NESTING.archives)
    throw new InputError(`${name} is packed more often than the limit of ${MAX_NESTING.archives} times.`);

  const head = readRange(source, 0, 4096);
  if (options.headerBytes && /\.sigmf(-meta)?$/i.test(name))
    throw new InputError(
      `${name} is SigMF, which gives its headers as core:header_bytes. --header-bytes is for raw files.`,
    );
  if (options.headerBytes && ![isGzip, isZip, isTar].some((claims) => claims(head)))
    return settleRaw(name, held(source), options);
  const meta = depth ? undefined : metaBeside(name, options);
  if (meta) return settle(name, readSigmf(name, meta, held(source)), options);
  const marked = openMarked(name, source, head, options, depth);
  if (marked) return marked;

  const isTyped = Boolean(options.datatype ?? datatypeByName(name));
  if (!isTyped) refuseIfForeign(name, head);
  if (!source.size || /\.sigmf-meta$/i.test(name) || (!isTyped && isText(source, head))) {
    refuseIfTooLarge(name, source.size, 'text');
    const { beside } = options;
    const heldBeside = (other: string) => {
      const found = beside?.(other);
      return found && held(found);
    };
    return openText(name, textOf(readAll(source)), { ...options, beside: heldBeside });
  }
  if (!isTyped && options.rateHz === undefined && partnerOf(name))
    throw new InputError(
      `${name} is half of a SigMF recording, and ${partnerOf(name)} is missing. To read it without, give --datatype and --rate.`,
    );
  if (!isTyped) refuseIfMisnamed(name);
  return settleRaw(name, held(source), options);
}

/** Recognises a file by what it holds. Only raw samples, which hold nothing else, go by their name. */
export function openFile(name: string, content: ByteSource | Uint8Array, options: OpenOptions = {}): Opened {
  const opened = openAt(name, content instanceof Uint8Array ? sourceOf(content) : content, options, 0);
  if (!('findings' in opened)) return opened;
  const { keys, what } = IDLE[opened.kind];
  const idle = keys.filter((key) => opened.kind !== 'iq' || options[key] !== 'pairs');
  return despite(idleFlags(options, idle, `the file is read as ${what}`), () => opened);
}

/** The same, with the HDF5 library if the file turns out to need it. */
export async function openAnyFile(...[name, content, options]: Parameters<typeof openFile>) {
  try {
    return openFile(name, content, options);
  } catch (thrown) {
    if (!(thrown instanceof NeedsHdf5)) throw thrown;
    const { loadHdf5 } = await import('./arrays/hdf5').catch(() => {
      throw new InputError(
        `${name} takes the HDF5 library, which could not be loaded. It needs a connection the first time.`,
      );
    });
    return openFile(name, content, { ...options, readHdf5: await loadHdf5() });
  }
}

import { octetsOfDump } from '../bits/hex-dump';
import { getAt, sum } from '../core/collections';
import { InputError, unlessRefused } from '../core/input-error';
import { count } from '../core/words';
import { isLesson } from '../lessons/schema';
import { readCapture } from '../wifi/labs/capture/read';
import type { NumberArray } from './arrays/array';
import { interpret } from './arrays/interpret';
import { sourceOf } from './bytes';
import { framesAmong, octetsOfText, pcapngOf } from './capture/from-text';
import { arrayOfRuns, readHex } from './cir/hex';
import { arraysOfJson, hasEntries, namesCirs } from './cir/json';
import { isCirLog } from './cir/log';
import { openDecaRanging, readTableOrLog } from './cir/open-text';
import { likeliestWords } from './cir/words';
import { idleFlags } from './idle-flags';
import { isIqTarXml } from './iq/iq-tar';
import { settle } from './iq/settle';
import { dataNameOf, isSigmfMeta, readSigmf } from './iq/sigmf';
import { parseJson } from './json';
import { readLessonFile } from './lesson-file';
import { isLibrary, readLibrary } from './library';
import { MAX_LIBRARY_CHARACTERS, MAX_META_CHARACTERS } from './limits';
import { despite, type Opened, type OpenOptions } from './opened';
import { saysCir, saysIq, TABLE_OPTIONS } from './options';
import { partnerOf } from './pairs';
import { isQdChannel, readQdChannel } from './qd-channel';
import { namesLab, readSavedConfig } from './saved-config';
import { isOwnJson } from './text';

function openJson(name: string, text: string, options: OpenOptions): Opened {
  const limit = /"configs"\s*:/.test(text.slice(0, 200))
    ? MAX_LIBRARY_CHARACTERS
    : text.includes('"core:datatype"')
      ? MAX_META_CHARACTERS
      : undefined;
  const json = parseJson(name, text, limit);
  if (isLibrary(json)) return readLibrary(json);
  if (isLesson(json)) return readLessonFile(json);
  // A pair that was renamed may still have the old name in `core:dataset`.
  if (isSigmfMeta(json))
    return settle(
      name,
      readSigmf(
        name,
        json,
        options.beside?.(dataNameOf(name, json)) ?? options.beside?.(partnerOf(name) ?? ''),
      ),
      options,
    );
  if (getAt(json, 'collection.core:streams'))
    throw new InputError(
      `${name} is a SigMF collection. Open the .sigmf-meta file of one of its recordings.`,
    );
  return namesLab(json) ? readSavedConfig(json) : { kind: 'bare-config', config: json };
}

const asCirs = (name: string, arrays: NumberArray[], options: OpenOptions) =>
  interpret(name, arrays, { ...options, as: 'cir' });

/** The offsets of a dump are no octets. */
function hexIn(name: string, text: string, runs?: Uint8Array[]): NumberArray | undefined {
  const isDump = runs && unlessRefused(() => octetsOfDump(text));
  return (isDump ? undefined : readHex(name, text)) ?? (runs && arrayOfRuns(name, runs));
}

/** Eight taps of 16 bits. */
const LEAST_CIR_OCTETS = 32;

function openOctets(name: string, text: string, runs: Uint8Array[], options: OpenOptions): Opened {
  const frames = framesAmong(runs);
  if (options.as === 'frames' || 2 * frames > runs.length || (frames > 0 && runs.length === 2))
    return { ...readCapture(name, sourceOf(pcapngOf(runs)), 'pcapng'), container: 'hex' };
  const octets = count(sum(runs.map(({ length }) => length)), 'octet');
  const note = `It has ${octets} in hex, in ${count(runs.length, 'run')}, but ${frames ? `only ${frames} of them` : 'no run'} has the FCS or the structure of an 802.11 frame.`;
  const array = unlessRefused(() => hexIn(name, text, runs));
  if (array && array.columns >= LEAST_CIR_OCTETS && likeliestWords(array, {})?.isLikely) {
    const asked = asCirs(name, [array], { ...options, mustAsk: true });
    const notes = [`${note} They look like the words of an accumulator.`];
    if (asked.kind === 'question') return { ...asked, table: undefined, holds: ['cir', 'frames'], notes };
  }
  const rest =
    'Nor is it a config, a DecaRanging log or a table of numbers. Read as frames, its octets would most likely mean nothing.';
  return { kind: 'question', open: ['as'], guess: { as: 'frames' }, notes: [`${note} ${rest}`] };
}

/** Undefined if the text is no JSON of CIRs. One object is a config, unless it or the user says otherwise. */
function openJsonCirs(name: string, text: string, options: OpenOptions): Opened | undefined {
  const isOwn = /"(app|lab|configs|core:datatype)"\s*:/.test(text.slice(0, 4096));
  const isObject = /^\s*\{/.test(text);
  const isNested = /^\s*\[\s*\[\s*["[{]/.test(text) || /^\s*\[\s*\[[^\n\]]*(\], ?\[|\n)/.test(text);
  const isMeant =
    hasEntries(text) || (isObject && namesCirs(text)) || ((isObject || isNested) && saysCir(options));
  const arrays = isMeant && !isOwn && !saysIq(options) ? arraysOfJson(name, text) : [];
  return arrays.length ? asCirs(name, arrays, options) : undefined;
}

export function openText(name: string, text: string, options: OpenOptions): Opened {
  if (!text.trim()) throw new InputError(`${name} is empty.`);
  if (isOwnJson(text)) return openJson(name, text, options);
  if (isQdChannel(text)) return readQdChannel(name, text);
  const cirs = openJsonCirs(name, text, options);
  if (cirs) return cirs;
  // With a comment or a Markdown fence above it, it is still meant as JSON, and is told why it is none.
  if (/^\s*((\/\/|```).*\s+)?\{/.test(text)) return openJson(name, text, options);
  if (isIqTarXml(text.slice(0, 4096)))
    throw new InputError(
      `${name} describes the samples of an .iq.tar file. Open that file, without unpacking it.`,
    );
  if (isCirLog(text))
    return despite(
      idleFlags(options, [...TABLE_OPTIONS, 'variable'], 'a DecaRanging log says how it is read'),
      () => openDecaRanging(name, text, options),
    );
  const runs = saysIq(options)
    ? undefined
    : saysCir(options)
      ? unlessRefused(() => octetsOfText(text))
      : octetsOfText(text);
  if (runs && !saysCir(options)) return openOctets(name, text, runs, options);
  const hex =
    saysIq(options) || options.as === 'frames'
      ? undefined
      : hexIn(name, text, /[a-df]|0x/i.test(text.slice(-4096)) ? runs : undefined);
  if (hex) return asCirs(name, [hex], options);
  const table = readTableOrLog(name, text, options);
  if (table) return (table.container === 'log' ? asCirs : interpret)(name, [table], options);
  throw new InputError(
    `${name} is text, but neither a config (a JSON object), nor frames in hex, nor a DecaRanging log (with "Accum Len" lines), nor a Q-D channel, nor a table of IQ samples or CIRs.`,
  );
}

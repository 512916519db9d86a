import { getAt, sum } from '../core/collections';
import { InputError } from '../core/input-error';
import { count } from '../core/words';
import { readCapture } from '../wifi/labs/capture/read';
import { readTable } from './arrays/csv';
import { interpret } from './arrays/interpret';
import { sourceOf } from './bytes';
import { framesAmong, octetsOfText, pcapngOf } from './capture/from-text';
import { isCirLog, measuredAs, readCirLog } from './cir/log';
import { isIqTarXml } from './iq/iq-tar';
import { settle } from './iq/settle';
import { dataNameOf, isSigmfMeta, readSigmf } from './iq/sigmf';
import { parseJson } from './json';
import { isLibrary, readLibrary } from './library';
import { MAX_LIBRARY_CHARACTERS, MAX_META_CHARACTERS } from './limits';
import type { Opened, OpenOptions } from './opened';
import { partnerOf } from './pairs';
import { isQdChannel, readQdChannel } from './qd-channel';
import { namesLab, readSavedConfig } from './saved-config';

function openJson(name: string, text: string, options: OpenOptions): Opened {
  const limit = /"configs"\s*:/.test(text.slice(0, 200))
    ? MAX_LIBRARY_CHARACTERS
    : text.includes('"core:datatype"')
      ? MAX_META_CHARACTERS
      : undefined;
  const json = parseJson(name, text, limit);
  if (isLibrary(json)) return readLibrary(json);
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

function openOctets(name: string, runs: Uint8Array[], { as }: OpenOptions): Opened {
  const frames = framesAmong(runs);
  if (as === 'frames' || 2 * frames > runs.length || (frames > 0 && runs.length === 2))
    return { ...readCapture(name, sourceOf(pcapngOf(runs)), 'pcapng'), container: 'hex' };
  const octets = count(sum(runs.map(({ length }) => length)), 'octet');
  const note =
    `It has ${octets} in hex, in ${count(runs.length, 'run')}, but ${frames ? `only ${frames} of them` : 'no run'} has the FCS or the structure of an 802.11 frame. ` +
    'Nor is it a config, a DecaRanging log or a table of numbers. Read as frames, its octets would most likely mean nothing.';
  return { kind: 'question', open: ['as'], guess: { as: 'frames' }, notes: [note] };
}

export function openText(name: string, text: string, options: OpenOptions): Opened {
  if (!text.trim()) throw new InputError(`${name} is empty.`);
  if (isQdChannel(text)) return readQdChannel(name, text);
  // With a comment or a Markdown fence above it, it is still meant as JSON, and is told why it is none.
  if (/^\s*((\/\/|```).*\s+)?\{/.test(text)) return openJson(name, text, options);
  if (isIqTarXml(text.slice(0, 4096)))
    throw new InputError(
      `${name} describes the samples of an .iq.tar file. Open that file, without unpacking it.`,
    );
  if (isCirLog(text)) return measuredAs(readCirLog(name, text), options);
  const runs = options.rateHz === undefined && options.tapNs === undefined ? octetsOfText(text) : undefined;
  if (runs) return openOctets(name, runs, options);
  const table = readTable(name, text, options.onProgress);
  if (table) return interpret(name, [table], options);
  throw new InputError(
    `${name} is text, but neither a config (a JSON object), nor frames in hex, nor a DecaRanging log (with "Accum Len" lines), nor a Q-D channel, nor a table of IQ samples or CIRs.`,
  );
}

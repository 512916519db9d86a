import { indices } from '../../core/collections';
import { info, warning, type Finding } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count, listed } from '../../core/words';
import type { Block } from '../../dsp/stored';
import { parseType } from '../arrays/array';
import { Window, type ByteSource } from '../bytes';
import { ASSUMED } from '../sources';
import type { Recording, Stretch } from './recording';

/** Samples as a file has them, in memory or on disk. */
export interface Lanes {
  /** In SigMF's notation, such as `ci16_le`. */
  datatype: string;
  zero: number;
  /** The magnitude of I or Q at which the type ends, if it does. */
  fullScale?: number;
  /** Of each channel. A cut-off file may lack some, in part or whole. */
  lengths: number[];
  /** At most `blockLength` samples inside a channel. They last until the next call. */
  block(start: number, count: number, channel: number): Block;
  blockLength: number;
  findings: Finding[];
}

/** With what the file says of them, before their rate is settled. */
export interface StoredSamples extends Lanes {
  container: Recording['container'];
  rateHz?: number;
  centreHz?: number;
  /** The RMS volts of a stored magnitude of 1. */
  volts?: number;
  stretchesAt?(rateHz: number): Stretch[];
  /** The names and sizes of all the file's recordings, if it has several, and the name of this one. */
  among?: { variables: Record<string, string>; variable: string };
}

/** The first so many are read, of at most so many. */
export const [MAX_CHANNELS, MAX_STORED_CHANNELS] = [16, 1024];

const BLOCK_BYTES = 2 ** 20;
const READ_AHEAD_BYTES = 2 ** 16;

function partType(name: string, datatype: string) {
  const type = datatype.startsWith('c') ? parseType(datatype.slice(1)) : undefined;
  if (type) return { ...type, fullScale: type.isFloat ? undefined : 2 ** (8 * type.size - 1) };
  const why = datatype.startsWith('r') ? 'which is real' : 'which is not known';
  throw new InputError(
    `${name} has the sample type ${quote(datatype)}, ${why}. It must be complex, such as cf32_le, ci16_le or cu8.`,
  );
}

/** Gives ranges of a file, each of which lasts until the next. */
function rangesOf(source: ByteSource): (start: number, count: number) => Uint8Array {
  const { bytes } = source;
  if (bytes) return (start, length) => bytes.subarray(start, start + length);
  const window = new Window(source, BLOCK_BYTES, READ_AHEAD_BYTES);
  return (start, length) => {
    const at = window.seek(start, length);
    return window.bytes.subarray(at, at + length);
  };
}

/** I and Q in turn, and the channels in turn. */
export function interleaved(name: string, datatype: string, source: ByteSource, channels = 1): Lanes {
  const { size, zero, fullScale, numbersIn } = partType(name, datatype);
  if (!Number.isInteger(channels) || channels < 1 || channels > MAX_STORED_CHANNELS)
    throw new InputError(
      `${name} has ${quote(channels)} channels; it must be a whole number from 1 to ${MAX_STORED_CHANNELS}.`,
    );
  const step = 2 * channels;
  const [length, spare] = [Math.floor(source.size / (step * size)), source.size % (step * size)];
  const rangeOf = rangesOf(source);
  const message = `The file is cut short: it ends ${count(spare, 'byte')} into sample ${length}.`;
  return {
    ...{ datatype, zero, fullScale },
    lengths: indices(channels).map(() => length),
    block(start, total, channel) {
      const values = numbersIn(rangeOf(start * step * size, total * step * size));
      return { i: values.subarray(2 * channel), q: values.subarray(2 * channel + 1), step };
    },
    blockLength: Math.floor(BLOCK_BYTES / (step * size)),
    findings: spare ? [warning('file', message, ASSUMED.recordings)] : [],
  };
}

/** I in one place, and Q in another. */
export function apart(name: string, datatype: string, parts: ByteSource[]): Lanes {
  const { size, zero, fullScale, numbersIn } = partType(name, datatype);
  const ranges = parts.map(rangesOf);
  return {
    ...{ datatype, zero, fullScale },
    lengths: [Math.floor(Math.min(...parts.map((part) => part.size)) / size)],
    block(start, total) {
      const [i, q] = ranges.map((rangeOf) => numbersIn(rangeOf(start * size, total * size)));
      return { i, q, step: 1 };
    },
    blockLength: Math.floor(BLOCK_BYTES / size),
    findings: [],
  };
}

/** Channels of one type, each stored by itself. */
export const sideBySide = (all: Lanes[]): Lanes => ({
  ...all[0],
  lengths: all.map(({ lengths }) => lengths[0]),
  block: (start, total, channel) => all[channel].block(start, total, 0),
});

/** Each channel lies `channels.step` after the one before. */
export function inArrays(
  type: string,
  { i, q, step }: Block,
  length: number,
  channels = { count: 1, step: 0 },
) {
  const { zero, fullScale } = partType('The array', `c${type}`);
  const held = (channel: number) =>
    Math.ceil((Math.min(i.length, q.length) - channel * channels.step) / (step || 1));
  return {
    ...{ datatype: `c${type}`, zero, fullScale },
    lengths: indices(channels.count).map((channel) => Math.min(length, held(channel))),
    block(start: number, _: number, channel: number) {
      const first = channel * channels.step + start * step;
      return { i: i.subarray(first), q: q.subarray(first), step };
    },
    blockLength: BLOCK_BYTES,
  };
}

/** `i` holds magnitudes and `q` phases. */
export const fromPolar = (polar: Lanes): Lanes => ({
  ...polar,
  block(start, total, channel) {
    const { i, q, step } = polar.block(start, total, channel);
    const part = (of: (angle: number) => number) =>
      new Float64Array(total).map((_, n) => i[n * step] * of(q[n * step]));
    return { i: part(Math.cos), q: part(Math.sin), step: 1 };
  },
});

export const swapped = <Kind extends Lanes>(lanes: Kind): Kind => ({
  ...lanes,
  block(start, total, channel) {
    const { i, q, step } = lanes.block(start, total, channel);
    return { i: q, q: i, step };
  },
});

/** Warns of a file that has fewer samples than its header announces, and leaves out any more. */
export function announced(lanes: Lanes, length: number): Lanes {
  const [held] = lanes.lengths;
  if (!(length > 0)) return lanes;
  const message = `The file is cut short: its header announces ${count(length, 'sample')}, but it holds ${held.toLocaleString('en-US')}.`;
  return {
    ...lanes,
    lengths: lanes.lengths.map((own) => Math.min(own, length)),
    findings: held < length ? [warning('file', message, ASSUMED.recordings)] : [],
  };
}

/** One of the recordings that a file may hold. */
export interface Variable {
  name: string;
  about: string;
  read(): StoredSamples;
}

/** The one that is asked for, or else the first. */
export function oneOf(name: string, all: Variable[], wanted?: string): StoredSamples {
  if (all.length === 1) return all[0].read();
  const chosen = all.find((one) => one.name === (wanted ?? one.name));
  const others = all.filter((one) => one !== chosen).map((one) => quote(one.name));
  const names = others.length > 8 ? [...others.slice(0, 8), 'more'] : others;
  if (!chosen)
    throw new InputError(`${name} has no recording ${quote(wanted)}, but ${listed(names, 'and')}.`);
  const stored = chosen.read();
  const message = `Of its ${all.length} recordings, ${quote(chosen.name)} is read; --variable picks ${listed(names)}.`;
  return {
    ...stored,
    among: {
      variables: Object.fromEntries(all.slice(0, 50).map((one) => [one.name, one.about])),
      variable: chosen.name,
    },
    findings: [...stored.findings, ...(wanted ? [] : [info('file', message, ASSUMED.recordings)])],
  };
}

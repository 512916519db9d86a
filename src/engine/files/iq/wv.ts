import { warning } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import { powerOf } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { total } from '../../dsp/statistics';
import {
  asciiOf,
  joinBytes,
  latinOf,
  PIECE_BYTES,
  readRange,
  sliceOf,
  sourceOf,
  viewOf,
  type ByteSource,
} from '../bytes';
import { MAX_VARIABLES, refuseIfTooMany } from '../limits';
import { ASSUMED } from '../sources';
import { chainsOf, type Waveform } from './sigmf-write';
import { announced, interleaved, oneOf, type StoredSamples } from './stored';

// The waveform file of Rohde & Schwarz generators: tags of text as {NAME:value}, and of bytes as {NAME-length:#bytes}.

const FULL_SCALE = 32_767;
const MAX_TAG_BYTES = 2 ** 16;

export const isWv = (head: Uint8Array) => /^\s*\{TYPE:\s*(SMU-)?M?WV/.test(latinOf(head.subarray(0, 32)));

function checksumOf(samples: ByteSource): number {
  let checksum = 0xa50f74ff;
  for (let start = 0; start < samples.size; start += PIECE_BYTES) {
    const { buffer, length } = readRange(samples, start, PIECE_BYTES);
    const words = new Int32Array(buffer, 0, length >> 2);
    for (let n = 0; n < words.length; n++) checksum ^= words[n];
  }
  return checksum >>> 0;
}

function tagsOf(name: string, source: ByteSource) {
  const tags = new Map<string, string>();
  let waveform: { start: number; size: number } | undefined;
  for (let at = 0, number = 1; ; number++) {
    refuseIfTooMany(name, number, MAX_VARIABLES, 'tag');
    // A comment may have braces of its own, so the next tag need not follow at once.
    const [opening, key, length] =
      /^.*?\{([A-Z][\w ]*)(?:-(\d+))?:[ ]?/s.exec(latinOf(readRange(source, at, 1024))) ?? [];
    if (!opening) return { tags, waveform };
    at += opening.length;
    if (key === 'WWAVEFORM')
      throw new InputError(
        `${name} is a waveform that its maker's software has encrypted, so only a generator can play it.`,
      );
    if (length) {
      // The length counts the # before the bytes.
      const lead = latinOf(readRange(source, at, 16)).indexOf('#') + 1;
      if (key === 'WAVEFORM') waveform ??= { start: at + lead, size: Math.max(0, Number(length) - lead) };
      at += Number(length);
    } else {
      const near = readRange(source, at, 128);
      const bytes = near.includes(125) ? near : readRange(source, at, MAX_TAG_BYTES);
      const end = bytes.indexOf(125);
      if (end < 0) return { tags, waveform };
      tags.set(key, latinOf(bytes.subarray(0, end)).trim());
      at += end;
    }
  }
}

export function readWv(name: string, source: ByteSource, variable?: string): StoredSamples {
  const { tags, waveform } = tagsOf(name, source);
  if (!waveform)
    throw new InputError(
      `${name} is a Rohde & Schwarz waveform that is cut short or damaged: it has no WAVEFORM tag.`,
    );
  const numbers = (key: string) => tags.get(key)?.split(',').map(Number) ?? [];
  const data = sliceOf(source, waveform.start, waveform.size);
  const given = numbers('TYPE')[1];
  const isWrong = given > 0 && data.size === waveform.size && given !== checksumOf(data);
  const message = `The checksum of the samples is not the ${given} of the TYPE tag. They may be damaged, but some scripts also compute it wrongly.`;
  // The older generators, whose type has no SMU, count from 32,768.
  const isOld = !tags.get('TYPE')?.startsWith('SMU');
  const part = (first: number, length: number, rateHz?: number): StoredSamples => {
    if (rateHz !== undefined && !(rateHz > 0))
      throw new InputError(
        `${name} has the clock ${quote(tags.get('CLOCK'))}; it must be a number of hertz.`,
      );
    const lanes = announced(
      interleaved(name, isOld ? 'cu16_le' : 'ci16_le', sliceOf(data, 4 * first, 4 * length)),
      length,
    );
    const findings = [...lanes.findings, ...(isWrong ? [warning('file', message, ASSUMED.recordings)] : [])];
    return {
      container: 'wv',
      ...lanes,
      ...(isOld ? { zero: 2 ** 15, fullScale: 32_000 } : { fullScale: FULL_SCALE }),
      rateHz,
      findings,
    };
  };
  const [clocks, starts, lengths] = ['CLOCK', 'START', 'LENGTH'].map((key) => numbers(`MWV_SEGMENT_${key}`));
  const isSound = (value: number) => Number.isSafeInteger(value) && value >= 0;
  // Segments at one clock are read as they would be played in turn.
  if (new Set(clocks).size < 2 || !clocks.every((_, n) => isSound(starts[n]) && isSound(lengths[n])))
    return part(0, Math.floor(waveform.size / 4), numbers('CLOCK').at(0) ?? clocks.at(0));
  const segments = clocks.map((rateHz, n) => ({
    name: `segment ${n}`,
    about: count(lengths[n], 'sample'),
    read: () => part(starts[n], lengths[n], rateHz),
  }));
  return oneOf(name, segments, variable);
}

/** 16 bits, with the largest magnitude at full scale, since a generator must not clip between I and Q. */
export function writeWv(waveform: Waveform): Uint8Array {
  const { samples, rateHz, description } = waveform;
  if (chainsOf(waveform).length > 1)
    throw new InputError(
      `A .wv file holds one chain, and this waveform has ${chainsOf(waveform).length}. Export one at a time, or all as .iq.tar.`,
    );
  const powers = powerOf(samples);
  const peak = powers.reduce((most, power) => Math.max(most, power), 0) || 1;
  const mean = total(powers) / powers.length || peak;
  const scale = FULL_SCALE / Math.sqrt(peak);
  const data = new Uint8Array(4 * powers.length);
  const view = viewOf(data);
  for (let n = 0; n < powers.length; n++) {
    view.setInt16(4 * n, Math.round(scale * samples.re[n]), true);
    view.setInt16(4 * n + 2, Math.round(scale * samples.im[n]), true);
  }
  const tags = {
    TYPE: `SMU-WV,${checksumOf(sourceOf(data))}`,
    COMMENT: description.replace(/[^ -z]/g, '?'),
    CLOCK: rateHz,
    // How far the RMS and the peak lie under full scale. A generator sets its level by the first.
    'LEVEL OFFS': `${dbOfPower(peak / mean).toFixed(6)},0.000000`,
    SAMPLES: powers.length,
  };
  const header = Object.entries(tags).map(([key, value]) => `{${key}:${value}}`);
  return joinBytes([asciiOf(`${header.join('')}{WAVEFORM-${data.length + 1}:#`), data, asciiOf('}')]);
}

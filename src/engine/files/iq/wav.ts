import { info } from '../../core/finding';
import { InputError } from '../../core/input-error';
import { count } from '../../core/words';
import { latinOf, readRange, sliceOf, viewOf, type ByteSource } from '../bytes';
import { MAX_VARIABLES, refuseIfTooMany } from '../limits';
import { ASSUMED } from '../sources';
import { textOf } from '../text';
import { announced, interleaved, type StoredSamples } from './stored';

// RIFF WAVE, and RF64 of EBU Tech 3306. SDR programs put I in the left channel and Q in the right.

const FORMAT = { integer: 1, float: 3, extensible: 0xfffe };
/** Of a carrier. */
const LOWEST_HZ = 400e6;
const MAX_CHUNK_BYTES = 2 ** 16;

export const isWav = (head: Uint8Array) => /^(RIFF|RF64|BW64).{4}WAVE/s.test(latinOf(head.subarray(0, 12)));

/** Whether the file ends at a place, or goes on with a chunk that fits it. */
function isBoundary(source: ByteSource, at: number): boolean {
  const header = readRange(source, at, 8);
  return (
    header.length < 8 ||
    (/^[\w ]{4}/.test(latinOf(header)) && viewOf(header).getUint32(4, true) <= source.size - at)
  );
}

function chunksOf(name: string, source: ByteSource) {
  const chunks = new Map<string, Uint8Array>();
  let data: { start: number; size?: number } | undefined;
  for (let at = 12, number = 1; at + 8 <= source.size; number++) {
    refuseIfTooMany(name, number, MAX_VARIABLES, 'chunk');
    const header = readRange(source, at, 8);
    const [id, sizes] = [latinOf(header.subarray(0, 4)), chunks.get('ds64')];
    let size = viewOf(header).getUint32(4, true);
    if (id === 'data' && !data) {
      if (sizes && sizes.length >= 16 && size === 2 ** 32 - 1)
        size = Number(viewOf(sizes).getBigUint64(8, true));
      // A recorder that was stopped never filled the size in, and one that passed 4 GiB wrapped it around.
      const isTrue = size > 0 && size !== 2 ** 32 - 1 && isBoundary(source, at + 8 + size + (size % 2));
      data = { start: at + 8, size: isTrue ? size : undefined };
      if (!isTrue) break;
    } else if (['fmt ', 'ds64', 'auxi'].includes(id))
      chunks.set(id, readRange(source, at + 8, Math.min(size, MAX_CHUNK_BYTES)));
    at += 8 + size + (size % 2);
  }
  return { chunks, data };
}

/** From the `auxi` chunk, as XML or as numbers, or else from a name such as `SDRSharp_..._2412000000Hz_IQ.wav`. */
function centreOf(name: string, rateHz: number, auxi: Uint8Array = new Uint8Array()): number | undefined {
  const text = textOf(auxi);
  const inName = Array.from(
    name.matchAll(/[_-](\d{5,11})(k?)Hz(?=[_.])/g),
    ([, digits, prefix]) => Number(digits) * (prefix ? 1000 : 1),
  );
  // A name may give the rate in the same way.
  const named = inName.filter((hz) => hz >= LOWEST_HZ && hz !== rateHz);
  const stored = auxi.length >= 36 ? viewOf(auxi).getUint32(32, true) : 0;
  if (text.includes('<?xml')) return Number(/RadioCenterFreq="([\d.]+)"/.exec(text)?.[1]) || named.at(0);
  // Its 32 bits wrap around in the 5 GHz band, so it counts only in that of 2.4 GHz.
  return named.length === 1 ? named[0] : stored > 2.3e9 && stored < 2.6e9 ? stored : undefined;
}

export function readWav(name: string, source: ByteSource): StoredSamples {
  const { chunks, data } = chunksOf(name, source);
  const format = chunks.get('fmt ');
  if (!format || format.length < 16 || !data)
    throw new InputError(
      `${name} is a WAV file that is cut short or damaged: it has no ${data ? 'format' : 'data'} chunk.`,
    );
  const view = viewOf(format);
  const [tag, channels, bits] = [0, 2, 14].map((at) => view.getUint16(at, true));
  const code = tag === FORMAT.extensible && format.length >= 26 ? view.getUint16(24, true) : tag;
  const isKnown =
    code === FORMAT.float ? [32, 64].includes(bits) : code === FORMAT.integer && bits > 0 && bits <= 32;
  if (!isKnown)
    throw new InputError(
      `${name} is a WAV file of format ${code} with ${bits} bits. It must hold integers of up to 32 bits, or floats.`,
    );
  if (!channels || channels % 2)
    throw new InputError(
      `${name} is a WAV file of ${count(channels, 'channel')}. IQ takes two: I on the left, and Q on the right.`,
    );
  const octets = Math.ceil(bits / 8);
  const datatype = octets === 1 ? 'cu8' : `c${code === FORMAT.float ? 'f' : 'i'}${8 * octets}_le`;
  const held = interleaved(name, datatype, sliceOf(source, data.start, data.size), channels / 2);
  const lanes = announced(held, Math.floor((data.size ?? 0) / (channels * octets)));
  const message =
    'The header does not give the true size of the samples, so they are read to the end of the file.';
  return {
    container: 'WAV',
    ...lanes,
    zero: octets === 1 ? 128 : 0,
    fullScale: lanes.fullScale ?? 1,
    rateHz: view.getUint32(4, true) || undefined,
    centreHz: centreOf(name, view.getUint32(4, true), chunks.get('auxi')),
    findings: [...lanes.findings, ...(data.size ? [] : [info('file', message, ASSUMED.recordings)])],
  };
}

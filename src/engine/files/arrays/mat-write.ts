import { asciiOf, joinBytes, pack, paddedTo } from '../bytes';
import type { Waveform } from '../iq/sigmf-write';
import { chainsOf } from '../iq/sigmf-write';
import { CLASS, ELEMENT, HEADER_BYTES, IS_COMPLEX } from './mat';

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  new Uint8Array(buffer, byteOffset, byteLength);

export const element = (type: number, data: ArrayBufferView) =>
  joinBytes([
    pack([4, type], [4, data.byteLength]),
    bytesOf(data),
    new Uint8Array(paddedTo(data.byteLength, 8) - data.byteLength),
  ]);

export const matrix = (name: string, flags: number, shape: number[], parts: Uint8Array[]) =>
  element(
    ELEMENT.matrix,
    joinBytes([
      element(ELEMENT.uint32, Uint32Array.of(flags, 0)),
      element(ELEMENT.int32, Int32Array.from(shape)),
      element(ELEMENT.int8, asciiOf(name)),
      ...parts,
    ]),
  );

export const scalar = (name: string, value: number) =>
  matrix(name, CLASS.double, [1, 1], [element(ELEMENT.double, Float64Array.of(value))]);

const chars = (name: string, text: string) =>
  matrix(
    name,
    CLASS.char,
    [1, text.length],
    [
      element(
        ELEMENT.uint16,
        Uint16Array.from(text.split(''), (letter) => letter.charCodeAt(0)),
      ),
    ],
  );

const FIELD_NAME_BYTES = 8;

/** `iq` with a column for each chain, `fs`, `description`, and a struct array `fields` with `name`, `first` (from 1) and `count`. */
export function writeMat(waveform: Waveform): Uint8Array {
  const { samples, rateHz, labels, description } = waveform;
  const chains = chainsOf(waveform);
  const names = ['name', 'first', 'count'].map((name) => name.padEnd(FIELD_NAME_BYTES, '\0')).join('');
  return joinBytes([
    asciiOf('MATLAB 5.0 MAT-file, written by PPDU Explorer'.padEnd(HEADER_BYTES - 12)),
    pack([8, 0], [2, 0x0100]),
    asciiOf('IM'),
    matrix(
      'iq',
      CLASS.single | IS_COMPLEX,
      [samples.re.length, chains.length],
      (['re', 'im'] as const).map((part) =>
        element(ELEMENT.single, joinBytes(chains.map((chain) => bytesOf(chain[part])))),
      ),
    ),
    scalar('fs', rateHz),
    chars('description', description),
    matrix(
      'fields',
      CLASS.struct,
      [labels.length, 1],
      [
        pack([2, ELEMENT.int32], [2, 4], [4, FIELD_NAME_BYTES]),
        element(ELEMENT.int8, asciiOf(names)),
        ...labels.flatMap(({ name, startSample, sampleCount }) => [
          chars('', name),
          scalar('', startSample + 1),
          scalar('', sampleCount),
        ]),
      ],
    ),
  ]);
}

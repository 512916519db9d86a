import { zipSync } from 'fflate';
import { indices } from '../engine/core/collections';
import { complexBuffer } from '../engine/dsp/complex';
import { addNoise, seededRandom } from '../engine/dsp/random';
import { CLASS, ELEMENT } from '../engine/files/arrays/mat';
import { element, matrix, scalar } from '../engine/files/arrays/mat-write';
import { asciiOf, joinBytes, pack } from '../engine/files/bytes';
import type { ReadOptions } from '../engine/files/options';
import { bytesOf, npyOf } from './iq-files';

export type Taps = [re: number, im: number][];

/** Whole numbers as a radio gives them: noise, and a path at tap 10, 11 and so on. */
export const madeCirs = (count: number, taps: number): Taps[] =>
  indices(count).map((frame) => {
    const noise = complexBuffer(taps);
    addNoise(noise, 2 * 60 ** 2, seededRandom(frame + 1));
    return indices(taps).map((tap) =>
      tap === 10 + (frame % 8)
        ? [9000, -14_000]
        : [Math.round(noise.re[tap]) + 0, Math.round(noise.im[tap]) + 0],
    );
  });

/** Lowest first. */
export const octetsOfCir = (cir: Taps, size: number, bits = 8 * size) =>
  cir
    .flat()
    .flatMap((value) =>
      indices(size).map((n) => (((value << (32 - bits)) >>> (32 - bits)) >>> (8 * n)) & 255),
    );

export const hexOf = (value: number, digits = 2) => value.toString(16).padStart(digits, '0');

export const npzOf = (arrays: Record<string, [shape: string, values: number[]]>) =>
  zipSync(
    Object.fromEntries(
      Object.entries(arrays).map(([name, [shape, values]]) => [
        `${name}.npy`,
        npyOf('<f8', shape, Float64Array.from(values)),
      ]),
    ),
    { level: 0 },
  );

/** A MAT-file with the struct array `scn`. */
export function structArrayOf(elements: Record<string, number | number[]>[]): Uint8Array {
  const names = Object.keys(elements[0]).map((name) => name.padEnd(8, '\0'));
  const fieldOf = (value: number | number[]) =>
    typeof value === 'number'
      ? scalar('', value)
      : matrix('', CLASS.double, [1, value.length], [element(ELEMENT.double, Float64Array.from(value))]);
  return joinBytes([
    asciiOf('MATLAB 5.0 MAT-file'.padEnd(124)),
    pack([2, 0x0100]),
    asciiOf('IM'),
    matrix(
      'scn',
      CLASS.struct,
      [1, elements.length],
      [
        pack([2, ELEMENT.int32], [2, 4], [4, 8]),
        element(ELEMENT.int8, asciiOf(names.join(''))),
        ...elements.flatMap((fields) => Object.values(fields).map(fieldOf)),
      ],
    ),
  ]);
}

export const DUMPED_CIRS = madeCirs(3, 24);

const lines = (each: (cir: Taps, frame: number) => string | string[]) =>
  bytesOf(DUMPED_CIRS.flatMap(each).join('\n'));

/** The same CIRs in each form, the options that read them, and what each opens as without. */
export const CIR_DUMPS: [name: string, bytes: Uint8Array, options: ReadOptions, claim: string][] = [
  [
    'an accumulator in hex',
    lines((cir) =>
      octetsOfCir(cir, 3)
        .map((octet) => hexOf(octet))
        .join(''),
    ),
    { tapNs: 1, sampleBits: 24 },
    'question',
  ],
  [
    'octets after a dummy',
    lines((cir) => [0, ...octetsOfCir(cir, 2)].join()),
    { tapNs: 1, layout: 'rows', values: 'octets', skip: 1, sampleBits: 16 },
    'table',
  ],
  [
    'a serial log',
    lines((cir, frame) => [
      `Frame ${frame} received`,
      `first path index: ${9.5 + frame}`,
      ...cir.map((tap, n) => [n, ...tap].join()),
    ]),
    { tapNs: 1, values: 'pairs', skip: 1 },
    'table',
  ],
  [
    'JSON lines',
    lines((cir, frame) =>
      JSON.stringify({ fp_idx: 9.5 + frame, re: cir.map(([re]) => re), im: cir.map(([, im]) => im) }),
    ),
    { tapNs: 1 },
    'table',
  ],
  [
    'a MATLAB struct array',
    structArrayOf(DUMPED_CIRS.map((cir, frame) => ({ fp_idx: 9.5 + frame, cir: cir.flat() }))),
    { tapNs: 1, variable: 'scn(:).cir', values: 'pairs' },
    'table',
  ],
  [
    'npz with a range axis',
    npzOf({
      frames: ['3, 48', DUMPED_CIRS.flat(2)],
      range_m: ['24,', indices(24).map((n) => 0.3 + 0.05 * n)],
      fps: ['', [17]],
    }),
    { values: 'pairs' },
    'table',
  ],
];

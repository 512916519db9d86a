import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fixture } from '../../../testing/files';
import { indices } from '../../core/collections';
import type { Recording } from '../iq/recording';
import { openFile, type OpenOptions } from '../open';
import type { CirLog } from './log';

const CIRS = indices(3).map((f) => indices(16).map((n) => [100 * f + n, n - 7 * f]));
const BY_TAP = indices(16).map((n) => CIRS.map((cir) => cir[n]));
const TAPS = { tapNs: 1 };
const ROWS = { ...TAPS, layout: 'rows', skip: 0 } as const;

const open = (content: string | Uint8Array, options: OpenOptions) =>
  openFile('a', typeof content === 'string' ? Buffer.from(content) : content, options);
const cirsOf = (log: unknown) =>
  (log as CirLog).frames.map(({ cir }) => Array.from(cir.re, (re, n) => [re, cir.im[n] + 0]));
const csv = (rows: unknown[][], separator = ',') => rows.map((row) => row.join(separator)).join('\n');
const complex =
  (unit: string) =>
  ([re, im]: number[]) =>
    `${re}${im < 0 ? '' : '+'}${im}${unit}`;
const numbered = (stem: string) => indices(16).map((n) => stem + n);
const PAIRS = csv(CIRS.map((cir) => cir.flat()));

test.each<[string, string | Uint8Array, OpenOptions]>([
  ['pairs', PAIRS, { ...ROWS, values: 'pairs' }],
  ['gzip', gzipSync(PAIRS), { ...ROWS, values: 'pairs' }],
  [
    'UTF-16 with a title, empty rows and decimal commas',
    Buffer.from(
      `\ufeffRun 12\r\n;;\r\n${csv(
        CIRS.map((cir) => cir.flat().map((value) => `${value},0`)),
        ';',
      )}\r\n;;`,
      'utf16le',
    ),
    { ...ROWS, values: 'pairs' },
  ],
  [
    'halves after metadata',
    csv(CIRS.map((cir, f) => [f, '"LOS, hall"', 0.5, ...cir.map(([re]) => re), ...cir.map(([, im]) => im)])),
    { ...ROWS, skip: 3, values: 'halves' },
  ],
  [
    'alternate rows',
    csv(CIRS.flatMap((cir) => [cir.map(([re]) => re), cir.map(([, im]) => im)])),
    { ...ROWS, values: 'row-pairs' },
  ],
  [
    '1+2i after a date',
    csv(CIRS.map((cir) => ['2026-01-02 10:00', 7, ...cir.map(complex('i'))])),
    { ...TAPS, layout: 'rows' },
  ],
  [
    '(1+2j) in columns',
    csv(
      BY_TAP.map((taps) => taps.map((tap) => ` (${complex('j')(tap)})`)),
      ' ',
    ),
    { ...TAPS, layout: 'columns' },
  ],
  [
    'a header that names I and Q',
    csv([
      ['time', ...numbered('').flatMap((n) => [`I${n}`, `Q${n}`])],
      ...CIRS.map((cir, f) => [f, ...cir.flat()]),
    ]),
    { ...TAPS, layout: 'rows' },
  ],
  [
    "pandas' index and header",
    csv([['', ...indices(32)], ...CIRS.map((cir, f) => [f, ...cir.flat()])]),
    { ...ROWS, skip: undefined, values: 'pairs' },
  ],
  ['one after the other', csv([['re', 'im'], ...CIRS.flat()]), { ...TAPS, taps: 16 }],
  [
    'a column of delays, which needs no answer',
    csv([['delay (ns)', 'a', 'b', 'c'], ...BY_TAP.map((taps, n) => [n / 2, ...taps.map(complex('j'))])]),
    {},
  ],
  [
    'values near 65,500 that are signed 16-bit ones',
    csv(CIRS.map((cir) => cir.flat().map((value) => value & 0xffff))),
    { ...ROWS, values: 'pairs', sign: 'signed' },
  ],
  [
    'a long table with more columns',
    csv([
      ['frame', 'tap', 'I', 'Q', 'magnitude'],
      ...CIRS.flatMap((cir, f) => cir.map((tap, n) => [f, n, ...tap, 1])),
    ]),
    TAPS,
  ],
  [
    'a short header of pandas',
    csv([indices(6), ...BY_TAP.map((taps) => taps.flat())]),
    { ...ROWS, layout: 'columns', values: 'pairs' },
  ],
  [
    'lists in one cell',
    csv(CIRS.map((cir, f) => [f, `"[${cir.flat().join(', ')}]"`])),
    { ...ROWS, skip: 1, values: 'pairs' },
  ],
  ['MATLAB v6', fixture('scipy-v6.mat'), { ...TAPS, layout: 'rows' }],
  ['a struct of MATLAB v7', fixture('scipy-v7.mat'), { ...TAPS, layout: 'columns', variable: 'run.cirs' }],
  ['.npz with an axis for I and Q', fixture('numpy.npz'), { ...TAPS, layout: 'rows' }],
])('%s gives the same CIRs', (_, content, options) => expect(cirsOf(open(content, options))).toEqual(CIRS));

test('magnitudes are scaled to 16 bits by one factor, with a note, and numbered names show where metadata ends', () => {
  const text = csv([
    ['NLOS', 'RANGE', ...numbered('CIR')],
    ...CIRS.map((cir) => [1, 3.5, ...cir.map(([re]) => re / 1000)]),
  ]);
  const log = open(text, { tapNs: 2, layout: 'rows', values: 'magnitude' }) as CirLog;
  expect([log.tapCount, log.tapNs, log.hasPhase, log.frames[2].cir.re[15], log.frames[2].line]).toEqual([
    16,
    2,
    false,
    32767,
    4,
  ]);
  expect(log.frames[1].cir.re[0]).toBeCloseTo((32767 * 100) / 215, 1);
  expect(log.findings.map(({ message }) => message).join()).toMatch(
    /after 2 columns of metadata.*multiplied by 152400/,
  );
});

test.each<[string | Uint8Array, OpenOptions, string[], OpenOptions]>([
  [PAIRS, {}, ['as', 'tapNs', 'layout', 'values', 'skip'], { as: 'cir', layout: 'rows', values: 'pairs' }],
  [
    csv(CIRS.map((cir) => cir.flat().map((value) => value & 0xffff))),
    { ...ROWS, values: 'pairs' },
    ['sign'],
    { sign: 'signed' },
  ],
  [csv(CIRS[1].map(([re]) => [re])), { values: 'magnitude' }, ['tapNs'], { layout: 'columns' }],
  [fixture('scipy-v7.mat'), TAPS, ['variable', 'layout'], { variable: 'run.cirs', layout: 'columns' }],
])('what is ambiguous in %# is asked, with a preview', (content, options, asked, guess) => {
  expect(open(content, options)).toMatchObject({
    kind: 'question',
    open: asked,
    guess,
    table: { cells: expect.any(Array) },
  });
});

test.each([',', '.'])(
  'among whole numbers under 1000, 12%s345 is twelve thousand, with a warning',
  (mark) => {
    const taps = [5, -7, 12345, 2000, -1001, 999, 3250, 0];
    const log = open(taps.map((tap) => tap.toLocaleString('en-US').replace(',', mark)).join('\t'), {
      ...TAPS,
      values: 'real',
      skip: 0,
    }) as CirLog;
    expect([[...log.frames[0].cir.re], log.findings[0].severity]).toEqual([taps, 'warning']);
  },
);

test('a phase and a magnitude are one complex value, unless only magnitudes are asked for', () => {
  const text = csv([['delay (ns)', 'phase', 'magnitude'], ...CIRS[1].map(([re], n) => [n, -90, re])]);
  expect(cirsOf(open(text, {}))).toEqual([
    CIRS[1].map(([re]) => [expect.closeTo(0), expect.closeTo((-32767 * re) / 115, 1)]),
  ]);
  expect(cirsOf(open(text, { values: 'magnitude' }))).toEqual([CIRS[1].map(([re]) => [re, 0])]);
});

test('I and Q in two variables are one recording, at the rate of a third', () => {
  const recording = open(fixture('scipy-v7.mat'), { variable: 'I+jQ', as: 'iq' }) as Recording;
  expect([recording.rateHz, recording.read(0, 2)]).toEqual([
    40e6,
    { re: Float32Array.of(1, -0.5), im: Float32Array.of(-0.2, 0.4) },
  ]);
});

test.each<[string | Uint8Array, OpenOptions, number, string]>([
  [PAIRS.slice(0, -20), { ...ROWS, values: 'pairs' }, 2, 'Line 3'],
  [PAIRS.replace('101', 'x'), { ...ROWS, values: 'pairs' }, 2, 'first CIR 1'],
  [
    fixture('scipy-v6.mat').subarray(0, -8),
    { ...TAPS, layout: 'rows' },
    2,
    'The variable at byte 128 is cut short',
  ],
])('damage %# is named, and the sound CIRs are kept', (content, options, frames, message) => {
  const log = open(content, options) as CirLog;
  expect([log.frames.length, log.findings[0].severity, log.findings[0].message]).toEqual([
    frames,
    'error',
    expect.stringContaining(message),
  ]);
});

test.each<[string | Uint8Array, OpenOptions, string]>([
  [fixture('scipy-v7.mat'), { variable: 'x' }, 'has no variable "x", but "run.cirs"'],
  [PAIRS, { ...ROWS, values: 'magnitude' }, 'negative values'],
  [PAIRS, { ...ROWS, skip: 1, values: 'pairs' }, '31 columns of values'],
  [PAIRS, { ...ROWS, layout: 'columns', values: 'pairs' }, 'has 3 taps; it must have 8 to'],
])('%# is refused with its cause', (content, options, cause) =>
  expect(() => open(content, options)).toThrow(cause),
);

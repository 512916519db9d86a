import { expect, test } from 'vitest';
import {
  CIR_DUMPS,
  DUMPED_CIRS as CIRS,
  hexOf,
  madeCirs,
  npzOf,
  octetsOfCir,
  structArrayOf,
  type Taps,
} from '../../../testing/cir-dumps';
import { fixture } from '../../../testing/files';
import { bytesOf } from '../../../testing/iq-files';
import { logWithPeaks } from '../../../testing/logs';
import { indices } from '../../core/collections';
import type { NumberArray } from '../arrays/array';
import { openAnyFile, openFile, type OpenOptions } from '../open';
import type { Question } from '../options';
import type { CirLog } from './log';
import { sketchesOf } from './sketch';

type Content = string | Uint8Array;

const open = (content: Content, options: OpenOptions = {}) =>
  openFile('a', typeof content === 'string' ? bytesOf(content) : content, options);
function read(content: Content, options: OpenOptions): CirLog {
  const log = open(content, { tapNs: 1, ...options });
  expect(log.kind === 'question' ? log.open : log.kind).toBe('cir-log');
  return log as CirLog;
}
const cirsOf = ({ frames }: CirLog) =>
  frames.map(({ cir }) => Array.from(cir.re, (re, n) => [re + 0, cir.im[n] + 0]));
const said = ({ findings }: CirLog, severity?: string) =>
  findings
    .flatMap((finding) => (finding.severity === (severity ?? finding.severity) ? finding.message : []))
    .join(' ');
const each = (lines: (cir: Taps, frame: number) => string | string[], cirs = CIRS) =>
  cirs.flatMap(lines).join('\n');
const hex = (octets: number[], between = '', before = '') =>
  octets.map((octet) => before + hexOf(octet)).join(between);
const wrapped = (octets: number[], width: number) =>
  indices(Math.ceil(octets.length / width)).map((n) => hex(octets.slice(n * width, (n + 1) * width), ' '));
const parts = (cir: Taps) => [0, 1].map((part) => cir.map((tap) => tap[part]));
const json = (of: (cir: Taps) => object) => each((cir) => JSON.stringify(of(cir)));
const [W16, W24] = [{ sampleBits: 16 }, { sampleBits: 24 }];
const ROWS = { layout: 'rows', skip: 0, values: 'pairs' } as const;

test.each<[string, Content, OpenOptions, ...unknown[]]>([
  ...CIR_DUMPS,
  [
    'hex with spaces and a dummy octet',
    each((cir) => hex([0, ...octetsOfCir(cir, 3)], ' ').toUpperCase()),
    W24,
  ],
  ['hex with 0x and commas', each((cir) => hex(octetsOfCir(cir, 3), ', ', '0x')), W24],
  ['hex of 18 bits in 3 octets', each((cir) => hex(octetsOfCir(cir, 3, 18))), { sampleBits: 18 }],
  ['hex of short CIRs, one a line', each((cir) => hex(octetsOfCir(cir, 2))), { ...W16, taps: 24 }],
  ['hex wrapped between text', each((cir, n) => [`seq: ${n}`, ...wrapped(octetsOfCir(cir, 2), 16)]), W16],
  ['hex wrapped with short last lines', each((cir) => wrapped(octetsOfCir(cir, 3), 32)), W24],
  [
    'hex after a time and a name',
    each((cir, n) => ['RX ok', `10:00:0${n}.123 -> CIR: ${hex(octetsOfCir(cir, 3))}`]),
    W24,
  ],
  [
    'words in hex',
    each((cir) => [...cir.map((tap) => tap.map((part) => `0x${hexOf(part & 0xffff, 1)}`).join(' ')), '']),
    W16,
  ],
  [
    'a dump with offsets',
    each((cir) => wrapped(octetsOfCir(cir, 2), 16).map((line, n) => `${hexOf(16 * n, 4)}  ${line}`)),
    W16,
  ],
  ['C arrays', each((cir, n) => `uint8_t cir${n}[] = {\n${hex(octetsOfCir(cir, 2), ', ', '0x')}\n};`), W16],
  ...[16, 18, 24, 32].map((bits): [string, Content, OpenOptions] => [
    `${bits}-bit words that lost their sign`,
    each((cir) =>
      cir
        .flat()
        .map((value) => (value < 0 ? value + 2 ** bits : value))
        .join(),
    ),
    { ...ROWS, sampleBits: bits },
  ]),
  [
    'a log with a line a CIR',
    each((cir, n) => [`RX ${n} ok`, 'rssi=-80', `CIR: ${cir.flat().join(' ')}`]),
    ROWS,
  ],
  [
    'a log of named taps',
    each((cir) => ['---', ...cir.map(([re, im], n) => `cir[${n}] re=${re} im=${im}`)]),
    { skip: 1, values: 'pairs' },
  ],
  [
    'a log with a message inside a frame',
    each((cir, n) => ['Frame', ...cir.map(String).toSpliced(5, 0, n === 1 ? 'low battery' : '')]),
    { skip: 0, values: 'pairs' },
  ],
  ['taps between empty lines', each((cir) => [...cir.map(String), '']), { skip: 0, values: 'pairs' }],
  ['JSON lines of CIR_R and CIR_I', json((cir) => ({ CIR_R: parts(cir)[0], CIR_I: parts(cir)[1] })), {}],
  ['JSON lines of nested i and q', json((cir) => ({ cir: { i: parts(cir)[0], q: parts(cir)[1] } })), {}],
  ['JSON lines of pairs', `Booting\n{"mode": 2}\n${json((cir) => ({ cir }))}`, {}],
  ['JSON lines of objects', json((cir) => ({ taps: cir.map(([real, imag]) => ({ real, imag })) })), {}],
  ['JSON lines of hex', json((cir) => ({ acc: hex(octetsOfCir(cir, 3)) })), W24],
  [
    'a JSON array',
    JSON.stringify(
      CIRS.map((cir) => ({ real: parts(cir)[0], imag: parts(cir)[1] })),
      null,
      1,
    ),
    {},
  ],
  ['one JSON object', JSON.stringify({ fps: 9, frames: CIRS }), { layout: 'rows' }],
  ['nested JSON lists', JSON.stringify(CIRS), { layout: 'rows' }],
])('%s gives the same CIRs, and no doubt', (_, content, options) => {
  const log = read(content, options);
  expect([cirsOf(log), said(log, 'error') + said(log, 'warning'), log.isPeriodic]).toEqual([CIRS, '', false]);
});

const polar = ([re, im]: number[], unit = 1) => [Math.hypot(re, im), Math.atan2(im, re) * unit];
const DEGREES = 180 / Math.PI;

test.each<[string, Content, OpenOptions]>([
  ['radians', each((cir) => cir.flatMap((tap) => polar(tap)).join()), { ...ROWS, values: 'polar' }],
  [
    'degrees in halves',
    each((cir) => parts(cir.map((tap) => polar(tap, DEGREES)) as Taps).join()),
    { ...ROWS, values: 'polar-halves' },
  ],
  [
    'a header',
    `tap,amplitude,phase_deg\n${each((cir) => cir.map((tap, n) => [n, ...polar(tap, DEGREES)].join()))}`,
    {},
  ],
  [
    'dB',
    `Mag (dB);Angle\n${each((cir) => cir.map((tap) => `${20 * Math.log10(polar(tap)[0])};${polar(tap)[1]}`))}`,
    { taps: 24 },
  ],
  [
    'two lists',
    json((cir) => ({
      mag: cir.map((tap) => polar(tap)[0]),
      phase: cir.map((tap) => polar(tap, DEGREES)[1]),
    })),
    {},
  ],
])('magnitude and phase, as %s', (_, content, options) =>
  expect(cirsOf(read(content, options)).flat(2)).toEqual(
    CIRS.flat(2).map((value) => expect.closeTo((value * 32767) / 14_000, 1)),
  ),
);

test.each<[Content, OpenOptions]>([
  [
    each((cir) => hex([0, ...octetsOfCir(cir, 3, 18)])),
    { as: 'cir', values: 'octets', sampleBits: 18, skip: 1 },
  ],
  [
    each((cir) =>
      cir
        .flat()
        .map((value) => value & 0x3ffff)
        .join(),
    ),
    { values: 'pairs', sampleBits: 18 },
  ],
  [each((cir) => octetsOfCir(cir, 2).join()), { values: 'octets', sampleBits: 16, skip: 0 }],
  [each((cir) => parts(cir).join()), { values: 'halves' }],
  [each((cir) => cir.flat().join(), madeCirs(100, 40)), { values: 'pairs', layout: 'rows' }],
  [each((cir) => cir.flatMap((tap) => polar(tap, DEGREES)).join()), { values: 'polar', phase: 'degrees' }],
  [each((cir) => wrapped(octetsOfCir(cir, 2), 16), madeCirs(2, 1016)), { sampleBits: 16, taps: 1016 }],
])('the guess for %# is right, and its preview peaks at the path', (content, guess) => {
  const question = open(content) as Question;
  expect(question.guess).toMatchObject(guess);
  expect(sketchesOf('a', question.array as NumberArray, question.guess)[0].cir?.peakTap).toBe(10);
});

test('a wrong size of word is told, with the better one', () =>
  expect(said(read(CIR_DUMPS[0][1], W16), 'warning')).toContain('--sample-bits 24'));

test.each<[string, Content, OpenOptions]>([
  ['hex', each((cir) => hex(octetsOfCir(cir, 3))).slice(0, -9), W24],
  ['a log', each((cir) => ['Frame', ...cir.map(String)]).slice(0, -40), { skip: 0, values: 'pairs' }],
  ['JSON lines', json((cir) => ({ cir })).slice(0, -9), {}],
  [
    'a long table',
    `I,Q,tap\n${each((cir) => cir.map((tap, n) => [...tap, n].join()).slice(cir === CIRS[2] ? 1 : 0))}`,
    {},
  ],
  ['hex with a stray letter', `${each((cir) => hex(octetsOfCir(cir, 3)))}z0`, W24],
])('of %s that is damaged, the whole CIRs are kept', (_, content, options) => {
  const log = read(content, options);
  expect([cirsOf(log), said(log, 'error')]).toEqual([
    CIRS.slice(0, 2),
    expect.stringMatching(/^Left out.*line \d/),
  ]);
});

const table = (head: string, first: number, row: (frame: number) => unknown[]) =>
  `${head},${indices(24).map((n) => `I${first + n},Q${first + n}`)}\n${each((cir, n) => [...row(n), ...cir.flat()].join())}`;
const BY_ROWS = { layout: 'rows' } as const;

test.each<[string, Content, OpenOptions, ...unknown[]]>([
  ...CIR_DUMPS.slice(2, 5),
  ['a column', table('FP_IDX', 0, (n) => [9.5 + n]), BY_ROWS],
  ['columns named from 730', table('firstPath', 730, (n) => [739.5 + n]), BY_ROWS],
  [
    'a register, and a start that varies',
    table('fpIndex,start_idx', 0, (n) => [64 * (709.5 + 2 * n), 700 + n]),
    BY_ROWS,
  ],
  [
    'text after taps numbered from 730',
    each((cir, n) => [...cir.map((tap, k) => [730 + k, ...tap].join()), `done, FP_IDX=${739.5 + n}`]),
    { skip: 1, values: 'pairs' },
  ],
])("the radio's first path comes from %s", (_, content, options) =>
  expect(read(content, options).frames.map((frame) => frame.reportedFirstPathTap)).toEqual([9.5, 10.5, 11.5]),
);

test('a first path outside a crop is only a label, as words are', () => {
  const [frame] = read(
    table('FP_IDX,room', 0, () => [745, 'hall']),
    BY_ROWS,
  ).frames;
  expect([frame.reportedFirstPathTap, frame.labels]).toEqual([null, { FP_IDX: 745, room: 'hall' }]);
});

const beside = (more: Parameters<typeof npzOf>[0]) => npzOf({ frames: ['3, 48', CIRS.flat(2)], ...more });

test.each<[Content, OpenOptions, Partial<CirLog>]>([
  [
    CIR_DUMPS[5][1],
    { values: 'pairs', tapNs: undefined },
    { tapNs: 0.333564, firstRangeM: 0.3, intervalS: 1 / 17 },
  ],
  [
    CIR_DUMPS[5][1],
    { values: 'pairs', frameRateHz: 4, firstRangeM: 0 },
    { tapNs: 1, firstRangeM: 0, intervalS: 0.25 },
  ],
  ...[7.29, 7290, 7.29e9].map((fc): [Content, OpenOptions, Partial<CirLog>] => [
    beside({ fc: ['', [fc]] }),
    ROWS,
    { carrierMhz: 7290 },
  ]),
  [
    beside({ fs: ['', [2e9]], t: ['3,', [0, 0.05, 0.1]] }),
    { ...ROWS, tapNs: undefined },
    { tapNs: 0.5, intervalS: 0.05 },
  ],
  [table('time_ms,channel', 0, (n) => [20 * n, 5]), BY_ROWS, { intervalS: 0.02, carrierMhz: 6489.6 }],
  [table('timestamp', 0, (n) => [1.7e15 + 4000 * n]), BY_ROWS, { intervalS: 0.004 }],
  [table('time', 0, (n) => [`2026-01-02 10:00:00.${n}00`]), BY_ROWS, { intervalS: 0.1 }],
  [table('timestamp,channel', 0, (n) => [20 * n, 1]), BY_ROWS, { intervalS: null, carrierMhz: null }],
  [
    logWithPeaks([30], 1016),
    { carrierHz: 4e9, frameRateHz: 10 },
    { carrierMhz: 4000, intervalS: 0.1, isPeriodic: true },
  ],
  [logWithPeaks([30]), {}, { isPeriodic: false }],
])('how %# was measured comes from the file, unless it is given or in doubt', (content, options, about) =>
  expect(read(content, options)).toMatchObject(about),
);

test('for a radar, what the file lacks is asked, and only that', () => {
  expect(open(CIR_DUMPS[5][1], { values: 'pairs', isForRadar: true })).toMatchObject({
    open: ['carrierHz'],
    guess: { carrierHz: 7987.2e6 },
    radar: { frameRateHz: 17 },
  });
  expect(open(logWithPeaks([30, 30]), { isForRadar: true })).toMatchObject({
    open: ['carrierHz', 'frameRateHz'],
  });
  expect(open(logWithPeaks([30]), { isForRadar: true }).kind).toBe('cir-log');
});

test('a struct array of more fields than a file may have variables is offered as one series', async () => {
  const bytes = structArrayOf(indices(3500).map((n) => ({ Tstmp: 33 * n, id: n, scn: indices(8) })));
  expect(open(bytes)).toMatchObject({ variables: { 'scn(:).scn': '3500 × 8' } });
  const log = read(bytes, { variable: 'scn(:).scn', values: 'real' });
  expect([log.frames.length, log.frames[3499].labels?.id, log.intervalS]).toEqual([
    3500,
    3499,
    expect.closeTo(0.033, 6),
  ]);
  expect(read(bytes, { variable: 'scn(7).scn', values: 'real' }).frames).toHaveLength(1);
  const v73 = await openAnyFile('a', fixture('h5py-v73.mat'), { variable: 'scans(:).iq', tapNs: 1 });
  expect(cirsOf(v73 as CirLog).map((cir) => cir.length)).toEqual([16, 16]);
});

test.each<[Content, OpenOptions, string]>([
  [CIR_DUMPS[3][1], { tapNs: 1, channels: 2 }, '--channels 2'],
  [CIR_DUMPS[3][1], { tapNs: 1, phase: 'degrees' }, '--phase degrees'],
  [logWithPeaks([30]), { skip: 1 }, '--skip 1'],
  [fixture('scipy-v7.mat'), { variable: 'I+jQ', rateHz: 20e6, datatype: 'ci8' }, '--datatype ci8'],
  ['I,Q\n1,2\n3,4', { rateHz: 20e6, frameRateHz: 9 }, '--frame-rate 9'],
])('a flag that has no effect on %# warns', (content, options, flag) =>
  expect(said(open(content, options) as CirLog, 'warning')).toContain(`${flag} has no effect`),
);

import { expect, test } from 'vitest';
import {
  bytesOf,
  iqTarOf,
  sigmfMetaOf,
  tarOf,
  tdmsOf,
  tdmsSegment,
  wavOf,
  wvOf,
} from '../../../testing/iq-files';
import { joinBytes, sourceOf, type ByteSource } from '../bytes';
import { openFile, type OpenOptions } from '../open';
import type { Recording } from './recording';
import { writeWv } from './wv';

const I = [100, -50, 25, 10];
const Q = [-20, 40, -80, 0];
const PAIRS = I.flatMap((i, n) => [i, Q[n]]);
const SHORTS = Int16Array.from(PAIRS);
const POLAR = Float32Array.from(I.flatMap((i, n) => [Math.hypot(i, Q[n]), Math.atan2(Q[n], i)]));
const TYPE = { i16: 2, f64: 10, cf32: 0x8000c };

const open = (content: Uint8Array | ByteSource, options?: OpenOptions, name = 'a') =>
  openFile(name, content, options) as Recording;
const valuesOf = (recording: Recording, channel = 0, start = 0) =>
  Object.values(recording.read(start, Math.min(4, recording.length), channel)).map((part) =>
    Array.from(part, (value: number) => Math.round(100 * value) + 0),
  );

const RATE = { path: "/'g'", properties: { wf_increment: 25e-9 } };
const channel = (name: string, type: number, count: number) => ({
  path: `/'g'/'${name}'`,
  index: [type, count] as [number, number],
});
const [CHANNEL_I, CHANNEL_Q] = [channel('I data', TYPE.i16, 1), channel('Q data', TYPE.i16, 1)];

test.each([
  ['iq.tar without a magic', 'iq.tar', iqTarOf(Float32Array.from(PAIRS), {})],
  [
    'iq.tar of integers, with more than it announces',
    'iq.tar',
    iqTarOf(Int16Array.of(...PAIRS, 999, 9), { DataType: 'int16', Samples: 4 }),
  ],
  ['iq.tar of magnitudes and phases', 'iq.tar', iqTarOf(POLAR, { Format: 'polar' })],
  ['wv', 'wv', wvOf(SHORTS)],
  ['wv with braces in a comment', 'wv', wvOf(SHORTS, '{TYPE:SMU-WV,0}{COMMENT:a {b} c}{CLOCK:4e7}')],
  [
    'wv of an older generator',
    'wv',
    wvOf(
      Uint16Array.from(PAIRS, (value) => value + 32_768),
      '{TYPE: WV,0}{CLOCK: 4e7}',
    ),
  ],
  [
    'TDMS with times and two plain channels',
    'TDMS',
    tdmsSegment(
      [RATE, ...['Time', 'a', 'b'].map((name) => channel(name, TYPE.i16, 4))],
      Int16Array.of(0, 1, 2, 3, ...I, ...Q),
    ),
  ],
  [
    'WAV of 8 bits',
    'WAV',
    wavOf(
      Uint8Array.from(PAIRS, (value) => value + 128),
      { bits: 8 },
    ),
  ],
  ['WAV of 16 bits', 'WAV', wavOf(SHORTS, { bits: 16 })],
  [
    'WAV of 24 bits',
    'WAV',
    wavOf(Int8Array.from(PAIRS.flatMap((value) => [0, value, value >> 8])), { bits: 24 }),
  ],
  ['WAV of 32 bits', 'WAV', wavOf(Int32Array.from(PAIRS), { bits: 32 })],
  ['WAV of floats', 'WAV', wavOf(Float32Array.from(PAIRS), { bits: 32, isFloat: true })],
  [
    'WAV with a chunk after its samples',
    'WAV',
    joinBytes([wavOf(SHORTS, { bits: 16 }), bytesOf('LIST\x04\0\0\0INFO')]),
  ],
  ['WAV that was never closed', 'WAV', wavOf(SHORTS, { bits: 16, size: 0 })],
  ['WAV whose size wrapped around', 'WAV', wavOf(SHORTS, { bits: 16, size: 4 })],
  ['RF64', 'WAV', joinBytes([wavOf(SHORTS, { bits: 16, isRf64: true }), bytesOf('LIST\x04\0\0\0INFO')])],
  ['TDMS of a generator', 'TDMS', tdmsOf(Float64Array.from(PAIRS))],
  [
    'TDMS of complex numbers',
    'TDMS',
    tdmsSegment([RATE, channel('rx', TYPE.cf32, 4)], Float32Array.from(PAIRS)),
  ],
  [
    'TDMS with I and Q in rows',
    'TDMS',
    tdmsSegment([RATE, CHANNEL_I, CHANNEL_Q], SHORTS, { isInterleaved: true }),
  ],
  [
    'big-endian TDMS',
    'TDMS',
    tdmsSegment([RATE, CHANNEL_I, CHANNEL_Q], Buffer.from(Int16Array.from(PAIRS).buffer).swap16(), {
      isBigEndian: true,
    }),
  ],
  [
    'TDMS whose segments change the list',
    'TDMS',
    joinBytes([
      tdmsSegment([RATE, CHANNEL_I, CHANNEL_Q], SHORTS.subarray(0, 2)),
      tdmsSegment([], SHORTS.subarray(2, 4)),
      tdmsSegment([{ path: CHANNEL_I.path }, channel('Q data', TYPE.i16, 2)], Int16Array.from(Q.slice(2)), {
        isNewList: false,
      }),
      tdmsSegment([{ path: CHANNEL_I.path, index: 'same' }], Int16Array.from(I.slice(2))),
    ]),
  ],
  ...(['pax', 'gnu'] as const).map((kind) => {
    const base = `Messung Büro/${'lang '.repeat(kind === 'gnu' ? 30 : 2)}`;
    return [
      `SigMF with ${kind} names`,
      'SigMF',
      tarOf({ [`${base}.sigmf-meta`]: sigmfMetaOf({}), [`${base}.sigmf-data`]: SHORTS }, kind),
    ] as const;
  }),
  [
    'SigMF with a dataset',
    'SigMF',
    tarOf({ 'a/a.sigmf-meta': sigmfMetaOf({ 'core:dataset': 'b.dat' }), 'a/b.dat': SHORTS }, 'v7'),
  ],
])('%s gives its samples and its rate', (_, container, bytes) => {
  const recording = open(bytes);
  expect([recording, valuesOf(recording)]).toMatchObject([
    { container, rateHz: 40e6, length: 4, channels: 1 },
    [I, Q],
  ]);
  expect(recording.findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
});

const TWO = Int16Array.from(I.flatMap((i, n) => [Q[n], i, i, Q[n]]));

test.each([
  ['iq.tar', iqTarOf(TWO, { DataType: 'int16', NumberOfChannels: 2 })],
  ['WAV', wavOf(TWO, { bits: 16, channels: 4 })],
  [
    'TDMS',
    tdmsSegment(
      [0, 1].map((n) => ({
        ...channel(`segment0/channel${n}`, TYPE.i16, 2),
        properties: { NI_RF_IQRate: 40e6 },
      })),
      TWO,
    ),
  ],
])('%s gives its channels', (_, bytes) =>
  expect([0, 1].map((n) => valuesOf(open(bytes), n))).toEqual([
    [Q, I],
    [I, Q],
  ]),
);

test('the centre frequency is that of the file, or of the name of a WAV file', () => {
  const userData =
    '<RohdeSchwarz><Any><CenterFrequency unit="GHz">5.18</CenterFrequency></Any></RohdeSchwarz>';
  const carrier = { path: '/', properties: { NI_RF_CarrierFrequency: 6.115e9 } };
  const all = [
    open(iqTarOf(Float32Array.from(PAIRS), { UserData: userData })),
    open(wavOf(SHORTS, { bits: 16, centreHz: 2.412e9 })),
    open(
      wavOf(SHORTS, { bits: 16, centreHz: 5.5e9 % 2 ** 32 }),
      {},
      'HDSDR_20260101_120000Z_5500000kHz_RF.wav',
    ),
    open(tdmsSegment([carrier, RATE, CHANNEL_I, CHANNEL_Q], SHORTS)),
    open(wavOf(SHORTS, { bits: 16 }), {}, 'fs_40000000Hz_fc_2437000000Hz.wav'),
    open(wavOf(SHORTS, { bits: 16, centreHz: 5.18e9 % 2 ** 32 })),
  ];
  expect(all.map(({ stretches }) => stretches?.[0].centreHz)).toEqual([
    5.18e9,
    2.412e9,
    5.5e9,
    6.115e9,
    2.437e9,
    undefined,
  ]);
});

test('a file of several recordings names the others, and gives the one that is asked for', () => {
  const tags = '{TYPE:SMU-MWV,0}{MWV_SEGMENT_CLOCK:4e7,8e7}{MWV_SEGMENT_START:0,1}{MWV_SEGMENT_LENGTH:1,4}';
  const bytes = wvOf(Int16Array.of(7, 7, ...PAIRS), tags);
  expect(open(bytes)).toMatchObject({
    length: 1,
    findings: [{ message: expect.stringContaining('--variable picks "segment 1"') }],
  });
  const second = open(bytes, { variable: 'segment 1' });
  expect([second.rateHz, valuesOf(second)]).toEqual([80e6, [I, Q]]);
});

test('a TDMS channel that does not say what it is comes with a note', () =>
  expect(open(tdmsSegment([RATE, channel('Untitled', TYPE.i16, 8)], SHORTS)).findings).toMatchObject([
    { severity: 'info', status: 'assumed', message: expect.stringContaining('in turn from "Untitled"') },
  ]));

test('a .wv file has the checksum and the levels that a generator reads', () => {
  const samples = { re: Float32Array.of(0.6, 0, 0, 0), im: Float32Array.of(0.8, 0, 0, 0) };
  const bytes = writeWv({ samples, rateHz: 40e6, labels: [], description: 'a {b}' });
  // 0.6 and 0.8 of 32,767 are 0x4ccc and 0x6666.
  const checksum = (0xa50f74ff ^ 0x66664ccc) >>> 0;
  expect(Buffer.from(bytes).toString('latin1')).toBe(
    `{TYPE:SMU-WV,${checksum}}{COMMENT:a ?b?}{CLOCK:40000000}{LEVEL OFFS:6.020600,0.000000}{SAMPLES:4}{WAVEFORM-17:#\xcc\x4c\x66\x66${'\0'.repeat(12)}}`,
  );
  bytes[bytes.length - 2] = 1;
  expect(open(bytes).findings).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('checksum') },
  ]);
});

const LONGER = [...PAIRS, 1, 1, 1, 1];

test.each([
  ['iq.tar', iqTarOf(Float32Array.from(LONGER), { Samples: 6 }).subarray(0, -1024 - 512 + 32)],
  ['wv', wvOf(Int16Array.from(LONGER)).subarray(0, -9)],
  ['WAV', wavOf(Int16Array.from(LONGER), { bits: 16 }).subarray(0, -8)],
  ['TDMS', tdmsSegment([RATE, CHANNEL_I, CHANNEL_Q], Int16Array.from(LONGER)).subarray(0, -6)],
])('a cut-off %s keeps what precedes the cut, and says so', (_, bytes) => {
  const recording = open(bytes);
  expect([recording.length, valuesOf(recording), recording.findings[0].message]).toEqual([
    4,
    [I, Q],
    expect.stringContaining('cut short'),
  ]);
});

/** A file of `size` bytes that is zeros but for its two ends. It counts what is read of it. */
function sparse(head: Uint8Array, size: number, tail: Uint8Array = new Uint8Array()) {
  const source = {
    size,
    largestRead: 0,
    copyTo(target: Uint8Array, start: number) {
      source.largestRead = Math.max(source.largestRead, target.length);
      target.fill(0).set(head.subarray(start, start + target.length));
      const from = size - tail.length - start;
      if (from < target.length)
        target.set(tail.subarray(Math.max(0, -from), target.length - from), Math.max(0, from));
    },
  };
  return source;
}

test.each([
  ['a.cf64', new Uint8Array(), { rateHz: 40e6 }],
  [
    'a.sigmf-data',
    new Uint8Array(),
    { beside: () => sourceOf(bytesOf(sigmfMetaOf({ 'core:datatype': 'cf64_le' }))) },
  ],
  ['a.wav', wavOf(new Uint8Array(), { bits: 64, isFloat: true, isRf64: true, size: 2 ** 29 + 64 }), {}],
])('%s is read in small pieces, past the size of a file that is held', (name, head, options) => {
  const source = sparse(head, head.length + 2 ** 29 + 64, bytesOf(Float64Array.from(PAIRS)));
  const recording = open(source, options, name);
  expect([recording.length, valuesOf(recording, 0, 2 ** 25)]).toEqual([2 ** 25 + 4, [I, Q]]);
  expect(source.largestRead).toBeLessThanOrEqual(2 ** 22);
});

const MANY_CHUNKS = tdmsSegment([RATE, CHANNEL_I, CHANNEL_Q], new Int16Array(2 ** 20));

test.each([
  [sparse(wavOf(SHORTS, { bits: 16 }), 2 ** 36 + 1), 'larger than the limit of 65536 MiB for a recording'],
  [MANY_CHUNKS, 'more than the limit of 1,000,000 pieces'],
  [wavOf(SHORTS, { bits: 16, channels: 1 }), 'a WAV file of 1 channel'],
  [wavOf(SHORTS, { bits: 16, isFloat: true }), 'format 3 with 16 bits'],
  [wavOf(SHORTS, { bits: 16 }).subarray(0, 30), 'has no data chunk'],
  [bytesOf('{TYPE:SMU-WV,1}{WWAVEFORM-5:#abcd}'), 'encrypted'],
  [bytesOf('{TYPE:SMU-WV,1}{CLOCK:1e8}'), 'no WAVEFORM tag'],
  [iqTarOf(SHORTS, { Format: 'real' }), 'the Format "real"'],
  [iqTarOf(SHORTS, { DataType: 'int12' }), 'the DataType "int12"'],
  [iqTarOf(SHORTS, { NumberOfChannels: 1e9 }), 'from 1 to 1024'],
  [tdmsSegment([RATE], new Uint8Array()), 'no channel of numbers'],
  [bytesOf(sigmfMetaOf({ 'core:dataset': '../b.dat' })), 'They belong in b.dat'],
])('refusal %# names its cause', (content, cause) => expect(() => open(content)).toThrow(cause));

test('a rate that holds no Wi-Fi is asked for again', () =>
  expect(open(wavOf(SHORTS, { bits: 16, rateHz: 44_100 }))).toMatchObject({
    kind: 'question',
    problem: expect.stringContaining('44,100 Hz'),
  }));

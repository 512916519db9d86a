import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import {
  bytesOf,
  iqTarOf,
  npyOf,
  sigmfMetaOf,
  tdmsOf,
  tdmsSegment,
  wavOf,
  wvOf,
} from '../../../testing/iq-files';
import { indices } from '../../core/collections';
import { accumulate, complexBuffer, energyOf, partOf } from '../../dsp/complex';
import { addNoise, seededRandom } from '../../dsp/random';
import { resample } from '../../dsp/resample';
import { preambleLab } from '../../wifi/labs/preamble/lab';
import type { PreambleConfig } from '../../wifi/labs/preamble/params';
import { describeRecording, entriesOf } from '../../wifi/labs/preamble/recording';
import { frames, transmit } from '../../wifi/labs/preamble/run';
import { scanOf } from '../../wifi/rx/scan';
import { joinBytes, sourceOf } from '../bytes';
import { openFile, type OpenOptions } from '../open';
import type { Recording } from './recording';

const CONFIG = configOf<PreambleConfig>(preambleLab, {
  bandwidth: 20,
  oversampling: 2,
  users: [{ mcs: 3, streams: 1, coding: 'ldpc' }],
});
const { samples: SENT, rateHz: RATE_HZ } = transmit(CONFIG).waveform;
const [START, RMS] = [9000, 0.125];

/** I and Q in turn of one PPDU at -18 dBFS, 35 dB over the noise. */
const PAIRS = (() => {
  const air = complexBuffer(START + SENT.re.length + 500);
  accumulate(partOf(air, START, air.re.length), SENT);
  addNoise(air, 10 ** -3.5, seededRandom(1));
  const scale = RMS / Math.sqrt(energyOf(partOf(SENT, 0, 640)) / 640);
  return Float64Array.from(
    { length: 2 * air.re.length },
    (_, n) => scale * (n % 2 ? air.im : air.re)[n >> 1],
  );
})();

const wholes = (fullScale: number, zero = 0) => PAIRS.map((value) => Math.round(fullScale * value + zero));
const SHORTS = Int16Array.from(wholes(2 ** 15));
const STORED: Record<string, ArrayBufferView> = {
  cf32_le: Float32Array.from(PAIRS),
  ci16_le: SHORTS,
  ci8: Int8Array.from(wholes(128)),
  cu8: Uint8Array.from(wholes(128, 127.5)),
  cf64_le: PAIRS,
  cu16_le: Uint16Array.from(wholes(2 ** 15, 32_767.5)),
  ci32_le: Int32Array.from(wholes(2 ** 31)),
  ci16_be: Buffer.from(SHORTS.slice().buffer).swap16(),
  cf32_be: Buffer.from(Float32Array.from(PAIRS).buffer).swap32(),
};
const MIRRORED = Float32Array.from(PAIRS, (_, n) => PAIRS[n ^ 1]);

const open = (name: string, content: ArrayBufferView | string, options: OpenOptions = {}) =>
  openFile(name, bytesOf(content), options) as Recording;
const formatsIn = (recording: Recording) =>
  scanOf(recording).ppdus.flatMap(({ format, uSig }) => (uSig?.crcOk ? format : []));
const fixOf = (recording: Recording) => scanOf(recording).findings.find(({ fix }) => fix?.read)?.fix?.read;

test.each(Object.keys(STORED))('%s without a name is found by what decodes, with a note', (datatype) => {
  const recording = open('a.iq', STORED[datatype], { rateHz: RATE_HZ });
  expect([recording.datatype, formatsIn(recording)]).toEqual([datatype, ['UHR']]);
  expect(scanOf(recording).findings).toMatchObject([
    { severity: 'info', message: expect.stringContaining(`as ${datatype}`) },
  ]);
});

test('behind a header of any length, the samples are found again', () =>
  fc.assert(
    fc.property(
      fc.constantFrom('cf32_le', 'ci16_le', 'cu8'),
      fc.uint8Array({ minLength: 1, maxLength: 60, size: 'max' }),
      (datatype, header) => {
        const recording = open('a.bin', joinBytes([header, bytesOf(STORED[datatype])]), { rateHz: RATE_HZ });
        expect([recording.datatype, formatsIn(recording)]).toEqual([datatype, ['UHR']]);
        expect(scanOf(recording).ppdus[0].snrDb).toBeGreaterThan(28);
      },
    ),
    { numRuns: 8 },
  ));

test.each([[[40e6, 2.412e9]], [[30_000, 0.1, 7, 1e5]], [indices(16).map((n) => 10 ** n)]])(
  'a header of the floats %j does not skew I against Q',
  (header) => {
    const recording = open('a.bin', Float32Array.from([...header, ...PAIRS]), { rateHz: RATE_HZ });
    expect(describeRecording(recording).ppdus).toMatchObject([
      { data: [{ evmDb: expect.toSatisfy((db) => db < -28) }] },
    ]);
  },
);

test('a header is skipped inside gzip too', () => {
  const packed = gzipSync(joinBytes([new Uint8Array(3), bytesOf(SHORTS)]));
  expect(formatsIn(open('a.ci16.gz', packed, { rateHz: RATE_HZ, headerBytes: 3 }))).toEqual(['UHR']);
});

test('a PPDU is found behind stronger bursts of another kind', () => {
  const bursts = Int8Array.from({ length: 2 ** 17 }, (_, n) =>
    (n >> 12) % 2 ? 100 * Math.cos(0.1 * (n >> 1) - (n % 2) * 1.57) : 0,
  );
  expect(open('a.iq', joinBytes([bytesOf(bursts), bytesOf(STORED.ci8)]), { rateHz: RATE_HZ }).datatype).toBe(
    'ci8',
  );
});

test('of TDMS channels that do not say what they are, those that decode are read', () => {
  const channels = [0, 1].map((n) => ({
    path: `/'g'/'Channel ${n}'`,
    index: [2, SHORTS.length] as [number, number],
    properties: { dt: 1 / RATE_HZ },
  }));
  const recording = open('a', tdmsSegment(channels, joinBytes([bytesOf(SHORTS), bytesOf(SHORTS)])));
  expect([recording.channels, formatsIn(recording)]).toEqual([2, ['UHR']]);
});

test('without a rate, the one that decodes is proposed, and not taken', () => {
  const parts = {
    re: Float32Array.from(MIRRORED.filter((_, n) => n % 2 === 0)),
    im: MIRRORED.filter((_, n) => n % 2 === 1),
  };
  const { re, im } = resample(parts, 8, RATE_HZ / 61.44e6, Math.floor(1.5 * parts.re.length));
  const pairs = Float32Array.from({ length: 2 * re.length }, (_, n) => (n % 2 ? im : re)[n >> 1]);
  for (const content of [pairs, npyOf('<c8', `${re.length},`, pairs)])
    expect(open('a', content)).toMatchObject({
      kind: 'question',
      guess: { as: 'iq', rateHz: 61.44e6, swapIq: true },
    });
});

test.each<[string, ArrayBufferView, OpenOptions, OpenOptions]>([
  ['a.cf32', SHORTS, { rateHz: RATE_HZ }, { datatype: 'ci16_le' }],
  ['a.bin', STORED.ci8, { rateHz: RATE_HZ, datatype: 'cu8' }, { datatype: 'ci8' }],
  ['a.ci16', joinBytes([new Uint8Array(3), bytesOf(SHORTS)]), { rateHz: RATE_HZ }, { headerBytes: 3 }],
  [
    'a.bin',
    Int16Array.from(
      { length: 2 * SHORTS.length },
      (_, n) => SHORTS[2 * (n >> 2) + (n % 2)] * (n & 2 ? -0.7 : 1),
    ),
    { rateHz: RATE_HZ },
    { channels: 2 },
  ],
  ['a.cf32', MIRRORED, { rateHz: RATE_HZ }, { swapIq: true }],
  ['a.ci16', SHORTS, { rateHz: RATE_HZ, swapIq: true }, { swapIq: false }],
  ['a.ci16', SHORTS, { rateHz: 20e6 }, { rateHz: RATE_HZ }],
  [
    'a.wav',
    wavOf(MIRRORED, { bits: 32, isFloat: true, rateHz: 80e6 }),
    {},
    { rateHz: RATE_HZ, swapIq: true },
  ],
])('what was given for %s stands, and the better setting is a fix (%#)', (name, content, options, better) => {
  expect(fixOf(open(name, content, options))).toEqual(better);
  const mended = open(name, content, { ...options, ...better });
  expect([formatsIn(mended), fixOf(mended)]).toEqual([['UHR'], undefined]);
});

test('neither noise nor a weak PPDU that is read rightly gets a fix', () => {
  for (const level of [0, 1]) {
    const noise = complexBuffer(PAIRS.length);
    addNoise(noise, 0.3 * RMS ** 2, seededRandom(2));
    const recording = open(
      'a.ci16',
      Int16Array.from(PAIRS, (value, n) => 2 ** 15 * (level * value + noise.re[n])),
      { rateHz: RATE_HZ },
    );
    expect([formatsIn(recording).length, fixOf(recording)]).toEqual([level, undefined]);
  }
});

test.each([
  ['iq.tar', iqTarOf(SHORTS, { DataType: 'int16', ScalingFactor: 2 ** -15 }), -18.06, -5.05],
  ['wv', wvOf(SHORTS), -18.06, null],
  ['WAV', wavOf(STORED.cf32_le, { bits: 32, isFloat: true }), -18.06, null],
  ['TDMS', tdmsOf(PAIRS), null, null],
])('a PPDU in %s has the level that the file gives it', (_, bytes, dbfs, dbm) => {
  // 0.125 V across 50 Ω are 0.3125 mW.
  const near = (db: number | null) => db && expect.closeTo(db, 0);
  expect(scanOf(open('a', bytes)).ppdus).toMatchObject([
    { format: 'UHR', startSample: START, powerDbfs: near(dbfs), powerDbm: near(dbm) },
  ]);
});

const LENGTH = SHORTS.length / 2;
const TWICE = joinBytes([bytesOf(SHORTS), bytesOf(SHORTS)]);
const pair = (captures: object[], data = TWICE, global = {}) =>
  open('a.sigmf-meta', sigmfMetaOf(global, captures), { beside: () => sourceOf(data) });

test('each SigMF capture may have a header, also inside a PPDU', () => {
  const starts = indices(Math.ceil(TWICE.length / 4000)).map((n) => 1000 * n);
  const data = joinBytes(
    starts.flatMap((start) => [new Uint8Array(7).fill(0x7f), TWICE.subarray(4 * start, 4 * start + 4000)]),
  );
  const captures = starts.map((start) => ({ 'core:sample_start': 500 + start, 'core:header_bytes': 7 }));
  const recording = pair(captures, joinBytes([data, new Uint8Array(5)]), {
    'core:offset': 500,
    'core:trailing_bytes': 5,
  });
  expect(recording.read(0, 2 * LENGTH)).toEqual(pair([]).read(0, 2 * LENGTH));
  expect([recording.length, recording.findings]).toEqual([2 * LENGTH, []]);
});

test.each([
  [{ 'core:global_index': 7 }, { 'core:global_index': 7 + RATE_HZ }],
  [{ 'core:datetime': '2026-01-01T00:00:59.5000001Z' }, { 'core:datetime': '2026-01-01T00:01:00.5000001Z' }],
])(
  'a PPDU after a gap and a retune has its own time and frequency, also as a frame (%#)',
  async (first, second) => {
    const file = pair([
      { 'core:sample_start': 0, 'core:frequency': 5.18e9, ...first },
      { 'core:sample_start': LENGTH, 'core:frequency': 5.5e9, ...second },
    ]);
    const startUs = (1e6 * START) / RATE_HZ;
    expect(scanOf(file).ppdus).toMatchObject([
      { startSample: START, startUs, frequencyMhz: 5180 },
      { startSample: LENGTH + START, startUs: expect.closeTo(1e6 + startUs, 1), frequencyMhz: 5500 },
    ]);
    const last = [...(await frames(CONFIG, { file })).packets].at(-1);
    expect(last?.timeNs).toBeCloseTo(1e9 + 1000 * startUs, -2);
    expect(Buffer.from(last?.bytes.subarray(0, 24) ?? []).includes(Buffer.of(5500 % 256, 5500 >> 8))).toBe(
      true,
    );
  },
);

test('a gap counts from the last capture that has a counter or a date, and coarse dates get a note', () => {
  const gapsOf = (key: string, values: unknown[]) =>
    pair(values.map((value, n) => ({ 'core:sample_start': 4000 * n, [key]: value })));
  const at = (seconds: string) => `2026-01-01T00:00:${seconds}Z`;
  expect(gapsOf('core:global_index', [1e9, undefined, 1e9 + 8000]).stretches).toHaveLength(1);
  expect(gapsOf('core:datetime', [at('00.000'), undefined, at('05.000')]).stretches?.[1]).toMatchObject({
    start: 8000,
    gapsNs: 5e9 - 200_000,
  });
  expect(gapsOf('core:datetime', [at('00'), at('01')]).findings).toMatchObject([
    { message: expect.stringContaining('There may be gaps') },
  ]);
});

test('a PPDU with a gap inside it has a warning', () =>
  expect(
    scanOf(pair([{}, { 'core:sample_start': START + 2000, 'core:global_index': 1e6 }])).findings,
  ).toContainEqual(
    expect.objectContaining({
      severity: 'warning',
      path: 'ppdus.0',
      message: expect.stringContaining('gap'),
    }),
  ));

test('the samples of core:dataset open by either name', () => {
  const files: Record<string, Uint8Array> = {
    'a.sigmf-meta': bytesOf(sigmfMetaOf({ 'core:dataset': 'a.dat' })),
    'a.dat': bytesOf(SHORTS),
  };
  const beside = (name: string) => files[name] && sourceOf(files[name]);
  for (const name in files)
    expect(open(name, files[name], { beside })).toMatchObject({ container: 'SigMF', length: LENGTH });
  expect(open('a.bin', SHORTS, { beside }).kind).toBe('question');
  const renamed = (name: string) => (name === 'b.sigmf-data' ? sourceOf(bytesOf(SHORTS)) : undefined);
  expect(open('b.sigmf-meta', files['a.sigmf-meta'], { beside: renamed }).length).toBe(LENGTH);
});

test('PPDUs that are given out one by one are those that are held', () => {
  const { ppdus, findings } = describeRecording(pair([], TWICE.subarray(0, -4000)));
  const entries = entriesOf(pair([], TWICE.subarray(0, -4000)), CONFIG);
  expect([entries.next().value, entries.next().value]).toEqual(ppdus);
  expect([findings.length > 0, entries.next()]).toEqual([true, { done: true, value: findings }]);
});

import { expect, test } from 'vitest';
import { bytesOf, npyOf } from '../../../testing/iq-files';
import { sourceOf } from '../bytes';
import { openFile, type OpenOptions } from '../open';
import { parseRate } from '../options';
import { WAVEFORM_WRITERS } from '../waveforms';
import type { Recording } from './recording';
import { writeSigmf, writeSigmfArchive } from './sigmf-write';

const I = [100, -50, 25, 10];
const Q = [-20, 40, -80, 0];
const PAIRS = I.flatMap((i, n) => [i, Q[n]]);
const RATE = { rateHz: 20e6 };

const open = (name: string, content: string | ArrayBufferView, options: OpenOptions = RATE) =>
  openFile(name, bytesOf(content), options) as Recording;
const valuesOf = (recording: Recording, channel = 0) =>
  Object.values(recording.read(0, recording.length, channel)).map((part) =>
    Array.from(part, (value: number) => Math.round(100 * value) + 0),
  );

const rows = (line: (i: number, q: number, n: number) => string, end = '\n') =>
  I.map((i, n) => line(i, Q[n], n)).join(end);
const sign = (value: number) => (value < 0 ? '-' : '+');
const WAVEFORM = {
  samples: { re: Float32Array.from(I), im: Float32Array.from(Q) },
  rateHz: 40e6,
  labels: [{ name: 'L-STF', startSample: 0, sampleCount: 4 }],
  description: '',
};

test.each([
  ['a.cf32', Float32Array.from(PAIRS)],
  ['a.ci16', Int16Array.from(PAIRS)],
  ['floats.bin', Float32Array.from(PAIRS)],
  ['integers.dat', Int16Array.from(PAIRS)],
  ['complex64', npyOf('<c8', '4,', Float32Array.from(PAIRS))],
  ['a column of complex128', npyOf('<c16', '4, 1', Float64Array.from(PAIRS))],
  ['big-endian', npyOf('>c8', '4,', bytesOf(Float32Array.from(PAIRS.toReversed())).reverse())],
  ['two columns', npyOf('<i2', '4, 2', Int16Array.from(PAIRS))],
  ['two rows', npyOf('<f4', '2, 4', Float32Array.from([...I, ...Q]))],
  ['two Fortran columns', npyOf('<f8', '4, 2', Float64Array.from([...I, ...Q]), true)],
  ['plain.csv', rows((i, q) => `${i},${q}`)],
  ['a title and a header', `\ufeffCapture 3\r\nI,Q\r\n\r\n${rows((i, q) => `${i}, ${q}`, '\r\n')}\r\n,\r\n`],
  ['Q first', `imag;real\n${rows((i, q) => `${q},0;${i},0`)}`],
  ['remarks in a last column', `I,Q,note\n${rows((i, q, n) => `${i},${q},${n ? 'fine' : ''}`)}`],
  ['a Markdown fence', `\`\`\`\n${rows((i, q) => `${i},${q}`)}\n\`\`\``],
  ['an index called i', `i,re,im\n${rows((i, q, n) => `${n},${i},${q}`)}`],
  ['longer names', `Q_data,I_data\n${rows((i, q) => `${q},${i}`)}`],
  ['fields re and im', npyOf("[('re', '<i2'), ('im', '<i2')]", '4,', Int16Array.from(PAIRS))],
  [
    'fields Q and I after an octet',
    npyOf(
      "[('n', '|u1'), ('Q', '>i2'), ('I', '>i2')]",
      '4,',
      Int8Array.from(I.flatMap((i, n) => [n, Q[n] >> 8, Q[n], i >> 8, i])),
    ),
  ],
  ['a field of two', npyOf("[('iq', '<f4', (2,))]", '4,', Float32Array.from(PAIRS))],
  // The bit patterns of IEEE 754's binary16.
  [
    'float16',
    npyOf('<f2', '4, 2', Uint16Array.of(0x5640, 0xcd00, 0xd240, 0x5100, 0x4e40, 0xd500, 0x4900, 0)),
  ],
  ['int64', npyOf('<i8', '4, 2', BigInt64Array.from(PAIRS, BigInt))],
  ['quoted decimal commas', rows((i, q) => `"${i},0","${q},0"`)],
  ['with times', rows((i, q, n) => `${n * 5e-8}\t${i}\t${q}`)],
  ['MATLAB', rows((i, q) => `${i} ${sign(q)} ${Math.abs(q)}i`)],
  ['NumPy text', rows((i, q) => ` (${i.toExponential(3)}${sign(q)}${Math.abs(q).toExponential(3)}j)`)],
  ['a.sigmf', writeSigmfArchive('a', WAVEFORM)],
])('%s gives the same samples', (name, content) => expect(valuesOf(open(name, content))).toEqual([I, Q]));

test('a SigMF pair opens from either half, with its own rate and labels', () => {
  const { meta, data } = writeSigmf(WAVEFORM);
  expect(JSON.parse(meta).annotations).toEqual([
    { 'core:sample_start': 0, 'core:sample_count': 4, 'core:label': 'L-STF' },
  ]);
  for (const recording of [
    open('a.sigmf-meta', meta, { beside: () => sourceOf(data) }),
    open('a.sigmf-data', data, { beside: () => sourceOf(bytesOf(meta)) }),
  ])
    expect([recording.rateHz, valuesOf(recording)]).toEqual([40e6, [I, Q]]);
});

const HALVED = [I, Q].map((part) => part.map((value) => Math.round(value / 2)));
const [HALF_I, HALF_Q] = HALVED;
const TWO_ROWS = Float32Array.from([...HALF_I.flatMap((i, n) => [i, HALF_Q[n]]), ...PAIRS]);
const TWO_COLUMNS = Float32Array.from(I.flatMap((i, n) => [HALF_I[n], HALF_Q[n], i, Q[n]]));
const TWO_CHAINS = {
  ...WAVEFORM,
  samples: { re: Float32Array.from(HALF_I), im: Float32Array.from(HALF_Q) },
  others: [WAVEFORM.samples],
};

test.each([
  ['columns', npyOf('<c8', '4, 2', TWO_COLUMNS)],
  ['rows', npyOf('<c8', '2, 4', TWO_ROWS)],
  ['Fortran columns', npyOf('<c8', '4, 2', TWO_ROWS, true)],
  ...(['sigmf', 'npy', 'mat', 'iq.tar'] as const).map(
    (name) => [name, WAVEFORM_WRITERS[name](TWO_CHAINS, 'a')] as const,
  ),
])('two channels in %s keep their order and their ratio', (name, content) => {
  const recording = open(name, content);
  expect([recording.channels, valuesOf(recording), valuesOf(recording, 1)]).toEqual([2, HALVED, [I, Q]]);
});

test('SigMF has the channels of each sample in turn', () => {
  const { meta, data } = writeSigmf(TWO_CHAINS);
  expect([JSON.parse(meta).global['core:num_channels'], data]).toEqual([2, bytesOf(TWO_COLUMNS)]);
});

test('of channels that follow each other, a cut-off file keeps what it has', () => {
  const recording = open('a.npy', npyOf('<c8', '3, 4', TWO_ROWS.subarray(0, 12)));
  expect(recording).toMatchObject({ channels: 2, length: 4, findings: [{ severity: 'warning' }] });
  expect(valuesOf(recording, 1)).toEqual([I, Q].map((part) => [...part.slice(0, 2), 0, 0]));
});

test('without a rate, it asks', () => {
  expect([open('a.ci16', Int16Array.from(PAIRS), {}), open('a.csv', '1,2\n3,4', {})]).toMatchObject([
    { kind: 'question', open: ['rateHz'], guess: { datatype: 'ci16_le' } },
    { kind: 'question', open: ['as', 'rateHz'] },
  ]);
});

test.each([
  ['a.cf32', Float32Array.of(...PAIRS, NaN, 1, 1, Infinity), 6, 'error', 'in 2 samples, from sample 4'],
  ['a.cf32', Float32Array.of(...PAIRS, 1), 4, 'warning', '4 bytes into sample 4'],
  ['a.npy', npyOf('<c8', '9,', Float32Array.from(PAIRS)), 4, 'warning', 'announces 9 samples, but 40 bytes'],
  ['a.csv', `n/a,5\n${rows((i, q) => `${i},${q}`)}`, 4, 'warning', 'Line 1'],
  ['a.csv', `${rows((i, q) => `${i},${q}`)}\n5,oops\n1,2`, 4, 'error', 'Line 5'],
])('damage in %s keeps the samples before it', (name, content, length, severity, message) => {
  const recording = open(name, content);
  expect(valuesOf(recording).map((part) => part.slice(0, 4))).toEqual([I, Q]);
  expect(recording).toMatchObject({
    length,
    findings: [{ severity, message: expect.stringContaining(message) }],
  });
});

test.each([
  ['a.cf32', '', 'is empty'],
  ['a.cf32', new Float32Array(8).fill(NaN), 'all 4 samples are NaN'],
  ['a.npy', npyOf('<c8', '0,', new Float32Array()), 'holds no samples'],
  ['a.npy', npyOf('<c8', '4,', Float32Array.from(PAIRS)).subarray(0, 40), 'inside its NumPy header'],
  ['a.npy', npyOf('<f4', '8,', Float32Array.from(PAIRS)), 'must be a complex vector'],
  [
    'a.npy',
    npyOf("[('time', '<f4'), ('power', '<f4')]", '4,', Float32Array.from(PAIRS)),
    'records of "time" and "power"',
  ],
  ['a.csv', '1\n2\n3', 'has 1 number'],
  ['a.csv', '1,5,2,5\n3,5,4,5', 'separate the columns with semicolons'],
  ['a.csv', '3,1,2\n1,1,2', 'the first does not rise'],
  ['a.sigmf-meta', writeSigmf(WAVEFORM).meta, 'They belong in a.sigmf-data'],
])('%s is refused with its cause', (name, content, cause) =>
  expect(() => open(name, content)).toThrow(cause),
);

test('rates are read as people write them', () => {
  expect(['20e6', '20,000,000', '61.44M', '61,44 MS/s', '1.28 GHz'].map((text) => parseRate(text))).toEqual([
    20e6, 20e6, 61.44e6, 61.44e6, 1.28e9,
  ]);
  expect([parseRate('40', 1e6), parseRate('40e6', 1e6)]).toEqual([40e6, 40e6]);
  expect(() => parseRate('10e6')).toThrow('19 to 2560 MS/s');
});

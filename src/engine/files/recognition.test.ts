import fc from 'fast-check';
import { zipSync } from 'fflate';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fixture, SAMPLE_FILES } from '../../testing/files';
import { bytesOf, npyOf } from '../../testing/iq-files';
import { indices } from '../core/collections';
import { isInputError } from '../core/input-error';
import { complexBuffer } from '../dsp/complex';
import { addNoise, seededRandom } from '../dsp/random';
import { examplePackets } from '../wifi/labs/capture/example';
import { EMPTY_MSDU, plainFrame } from '../wifi/spec/frames/build';
import { joinBytes, viewOf } from './bytes';
import { isFrame } from './capture/evidence';
import { openAnyFile, openFile, type OpenOptions } from './open';

/** What the file is taken for, without any setting. */
async function claimOf(name: string, bytes: Uint8Array, options?: OpenOptions): Promise<string> {
  const file = await openAnyFile(name, bytes, options).catch(
    (thrown) => void expect(isInputError(thrown)).toBe(true),
  );
  if (file?.kind === 'question') return file.table ? 'table' : 'question';
  return file && 'container' in file ? file.container : (file?.kind ?? 'refusal');
}

const NAMES = [
  'a',
  'a.txt',
  'a.csv',
  'a.bin',
  'a.pcap',
  'a.json',
  'a.npy',
  'a.mat',
  'a.wav',
  'a.wv',
  'a.tdms',
  'a.iq.tar',
  'a.sigmf',
];

test.each(SAMPLE_FILES)(
  '%s is claimed by its own reader alone, under the name of any other',
  async (_, bytes, claim) => {
    expect(await Promise.all(NAMES.map((name) => claimOf(name, bytes)))).toEqual(NAMES.map(() => claim));
    expect(await claimOf('a.gz', gzipSync(bytes))).toBe(claim);
  },
);

test('a binary file that lost its magic is claimed by no reader', async () => {
  const binary = SAMPLE_FILES.filter(([, bytes]) => bytes.subarray(0, 600).includes(0));
  const claims = await Promise.all(
    binary.map(async ([name, bytes]) => [
      name,
      await claimOf('a', bytes.slice().fill(0x55, 0, 8).fill(0x55, 512, 520)),
    ]),
  );
  expect(claims.filter(([, claim]) => claim !== 'question' && claim !== 'refusal')).toEqual([]);
  expect(claims.length).toBeGreaterThan(10);
});

/** Of a converter: Gaussian, at any level and around any middle. */
const noiseOf = (seed: number, length: number, rms: number, middle = 0) => {
  const noise = complexBuffer(length);
  addNoise(noise, 2 * rms ** 2, seededRandom(seed));
  return Array.from(noise.re, (value) => Math.round(middle + value));
};

const anyNoise = fc.tuple(
  fc.nat(),
  fc.integer({ min: 600, max: 3000 }),
  fc.constantFrom(1, 3, 10, 40, 300, 5000),
);

test('random bytes and noise are asked about, and never a table, frames or a config', () =>
  fc.assert(
    fc.property(
      fc.oneof(
        fc.uint8Array({ minLength: 40, maxLength: 3000, size: 'max' }),
        anyNoise.map((noise) => bytesOf(Int16Array.from(noiseOf(...noise)))),
        anyNoise.map((noise) => bytesOf(Float32Array.from(noiseOf(...noise)))),
        fc
          .tuple(anyNoise, fc.constantFrom(0, 122, 128))
          .map(([noise, middle]) => Uint8Array.from(noiseOf(...noise, middle))),
      ),
      (bytes) =>
        void expect(openFile('a.csv', bytes)).toMatchObject({
          kind: 'question',
          notes: [expect.stringContaining('it is not text')],
        }),
    ),
    { numRuns: 150 },
  ));

test('a header of text does not make a table of the samples behind it', async () =>
  expect(
    await claimOf(
      'a',
      joinBytes([bytesOf('1,2\n3,4\n'.repeat(600)), bytesOf(Int16Array.from(noiseOf(1, 9000, 300)))]),
    ),
  ).toBe('question'));

const hexOf = (octets: ArrayLike<number>) => Buffer.from(Uint8Array.from(octets)).toString('hex');

test('words of an accumulator in hex are no frames, unless the user says so', async () => {
  await fc.assert(
    fc.asyncProperty(
      anyNoise,
      fc.constantFrom(2, 3, 4),
      fc.constantFrom(1, 2, 8),
      async ([seed, length, rms], octets, lines) => {
        const line = (n: number) =>
          hexOf(
            noiseOf(seed + n, length, rms).flatMap((value) => indices(octets).map((k) => value >> (8 * k))),
          );
        expect(await claimOf('a.txt', bytesOf(indices(lines).map(line).join('\n')))).toBe('question');
      },
    ),
    { numRuns: 60 },
  );
  expect(
    await claimOf('a.txt', bytesOf('e8ffff6400000effff570000c9ffff400000c8ffff'), { as: 'frames' }),
  ).toBe('hex');
});

test('frames in hex are frames with or without their FCS and their radiotap header', async () => {
  const ends = { address3: 0x102, ra: 2, ta: 0x102 };
  const made = [
    plainFrame('Beacon', ends, new Uint8Array(14)),
    plainFrame('QoS Data', ends, EMPTY_MSDU),
    plainFrame('Null', ends),
    plainFrame('RTS', { ra: 2, ta: 0x102 }),
  ];
  const packets = examplePackets().map(({ bytes }) => bytes);
  const frames = [
    ...made,
    ...packets
      .map((bytes) => bytes.subarray(viewOf(bytes).getUint16(2, true)))
      .filter(({ length }) => length),
  ];
  expect(frames.filter((frame) => !isFrame(frame) || !isFrame(frame.subarray(0, -4))).map(hexOf)).toEqual([]);
  expect(new Set(await Promise.all(packets.map((bytes) => claimOf('a', bytesOf(hexOf(bytes))))))).toEqual(
    new Set(['hex']),
  );
});

const flipped = (bytes: Uint8Array, at: number) =>
  Uint8Array.from(bytes, (byte, n) => (n === (at + bytes.length) % bytes.length ? byte ^ 1 : byte));
const textOfOpening = (bytes: Uint8Array, options?: OpenOptions) => {
  try {
    return JSON.stringify(openFile('a', bytes, options));
  } catch (thrown) {
    return String(thrown);
  }
};

const ARRAY = npyOf('<c8', '4,', Float32Array.from(indices(8)));
const NPZ = zipSync({ 'iq.npy': ARRAY }, { level: 0 });
const FIRST = gzipSync(ARRAY.subarray(0, 99));

test.each<[string, Uint8Array, number, OpenOptions?]>([
  ['zip', NPZ, 36 + ARRAY.length - 3, { rateHz: 20e6 }],
  ['zip, of which the rate is asked', NPZ, 36 + ARRAY.length - 3],
  ['zip, whose header is hit', NPZ, 36 + 22],
  ['gzip', gzipSync(ARRAY), -8],
  ['the first of two gzip members', joinBytes([FIRST, gzipSync(ARRAY.subarray(99))]), FIRST.length - 8],
  ['gzip around a config', gzipSync('{"stations": 2}'), -8],
  ['zlib in a MAT-file', fixture('scipy-v7.mat'), -1],
])('a flipped bit in %s is told by the checksum', (_, bytes, at, options) => {
  expect(textOfOpening(bytes, options)).not.toContain('checksum');
  expect(textOfOpening(flipped(bytes, at), options)).toContain('checksum');
});

test('MATLAB v7.3 gives its structs, cells and struct arrays, once its library is loaded', async () => {
  const bytes = fixture('h5py-v73.mat');
  expect(await openAnyFile('a', bytes)).toMatchObject({
    guess: { rateHz: 40e6 },
    variables: {
      'run.cirs': '16 × 3 complex',
      'cells{2}': '16 × 1 complex',
      'scans(2).iq': '16 × 1 complex',
    },
  });
  const file = await openAnyFile('a', bytes, { variable: 'run.cirs', tapNs: 1, layout: 'columns' });
  expect(file.kind === 'cir-log' && file.frames.map(({ cir }) => [cir.re[5], cir.im[5]])).toEqual([
    [5, 5],
    [105, -2],
    [205, -9],
  ]);
  const last = await openAnyFile('a', bytes, { variable: 'scans(2).iq', as: 'iq' });
  expect(last.kind === 'iq' && [last.rateHz, last.read(0, 1).im[0] / last.read(0, 1).re[0]]).toEqual([
    40e6,
    expect.closeTo(-14 / 200, 6),
  ]);
  await expect(openAnyFile('a', bytes.subarray(0, 3000))).rejects.toThrow(
    'a MATLAB v7.3 file that is cut short or damaged',
  );
});

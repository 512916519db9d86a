import fc from 'fast-check';
import { zipSync } from 'fflate';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { framesOf, pcapOf } from '../../testing/captures';
import { CIR_DUMPS } from '../../testing/cir-dumps';
import { fixture, INSTRUMENT_FILES } from '../../testing/files';
import { parseInput } from '../bits/input';
import { indices } from '../core/collections';
import { isInputError } from '../core/input-error';
import { examplePackets } from '../wifi/labs/capture/example';
import { captureLab, type CaptureConfig } from '../wifi/labs/capture/lab';
import { run } from '../wifi/labs/capture/run';
import { TRIGGER } from '../wifi/spec/trigger/format';
import { writePcapng } from './capture/write';
import { writeSigmf } from './iq/sigmf-write';
import { openAnyFile, openFile, type OpenOptions } from './open';
import { readPulseSamples } from './pulse-samples';
import { WAVEFORM_WRITERS } from './waveforms';

const ramp = Float32Array.from(indices(24));
const WAVEFORM = {
  samples: { re: ramp, im: ramp },
  rateHz: 20e6,
  labels: [{ name: 'a', startSample: 0, sampleCount: 4 }],
  description: '',
};
const PACKETS = examplePackets();
const CIRS = { tapNs: 1, layout: 'rows', skip: 0 } as const;
const DUMP =
  '00000000: 2400 0206 ffff ffff ffff 0000 5e00 5301  $...........^.S.\n*\n00000020: a044 1000 0000 007f  .D......\n';
const QD = `${JSON.stringify({
  TX: 0,
  RX: 1,
  PAA_TX: 0,
  PAA_RX: 0,
  Gain: [
    [-70, -80],
    [-70, -90],
  ],
  ...Object.fromEntries(
    ['Delay', 'Phase', 'AODEL', 'AODAZ', 'AOAEL', 'AOAAZ'].map((key) => [
      key,
      [
        [1e-8, 2e-8],
        [1e-8, 3e-8],
      ],
    ]),
  ),
})}\n`;

const { meta, data } = writeSigmf(WAVEFORM);

const MUTATIONS = Number(process.env.MUTATIONS ?? 150);

/** No parser may take more than this for a file of a few kilobytes. */
const MAX_BYTES = 2 ** 26;

/** Lengths are where parsers go wrong, so the extremes come often. */
const mutationsOf = (original: Uint8Array) =>
  fc
    .tuple(
      fc.array(
        fc.tuple(
          fc.nat(original.length - 1),
          fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff, 0x39)),
          fc.constantFrom(1, 1, 2, 4),
        ),
        { minLength: 1, maxLength: 6 },
      ),
      fc.option(fc.nat(original.length), { freq: 2 }),
    )
    .map(([changes, length]) =>
      changes
        .reduce((bytes, [at, byte, run]) => bytes.fill(byte, at, at + run), Uint8Array.from(original))
        .subarray(0, length ?? undefined),
    );

function survives(original: Uint8Array, use: (bytes: Uint8Array) => unknown): void {
  use(original);
  const property = fc.property(mutationsOf(original), (bytes) => {
    const before = process.memoryUsage().arrayBuffers;
    try {
      use(bytes);
    } catch (thrown) {
      if (!isInputError(thrown)) throw thrown;
    }
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(MAX_BYTES);
  });
  fc.assert(property, { numRuns: MUTATIONS });
}

test.each<[string, Uint8Array, OpenOptions?]>([
  ['pcap', pcapOf(PACKETS)],
  ['pcapng', writePcapng({ packets: PACKETS })],
  ['gzip', gzipSync(pcapOf(PACKETS))],
  ['a hex dump', Buffer.from(DUMP)],
  ['npy', WAVEFORM_WRITERS.npy(WAVEFORM), { rateHz: 20e6 }],
  ['npy, not yet answered', WAVEFORM_WRITERS.npy(WAVEFORM)],
  ['npz', fixture('numpy.npz'), CIRS],
  ['our mat', WAVEFORM_WRITERS.mat(WAVEFORM)],
  ['mat v6', fixture('scipy-v6.mat'), CIRS],
  ['mat v6, not yet answered', fixture('scipy-v6.mat')],
  ['mat v7', fixture('scipy-v7.mat')],
  ['a SigMF archive', WAVEFORM_WRITERS.sigmf(WAVEFORM, 'a')],
  ['SigMF in a zip', zipSync({ 'a.sigmf-meta': Buffer.from(meta), 'a.sigmf-data': data }, { level: 0 })],
  [
    'CSV of IQ',
    Buffer.from(
      `t;I;Q\n${indices(9)
        .map((n) => `${n};1,5;-${n}e-1`)
        .join('\n')}`,
    ),
    { rateHz: 20e6 },
  ],
  [
    'CSV of CIRs',
    Buffer.from(
      indices(3)
        .map(() => ['"a,b"', ...indices(9).map((n) => `${n}+2j`)].join())
        .join('\n'),
    ),
    { ...CIRS, skip: 1 },
  ],
  ...CIR_DUMPS.flatMap(([name, bytes, options]): [string, Uint8Array, OpenOptions][] => [
    [name, bytes, options],
    [`${name}, not yet answered`, bytes, { isForRadar: true }],
  ]),
  ['a Q-D channel', Buffer.from(QD)],
  ...INSTRUMENT_FILES.map(([name, bytes]): [string, Uint8Array, OpenOptions] => [
    name,
    bytes,
    { rateHz: name.includes('array') ? 20e6 : undefined },
  ]),
  ['raw samples', data, { rateHz: 20e6 }],
])('damaged %s gives a result or a message', (_, original, options) =>
  survives(original, (bytes) => {
    const file = openFile('a', bytes, options);
    if (file.kind === 'iq')
      expect(file.read(0, file.length, file.channels - 1).re.every(Number.isFinite)).toBe(true);
    if (file.kind !== 'capture') return;
    for (const { json } of framesOf(file).filter(({ words }) => words.trigger))
      run({ ...(captureLab.config.default as CaptureConfig), frame: json.number }, { file });
  }),
);

test('damaged MATLAB v7.3 gives a result or a message, and leaves the next file unharmed', async () => {
  const original = fixture('h5py-v73.mat');
  const before = await openAnyFile('a', original);
  const property = fc.asyncProperty(mutationsOf(original), async (bytes) => {
    await openAnyFile('a', bytes).catch((thrown) => expect(isInputError(thrown)).toBe(true));
  });
  // Each file gets an instance of the library, which takes a while.
  await fc.assert(property, { numRuns: MUTATIONS / 5 });
  expect(await openAnyFile('a', original)).toEqual(before);
});

test('damaged pasted text gives a result or a message', () => {
  for (const text of [DUMP, 'uint8_t frame[3] = { 0x24, 0, /* a */ 17 }; // b'])
    survives(Buffer.from(text), (bytes) => parseInput(TRIGGER, Buffer.from(bytes).toString()));
  survives(Buffer.from('t;a\n0;0,1\n1;1\n2;0,2\n3;0'), (bytes) =>
    readPulseSamples(Buffer.from(bytes).toString(), 1),
  );
});

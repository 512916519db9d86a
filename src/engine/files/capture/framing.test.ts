import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blockOf, captureOf, frameOf, framesOf, hex, pcapOf } from '../../../testing/captures';
import { avs, drawOf, fcsOf, HEADERS, join, LINKS, LISTS, packed } from '../../../testing/random-frames';
import { isInputError } from '../../core/input-error';
import { captureLab, type CaptureConfig } from '../../wifi/labs/capture/lab';
import { frames, run } from '../../wifi/labs/capture/run';
import { framesAsHex } from './as-hex';
import { writePcapng } from './write';

const CONFIG = captureLab.config.default as CaptureConfig;
const DATA = hex('88022c00 020000000002 020000000001 020000000001 1000 0000 aaaa0300');
const [GOOD, BAD] = [fcsOf(DATA), hex('11223344')].map((fcs) => join(DATA, fcs));
const RADIO = { frequencyMhz: 5180, rateMbps: 24, signalDbm: -50 };

const ppi = (link: number, ...fields: Buffer[]) =>
  join(packed([8, 0], [8, 1], [16, 8 + join(...fields).length], [32, link]), ...fields);
const COMMON = hex('0200 1400 0000000000000000 0100 3000 3c14 4001 0000 ce 80');
const AVS_WORDS =
  '80211001 00000040 0000000000000000 0000000000000000 00000008 00000024 000000f0 00000000 00000000 00000002 ffffffce ffffffff 00000000 00000003';
const PRISM = (order: (words: string) => Buffer, sizes: string) =>
  join(
    order('00000044 0000003c'),
    Buffer.alloc(16),
    ...['00030044 ? 00000024', '00060044 ? ffffffce', '00080044 ? 00000030'].map((item) =>
      order(item.replace('?', sizes)),
    ),
  );
const little = (words: string) => hex(words).swap32();

const HEADERS_OF_LINKS: [string, number, Buffer][] = [
  ['PPI', 192, ppi(105, COMMON)],
  ['PPI', 192, ppi(105, hex('3075 0100 07 000000'), COMMON)],
  ['radiotap', 192, join(ppi(127), hex('00000f00 2e000000 10 30 3c14 4001 ce'))],
  ['Prism', 119, PRISM(hex, '00000004')],
  ['Prism', 119, PRISM(little, '00040000')],
  ['AVS', 163, hex(AVS_WORDS)],
  ['AVS', 163, little(AVS_WORDS)],
  ['AVS', 119, hex(AVS_WORDS)],
];

test.each(HEADERS_OF_LINKS)(
  'a frame under %s (link %i, case %#) is read, exported and sent as a payload',
  async (header, link, bytes) => {
    const file = captureOf(pcapOf([{ bytes: join(bytes, GOOD), timeNs: 0 }], { link }));
    const [{ json, withoutFcs, findings }] = framesOf(file);
    expect(json).toMatchObject({
      type: 'QoS Data',
      phy: 'non-HT',
      fcs: 'ok',
      radiotap: { header, length: bytes.length, ...RADIO, noiseDbm: null },
    });
    expect([Buffer.from(withoutFcs), findings, file.findings]).toEqual([DATA, [], []]);
    expect(framesOf(captureOf(writePcapng(await frames(CONFIG, { file }))))[0].json).toEqual(json);
    expect(framesAsHex((await frames(CONFIG, { file })).packets)).toEqual([DATA.toString('hex')]);
  },
);

test('PPI gives the MCS and the A-MPDU of HT', () => {
  const macAndPhy = Buffer.concat([hex('0400 3000 36000000 09000000 00 0f 02')], 52);
  const common = Buffer.from(COMMON).fill(hex('5802'), 14, 16);
  expect(frameOf(join(ppi(105, common, macAndPhy), GOOD), 192).json).toMatchObject({
    phy: 'HT',
    mcs: 15,
    bandwidthMhz: 40,
    ht: { shortGi: 1, ldpc: null },
    radiotap: { rateMbps: 300, ampduReference: 9, ampduIsLast: false },
  });
});

test('AVS has ones for an FCS that the radio kept, and Prism may have no header', () => {
  for (const { json, withoutFcs } of [
    frameOf(join(avs(drawOf(1)), DATA, hex('ffffffff')), 163),
    frameOf(DATA, 119),
  ])
    expect([json.fcs, Buffer.from(withoutFcs)]).toEqual(['absent', DATA]);
});

test('PPI around Ethernet is refused, and a header that is too long is named', () => {
  expect(() => frameOf(join(ppi(1), DATA), 192)).toThrow('link type 1 (Ethernet)');
  const { json, findings } = frameOf(join(hex('0000 ff00 69000000'), DATA), 192);
  expect([json.type, findings[0].message]).toEqual(['Damaged', expect.stringContaining('PPI header')]);
});

describe('an FCS that the file declares', () => {
  const pcapng = (ofInterface: number[], ofPacket = '') =>
    join(
      blockOf(0x0a0d0d0a, [0x1a2b3c4d, 0x10000, 0xffffffff, 0xffffffff]),
      blockOf(1, [105 << 16, 0, ...ofInterface]),
      ...[GOOD, BAD].map((bytes) =>
        blockOf(6, [0, 0, 0, bytes.length, bytes.length], join(Buffer.concat([bytes], 36), hex(ofPacket))),
      ),
    );
  const pcap = (link: number) =>
    pcapOf(
      [GOOD, BAD].map((bytes) => ({ bytes, timeNs: 0 })),
      { link },
    );

  test.each([
    ['the link type of a pcap', pcap(0x24000069), ['ok', 'bad']],
    ['if_fcslen in bits', pcapng([0xd0001, 32 << 24]), ['ok', 'bad']],
    ['if_fcslen in octets', pcapng([0xd0001, 4 << 24]), ['ok', 'bad']],
    ['epb_flags, against if_fcslen', pcapng([0xd0001, 0], '00020004 00000080'), ['ok', 'bad']],
    ['if_fcslen, as none', pcapng([0xd0001, 0]), ['absent', 'absent']],
    ['a length without its flag', pcap(0x20000069), ['ok', 'absent']],
  ])('by %s holds, also after an export', async (_, bytes, states) => {
    const file = captureOf(bytes);
    for (const capture of [file, captureOf(writePcapng(await frames(CONFIG, { file })))])
      expect(framesOf(capture).map(({ json }) => json.fcs)).toEqual(states);
  });
});

test.each(Object.entries(LINKS))('damaged packets under %s give a result or a message', (_, under) => {
  /** Lengths are where parsers go wrong, so the extremes come often. */
  const change = fc.tuple(
    fc.oneof(fc.nat(12), fc.nat(200)),
    fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0xff)),
    fc.constantFrom(1, 1, 2, 4),
  );
  const property = fc.property(
    fc.nat(),
    fc.array(change, { minLength: 1, maxLength: 6 }),
    fc.option(fc.nat(200), { freq: 2 }),
    fc.boolean(),
    (seed, changes, length, isSnapped) => {
      const draw = drawOf(seed);
      const frame = draw.pick(...LISTS, ...HEADERS)(draw);
      const { link, bytes: whole } = under(draw, frame, fcsOf(frame));
      for (const [at, byte, count] of changes)
        whole
          .subarray(at % whole.length)
          .subarray(0, count)
          .fill(byte);
      const bytes = whole.subarray(0, length ?? undefined);
      const packet = { link, bytes, originalLength: isSnapped ? whole.length : bytes.length, timeNs: 0 };
      try {
        // The file ends with the packet, so a read past its end would throw.
        const file = captureOf(pcapOf([packet], { link }));
        for (const { withoutFcs } of framesOf(file))
          expect(withoutFcs.length).toBeLessThanOrEqual(bytes.length);
        run(CONFIG, { file });
        framesAsHex([packet]);
      } catch (thrown) {
        if (!isInputError(thrown)) throw thrown;
      }
    },
  );
  fc.assert(property, { numRuns: Number(process.env.MUTATIONS ?? 150) });
});

import { describe, expect, test } from 'vitest';
import { captureOf, frameOf, hex, pcapOf } from '../../../../testing/captures';
import { fcsOf, join, packed } from '../../../../testing/random-frames';
import { bitsOf, readUnsigned } from '../../../bits/bits';
import { encode } from '../../../bits/encode';
import { steps } from '../../../core/collections';
import { writeRadiotap } from '../../../files/capture/radiotap';
import { NDPA } from '../../spec/frames/ndpa';
import { TRIGGER } from '../../spec/trigger/format';
import { U_SIG } from '../../spec/u-sig/formats';
import type { Dissected } from './dissect';
import { matchFrames } from './filter';
import { tonesOfTrigger } from './tones';

// What real senders and drivers put into a capture.

const [RA, TA] = ['020000000002', '020000000001'];
const DATA = `88020000 ${RA} ${TA} ${TA} 0000 0000 aaaa0300`;

const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const ended = (frame: string) => join(hex(frame), fcsOf(hex(frame)));
const under = (fields: Record<number, Uint8Array>, frame = DATA) =>
  frameOf(join(writeRadiotap({ 1: Buffer.of(0x10), ...fields }), ended(frame)));
const problemsOf = ({ findings }: Pick<Dissected, 'findings'>) =>
  findings.filter(({ severity }) => severity !== 'info').map(({ severity, path }) => `${severity} ${path}`);
const notesOf = ({ findings }: Dissected) =>
  findings.flatMap(({ severity, message }) => (severity === 'info' ? message : [])).join();

describe('a Trigger', () => {
  /** HE, with a 2x LTF. */
  const trigger = (type: number, ulBw: number, ...rest: Buffer[]) =>
    under(
      {},
      `24006400 ffffffffffff ${TA} ${join(packed([4, type], [14, 256], [2, ulBw], [34, 1], [10, 511]), ...rest).toString('hex')}`,
    );
  const user = (aid: number, code: number, streams = 0) =>
    packed([12, aid], [1, 0], [7, code], [6, 0], [6, streams], [8, 50]);
  const basic = (ulBw: number, code: number, streams: number) =>
    trigger(0, ulBw, user(0, code, streams), Buffer.of(0));

  test('for ranging has one more octet before its users', () => {
    const poll = trigger(8, 2, Buffer.of(0x60), user(5, 61), user(6, 62), hex('ffff'));
    expect(poll.json.trigger).toMatchObject({
      rangingSubtypeName: 'Poll',
      token: 3,
      users: [
        { aid12: 5, size: 242, index: 1 },
        { aid12: 6, index: 2 },
      ],
    });
    expect(problemsOf(poll)).toEqual([]);
  });

  test('for passive ranging has two, and gives no RU', () => {
    const { json } = trigger(
      8,
      2,
      packed([10, 4], [6, 41]),
      packed([21, 7], [5, 2], [3, 1], [3, 1], [8, 50]),
    );
    expect(json.trigger).toMatchObject({
      soundingToken: 41,
      users: [{ aid12: 7, i2rRepetitionsMinus1: 2, firstStream: 2, streams: 2 }],
    });
    expect(json.trigger && tonesOfTrigger(json.trigger)).toBeUndefined();
  });

  test('that polls for NDP feedback asks 18 stations in each 20 MHz, or twice as many', () =>
    expect(trigger(7, 2, packed([32, 100], [7, 50], [1, 1])).json.trigger?.users).toMatchObject([
      { aid12: 100, stationCount: 144, targetRxPowerDbm: -60 },
    ]));

  test('counts random-access RUs where the streams would be', () => {
    const nine = basic(0, 0, 32 + 8);
    expect(nine.json.trigger?.users).toMatchObject([{ raRuCount: 9, moreRaRu: 1, streams: 1 }]);
    // IEEE 802.11ax, Table 27-7.
    const upper = [...steps(4, 1, 68), ...steps(70, 1, 121)];
    expect(tonesOfTrigger(nine.json.trigger ?? {})?.users[0].tones).toEqual([
      ...upper.map((tone) => -tone).reverse(),
      ...upper,
    ]);
    expect([problemsOf(nine), problemsOf(basic(0, 1, 8))]).toEqual([
      [],
      ['error trigger.users.0.raRusMinus1'],
    ]);
  });

  test('may go on with them in the next 80 MHz', () => {
    const tones = tonesOfTrigger(basic(3, 64, 1).json.trigger ?? {})?.users[0].tones;
    expect(tones).toEqual([...steps(-253, 1, -12), ...steps(12, 1, 253)]);
  });

  test('of EHT is not held to the rules for streams by them', () => {
    const users = [{ aid12: 2045, ruB7B1: 0, raRusMinus1: 17, moreRaRu: 1 }];
    const word = encode(TRIGGER, { phyVersion: 0, ulLength: 256, ulBw: 1, giLtfOrTxopSharing: 1, users });
    const frame = frameOf(hex(word.hex), 105);
    expect([frame.json.trigger?.users, problemsOf(frame)]).toMatchObject([[{ raRuCount: 18 }], []]);
  });
});

test.each(
  [1, 2, 3].flatMap((variant) => [[5], [0], [5, 2007], [5, 6, 7]].map((aids) => [variant, aids] as const)),
)('a VHT NDPA whose token has counted to variant %i is for AIDs %j', (variant, aids) => {
  const frame = `54006400 ${RA} ${TA} ${join(Buffer.of(16 + variant), ...aids.map((aid) => packed([16, aid]))).toString('hex')}`;
  const found = under({}, frame);
  expect([found.json.ndpa?.stations, problemsOf(found)]).toMatchObject([
    aids.map((aid12) => ({ aid12 })),
    ['warning ndpa.variant'],
  ]);
  expect(encode(NDPA, found.json.ndpa).hex).toBe(ended(frame).toString('hex'));
});

test('addresses are given as text too, and may be given so', () => {
  const { json } = under({}, `94000000 ${RA} ${TA} 1600 fdf7 00000000 0a0b0c0d0e0f`);
  expect(json.multiStaBa).toMatchObject({
    ra: 0x020000000002,
    raText: '02:00:00:00:00:02',
    taText: '02:00:00:00:00:01',
    entries: [{ addressText: '0a:0b:0c:0d:0e:0f' }],
  });
  const { hex: octets, values } = encode(NDPA, { ra: '0A-0B-0C-0D-0E-0F', ta: '02:00:00:00:00:01' });
  expect([octets.slice(8, 32), values.ra]).toEqual([`0a0b0c0d0e0f${TA}`, 0x0f0e0d0c0b0a]);
  expect(() => encode(NDPA, { ra: '02:00' })).toThrow('ra is "02:00"; it must be');
});

describe('a field that is repeated', () => {
  const tlv = (type: number, body: Buffer) =>
    join(packed([16, type], [16, body.length]), body, Buffer.alloc(-body.length & 3));
  const underTlvs = (...tlvs: Buffer[]) =>
    frameOf(join(words((8 + join(...tlvs).length) << 16, 1 << 28), ...tlvs, hex(DATA))).json;
  const eht = (ruSize: number, user: number) => tlv(34, words(1 << 22, 0, ruSize, ...Array(7).fill(0), user));

  test('gives all users, with the MCS and the RU of the one that was captured', () =>
    expect(underTlvs(eht(1, 0x200103), eht(3, 0xb00283))).toMatchObject({
      mcs: 11,
      eht: {
        ruSize: 3,
        users: [
          { staId: 1, mcs: 2 },
          { staId: 2, mcs: 11, captured: 1 },
        ],
      },
    }));

  test('gives the other users of HE MU', () => {
    const other = (staId: number, mcs: number, known: number) =>
      tlv(25, packed([11, staId], [5, 9], [16, mcs], [8, staId], [8, known]));
    expect(underTlvs(other(1, 7, 0x2f), other(2, 4, 0x32)).heMuOthers?.users).toMatchObject([
      { staId: 1, mcs: 7, nstsMinus1: 1, beamformed: 1, userPosition: 1 },
      { staId: 2, mcs: 4, spatialConfiguration: 9, userPosition: null },
    ]);
  });
});

describe("a driver's flag", () => {
  /** A U-SIG TLV. `crc` replaces the right one. */
  function uSig(values: object, flags: number, mask: number, crc?: number) {
    const bits = bitsOf(encode(U_SIG, values).bits);
    const value = readUnsigned(bits, 20, 22) + 2 ** 22 * (crc ?? readUnsigned(bits, 42, 4));
    return { 33: words(0x1f | flags | (readUnsigned(bits, 0, 20) << 12), value & mask, mask) };
  }
  const SU = { phyVersion: 0, bandwidth: 3, ppduType: 1, bssColor: 21 };
  const [BAD_CRC, CHECKED, WHOLE, NO_TAIL, NO_CRC] = [0x20, 0x40, -1, 2 ** 26 - 1, 2 ** 22 - 1];
  const right = readUnsigned(bitsOf(encode(U_SIG, SU).bits), 42, 4);
  const ndp = (fields: Record<number, Uint8Array>) => frameOf(writeRadiotap({ 26: Buffer.of(0), ...fields }));

  test("in the place of the CRC is Intel's, if it is 1 and there is no PSDU", () => {
    const intel = ndp(uSig(SU, 0, NO_TAIL, 1));
    expect([right > 1, intel.json.uSig?.crcOk, problemsOf(intel), notesOf(intel)]).toEqual([
      true,
      null,
      [],
      expect.stringContaining('Intel'),
    ]);
    for (const wrong of [
      ndp(uSig(SU, 0, NO_TAIL, 0)),
      ndp(uSig(SU, 0, WHOLE, 1)),
      under(uSig(SU, 0, NO_TAIL, 1)),
    ])
      expect([wrong.json.uSig?.crcOk, problemsOf(wrong)]).toEqual([false, ['error uSig.crc']]);
  });

  test("for a bad CRC is ath12k's, if the CRC or the FCS is right", () => {
    for (const good of [ndp(uSig(SU, BAD_CRC, WHOLE)), under(uSig(SU, BAD_CRC, NO_CRC))])
      expect([problemsOf(good), notesOf(good)]).toEqual([[], expect.stringContaining('ath12k')]);
    for (const wrong of [under(uSig(SU, BAD_CRC, WHOLE, right ^ 2)), ndp(uSig(SU, BAD_CRC, NO_CRC))])
      expect(problemsOf(wrong)).toContain('error uSig.crc');
  });

  test('for a Validate bit of ELR counts only if the bits are not known to pass', () => {
    const elr = (mask: number) =>
      under({ ...uSig({ phyVersion: 1, ulDl: 1, ppduType: 3, staId: 7 }, CHECKED, mask), 37: words(4, 4) });
    expect([elr(NO_CRC).json.mcs, problemsOf(elr(NO_CRC)), problemsOf(elr(0xc0))]).toEqual([
      1,
      [],
      ['warning uSig'],
    ]);
  });

  test.each([
    [0, '1x LTF, 1.6 µs GI', true],
    [1, '2x LTF, 1.6 µs GI', false],
    [2, '4x LTF, 3.2 µs GI', true],
    [3, '4x LTF, 3.2 µs GI', false],
  ])('GI code %i of a UHR TB PPDU is %s', (code, meaning, isNoted) => {
    const tb = under({
      ...uSig({ phyVersion: 1, bandwidth: 2, ulDl: 1, ppduType: 0 }, 0, WHOLE),
      38: words(2, code << 4),
    });
    expect(tb.words.uhr?.fields.find(({ name }) => name === 'giLtf')).toMatchObject({ value: code, meaning });
    expect([problemsOf(tb), notesOf(tb).includes('Intel')]).toEqual([[], isNoted]);
  });
});

describe('the row', () => {
  const vht = (bandwidth: number, ...users: number[]) => ({
    21: Buffer.concat([Buffer.of(0x40, 0, 0, bandwidth, ...users)], 12),
  });

  test.each([
    ['HT', 15, 40, { 19: Buffer.of(3, 1, 15) }],
    ['HT', null, 20, { 19: Buffer.of(1, 3, 15) }],
    ['HT', 7, null, { 2: Buffer.of(0x87) }],
    ['VHT', 9, 80, vht(4, 0x92)],
    ['VHT', 3, 160, vht(11, 0xf1, 0, 0x31)],
    ['VHT', null, 40, vht(17, 0x21, 0x31)],
    ['VHT', null, 20, vht(25)],
    ['HE', null, 80, { 23: packed([16, 0x4002], [48, 0], [32, 7]), 24: packed([16, 0], [80, 6]) }],
    ['S1G', 10, 1, { 32: packed([16, 0x30], [32, 0xa000]) }],
    [null, null, null, { 2: Buffer.of(0) }],
  ])('has PHY %s, MCS %s and %s MHz', (phy, mcs, bandwidthMhz, fields) =>
    expect(under(fields).json).toMatchObject({ phy, mcs, bandwidthMhz }),
  );

  test.each([
    [2, 'DSSS'],
    [11, 'CCK'],
    [12, 'OFDM'],
  ])('for a rate of %i halves is non-HT, by %s', (rate, modulation) =>
    expect(under({ 1: Buffer.of(0x12), 2: Buffer.of(rate) }).json).toMatchObject({
      phy: 'non-HT',
      radiotap: { rateMbps: rate / 2, modulation, shortPreamble: true },
    }),
  );

  test('at 60 GHz is DMG, whose frames have their own addresses', () => {
    const at60 = { 3: packed([32, 60_480]), 19: Buffer.of(2, 0, 0) };
    const frames = [
      `0c000000 ${TA} ${'77'.repeat(20)}`,
      `64080000 ${RA} ${TA} 000000000000`,
      `64060000 ${RA} ${TA} ${TA}`,
    ];
    expect(
      frames
        .map((frame) => under(at60, frame).json)
        .map(({ phy, ht, type, ra, ta }) => [phy, ht, type, ra, ta]),
    ).toEqual([
      ['DMG', undefined, 'DMG Beacon', null, '02:00:00:00:00:01'],
      ['DMG', undefined, 'SSW', '02:00:00:00:00:02', '02:00:00:00:00:01'],
      ['DMG', undefined, 'DMG DTS', '02:00:00:00:00:02', null],
    ]);
    const capture = captureOf(
      pcapOf(frames.map((frame) => ({ bytes: join(writeRadiotap(at60), hex(frame)), timeNs: 0 }))),
    );
    expect([...matchFrames(capture, 'dmg control')]).toEqual([1, 2]);
  });
});

import { describe, expect, test } from 'vitest';
import { captureOf, frameOf, framesOf, hex, pcapOf } from '../../../../testing/captures';
import { bitsOf, bitsOfWords } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import { encode } from '../../../bits/encode';
import type { Values } from '../../../bits/format';
import { steps } from '../../../core/collections';
import { hasError } from '../../../core/finding';
import { viewOf } from '../../../files/bytes';
import { FIELD, Radiotap } from '../../../files/capture/radiotap';
import { centreChannel } from '../../spec/channel-numbers';
import { bytesOfWord, withFcs } from '../../spec/frames/build';
import { MULTI_STA_BA } from '../../spec/frames/multi-sta-ba';
import { overlap, rusOf } from '../../spec/mru';
import { RU_SIZES } from '../../spec/ru-sizes';
import { TRIGGER } from '../../spec/trigger/format';
import { U_SIG } from '../../spec/u-sig/formats';
import { examplePackets } from './example';
import { matchFrames } from './filter';
import { tonesOfTrigger } from './tones';

const ACK = 'd4000000 020000000001';
const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).toString('hex');

/** An Ack under a radiotap header that has only TLVs, each as its type and its words. */
function underTlvs(...tlvs: [type: number, ...words: number[]][]) {
  const body = tlvs.map(([type, ...rest]) => words(type | (rest.length << 18), ...rest)).join('');
  return frameOf(hex(words((8 + body.length / 2) << 16, 1 << 28) + body + ACK));
}

const radiotapOf = (bytes: Uint8Array) => new Radiotap().read(viewOf(bytes), 0, bytes.length);

/** A Basic Trigger with one user. `common` is B48 to B63 of Common Info. */
const trigger = (ulBw: number, common: string, ruAllocation: number) =>
  decode(
    TRIGGER,
    bitsOfWords(
      withFcs(
        hex(
          `24000000 ffffffffffff 020000000001 ${words(0x100 | (ulBw << 18))}0000${common} ${words(1 | (ruAllocation << 12))}5000`,
        ),
      ),
      8,
    ),
  );

describe('mistakes that other decoders made', () => {
  test('HE RU Allocation 0x7B at 160 MHz is the first 242-tone RU of the secondary 80 MHz', () => {
    const { values } = trigger(3, 'c07f', 0x7b);
    expect(values.users).toMatchObject([{ ruB0: 1, ruB7B1: 61, size: 242, index: 1, subblock: 1 }]);
    expect(tonesOfTrigger(values)?.users[0].tones).toEqual(steps(12, 1, 253));
  });

  test('a 2x996 RU has 1992 tones, and overlaps every RU of both halves', () => {
    const upper = [...steps(12, 1, 509), ...steps(515, 1, 1012)];
    const tones = tonesOfTrigger(trigger(3, 'c07f', 137).values)?.users[0].tones;
    expect(tones).toEqual([...upper.map((tone) => -tone).reverse(), ...upper]);
    expect(
      RU_SIZES.flatMap((size) => rusOf(160, size)).filter((ru) => !overlap(rusOf(160, '2x996')[0], ru)),
    ).toEqual([]);
  });

  test('after fixed fields that end at offset 26, the first TLV starts at 28', () => {
    // TSFT, flags, rate, channel, signal, antenna and RX flags.
    const header = hex(
      `00002c00 ${words(0x1000482f)} ${'00'.repeat(18)} eeee ${words(33 | (12 << 16), 0x00018003, 0, 0)}`,
    );
    expect(radiotapOf(header).starts[FIELD.uSig]).toBe(32);
    expect(frameOf(Buffer.concat([header, hex(ACK)])).json.uSig).toMatchObject({ bandwidth: 3 });
  });

  test('in the presence word 0xa000402f, bits 29 and 31 say that another follows and restarts the namespace', () => {
    const header = hex(
      `00002400 ${words(0xa000402f, 0x820)} 00000000 ${'00'.repeat(8)} 00 0c 3c14 4001 c4 00 0000 b0 01`,
    );
    const { json, findings } = frameOf(Buffer.concat([header, hex(ACK)]));
    expect([json.type, findings]).toEqual(['Ack', []]);
    expect(json.radiotap).toMatchObject({
      present: ['0xa000402f', '0x00000820'],
      frequencyMhz: 5180,
      rateMbps: 6,
      signalDbm: -60,
    });
  });

  test('an EHT NSS field of 1 is two streams', () => {
    const { words } = underTlvs([34, 0, ...Array(9).fill(0), 0x01700293]);
    expect(words.eht?.fields.find(({ name }) => name === 'nssMinus1')?.meaning).toBe('2 streams');
    expect(words.eht?.values.users).toEqual([
      { captured: 1, staId: 2, ldpc: null, mcs: 7, nssMinus1: 1, beamformed: null },
    ]);
  });

  test('a Trigger with B54 = B55 = 0 and no AID 2007 field is HE', () => {
    expect(trigger(2, '0000', 122).values).toMatchObject({
      variant: 'HE',
      users: [{ aid12: 1, variant: 'HE' }],
    });
  });

  test('U-SIG bandwidth 5 with primary channel 85 is 320-2, on centre channel 63', () => {
    expect([
      centreChannel(6375, 5),
      centreChannel(6375, 4),
      centreChannel(5200, 2),
      centreChannel(5955, 5),
      centreChannel(5985, 2),
    ]).toEqual([63, 95, 42, null, null]);
    expect(framesOf(captureOf(pcapOf(examplePackets())))[6].json).toMatchObject({
      uSig: { bandwidth: 5 },
      radiotap: { centreChannel: 63 },
    });
  });
});

describe('a U-SIG TLV', () => {
  const whole = encode(U_SIG, U_SIG.example);
  const [low, high] = [0, 20].map((first) =>
    parseInt([...whole.bits.slice(first, first ? 52 : 20)].reverse().join(''), 2),
  );

  test('that is all known reads as the word itself, and its CRC is checked', () => {
    expect(underTlvs([33, 0x1f | (low << 12), high, 0xffffffff]).words.uSig).toEqual(whole);
    expect(underTlvs([33, 0x1f | (low << 12), high ^ (1 << 15), 0xffffffff]).json.uSig?.crcOk).toBe(false);
  });

  test('shows unknown bits as unknown, with all that follows from them', () => {
    const { words, findings } = underTlvs([33, 0x00a9000b, 0x8000, 0x1bec0]);
    expect(words.uSig?.bits).toBe(`000010?101010${'?'.repeat(13)}00?00000?10${'?'.repeat(15)}`);
    expect(words.uSig?.values).toMatchObject({
      bandwidthMhz: 80,
      ulDl: null,
      txop: null,
      txopUs: null,
      sigSymbols: null,
      crcOk: null,
      sigMcs: 1,
    });
    expect(findings.map(({ severity }) => severity)).toEqual(['info', 'info', 'info']);
  });

  test('names no PHY if the version is unknown, and takes the TB layout if the known bits fill it', () => {
    expect(underTlvs([33, 0x8002]).json).toMatchObject({
      phy: 'U-SIG',
      uSig: { phy: null, bandwidthMhz: 40 },
    });
    expect(underTlvs([33, 1, 0x600, 0x1ec0]).json.uSig).toMatchObject({
      spatialReuse1: 3,
      spatialReuse2: null,
    });
  });
});

test('the UHR and ELR TLVs are read at the places that radiotap gives', () => {
  const uhr = underTlvs([
    38,
    (1 << 16) | (1 << 18) | 2,
    2 << 4,
    3,
    0,
    0,
    0,
    0,
    0,
    0,
    (61 << 2) | 2,
    0x80000103,
    77 | (19 << 11) | (9 << 16),
  ]);
  expect(uhr.json).toMatchObject({ phy: 'UHR', mcs: 19 });
  expect(uhr.json.uhr).toMatchObject({
    giLtf: 2,
    ruSize: 3,
    ruIndex: null,
    ruB0: 1,
    ruB7B1: 61,
    isRegularRu: 0,
    users: [{ staId: 77, spatialConfiguration: 9 }],
  });
  const elr = underTlvs([37, 0x12114, 4 | (34 << 4), 291, 41]);
  expect(elr.json.elr).toMatchObject({
    mcs: 1,
    ulDl: null,
    symbols: 35,
    staId: 291,
    markBssColor: 41,
    crcOk: null,
  });
  expect(elr.findings).toMatchObject([{ severity: 'error', message: expect.stringContaining('ELR-SIG-2') }]);
});

describe('a frame', () => {
  const values = { entries: [1, 2].map((aid11) => ({ aid11, ackType: 1, tid: 14 })) };
  const frame = Buffer.from(bytesOfWord(encode(MULTI_STA_BA, values)));
  const flagged = (bytes: Uint8Array) => frameOf(Buffer.concat([hex('00000900 02000000 10'), bytes]));

  test.each([
    ['ok', frameOf(frame, 105)],
    ['absent', frameOf(frame.subarray(0, -4), 105)],
    ['absent', frameOf(Buffer.concat([hex('00000900 02000000 00'), frame.subarray(0, -4)]))],
    ['zero', flagged(Buffer.from(frame).fill(0, frame.length - 4))],
    ['bad', flagged(Buffer.from(frame).fill(7, frame.length - 4))],
  ])('whose FCS is %s has all its entries', (fcs, { json, findings }) => {
    expect(json).toMatchObject({ fcs, multiStaBa: values });
    expect(hasError(findings)).toBe(fcs === 'bad');
  });

  test('that is snapped inside its radiotap header keeps the fields that fit', () => {
    const { bytes } = examplePackets()[6];
    const [{ json, findings }] = framesOf(
      captureOf(pcapOf([{ bytes: bytes.subarray(0, 40), originalLength: bytes.length, timeNs: 0 }])),
    );
    expect(json).toMatchObject({ type: 'Not captured', uSig: { bandwidth: 5 } });
    expect(findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
  });

  test('may be an NDPA of VHT or HE', () => {
    const ndpa = (body: string) => frameOf(hex(`54000000 ffffffffffff 020000000001 ${body}`), 105).words.ndpa;
    expect(ndpa('14 0730')).toMatchObject({
      variant: 'VHT NDPA',
      values: { number: 5, stations: [{ aid12: 7, feedbackType: 1, ncIndex: 1 }] },
    });
    expect(ndpa(`16 ${words(9 | (36 << 18) | (1 << 27))}`)).toMatchObject({
      variant: 'HE NDPA',
      findings: [],
      values: { stations: [{ aid11: 9, ruEnd: 36 }] },
    });
  });
});

test('HE has its own tones from 80 MHz up, and wide RUs are found in their half', () => {
  const span = (values: Values) =>
    tonesOfTrigger(values)?.users.map(({ tones }) => [tones[0], tones.at(-1), tones.length]);
  expect([62, 65, 18].flatMap((code) => span(trigger(2, 'c07f', 2 * code).values))).toEqual([
    [-258, -17, 242],
    [-500, -17, 484],
    [-16, 16, 26],
  ]);
  const users = [{ ruB7B1: 62 }, { ruB7B1: 19, ruB0: 1 }, { ruB7B1: 68, ruB0: 1, ps160: 1 }];
  const eht = decode(
    TRIGGER,
    bitsOf(encode(TRIGGER, { phyVersion: 0, ulBw: 3, ulBwExtension: 2, users }).bits),
  );
  expect(span(eht.values)).toEqual([
    [-1536 - 253, -1536 - 12, 242],
    [-512 + 13, -512 + 38, 26],
    [12, 2036, 1992],
  ]);
});

describe('a filter', () => {
  const capture = captureOf(pcapOf(examplePackets()));
  test.each([
    ['trigger', [1, 10]],
    ['ack', [8]],
    ['Trigger or NDPA', [1, 9, 10]],
    ['uhr !elr mcs >= 7', [2, 3]],
    ['he', [11, 12, 13]],
    ['bw=320', [7]],
    ['mcs!=5 number>5', [7, 15]],
    ['ta=02:00:00:00:00:05', [2, 17]],
    ['02-00-00-00-00-03', [7]],
    ['fcs=bad', []],
    ['mcs=3,4', [4, 5]],
    ['control type!=ack,ndpa', [1, 6, 10, 14]],
  ])('%s', (filter, numbers) =>
    expect(Array.from(matchFrames(capture, filter), (frame) => frame + 1)).toEqual(numbers),
  );

  test('that cannot be read says what can', () =>
    expect(() => matchFrames(capture, 'wlan.fc')).toThrow('"wlan.fc" is no filter'));
});

import { spawnSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ack,
  ampdu,
  captured,
  channel,
  dataFrame,
  device,
  ht,
  packet,
  rate,
  tsft,
  vht,
  type Fields,
} from '../../../../testing/airtime';
import { bitsOf } from '../../../bits/bits';
import { encode } from '../../../bits/encode';
import { indices } from '../../../core/collections';
import { joinBytes, pack } from '../../../files/bytes';
import { FIELD, FLAG } from '../../../files/capture/radiotap';
import { writePcapng, type Packet } from '../../../files/capture/write';
import { planPpdu } from '../../ppdu/plan';
import { triggerOf } from '../../ppdu/trigger';
import { txVector } from '../../ppdu/vector';
import { bytesOfWord } from '../../spec/frames/build';
import { NON_HT_RATES } from '../../spec/non-ht';
import { L_SIG_FIELD } from '../../spec/radiotap/earlier-fields';
import { encodeTable } from '../../spec/radiotap/field-table';
import { HE_FIELD } from '../../spec/radiotap/radiotap-fields';
import { encodeUSigTlv } from '../../spec/radiotap/sig-tlvs';
import { TRIGGER } from '../../spec/trigger/format';
import { radiotapOf } from '../preamble/radiotap';
import { airtimeOf } from './airtime';
import { ppduOf } from './airtime/ppdus';
import { dissect } from './dissect';
import { examplePackets } from './example';

function airtimes(packets: Packet[], order = indices(packets.length)) {
  const capture = captured(packets);
  return order.map((frame) => {
    const { airtimeUs, airtime } = airtimeOf(capture, dissect(capture, frame, 0));
    return { us: airtimeUs, ...airtime };
  });
}

const one = (octets: number, ...fields: Fields[]) => airtimes([packet(0, dataFrame(octets), ...fields)])[0];
const flags = (value: number): Fields => ({ [FIELD.flags]: pack([1, value]) });
const lSig = (length: number): Fields => ({ [FIELD.lSig]: encodeTable(L_SIG_FIELD, { length }) });
const he = (values: Record<string, number>): Fields => ({ [FIELD.he]: encodeTable(HE_FIELD, values) });
const SHORT = flags(FLAG.hasFcs | FLAG.shortPreamble);
const HE_SU = { mcs: 7, bandwidthOrRu: 0, gi: 0, ltfSize: 2, nsts: 1, ldpc: 0, stbc: 0 };

// Each is worked out from the TXTIME equation of its clause.
test.each<[string, number, Fields[], number]>([
  ['DSSS', 100, [rate(1)], 192 + 800],
  ['1 Mb/s, which has no short preamble', 100, [rate(1), SHORT], 192 + 800],
  ['CCK with the short preamble', 1023, [rate(11), SHORT], 96 + 744],
  ['CCK, rounded up', 1024, [rate(11)], 192 + 745],
  ['the example packet of the standard', 100, [rate(36)], 20 + 6 * 4],
  ['HT, 47 symbols', 1500, [ht({ mcs: 7 })], 36 + 47 * 4],
  ['HT, 47 short symbols in 43 long ones', 1500, [ht({ mcs: 7, shortGi: 1 })], 36 + 43 * 4],
  ['HT with STBC: two LTFs and even symbols', 1500, [ht({ mcs: 7, stbc: 1 })], 40 + 48 * 4],
  ['HT with an extension LTF', 1500, [ht({ mcs: 7, nessLow: 1 })], 40 + 47 * 4],
  ['greenfield', 1500, [ht({ mcs: 7, greenfield: 1, shortGi: 1 })], 193.2],
  ['HT, where the second tail takes a symbol', 402, [ht({ mcs: 23, bandwidth: 1 })], 48 + 3 * 4],
  ['HT duplicate', 100, [ht({ mcs: 32, bandwidth: 1 })], 36 + 35 * 4],
  // A codeword of 1,296 bits loses 24 of its 648 parity bits in 24 symbols, but 232 in 16, which is over three tenths.
  ['HT with LDPC', 76, [ht({ mcs: 0, ldpc: 1 })], 36 + 24 * 4],
  ['HT with the extra LDPC symbol', 50, [ht({ mcs: 0, ldpc: 1 })], 36 + 17 * 4],
  ['VHT with LDPC', 72, [vht({ mcs1: 0, ldpc1: 1 })], 40 + 24 * 4],
  ['VHT with the extra LDPC symbol', 46, [vht({ mcs1: 0, ldpc1: 1 })], 40 + 17 * 4],
  ['VHT, where the delimiter takes a symbol', 190, [vht({ mcs1: 9, bandwidth: 4 })], 40 + 2 * 4],
  ['VHT with six encoders, not five', 1160, [vht({ mcs1: 7, nss1: 4, bandwidth: 11 })], 52 + 2 * 4],
  ['VHT with STBC', 1500, [vht({ mcs1: 7, stbc: 1, shortGi: 1 })], 44 + 44 * 4],
  ['HE SU', 1500, [he(HE_SU)], 192.8],
  ['HE ER SU on 106 tones', 100, [he({ ...HE_SU, ppduFormat: 1, bandwidthOrRu: 6, mcs: 0, dcm: 0 })], 282.4],
  ['VHT MU by L-SIG', 100, [vht({ mcs1: 1, groupId: 5 }), lSig(297)], 20 + 400],
  ['HE MU by L-SIG', 100, [he({ ppduFormat: 2 }), lSig(296)], 20 + 400],
  [
    'HE SU by L-SIG, with 16 µs of extension',
    1500,
    [he({ ...HE_SU, ltfSymbols: 0, peDisambiguity: 1 }), lSig(139)],
    208.8,
  ],
])('%s', (_, octets, fields, us) => expect(one(octets, ...fields).us).toBe(us));

test('only OFDM in 2.4 GHz has a signal extension', () => {
  const of = (...fields: Fields[]) => one(100, ...fields).txtimeUs;
  expect([of(rate(36), channel(2412)), of(rate(36), channel(5180)), of(rate(36))]).toEqual([50, 44, null]);
  expect(of(rate(1), channel(2412))).toBe(992);
});

test.each<[Fields[], RegExp]>([
  [[], /no rate/],
  [[rate(22)], /mode/],
  [[rate(6), channel(5860, 0x4140)], /half/],
  [[ht({ mcs: 40 })], /mode/],
  [[ht({ mcs: 7 }), channel(60_480)], /no rate/],
  [[vht({ mcs1: 9 })], /mode/],
  [[vht({ mcs1: 1, groupId: 5 })], /Other users/],
  [[he({ ...HE_SU, nsts: 0 })], /streams/],
  [[he({ ...HE_SU, stbc: 1, nsts: 2 })], /STBC/],
  [[he({ ...HE_SU, ppduFormat: 2 })], /Other users/],
  [[he({ ...HE_SU, ppduFormat: 3 })], /Trigger/],
  [[he(HE_SU), ampdu(1, 4)], /end of this A-MPDU/],
  [[he({ ...HE_SU, mcs: 0, dcm: 1 })], /outlast/],
])('there is no duration without enough: %#', (fields, why) =>
  expect(one(4000, ...fields)).toMatchObject({ us: null, whyNot: expect.stringMatching(why) }),
);

test('what the header leaves out is named', () => {
  expect(one(100, rate(6)).assumed).toEqual([]);
  expect(one(100, he(HE_SU), ampdu(1, 12)).assumed).toEqual(['packet extension']);
  expect(one(100, he({ mcs: 7, bandwidthOrRu: 0, gi: 0, nsts: 1 })).assumed.join()).toBe(
    'packet extension,coding,LTF size,STBC,aggregation',
  );
});

test('the length on the air has the FCS and what was snapped, and no padding of the driver', () => {
  const frame = dataFrame(100);
  const whole = packet(0, frame, rate(1));
  const padded = joinBytes([frame.subarray(0, 26), new Uint8Array(2), frame.subarray(26)]);
  const snapped = (kept: number) => ({
    ...whole,
    bytes: whole.bytes.subarray(0, kept),
    originalLength: whole.bytes.length,
  });
  const packets = [
    packet(0, frame.subarray(0, -4), rate(1), flags(0)),
    packet(0, padded, rate(1), flags(FLAG.hasFcs | FLAG.isPadded)),
    snapped(40),
    snapped(9),
  ];
  expect(airtimes(packets).map(({ us }) => us)).toEqual([992, 992, 992, null]);
});

describe('A-MPDUs', () => {
  // 26 bits in a symbol. Two subframes of 108 octets and one of 105 take 100 symbols; one alone takes 34.
  const mpdu = (us: number, ...fields: Fields[]) => packet(us, dataFrame(101), ht({ mcs: 0 }), ...fields);
  const groups = (packets: Packet[]) => airtimes(packets).map(({ firstFrame, us }) => [firstFrame, us]);
  const THREE_AND_ONE = [
    [1, 436],
    [1, 436],
    [1, 436],
    [4, 172],
  ];

  test('go by their reference, whatever the times', () =>
    expect(groups([mpdu(0, ampdu(7)), mpdu(9, ampdu(7)), mpdu(20, ampdu(7)), mpdu(20, ampdu(8))])).toEqual(
      THREE_AND_ONE,
    ));

  test('end at the last subframe', () =>
    expect(groups([4, 4, 12, 12].map((last) => mpdu(0, ampdu(0, last))))).toEqual(THREE_AND_ONE));

  test('go by TSFT without a reference, and an HT frame alone has no delimiter', () =>
    expect(groups([5, 5, 5, 6].map((us, n) => mpdu(n, tsft(us))))).toEqual([
      ...THREE_AND_ONE.slice(0, 3),
      [4, 164],
    ]));

  test('are of one transmitter and channel, and never non-HT', () => {
    const other = packet(0, dataFrame(101, 3), ht({ mcs: 0 }));
    const legacy = packet(0, dataFrame(101, 3), rate(6));
    const packets = [mpdu(0, channel(2412)), mpdu(0), other, legacy, legacy];
    expect(airtimes(packets).map(({ frames }) => frames)).toEqual([1, 1, 1, 1, 1]);
  });

  test('give the same from any of their frames, and each frame is read about once', () => {
    const capture = captured(indices(1000).map((n) => mpdu(0, ampdu(Math.floor(n / 250)), ht({ mcs: 15 }))));
    const frames = indices(1000).map((n) => dissect(capture, n, 0));
    let reads = 0;
    const counted = { ...capture, bytesOf: (frame: number) => (reads++, capture.bytesOf(frame)) };
    const forwards = frames.map((frame) => airtimeOf(counted, frame));
    expect(reads).toBeLessThan(1100);
    expect(frames.toReversed().map((frame) => airtimeOf(capture, frame))).toEqual(forwards.toReversed());
  });
});

describe('TB PPDUs', () => {
  const trigger = (values = {}) =>
    bytesOfWord(
      encode(TRIGGER, {
        ta: device(1),
        ulLength: 40,
        giLtfOrTxopSharing: 1,
        heSigA2Reserved: 511,
        users: [{ aid12: 2 }],
        ...values,
      }),
    );
  const answer = (us: number, from: number, to = 1) =>
    packet(us, dataFrame(50, from, to), he({ ppduFormat: 3 }));
  const after = (...packets: Packet[]) =>
    airtimes([packet(0, trigger(), rate(24)), ...packets])
      .slice(1)
      .map(({ us }) => us);

  // 80 µs by UL Length: a preamble of 48, and two symbols of 14.4.
  test('all last as long as their Trigger says', () =>
    expect(after(answer(52, 2), answer(52, 3))).toEqual([76.8, 76.8]));

  test('do not take a Trigger that they cannot answer', () => {
    expect(after(answer(5000, 2))).toEqual([null]);
    expect(after(answer(52, 2, 9))).toEqual([null]);
    expect(after(answer(52, 2), answer(300, 2))).toEqual([76.8, null]);
    expect(after(packet(52, ack(1), rate(24)), answer(100, 2))).toEqual([28, null]);
    expect(airtimes([packet(0, trigger({ triggerType: 3 }), rate(24)), answer(52, 2)])[1].us).toBeNull();
  });
});

describe('what the transmitter of the project sends', () => {
  const withoutLSig = (plan: ReturnType<typeof planPpdu>) =>
    Object.fromEntries(
      Object.entries(radiotapOf(plan, plan.users[0])).filter(([field]) => Number(field) !== FIELD.lSig),
    );
  type Given = NonNullable<Parameters<typeof txVector>[0]>;
  const LENGTHS = [60, 333, 1500, 2901];
  const sent = (given: Given, octets: number) => {
    const users = (given.users ?? [{}]).map((user) => ({ ...user, payloadOctets: octets + 4 }));
    const plan = planPpdu(txVector({ ...given, users }));
    return { plan, own: packet(100, dataFrame(octets, 2, 1), withoutLSig(plan)) };
  };

  test.each<Given>([
    ...[0, 1, 3, 15].map((sigMcs, giLtf): Given => ({
      phy: 'EHT',
      sigMcs,
      giLtf,
      users: [{ mcs: 2, coding: 'bcc' }],
    })),
    { phy: 'EHT', bandwidth: 80, users: [{ mcs: 14 }] },
    { phy: 'EHT', bandwidth: 160, punctured: [2, 3], ltfSymbols: 4, users: [{ mcs: 0, streams: 2 }] },
    { bandwidth: 40, extraSigSymbols: 2, users: [{ mcs: 17, coding: '2xldpc' }] },
    { users: [{ mcs: 7, streams: 3, ueqmPattern: 2 }] },
    { interferenceMitigation: true, users: [{ mcs: 1 }] },
    { ppdu: 'he-su', bandwidth: 40, giLtf: 3, users: [{ mcs: 1, dcm: true, streams: 2 }] },
    { ppdu: 'he-er-su', giLtf: 1, users: [{ mcs: 2, coding: 'bcc' }] },
    { ppdu: 'elr', uplink: true, users: [{ mcs: 1 }] },
  ])('lasts as its plan does: %j', (given) => {
    for (const octets of LENGTHS) {
      const { plan, own } = sent({ ...given, nominalPaddingUs: 0 }, octets);
      expect(airtimes([own])[0].us).toBe(plan.ppduNs / 1000);
    }
  });

  test('takes the fewest SIG symbols where U-SIG does not count them', () => {
    for (const sigMcs of [0, 1, 3, 15]) {
      const { plan } = sent({ phy: 'EHT', sigMcs, nominalPaddingUs: 0 }, 500);
      const some = { [FIELD.uSig]: encodeUSigTlv(bitsOf(plan.uSigs[0].word.bits), 0x1bec0) };
      expect(one(500, withoutLSig(plan), some)).toMatchObject({
        us: plan.ppduNs / 1000,
        assumed: ['packet extension', 'SIG symbols', 'aggregation'],
      });
    }
  });

  test('takes the puncturing from the size of the RU where U-SIG does not give it', () => {
    const given: Given = {
      phy: 'EHT',
      bandwidth: 80,
      punctured: [2],
      nominalPaddingUs: 0,
      users: [{ mcs: 0 }],
    };
    const { plan } = sent(given, 2000);
    const some = { [FIELD.uSig]: encodeUSigTlv(bitsOf(plan.uSigs[0].word.bits), 0x3f80c0) };
    expect(one(2000, withoutLSig(plan), some).us).toBe(plan.ppduNs / 1000);
  });

  const TWO = [{ size: '242' as const }, { staId: 2, size: '484' as const, index: 2, mcs: 1 }];

  test.each([0, 8, 16, 20])(
    'with a nominal padding of %i µs, is exact by L-SIG and by the Trigger',
    (nominalPaddingUs) => {
      for (const octets of LENGTHS) {
        const down = sent({ ppdu: 'ofdma', bandwidth: 80, nominalPaddingUs, users: TWO }, octets).plan;
        expect(one(octets, radiotapOf(down, down.users[0]))).toMatchObject({
          us: down.ppduNs / 1000,
          from: 'L-SIG',
          assumed: [],
        });
        const { plan, own } = sent(
          { ppdu: 'tb', uplink: true, bandwidth: 80, nominalPaddingUs, users: TWO },
          octets,
        );
        const [, up] = airtimes([packet(0, bytesOfWord(triggerOf(plan).trigger), rate(6)), own]);
        expect(up).toMatchObject({ us: plan.ppduNs / 1000, from: 'Trigger', assumed: [] });
      }
    },
  );

  test('has no duration where another AP may have set it', () =>
    expect(airtimes([sent({ coordination: 'co-sr' }, 100).own])[0].whyNot).toMatch(/Other users/));
});

test('each response of the example starts a SIFS after what it answers', () => {
  const packets = examplePackets();
  const all = airtimes(packets);
  const gaps = [2, 6, 8, 11, 14].map(
    (number) => (packets[number - 1].timeNs - packets[number - 2].timeNs) / 1000 - Number(all[number - 2].us),
  );
  expect(gaps).toEqual([16, 16, 16, 16, 16]);
});

test('a damaged header gives a duration that a PPDU can have, or a reason', () => {
  const plans = [txVector({ phy: 'EHT', bandwidth: 160 }), txVector(), txVector({ ppdu: 'elr' })].map(
    planPpdu,
  );
  const sound = [
    rate(6),
    ht({ mcs: 7 }),
    vht({ mcs1: 7 }),
    he(HE_SU),
    ...plans.map((plan) => radiotapOf(plan, plan.users[0])),
  ]
    .flatMap((fields) => [fields, { ...fields, ...lSig(99) }])
    .map((fields) => packet(0, dataFrame(200), fields).bytes);
  const damage = fc.tuple(
    fc.constantFrom(...sound),
    fc.array(fc.tuple(fc.nat(255), fc.nat(255)), { maxLength: 6 }),
  );
  const capture = captured(
    fc.sample(damage, { numRuns: 4000, seed: 1 }).map(([whole, changes], n) => {
      const bytes = whole.slice();
      for (const [at, value] of changes) bytes[8 + (at % (bytes.length - 208))] = value;
      return { bytes, timeNs: 1000 * n };
    }),
  );
  const ppdus = indices(capture.frameCount).map((n) => ppduOf(capture, n));
  const isPossible = (ns: number) => ns >= 24_000 && ns <= 15e6;
  expect(ppdus.filter(({ timed, whyNot }) => (timed ? !isPossible(timed.ppduNs) : !whyNot))).toEqual([]);
  expect(new Set(ppdus.map(({ timed, reported }) => timed && reported.phy)).size).toBe(7);
});

test.skipIf(spawnSync('tshark', ['-v']).error)('tshark agrees on DSSS, CCK, OFDM and HT with BCC', () => {
  const modes = [
    ...[1, 2, 5.5, 11].map((mbps) => [rate(mbps), channel(2412, 0xa0)]),
    ...[2, 5.5, 11].map((mbps) => [rate(mbps), channel(2412, 0xa0), SHORT]),
    ...NON_HT_RATES.flatMap((mbps) => [channel(5180), channel(2412, 0xc0)].map((band) => [rate(mbps), band])),
    // From MCS 21 on it counts the two encoders of 40 MHz at 20 MHz too.
    ...indices(21).map((mcs) => [ht({ mcs }), channel(5180)]),
  ];
  const packets = modes
    .flatMap((fields) => [30, 101, 402, 1500].map((octets) => ({ fields, octets })))
    .map(({ fields, octets }, n) => packet(1e4 * n, dataFrame(octets), ...fields));
  const path = join(mkdtempSync(join(tmpdir(), 'ppdu-')), 'frames.pcapng');
  writeFileSync(path, writePcapng({ packets }));
  const { stdout } = spawnSync('tshark', ['-n', '-r', path, '-T', 'fields', '-e', 'wlan_radio.duration'], {
    encoding: 'utf8',
  });
  expect(airtimes(packets).map(({ us }) => us)).toEqual(stdout.trim().split('\n').map(Number));
});

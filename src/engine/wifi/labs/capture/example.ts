import { bitsOf } from '../../../bits/bits';
import { encode } from '../../../bits/encode';
import type { Format, Values } from '../../../bits/format';
import { pack } from '../../../files/bytes';
import { FIELD } from '../../../files/capture/radiotap';
import { withRadiotap, type Packet } from '../../../files/capture/write';
import { bytesOfWord, EMPTY_MSDU, plainFrame } from '../../spec/frames/build';
import { MULTI_STA_BA } from '../../spec/frames/multi-sta-ba';
import { NDPA } from '../../spec/frames/ndpa';
import { ELR_SIG } from '../../spec/sig/elr-sig';
import { TRIGGER } from '../../spec/trigger/format';
import { U_SIG } from '../../spec/u-sig/formats';
import { encodeTable } from '../../spec/radiotap/field-table';
import { channelField, EHT_TLV, HE_FIELD, UHR_TLV } from '../../spec/radiotap/radiotap-fields';
import { encodeElrTlv, encodeUSigTlv } from '../../spec/radiotap/sig-tlvs';
import { exampleAssociation, exampleBeacon } from './example-management';

const AP = 0x010000000002;
const station = (aid: number) => aid * 2 ** 40 + 2;
const bssColor = 37;

/** What a receiver may keep of an MU U-SIG: the type, the puncturing and the SIG MCS. */
const SOME_BITS = 0x0001bec0;

const uSig = (values: Values, mask?: number) =>
  encodeUSigTlv(bitsOf(encode(U_SIG, { bssColor, bandwidth: 2, txop: 20, ...values }).bits), mask);

const control = (format: Format, values: Values) =>
  [bytesOfWord(encode(format, values)), { [FIELD.rate]: pack([1, 48]) }] as const;

const data = (aid: number, isUplink: boolean) => {
  const ends: Values = isUplink
    ? { toDs: 1, ra: AP, ta: station(aid) }
    : { fromDs: 1, ra: station(aid), ta: AP };
  return plainFrame('QoS Data', { ...ends, address3: AP, duration: 48, sequence: 100 + aid }, EMPTY_MSDU);
};

const acknowledge = (aids: number[]) =>
  control(MULTI_STA_BA, { ta: AP, entries: aids.map((aid11) => ({ aid11, ackType: 1, tid: 14 })) });

/** A few exchanges of an AP with Wi-Fi 8, 7 and 6 stations, built with the formats that read them. */
export function examplePackets(): Packet[] {
  const distributed = [61, 62, 57, 58].map((ruB7B1, n) => ({
    aid12: 5 + n,
    ruB7B1,
    dbw: 2,
    mcs: [19, 7, 3, 4][n],
  }));
  const regular = [65, 63, 64].map((ruB7B1, n) => ({ aid12: 9 + n, ruB7B1, mcs: 5 }));
  const common = { ta: AP, duration: 400, ulLength: 256, ulBw: 2, giLtfOrTxopSharing: 2, apTxPower: 40 };
  const frames: [timeUs: number, frame: Uint8Array, fields: Record<number, Uint8Array>][] = [
    [0, ...control(TRIGGER, { ...common, druRru: 14, users: distributed })],
    ...distributed.map(({ aid12, ruB7B1, mcs }): (typeof frames)[number] => [
      60,
      data(aid12, true),
      {
        [FIELD.uSig]: uSig({ phyVersion: 1, ulDl: 1, ppduType: 0 }),
        [FIELD.uhr]: encodeTable(UHR_TLV, { ps160: 0, ruB0: 0, ruB7B1, isRegularRu: 0 }, [
          { captured: 1, staId: aid12, mcs, nssMinus1: 0, ldpc: 1 },
        ]),
      },
    ]),
    [444, ...acknowledge([5, 6, 7, 8])],
    [
      900,
      data(3, false),
      {
        [FIELD.uSig]: uSig({ phyVersion: 0, bandwidth: 5, ppduType: 1, sigMcs: 1 }, SOME_BITS),
        [FIELD.eht]: encodeTable(EHT_TLV, { gi: 0, ltfSize: 2, ruSize: 7, ruIndex: 1 }, [
          { captured: 1, staId: 3, mcs: 13, nssMinus1: 1, ldpc: 1 },
        ]),
      },
    ],
    [984, plainFrame('Ack', { ra: AP }), { [FIELD.rate]: pack([1, 48]) }],
    [1500, ...control(NDPA, { ...NDPA.example, bssColor })],
    [2300, ...control(TRIGGER, { ...common, heSigA2Reserved: 511, users: regular })],
    ...regular.map(({ aid12, mcs }, n): (typeof frames)[number] => [
      2356,
      data(aid12, true),
      {
        [FIELD.he]: encodeTable(HE_FIELD, {
          ppduFormat: 3,
          bssColor,
          mcs,
          bandwidthOrRu: n ? 7 : 8,
          gi: 2,
          nsts: 1,
        }),
      },
    ]),
    [2740, ...acknowledge([9, 10, 11])],
    [
      3400,
      data(12, true),
      {
        [FIELD.uSig]: uSig({ phyVersion: 1, bandwidth: 0, ulDl: 1, ppduType: 3, staId: 12 }),
        [FIELD.elr]: encodeElrTlv(
          bitsOf(encode(ELR_SIG, { ulDl: 1, symbolsMinus1: 14, staId: 12 }).bits),
          bssColor,
        ),
      },
    ],
    [3900, exampleBeacon(AP, bssColor), { [FIELD.rate]: pack([1, 12]) }],
    [4500, exampleAssociation(AP, station(5)), { [FIELD.rate]: pack([1, 12]) }],
  ];
  return frames.map(([timeUs, frame, fields]) => ({
    timeNs: 1000 * timeUs,
    bytes: withRadiotap(frame, { [FIELD.channel]: channelField(85), ...fields }),
  }));
}

import { joinBytes, pack } from '../engine/files/bytes';
import { FIELD } from '../engine/files/capture/radiotap';
import { withRadiotap, writePcapng, type Packet } from '../engine/files/capture/write';
import { plainFrame } from '../engine/wifi/spec/frames/build';
import { HT_FIELD, VHT_FIELD } from '../engine/wifi/spec/radiotap/earlier-fields';
import { encodeTable } from '../engine/wifi/spec/radiotap/field-table';
import { captureOf } from './captures';

export type Fields = Record<number, Uint8Array>;

/** 02:00:00:00:00:0n. */
export const device = (n: number) => n * 2 ** 40 + 2;

/** A QoS Data frame of so many octets, with its FCS. */
export const dataFrame = (octets: number, from = 1, to = 2) =>
  plainFrame('QoS Data', { ta: device(from), ra: device(to) }, new Uint8Array(octets - 30));

export const ack = (to: number) => plainFrame('Ack', { ra: device(to) });

export const rate = (mbps: number): Fields => ({ [FIELD.rate]: pack([1, 2 * mbps]) });
export const channel = (mhz: number, flags = 0x140): Fields => ({
  [FIELD.channel]: pack([2, mhz], [2, flags]),
});
export const tsft = (us: number): Fields => ({ [FIELD.tsft]: joinBytes([pack([4, us]), pack([4, 0])]) });
export const ampdu = (reference: number, flags = 0): Fields => ({
  [FIELD.ampdu]: pack([4, reference], [4, flags]),
});

const PLAIN = { bandwidth: 0, shortGi: 0, stbc: 0 };
export const ht = (values: Record<string, number>): Fields => ({
  [FIELD.ht]: encodeTable(HT_FIELD, { ...PLAIN, greenfield: 0, ldpc: 0, nessLow: 0, ...values }),
});
export const vht = (values: Record<string, number>): Fields => ({
  [FIELD.vht]: encodeTable(VHT_FIELD, { ...PLAIN, groupId: 0, nss1: 1, ...values }),
});

export const packet = (timeUs: number, frame: Uint8Array | undefined, ...fields: Fields[]): Packet => ({
  timeNs: 1000 * timeUs,
  bytes: withRadiotap(frame, Object.assign({}, ...fields)),
});

export const captured = (packets: Packet[]) => captureOf(writePcapng({ packets }));

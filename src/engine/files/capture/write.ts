import { strToU8 } from 'fflate';
import { joinBytes, pack, paddedTo } from '../bytes';
import { BLOCK, BYTE_ORDER_MAGIC, LINK, OPTION } from './containers';
import { FIELD, FLAG, writeRadiotap } from './radiotap';

export interface Packet {
  bytes: Uint8Array;
  timeNs: number;
  /** By default radiotap. */
  link?: number;
  /** If more was sent than is kept. */
  originalLength?: number;
  comment?: string;
}

/** What a lab gives as a capture. */
export interface Packets {
  packets: Iterable<Packet>;
  /** What the times count from, since 1970. */
  epochS?: number;
}

/** A frame that ends in its FCS, under a radiotap header. Without one it is a PPDU that has no PSDU. */
export const withRadiotap = (frame: Uint8Array | undefined, fields: Record<number, Uint8Array> = {}) =>
  joinBytes(
    frame
      ? [writeRadiotap({ [FIELD.flags]: pack([1, FLAG.hasFcs]), ...fields }), frame]
      : [writeRadiotap({ [FIELD.noPsdu]: pack([1, 1]), ...fields })],
  );

const padded = (bytes: Uint8Array) => [bytes, new Uint8Array(paddedTo(bytes.length, 4) - bytes.length)];

const option = (code: number, value: Uint8Array) => [
  pack([2, code], [2, value.length]),
  ...padded(value),
  pack([4, 0]),
];

function block(type: number, parts: Uint8Array[]): Uint8Array {
  const size = parts.reduce((all, { length }) => all + length, 12);
  return joinBytes([pack([4, type], [4, size]), ...parts, pack([4, size])]);
}

/** Little-endian, with times in nanoseconds and an interface for each link type. */
export function writePcapng({ packets, epochS = 0 }: Packets): Uint8Array {
  const unknownLength = new Uint8Array(8).fill(0xff);
  const blocks = [
    block(BLOCK.section, [
      pack([4, BYTE_ORDER_MAGIC], [2, 1], [2, 0]),
      unknownLength,
      ...option(OPTION.application, strToU8('PPDU Explorer')),
    ]),
  ];
  const links: number[] = [];
  const interfaceOf = (link: number) => {
    if (links.includes(link)) return links.indexOf(link);
    blocks.push(
      block(BLOCK.interface, [pack([4, link], [4, 0]), ...option(OPTION.resolution, pack([1, 9]))]),
    );
    return links.push(link) - 1;
  };
  for (const { bytes, timeNs, link = LINK.radiotap, originalLength = bytes.length, comment } of packets) {
    const id = interfaceOf(link);
    const time = BigInt.asUintN(64, BigInt(epochS) * 10n ** 9n + BigInt(Math.round(timeNs || 0)));
    const words = [id, Number(time >> 32n), Number(time & 0xffffffffn), bytes.length, originalLength];
    blocks.push(
      block(BLOCK.enhanced, [
        pack(...words.map((word): [number, number] => [4, word])),
        ...padded(bytes),
        ...(comment ? option(OPTION.comment, strToU8(comment)) : []),
      ]),
    );
  }
  // Wireshark takes a file without an interface for damaged.
  if (!links.length) interfaceOf(LINK.radiotap);
  return joinBytes(blocks);
}

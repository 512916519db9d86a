import { utf8Of } from '../../core/utf8';
import { joinBytes, pack, paddedTo, viewOf } from '../bytes';
import { BLOCK, BYTE_ORDER_MAGIC, fcsOctetsOf, LINK, linkTypeOf, OPTION } from './containers';
import { FIELD, FLAG, writeRadiotap } from './radiotap';

export interface Packet {
  bytes: Uint8Array;
  timeNs: number;
  /** By default radiotap. It may declare an FCS, as in `PacketRecord`. */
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

const pad = (length: number) => paddedTo(length, 4);

type Option = [code: number, value: Uint8Array];

/** A block of whole words, then data, then options. */
function block(type: number, words: number[], data?: Uint8Array, options: Option[] = []): Uint8Array {
  let at = 8 + 4 * words.length + pad(data?.length ?? 0);
  const end = options.reduce(
    (size, [, value]) => size + 4 + pad(value.length),
    at + (options.length ? 4 : 0),
  );
  const bytes = new Uint8Array(end + 4);
  const view = viewOf(bytes);
  [type, bytes.length, ...words].forEach((word, n) => view.setUint32(4 * n, word, true));
  if (data) bytes.set(data, 8 + 4 * words.length);
  for (const [code, value] of options) {
    view.setUint32(at, code + 2 ** 16 * value.length, true);
    bytes.set(value, at + 4);
    at += 4 + pad(value.length);
  }
  view.setUint32(end, bytes.length, true);
  return bytes;
}

const [VERSION, UNKNOWN, NANOSECONDS] = [1, 0xffffffff, 9];

/** Little-endian, with times in nanoseconds and an interface for each link type. It comes in pieces, as it may be large. */
export function* pcapngPieces({ packets, epochS = 0 }: Packets): Generator<Uint8Array> {
  let blocks = [
    block(BLOCK.section, [BYTE_ORDER_MAGIC, VERSION, UNKNOWN, UNKNOWN], undefined, [
      [OPTION.application, utf8Of('PPDU Explorer')],
    ]),
  ];
  const links: number[] = [];
  const interfaceOf = (link: number) => {
    if (links.includes(link)) return links.indexOf(link);
    const options: Option[] = [[OPTION.resolution, Uint8Array.of(NANOSECONDS)]];
    if (fcsOctetsOf(link) >= 0) options.push([OPTION.fcsLength, Uint8Array.of(8 * fcsOctetsOf(link))]);
    blocks.push(block(BLOCK.interface, [linkTypeOf(link), 0], undefined, options));
    return links.push(link) - 1;
  };
  const epochNs = BigInt(epochS) * 10n ** 9n;
  for (const { bytes, timeNs, link = LINK.radiotap, originalLength = bytes.length, comment } of packets) {
    const id = interfaceOf(link);
    const time = BigInt.asUintN(64, epochNs + BigInt(Math.round(timeNs || 0)));
    const words = [id, Number(time >> 32n), Number(time & 0xffffffffn), bytes.length, originalLength];
    if (
      blocks.push(block(BLOCK.enhanced, words, bytes, comment ? [[OPTION.comment, utf8Of(comment)]] : [])) <
      2000
    )
      continue;
    yield joinBytes(blocks);
    blocks = [];
  }
  // Wireshark takes a file without an interface for damaged.
  if (!links.length) interfaceOf(LINK.radiotap);
  yield joinBytes(blocks);
}

export const writePcapng = (packets: Packets) => joinBytes([...pcapngPieces(packets)]);

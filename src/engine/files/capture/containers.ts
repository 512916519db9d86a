import { count } from '../../core/words';
import { PIECE_BYTES, viewOf, Window, type ByteSource, type OnProgress } from '../bytes';
import { MAX_FRAME_OCTETS } from '../limits';

export const LINK = { bare: 105, prism: 119, radiotap: 127, avs: 163, ppi: 192 };

// A link is kept as the word of a pcap header: its type, and above that the length of an FCS, if the file declares one.
const DECLARES_FCS = 1 << 26;
export const linkTypeOf = (link: number) => (link < 0 ? link : link & 0xffff);
/** -1 if the file does not say. */
export const fcsOctetsOf = (link: number) => (link & DECLARES_FCS ? 2 * (link >> 28) : -1);
const withFcsOctets = (link: number, octets: number) =>
  octets % 2 || octets > 14 ? link : linkTypeOf(link) | DECLARES_FCS | (octets << 27);

/** One packet. The walk fills the same object again for the next. */
export interface PacketRecord {
  window: Window;
  /** In the window. */
  at: number;
  /** In the file. */
  offset: number;
  length: number;
  originalLength: number;
  /** From `epochS`. NaN if the packet has no time. */
  timeNs: number;
  /** The first packet's whole second, since 1970. */
  epochS: number;
  /** With its FCS length. -1 for a block that is no packet, but that Wireshark numbers. */
  link: number;
}

/** Visits every packet, and says where the file is damaged, if it is. */
type Walk = (source: ByteSource, record: PacketRecord, visit: () => void) => string | undefined;

const PCAP = { micro: 0xa1b2c3d4, nano: 0xa1b23c4d };
export const BLOCK = { section: 0x0a0d0d0a, interface: 1, obsolete: 2, simple: 3, enhanced: 6 };
export const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
export const OPTION = { comment: 1, flags: 2, application: 4, resolution: 9, fcsLength: 13, offset: 14 };

/** Journal entries and custom blocks. */
const NUMBERED_BLOCKS = [9, 0xbad, 0x40000bad];

const isPcapMagic = (word: number) => word === PCAP.micro || word === PCAP.nano;

export function containerOf(head: Uint8Array): 'pcap' | 'pcapng' | undefined {
  if (head.length < 4) return undefined;
  const view = viewOf(head);
  const inEitherOrder = (at: number) => [view.getUint32(at), view.getUint32(at, true)];
  if (inEitherOrder(0).some(isPcapMagic)) return 'pcap';
  const isSection = head.length >= 12 && view.getUint32(0) === BLOCK.section;
  return isSection && inEitherOrder(8).includes(BYTE_ORDER_MAGIC) ? 'pcapng' : undefined;
}

const cutShort = (what: string, start: number, { size }: ByteSource) =>
  `The file is cut short: it ends ${count(size - start, 'byte')} into the ${what} at byte ${start}`;

const tooLong = (start: number, length: number) =>
  `The packet at byte ${start} is damaged: it claims ${count(length, 'byte')}`;

const walkPcap: Walk = (source, record, visit) => {
  const [HEADER, RECORD] = [24, 16];
  if (source.size < HEADER) return cutShort('header', 0, source);
  const { window } = record;
  const { view } = window;
  window.seek(0, HEADER);
  const isLittle = isPcapMagic(view.getUint32(0, true));
  const unitNs = view.getUint32(0, isLittle) === PCAP.nano ? 1 : 1000;
  const link = view.getUint32(20, isLittle);
  record.link = link & DECLARES_FCS ? withFcsOctets(link & 0xffff, 2 * (link >>> 28)) : link & 0xffff;

  for (let start = HEADER; start < source.size; start = record.offset + record.length) {
    if (start + RECORD > source.size) return cutShort('packet', start, source);
    const at = window.seek(start, RECORD);
    const seconds = view.getUint32(at, isLittle);
    if (start === HEADER) record.epochS = seconds;
    record.timeNs = 1e9 * (seconds - record.epochS) + unitNs * view.getUint32(at + 4, isLittle);
    record.length = view.getUint32(at + 8, isLittle);
    record.originalLength = view.getUint32(at + 12, isLittle);
    record.offset = start + RECORD;
    if (record.length > MAX_FRAME_OCTETS) return tooLong(start, record.length);
    // A crash can leave the end of a file as zeros, which would read as countless empty packets.
    if (!record.originalLength && !record.length)
      return `The packet at byte ${start} is damaged: it is empty`;
    if (record.offset + record.length > source.size) return cutShort('packet', start, source);
    record.at = window.seek(record.offset, record.length);
    visit();
  }
  return undefined;
};

interface Interface {
  link: number;
  unitsPerS: bigint;
  offsetS: bigint;
  /** Its first timestamp, in halves, and that time from the epoch. Later ones need no big integers. */
  first?: { high: number; low: number; timeNs: number; unitNs: number };
}

/** Where the value of an option of this size is, or 0. */
function findOption(
  view: DataView,
  first: number,
  end: number,
  isLittle: boolean,
  code: number,
  size: number,
) {
  for (let option = first; option + 4 <= end;) {
    const found = view.getUint16(option, isLittle);
    const length = view.getUint16(option + 2, isLittle);
    if (!found || option + 4 + length > end) break;
    if (found === code && length === size) return option + 4;
    option += 4 + ((length + 3) & ~3);
  }
  return 0;
}

function readInterface(view: DataView, at: number, end: number, isLittle: boolean): Interface {
  const find = (code: number, size: number) => findOption(view, at + 16, end, isLittle, code, size);
  const [resolutionAt, offsetAt, fcsAt] = [
    find(OPTION.resolution, 1),
    find(OPTION.offset, 8),
    find(OPTION.fcsLength, 1),
  ];
  const link = view.getUint16(at + 8, isLittle);
  const resolution = resolutionAt ? view.getUint8(resolutionAt) : 6;
  const fcs = view.getUint8(fcsAt);
  return {
    // The specification counts bits, but its example and some writers count octets.
    link: fcsAt ? withFcsOctets(link, fcs < 8 ? fcs : fcs / 8) : link,
    unitsPerS: (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f),
    offsetS: offsetAt ? view.getBigInt64(offsetAt, isLittle) : 0n,
  };
}

function timeOf(record: PacketRecord, port: Interface, high: number, low: number): number {
  if (!port.first) {
    const units = (BigInt(high) << 32n) + BigInt(low);
    const ns = (units * 10n ** 9n) / port.unitsPerS + port.offsetS * 10n ** 9n;
    if (Number.isNaN(record.epochS)) record.epochS = Number(ns / 10n ** 9n);
    const timeNs = Number(ns - BigInt(record.epochS) * 10n ** 9n);
    port.first = { high, low, timeNs, unitNs: 1e9 / Number(port.unitsPerS) };
  }
  const { first } = port;
  return first.timeNs + Math.round(((high - first.high) * 2 ** 32 + low - first.low) * first.unitNs);
}

const walkPcapng: Walk = (source, record, visit) => {
  const { window } = record;
  const { view } = window;
  let isLittle = true;
  let interfaces: Interface[] = [];
  const word = (at: number) => view.getUint32(at, isLittle);

  for (let start = 0, size = 0; start < source.size; start += size) {
    if (start + 12 > source.size) return cutShort('block', start, source);
    let at = window.seek(start, 12);
    const type = word(at);
    if (type === BLOCK.section) {
      isLittle = view.getUint32(at + 8, true) === BYTE_ORDER_MAGIC;
      interfaces = [];
    }
    size = word(at + 4);
    const isTimed = type === BLOCK.enhanced || type === BLOCK.obsolete;
    const header = isTimed ? 28 : type === BLOCK.simple ? 12 : type === BLOCK.interface ? 16 : 8;
    if (size % 4 || size < header + 4 || (header > 8 && size > PIECE_BYTES))
      return `The block at byte ${start} is damaged: it claims ${count(size, 'byte')}`;
    if (start + size > source.size) return cutShort('block', start, source);
    if (header > 8) at = window.seek(start, size);
    if (word(window.seek(start + size - 4, 4)) !== size)
      return `The block at byte ${start} is damaged: the lengths at its two ends differ`;

    if (type === BLOCK.interface) interfaces.push(readInterface(view, at, at + size - 4, isLittle));
    else if (header > 8) {
      const id = type === BLOCK.enhanced ? word(at + 8) : isTimed ? view.getUint16(at + 8, isLittle) : 0;
      const port = interfaces[id];
      if (!port) return `The packet at byte ${start} is damaged: there is no interface ${id}`;
      const room = size - header - 4;
      record.originalLength = word(at + header - 4);
      record.length = isTimed ? word(at + 20) : Math.min(room, record.originalLength);
      if (record.length > Math.min(room, MAX_FRAME_OCTETS)) return tooLong(start, record.length);
      record.timeNs = isTimed ? timeOf(record, port, word(at + 12), word(at + 16)) : NaN;
      const options = at + header + ((record.length + 3) & ~3);
      const flagsAt = isTimed ? findOption(view, options, at + size - 4, isLittle, OPTION.flags, 4) : 0;
      const fcsOctets = flagsAt && (word(flagsAt) >> 5) & 15;
      record.link = fcsOctets ? withFcsOctets(port.link, fcsOctets) : port.link;
      record.at = at + header;
      record.offset = start + header;
      visit();
    } else if (NUMBERED_BLOCKS.includes(type)) {
      Object.assign(record, { link: -1, at: 0, offset: start, length: 0, originalLength: 0, timeNs: NaN });
      visit();
    }
  }
  return undefined;
};

export function walkPackets(
  source: ByteSource,
  container: 'pcap' | 'pcapng',
  visit: (record: PacketRecord) => void,
  onProgress?: OnProgress,
) {
  const window = new Window(source, PIECE_BYTES, undefined, onProgress);
  const record = { window, at: 0, offset: 0, length: 0, originalLength: 0, timeNs: 0, epochS: NaN, link: 0 };
  const damage = (container === 'pcap' ? walkPcap : walkPcapng)(source, record, () => visit(record));
  return { damage, epochS: record.epochS || 0 };
}

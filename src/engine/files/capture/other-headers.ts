// The headers that came before radiotap, or beside it: PPI, Prism and AVS.
import { LINK } from './containers';
import { FLAG } from './radiotap';

/** What is missing is not known. */
export interface OtherHeader {
  name: 'PPI' | 'Prism' | 'AVS';
  /** 0 if the header is damaged. It may be more than was captured. */
  length: number;
  /** The link type of what follows. */
  link: number;
  /** Those of radiotap's flags that are about the FCS. */
  flags?: number;
  tsftUs?: number;
  rateMbps?: number;
  frequencyMhz?: number;
  signalDbm?: number;
  noiseDbm?: number;
  shortPreamble?: boolean;
  ht?: { isGreenfield: boolean; is40Mhz: boolean; hasShortGi: boolean; mcs?: number };
  ampdu?: { reference: number; isLast: boolean };
  problem?: string;
}

/** Undefined if the packet starts with its frame after all. */
type Reader = (view: DataView, at: number, available: number) => OtherHeader | undefined;

const damaged = (name: OtherHeader['name']): OtherHeader => ({ name, length: 0, link: LINK.bare });

/** Writers put 0 or -128 where they have no power, and some a positive figure of their own. */
const dbm = (value: number) => (value < 0 && value > -128 ? value : undefined);

/** These headers are older than the 6 GHz band, whose channels have the same numbers. */
function frequencyOfChannel(channel: number): number | undefined {
  if (channel >= 1 && channel <= 14) return channel === 14 ? 2484 : 2407 + 5 * channel;
  if (channel >= 32 && channel <= 196) return (channel < 182 ? 5000 : 4000) + 5 * channel;
  return undefined;
}

const PPI = { common: 2, mac: 3, macAndPhy: 4 };
const PPI_SIZES: Record<number, number | undefined> = {
  [PPI.common]: 20,
  [PPI.mac]: 12,
  [PPI.macAndPhy]: 48,
};
const NO_MCS = 255;

function readPpiField(header: OtherHeader, type: number, view: DataView, at: number): void {
  if (type === PPI.common) {
    const flags = view.getUint16(at + 8, true);
    header.flags = (flags & 1 ? FLAG.hasFcs : 0) | (flags & 4 ? FLAG.failedFcs : 0);
    header.tsftUs =
      (view.getUint32(at, true) + 2 ** 32 * view.getUint32(at + 4, true)) * (flags & 2 ? 1000 : 1) ||
      undefined;
    header.rateMbps = view.getUint16(at + 10, true) / 2 || undefined;
    header.frequencyMhz = view.getUint16(at + 12, true);
    header.signalDbm = dbm(view.getInt8(at + 18));
    header.noiseDbm = dbm(view.getInt8(at + 19));
    return;
  }
  const flags = view.getUint32(at, true);
  const mcs = type === PPI.macAndPhy ? view.getUint8(at + 9) : NO_MCS;
  header.ht = {
    isGreenfield: (flags & 1) > 0,
    is40Mhz: (flags & 2) > 0,
    hasShortGi: (flags & 4) > 0,
    mcs: mcs === NO_MCS ? header.ht?.mcs : mcs,
  };
  if (flags & 0x10) header.ampdu = { reference: view.getUint32(at + 4, true), isLast: !(flags & 0x20) };
}

/** The Per-Packet Information header of CACE Technologies, version 1.0.10. It is always little-endian. */
const readPpi: Reader = (view, at, available) => {
  const length = available < 8 || view.getUint8(at) ? 0 : view.getUint16(at + 2, true);
  if (length < 8) return damaged('PPI');
  const header: OtherHeader = { name: 'PPI', length, link: view.getUint32(at + 4, true) };
  const end = Math.min(length, available);
  const alignment = view.getUint8(at + 1) & 1 ? 4 : 1;
  for (let next = 8; next + 4 <= end; next = (next + alignment - 1) & -alignment) {
    const [type, size] = [view.getUint16(at + next, true), view.getUint16(at + next + 2, true)];
    if (next + 4 + size > length)
      header.problem = 'The PPI fields run past the end of the header. Those that fit are read.';
    else if (next + 4 + size <= end && size >= (PPI_SIZES[type] ?? Infinity))
      readPpiField(header, type, view, at + next + 4);
    next += 4 + size;
  }
  return header;
};

const AVS = { magic: 0x8021100, octets: 64, hopping: 1, inDbm: 2, noNoise: 0xffffffff };

/** Undefined if it is none. */
function isAvsLittle(view: DataView, at: number, available: number): boolean | undefined {
  if (available < 8) return undefined;
  return [false, true].find((isLittle) => view.getUint32(at, isLittle) >>> 4 === AVS.magic);
}

/** The AVS Capture Frame Format, version 2.1.1. It is big-endian, unless a driver forgot that. */
const readAvs: Reader = (view, at, available) => {
  const isLittle = isAvsLittle(view, at, available);
  const word = (offset: number) => view.getUint32(at + offset, isLittle);
  if (isLittle === undefined || word(4) < AVS.octets) return damaged('AVS');
  const header: OtherHeader = { name: 'AVS', length: word(4), link: LINK.bare };
  if (available < AVS.octets) return header;
  // In version 1, some drivers count the time in ns and others in µs.
  if ((word(0) & 15) > 1) header.tsftUs = Number(view.getBigUint64(at + 8, isLittle)) || undefined;
  // A channel, or MHz, or kHz.
  const place = word(24) === AVS.hopping ? 0 : word(28);
  header.frequencyMhz =
    place < 256 ? frequencyOfChannel(place) : place < 10_000 ? place : Math.round(place / 1000);
  header.rateMbps = word(32) / 10 || undefined;
  if (word(44) === AVS.inDbm) {
    header.signalDbm = dbm(word(48) | 0);
    if (word(52) !== AVS.noNoise) header.noiseDbm = dbm(word(52) | 0);
  }
  if (word(56) === 1 || word(56) === 2) header.shortPreamble = word(56) === 1;
  return header;
};

const PRISM = { firstItem: 24, itemOctets: 12, time: 2, channel: 3, signal: 6, noise: 7, rate: 8 };
/** By a message code: where the number of an item lies in its identifier. */
const PRISM_SHIFTS: Record<number, number | undefined> = { 0x44: 16, 0x41: 12 };

/** It has the byte order of the machine that captured. Drivers also give its link type to AVS, and to no header at all. */
const readPrism: Reader = (view, at, available) => {
  if (isAvsLittle(view, at, available) !== undefined) return readAvs(view, at, available);
  if (available < 8) return damaged('Prism');
  const isLittle = [true, false].find((order) => PRISM_SHIFTS[view.getUint32(at, order)]);
  if (isLittle === undefined) return undefined;
  const word = (offset: number) => view.getUint32(at + offset, isLittle);
  if (word(4) < PRISM.firstItem) return damaged('Prism');
  const header: OtherHeader = { name: 'Prism', length: word(4), link: LINK.bare };
  const end = Math.min(header.length, available);
  for (let next = PRISM.firstItem; next + PRISM.itemOctets <= end; next += PRISM.itemOctets) {
    const shift = PRISM_SHIFTS[word(next) & 0xff];
    const isSupplied = !view.getUint16(at + next + 4);
    const [item, value] = [shift && isSupplied ? word(next) >>> shift : 0, word(next + 8)];
    if (item === PRISM.time) header.tsftUs = value || undefined;
    if (item === PRISM.channel) header.frequencyMhz = frequencyOfChannel(value);
    if (item === PRISM.signal) header.signalDbm = dbm(value | 0);
    if (item === PRISM.noise) header.noiseDbm = dbm(value | 0);
    if (item === PRISM.rate) header.rateMbps = value / 2 || undefined;
  }
  return header;
};

/** By link type. */
export const OTHER_HEADERS = new Map([
  [LINK.ppi, readPpi],
  [LINK.prism, readPrism],
  [LINK.avs, readAvs],
]);

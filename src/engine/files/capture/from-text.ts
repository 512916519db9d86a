import { octetsOfDump } from '../../bits/hex-dump';
import { viewOf } from '../bytes';
import { LINK } from './containers';
import { isFrame } from './evidence';
import { Radiotap } from './radiotap';
import { writePcapng } from './write';

const MAX_CHARACTERS = 2 ** 22;

/** At least the ten octets of an Ack. */
const isHexFrame = (line: string) => /^[\da-f]{2}([ :-]?[\da-f]{2}){9,}$/i.test(line);

const octetsOf = (hex: string[]) => Uint8Array.from(hex, (octet) => parseInt(octet, 16));

/** No table of numbers has these letters. */
const framesOfLines = (lines: string[]) =>
  lines.every(isHexFrame) && lines.some((line) => /[a-df]/i.test(line))
    ? lines.map((line) => octetsOf(line.match(/[\da-f]{2}/gi) ?? []))
    : undefined;

/** As Wireshark exports them. */
function framesOfArrays(text: string): Uint8Array[] | undefined {
  const bodies = text.replace(/\/\*.*?\*\//g, '').match(/\]\s*=\s*\{[\s\da-fx,]*\}/gi);
  return bodies?.map((body) => octetsOf(body.match(/0x[\da-f]{1,2}\b/gi) ?? []));
}

/** The runs of octets in a hex dump, in C arrays, or on lines of hex. Undefined for any other text. */
export function octetsOfText(text: string): Uint8Array[] | undefined {
  if (text.length > MAX_CHARACTERS) return undefined;
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  const runs = (octetsOfDump(text) ?? framesOfLines(lines) ?? framesOfArrays(text))?.filter(
    ({ length }) => length,
  );
  return runs?.length ? runs : undefined;
}

/** The length of a sound radiotap header, or 0. */
function radiotapIn(bytes: Uint8Array): number {
  const { problem, length } = new Radiotap().read(viewOf(bytes), 0, bytes.length);
  return bytes[1] || problem ? 0 : length;
}

/** A header alone must have fields, as that of a PPDU without a PSDU has. */
function isPacket(bytes: Uint8Array): boolean {
  const header = radiotapIn(bytes);
  return header === bytes.length ? bytes.subarray(4, 8).some(Boolean) : isFrame(bytes.subarray(header));
}

/** How many of them are frames by their structure or their FCS. */
export const framesAmong = (runs: Uint8Array[]) => runs.filter(isPacket).length;

export const pcapngOf = (runs: Uint8Array[]) =>
  writePcapng({
    packets: runs.map((bytes) => ({ bytes, timeNs: 0, link: radiotapIn(bytes) ? LINK.radiotap : LINK.bare })),
  });

import { octetsOfDump } from '../../bits/hex-dump';
import { Radiotap } from './radiotap';
import { viewOf } from '../bytes';
import { LINK } from './containers';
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

/** A hex dump, C arrays or one frame a line in hex, as a pcapng file. Undefined for any other text. */
export function captureOfText(text: string): Uint8Array | undefined {
  if (text.length > MAX_CHARACTERS) return undefined;
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  const frames = octetsOfDump(text) ?? framesOfLines(lines) ?? framesOfArrays(text);
  const linkOf = (bytes: Uint8Array) =>
    !bytes[1] && !new Radiotap().read(viewOf(bytes), 0, bytes.length).problem ? LINK.radiotap : LINK.bare;
  return (
    frames && writePcapng({ packets: frames.map((bytes) => ({ bytes, timeNs: 0, link: linkOf(bytes) })) })
  );
}

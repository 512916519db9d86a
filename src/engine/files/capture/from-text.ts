import { octetsOfDump } from '../../bits/hex-dump';
import { Radiotap } from './radiotap';
import { viewOf } from '../bytes';
import { LINK } from './containers';
import { writePcapng } from './write';

const MAX_CHARACTERS = 2 ** 22;

/** At least the ten octets of an Ack, with a letter among them, so that no table of numbers passes. */
const isHexFrame = (line: string) => /^[\da-f]{2}([ :-]?[\da-f]{2}){9,}$/i.test(line) && /[a-df]/i.test(line);

/** A hex dump, or one frame a line in hex, as a pcapng file. Undefined for any other text. */
export function captureOfText(text: string): Uint8Array | undefined {
  if (text.length > MAX_CHARACTERS) return undefined;
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));
  const frames =
    octetsOfDump(text) ??
    (lines.length && lines.every(isHexFrame)
      ? lines.map((line) => Uint8Array.from(line.match(/[\da-f]{2}/gi) ?? [], (octet) => parseInt(octet, 16)))
      : undefined);
  const linkOf = (bytes: Uint8Array) =>
    !bytes[1] && !new Radiotap().read(viewOf(bytes), 0, bytes.length).problem ? LINK.radiotap : LINK.bare;
  return (
    frames && writePcapng({ packets: frames.map((bytes) => ({ bytes, timeNs: 0, link: linkOf(bytes) })) })
  );
}

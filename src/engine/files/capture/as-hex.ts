import { hexOfOctets } from '../../bits/bits';
import { joinBytes, viewOf } from '../bytes';
import { LINK } from './containers';
import { FIELD, FLAG, Radiotap } from './radiotap';
import type { Packet } from './write';

const [LEAST_OCTETS, FCS_OCTETS] = [10, 4];

/** Some drivers pad the header of a data frame to four octets. */
function unpadded(frame: Uint8Array): Uint8Array {
  const isData = (frame[0] & 0x0c) === 0x08;
  const header = 24 + ((frame[1] & 3) === 3 ? 6 : 0) + (frame[0] & 0x80 ? 2 : 0);
  return isData && header % 4 ? joinBytes([frame.subarray(0, header), frame.subarray(header + 2)]) : frame;
}

/** Without its radiotap header, and without an FCS that the header announces. Undefined unless it is a whole, sound 802.11 frame. */
function frameOf({ bytes, link = LINK.radiotap, originalLength = 0 }: Packet): Uint8Array | undefined {
  if (originalLength > bytes.length) return undefined;
  if (link !== LINK.radiotap) return link === LINK.bare ? bytes : undefined;
  const { length, starts } = new Radiotap().read(viewOf(bytes), 0, bytes.length);
  const flags = starts[FIELD.flags] ? bytes[starts[FIELD.flags]] : 0;
  if (!length || flags & FLAG.failedFcs) return undefined;
  const frame = bytes.subarray(length, flags & FLAG.hasFcs ? -FCS_OCTETS : undefined);
  return flags & FLAG.isPadded ? unpadded(frame) : frame;
}

/** The first frames, a line of hex each, up to a number of frames and of characters that a link can carry. */
export function framesAsHex(packets: Iterable<Packet>, maxFrames = 64, maxCharacters = 200_000): string[] {
  const lines: string[] = [];
  let characters = 0;
  for (const packet of packets) {
    const frame = frameOf(packet);
    if (!frame || frame.length < LEAST_OCTETS) continue;
    characters += 2 * frame.length + 1;
    if (characters > maxCharacters || lines.push(hexOfOctets(frame)) === maxFrames) break;
  }
  return lines;
}

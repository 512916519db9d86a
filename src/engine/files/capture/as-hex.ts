import { hexOfOctets } from '../../bits/bits';
import { LINK } from './containers';
import { Framing, locatedOf } from './framing';
import type { Packet } from './write';

const LEAST_OCTETS = 10;

/** Without the radio's header, padding and FCS. Undefined unless it is a whole 802.11 frame that its receiver took. */
function frameOf({ bytes, link = LINK.radiotap, originalLength }: Packet): Uint8Array | undefined {
  const framing = new Framing().read(locatedOf(bytes, link, originalLength));
  return framing.isCut || framing.isReportedBad ? undefined : framing.mpduOf(bytes);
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

import CRC32 from 'crc-32';
import { bitsOf, octetsOf } from '../../../bits/bits';
import { encode } from '../../../bits/encode';
import type { Decoded, Values } from '../../../bits/format';
import { joinBytes, pack } from '../../../files/bytes';
import { kindNamed, MAC_HEADER } from './mac-header';

export const bytesOfWord = ({ bits }: Pick<Decoded, 'bits'>) => octetsOf(bitsOf(bits));

export const withFcs = (frame: Uint8Array) => joinBytes([frame, pack([4, CRC32.buf(frame) >>> 0])]);

/** LLC and SNAP, with the EtherType that IEEE 802 keeps for local experiments. */
export const EMPTY_MSDU = Uint8Array.of(0xaa, 0xaa, 3, 0, 0, 0, 0x88, 0xb5, 0, 0);

/** A frame of a kind that IEEE 802.11 names, with its FCS. */
export function plainFrame(name: string, header: Values, body: Uint8Array = new Uint8Array()): Uint8Array {
  const kind = kindNamed(name);
  const word = encode(MAC_HEADER, { type: kind >> 4, subtype: kind & 15, ...header });
  return withFcs(joinBytes([bytesOfWord(word), body]));
}

/** 02:00:00:00:00:01, which is locally administered. */
export const AP_ADDRESS = 0x010000000002;

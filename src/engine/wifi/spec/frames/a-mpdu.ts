import CRC32 from 'crc-32';
import { bitsOfWords, readUnsigned } from '../../../bits/bits';
import { invertedCrc } from '../../../coding/crc';
import { sum } from '../../../core/collections';
import { pack, paddedTo, viewOf } from '../../../files/bytes';

// IEEE 802.11, 9.7: the A-MPDU, as VHT and later PPDUs carry it.

export const DELIMITER_OCTETS = 4;
export const FCS_OCTETS = 4;
/** The standard's limit. A delimiter can announce 16,383. */
export const MAX_MPDU_OCTETS = 11_454;
export const MAX_DELIMITED_OCTETS = 2 ** 14 - 1;
const SIGNATURE = 0x4e;

const crcOf = (word: number) => readUnsigned(invertedCrc(bitsOfWords([word], 16), 8, 0x07), 0, 8);

/** The two highest bits of the length come before its other twelve. */
function delimiter(octets: number, isEof: boolean): Uint8Array {
  const word = Number(isEof) | ((octets >> 12) << 2) | ((octets & 0xfff) << 4);
  return pack([2, word], [1, crcOf(word)], [1, SIGNATURE]);
}

const EOF_PADDING = delimiter(0, true);

/** The length before the end-of-frame padding. Each subframe but the last is padded to four octets. */
export const aMpduOctets = (lengths: number[]) =>
  sum(lengths.map((octets, n) => DELIMITER_OCTETS + (n < lengths.length - 1 ? paddedTo(octets, 4) : octets)));

/** A PSDU of so many octets: the MPDUs that fit, and then end-of-frame padding. One MPDU alone is an S-MPDU. */
export function buildAMpdu(mpdus: Uint8Array[], psduOctets: number): Uint8Array {
  const psdu = new Uint8Array(psduOctets);
  let at = 0;
  for (const mpdu of mpdus) {
    if (at + DELIMITER_OCTETS + mpdu.length > psduOctets) break;
    psdu.set(delimiter(mpdu.length, mpdus.length === 1), at);
    psdu.set(mpdu, at + DELIMITER_OCTETS);
    at += DELIMITER_OCTETS + paddedTo(mpdu.length, 4);
  }
  for (; at + DELIMITER_OCTETS <= psduOctets; at += DELIMITER_OCTETS) psdu.set(EOF_PADDING, at);
  return psdu;
}

export const hasGoodFcs = (mpdu: Uint8Array) =>
  mpdu.length > FCS_OCTETS &&
  CRC32.buf(mpdu.subarray(0, -FCS_OCTETS)) === viewOf(mpdu).getInt32(mpdu.length - FCS_OCTETS, true);

export interface FoundMpdu {
  /** Of its first octet in the PSDU. */
  offset: number;
  bytes: Uint8Array;
  fcsOk: boolean;
}

/** After a word that is no delimiter it looks at the next, as a receiver does. `lostOctets` counts such words. */
export function parseAMpdu(psdu: Uint8Array): { mpdus: FoundMpdu[]; lostOctets: number } {
  const mpdus: FoundMpdu[] = [];
  let lostOctets = 0;
  for (let at = 0; at + DELIMITER_OCTETS <= psdu.length;) {
    const word = psdu[at] | (psdu[at + 1] << 8);
    const octets = (word >> 4) | ((word & 0xc) << 10);
    const offset = at + DELIMITER_OCTETS;
    const isDelimiter =
      psdu[at + 3] === SIGNATURE && psdu[at + 2] === crcOf(word) && offset + octets <= psdu.length;
    // Some transmitters pad with zeros.
    if (!isDelimiter && (word || psdu[at + 2] || psdu[at + 3])) lostOctets += DELIMITER_OCTETS;
    const bytes = psdu.subarray(offset, offset + (isDelimiter ? octets : 0));
    if (bytes.length) mpdus.push({ offset, bytes, fcsOk: hasGoodFcs(bytes) });
    at = offset + paddedTo(bytes.length, 4);
  }
  return { mpdus, lostOctets };
}

/** A non-HT PPDU carries one MPDU, with no delimiter. */
export const mpdusIn = (psdu: Uint8Array, isAggregate: boolean) =>
  isAggregate
    ? parseAMpdu(psdu)
    : { mpdus: psdu.length ? [{ offset: 0, bytes: psdu, fcsOk: hasGoodFcs(psdu) }] : [], lostOctets: 0 };

import { bitsOf, type Bits } from '../../../bits/bits';
import { encode } from '../../../bits/encode';
import type { Decoded } from '../../../bits/format';
import type { Mapping } from '../ofdm/mapping';

import { lSigLengthOf } from '../timing';
import { L_SIG } from './l-sig';
import { encodeSig, L_SIG_MAPPINGS } from './mappings';

/** A SIG field, and the channels that carry it. */
export interface SigContent {
  name: string;
  firstSymbol: number;
  mappings: Mapping[];
  coded: Bits;
  channels: number[];
}

/** A word, and how and where it is sent. */
export interface SentWord extends SigContent {
  word: Decoded;
  /** With any padding. */
  bits: Bits;
}

export function sent(
  name: string,
  word: Decoded,
  firstSymbol: number,
  mappings: Mapping[],
  channels: number[],
): SentWord {
  const last = mappings[mappings.length - 1];
  const bits = new Uint8Array((last.firstCoded + last.destinations.length) / 2);
  bits.set(bitsOf(word.bits).subarray(0, bits.length));
  return { name, word, bits, coded: encodeSig(bits), firstSymbol, mappings, channels };
}

export const sentLSig = (ppduNs: number, channels: number[]) =>
  sent('L-SIG', encode(L_SIG, { length: Math.min(4095, lSigLengthOf(ppduNs)) }), 0, L_SIG_MAPPINGS, channels);

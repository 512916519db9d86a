import { bitsOf, bitsOfWords, hexOf } from '../../../bits/bits';
import { decode, readVariant } from '../../../bits/decode';
import type { Decoded, Format } from '../../../bits/format';
import { checkedTrigger } from '../../ppdu/decoded/formats';
import { withFcs } from '../../spec/frames/build';
import { FCS_BITS } from '../../spec/frames/fields';
import { MAC_HEADER, MAX_HEADER_OCTETS } from '../../spec/frames/mac-header';
import { MULTI_STA_BA } from '../../spec/frames/multi-sta-ba';
import { NDPA } from '../../spec/frames/ndpa';

/** The longest MPDU of IEEE 802.11. */
const MAX_MPDU_OCTETS = 11_454;

/** The JSON key and the format of a frame that is laid out whole. */
export function formatOf(
  type: string,
  primary80: number,
): ['trigger' | 'multiStaBa' | 'ndpa', Format] | undefined {
  if (type.endsWith('Trigger')) return ['trigger', checkedTrigger(primary80)];
  if (type === 'Multi-STA BlockAck') return ['multiStaBa', MULTI_STA_BA];
  return type === 'NDPA' ? ['ndpa', NDPA] : undefined;
}

/** The formats tell where a list ends by the FCS, so a frame without one borrows one while it is read. */
export function decodeFrame(format: Format, bytes: Uint8Array, hasFcs: boolean): Decoded {
  const frame = bytes.subarray(0, MAX_MPDU_OCTETS);
  if (hasFcs) return decode(format, bitsOfWords(frame, 8));
  const word = decode(format, bitsOfWords(withFcs(frame), 8));
  const length = 8 * frame.length;
  const isCut = word.fields.at(-1)?.name !== 'fcs' || word.bits.length !== length + FCS_BITS;
  // The borrowed octets must not be taken for the rest of a field.
  if (isCut) return decode(format, bitsOfWords(frame, 8));
  const bits = word.bits.slice(0, length);
  return {
    ...word,
    bits,
    hex: hexOf(bitsOf(bits)),
    values: { ...word.values, fcs: null, fcsOk: null },
    fields: word.fields.slice(0, -1),
  };
}

export function decodeHeader(frame: Uint8Array): Decoded {
  const bits = bitsOfWords(frame.subarray(0, MAX_HEADER_OCTETS), 8);
  const [, { length, cutAt }] = readVariant(MAC_HEADER, bits);
  return decode(MAC_HEADER, cutAt ? bits : bits.subarray(0, length));
}

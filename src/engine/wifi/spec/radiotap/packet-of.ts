import { bitsOf } from '../../../bits/bits';
import type { Decoded } from '../../../bits/format';
import { InputError } from '../../../core/input-error';
import { listed } from '../../../core/words';
import { FIELD } from '../../../files/capture/radiotap';
import { withRadiotap } from '../../../files/capture/write';
import { CAPTURED_FORMATS } from '../../../format-names';
import { bytesOfWord, withFcs } from '../frames/build';
import { encodeElrTlv, encodeUSigTlv } from './sig-tlvs';

/** A frame under a radiotap header, or a SIG field in the header of a PPDU without a PSDU. */
export function packetOf(word: Decoded): Uint8Array {
  if (!CAPTURED_FORMATS.includes(word.format))
    throw new InputError(`A capture has no place for ${word.format}. It takes ${listed(CAPTURED_FORMATS)}.`);
  if (word.format === 'u-sig')
    return withRadiotap(undefined, { [FIELD.uSig]: encodeUSigTlv(bitsOf(word.bits)) });
  if (word.format === 'elr-sig')
    return withRadiotap(undefined, { [FIELD.elr]: encodeElrTlv(bitsOf(word.bits)) });
  return withRadiotap(word.values.fcs === undefined ? withFcs(bytesOfWord(word)) : bytesOfWord(word));
}

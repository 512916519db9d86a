import type { Bits } from '../../../bits/bits';
import { convolutionalEncode, TAIL_BITS } from '../../../coding/convolutional';
import { decodeLdpc } from '../../../coding/ldpc/decode';
import { encodeLdpc } from '../../../coding/ldpc/encode';
import { viterbiDecode } from '../../../coding/viterbi';
import { indices } from '../../../core/collections';
import { ldpcCode } from '../ldpc/codes';
import type { CodewordPlan } from '../ldpc/plan';
import type { Rate } from '../mcs';

/** Both ends of a channel code for one Data field. */
export interface Fec {
  /** Those of the information bits that the code sets itself, at the end. */
  tailBits: number;
  codedBits: number;
  encode(bits: Bits): Bits;
  decode(soft: Float32Array): Bits;
}

/** IEEE 802.11: which bits of the rate-1/2 code are sent. */
const KEPT: Record<Rate, string> = { '1/2': '11', '2/3': '1110', '3/4': '111001', '5/6': '1110011001' };

export const LDPC_ITERATIONS = 20;

export function bcc(infoBits: number, rate: Rate): Fec {
  const kept = Int32Array.from(
    indices(2 * infoBits).filter((n) => KEPT[rate][n % KEPT[rate].length] === '1'),
  );
  return {
    tailBits: TAIL_BITS,
    codedBits: kept.length,
    encode(bits) {
      const mother = convolutionalEncode(bits.subarray(0, -TAIL_BITS));
      const coded = new Uint8Array(kept.length);
      for (let n = 0; n < kept.length; n++) coded[n] = mother[kept[n]];
      return coded;
    },
    decode(soft) {
      const mother = new Float32Array(2 * infoBits);
      for (let n = 0; n < kept.length; n++) mother[kept[n]] = soft[n];
      const bits = new Uint8Array(infoBits);
      bits.set(viterbiDecode(mother));
      return bits;
    },
  };
}

/** Shortened zeros end the information part, puncturing takes the last parity bits, and repeats start from the first bit. */
export function ldpc({ count, length, shortened, punctured, repeated }: CodewordPlan, rate: Rate): Fec {
  const code = ldpcCode(length, rate);
  const shareOf = (total: number, word: number) => Math.floor(total / count) + Number(word < total % count);
  let [infoBits, codedBits] = [0, 0];
  const words = indices(count).map((word) => {
    const info = code.infoBits - shareOf(shortened, word);
    const once = info + length - code.infoBits - shareOf(punctured, word);
    const sent = once + shareOf(repeated, word);
    const place = { info, once, sent, firstInfo: infoBits, firstCoded: codedBits };
    infoBits += info;
    codedBits += sent;
    return place;
  });
  /** Where a codeword's sent bit n stands in the whole codeword. */
  const placeOf = (n: number, { info, once }: (typeof words)[number]) => {
    const at = n < once ? n : n % once;
    return at < info ? at : at - info + code.infoBits;
  };
  return {
    tailBits: 0,
    codedBits,
    encode(bits) {
      const coded = new Uint8Array(codedBits);
      for (const word of words) {
        const info = new Uint8Array(code.infoBits);
        info.set(bits.subarray(word.firstInfo, word.firstInfo + word.info));
        const codeword = encodeLdpc(code, info);
        for (let n = 0; n < word.sent; n++) coded[word.firstCoded + n] = codeword[placeOf(n, word)];
      }
      return coded;
    },
    decode(soft) {
      const llrs = words.map((word) => {
        const values = new Float32Array(length).fill(Infinity, word.info, code.infoBits);
        for (let n = 0; n < word.sent; n++) values[placeOf(n, word)] += soft[word.firstCoded + n];
        return values;
      });
      const bits = new Uint8Array(infoBits);
      decodeLdpc(code, llrs, LDPC_ITERATIONS).forEach((decoded, n) =>
        bits.set(decoded.bits.subarray(0, words[n].info), words[n].firstInfo),
      );
      return bits;
    },
  };
}

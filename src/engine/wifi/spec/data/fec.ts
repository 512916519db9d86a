import type { Bits } from '../../../bits/bits';
import { convolutionalEncode, REACH, TAIL_BITS } from '../../../coding/convolutional';
import { decodeLdpcInto } from '../../../coding/ldpc/decode';
import { encodeLdpc } from '../../../coding/ldpc/encode';
import { viterbiDecode } from '../../../coding/viterbi';
import { indices, steps } from '../../../core/collections';
import { floats } from '../../../core/scratch';
import { ldpcCode } from '../ldpc/codes';
import type { CodewordPlan } from '../ldpc/plan';
import type { Rate } from '../mcs';
import { RATES } from '../mcs';

/** A codeword, or all of a BCC field: a run of information bits, and the run of coded bits that it becomes. */
export interface CodeBlock {
  firstInfo: number;
  info: number;
  firstCoded: number;
  sent: number;
}

/** Both ends of a channel code for one Data field. Each writes into its last argument. */
export interface Fec {
  blocks: CodeBlock[];
  /** How many of the coded bits follow for sure from a PSDU that was decoded right. */
  sureBits: number;
  encode(block: number, info: Bits, coded: Bits): void;
  decode(block: number, soft: Float32Array, info: Bits): void;
  /** The coded bits that carry an information bit: with LDPC itself and its repeats, with BCC all that it changes. */
  reachOf(bit: number): number[];
}

/** IEEE 802.11: which bits of the rate-1/2 code are sent. */
const KEPT: Record<Rate, string> = { '1/2': '11', '2/3': '1110', '3/4': '111001', '5/6': '1110011001' };
export const LDPC_ITERATIONS = 20;

/** The information bits hold the tail, which ends at `tailEnd`. What follows it is decoded as zeros. */
export function bcc(infoBits: number, rate: Rate, tailEnd = infoBits): Fec {
  const period = KEPT[rate].length;
  const kept = indices(period).filter((n) => KEPT[rate][n] === '1');
  const rest = (2 * infoBits) % period;
  const sent = ((2 * infoBits - rest) / period) * kept.length + kept.filter((n) => n < rest).length;
  return {
    blocks: [{ firstInfo: 0, info: infoBits, firstCoded: 0, sent }],
    // Not every transmitter ends in a tail of zeros, and the last bits before it are then decoded wrong too.
    sureBits: Math.max(0, Math.floor((tailEnd - 4 * TAIL_BITS) / RATES[rate])),
    encode(_, info, coded) {
      const mother = convolutionalEncode(info);
      for (let n = 0, first = 0; n < sent; first += period)
        for (let k = 0; k < kept.length && n < sent; k++) coded[n++] = mother[first + kept[k]];
    },
    decode(_, soft, info) {
      const mother = floats(2 * infoBits);
      for (let n = 0, first = 0; n < sent; first += period)
        for (let k = 0; k < kept.length && n < sent; k++) mother[first + kept[k]] = soft[n++];
      info.set(viterbiDecode(mother.subarray(0, 2 * tailEnd)));
    },
    reachOf: (bit) =>
      REACH.map((offset) => 2 * bit + offset)
        .filter((at) => at < 2 * infoBits && kept.includes(at % period))
        .map((at) => kept.length * Math.floor(at / period) + kept.indexOf(at % period)),
  };
}

/** Shortened zeros end the information part, puncturing takes the last parity bits, and repeats start from the first bit. */
export function ldpc({ count, length, shortened, punctured, repeated }: CodewordPlan, rate: Rate): Fec {
  const code = ldpcCode(length, rate);
  const shareOf = (total: number, word: number) => Math.floor(total / count) + Number(word < total % count);
  let [infoBits, codedBits] = [0, 0];
  const blocks = indices(count).map((word) => {
    const info = code.infoBits - shareOf(shortened, word);
    const once = info + length - code.infoBits - shareOf(punctured, word);
    const sent = once + shareOf(repeated, word);
    const place = { info, once, sent, firstInfo: infoBits, firstCoded: codedBits };
    infoBits += info;
    codedBits += sent;
    return place;
  });
  const [codeword, llrs] = [new Uint8Array(length), new Float32Array(length)];
  const padded = codeword.subarray(0, code.infoBits);
  return {
    blocks,
    sureBits: codedBits,
    encode(block, bits, coded) {
      const { info, once, sent } = blocks[block];
      padded.fill(0, bits.length).set(bits);
      encodeLdpc(code, padded, codeword);
      codeword.copyWithin(info, code.infoBits);
      for (let at = 0; at < sent; at += once) coded.set(codeword.subarray(0, Math.min(once, sent - at)), at);
    },
    decode(block, soft, bits) {
      const { info, once, sent } = blocks[block];
      llrs.fill(0, once).set(soft.subarray(0, once));
      for (let n = once; n < sent; n++) llrs[n % once] += soft[n];
      llrs.copyWithin(code.infoBits, info).fill(Infinity, info, code.infoBits);
      decodeLdpcInto(code, llrs, LDPC_ITERATIONS, bits);
    },
    reachOf(bit) {
      const { firstInfo, firstCoded, once, sent } =
        blocks.findLast((one) => one.firstInfo <= bit) ?? blocks[0];
      return steps(firstCoded + bit - firstInfo, once, firstCoded + sent - 1);
    },
  };
}

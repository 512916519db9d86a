import { decode } from '../../bits/decode';
import type { Decoded } from '../../bits/format';
import { decodeLdpc } from '../../coding/ldpc/decode';
import { indices } from '../../core/collections';
import { complexBuffer, multiply, partOf, powerOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { fft, inverseFft } from '../../dsp/fft';
import { withScratch } from '../../dsp/kernel';
import { median, total } from '../../dsp/statistics';
import { CEF, L_STF } from '../blocks';
import { CODE, HEADER_SYMBOLS, scramble, WORD_BITS } from '../coding';
import { DMG_HEADER } from '../dmg-header';
import { golayCode } from '../golay';
import { correlateBlocks } from '../golay-filter';
import { HEADER_A } from '../header-a';
import { BLOCK_SYMBOLS, GUARD_TC, SC_BLOCK_TC } from '../units';
import { derotated, findBlocks } from './find';

const GOLAY = golayCode(128, 1);

/** The end of the L-STF and the L-CEF, which together match at one place only. */
const MARK = [...L_STF.slice(-9), ...CEF];
const CEF_CORE = CEF.slice(0, 8);

const EARLY_TAPS = 32;
const ITERATIONS = 20;

/** Returns a function from where an SC block starts to the LLRs of its symbols. It is an MMSE equaliser. */
function equalizerFrom(samples: ComplexBuffer, cefStart: number) {
  const chips = CEF_CORE.length * GOLAY.length;
  const taps = rotate(
    correlateBlocks(samples, GOLAY, CEF_CORE, cefStart - EARLY_TAPS, GOLAY.length),
    0,
    0,
    1 / chips,
  );
  const powers = powerOf(taps);
  const tapNoise = Math.max(median(powers) / Math.LN2, 1e-6 * total(powers));
  const kept = complexBuffer(SC_BLOCK_TC);
  powers.forEach((power, tap) => {
    if (power < 5 * tapNoise) return;
    kept.re[(tap - EARLY_TAPS) & (SC_BLOCK_TC - 1)] = taps.re[tap];
    kept.im[(tap - EARLY_TAPS) & (SC_BLOCK_TC - 1)] = taps.im[tap];
  });
  const channel = fft(kept);
  // The matched filter over the channel's power and the noise, scaled so that it gives LLRs.
  const filter = complexBuffer(SC_BLOCK_TC);
  for (let k = 0, powerAt = powerOf(channel); k < SC_BLOCK_TC; k++) {
    const weight = -4 / (powerAt[k] + chips * tapNoise);
    filter.re[k] = weight * channel.re[k];
    filter.im[k] = -weight * channel.im[k];
  }
  return (start: number) => {
    // The guard intervals before and after the symbols are equal, which makes the channel circular.
    const spectrum = fft(partOf(samples, start + GUARD_TC, start + GUARD_TC + SC_BLOCK_TC), SC_BLOCK_TC);
    return inverseFft(multiply(spectrum, filter)).re.subarray(0, BLOCK_SYMBOLS);
  };
}

/** The 64 scrambled bits that a block most likely carries. */
function decodeWord(llrs: Float32Array): number[] {
  const word = new Float32Array(CODE.length).fill(Infinity, WORD_BITS, CODE.infoBits);
  for (let n = 0; n < HEADER_SYMBOLS.length; n++) {
    const { bit, flip } = HEADER_SYMBOLS[n];
    word[bit] += flip ? -llrs[n] : llrs[n];
  }
  return [...decodeLdpc(CODE, [word], ITERATIONS)[0].bits.subarray(0, WORD_BITS)];
}

export interface HeardHeaders {
  /** Of the L-STF. */
  start: number;
  /** Each is missing if its CRC fails. */
  lHeader?: Decoded;
  headerA?: Decoded;
}

function headersIn(received: ComplexBuffer): HeardHeaders | undefined {
  const { start, turn, isLocked } = findBlocks(partOf(received, 0, 1 - 4 * SC_BLOCK_TC), GOLAY, MARK, 1);
  if (!isLocked) return undefined;
  const samples = derotated(received, turn);
  const headerStart = start + MARK.length * GOLAY.length;
  const equalize = equalizerFrom(samples, headerStart - CEF.length * GOLAY.length);
  const [first, negated, ...halves] = indices(4).map((n) => equalize(headerStart + n * SC_BLOCK_TC));
  const words = [first.map((llr, n) => llr - negated[n]), ...halves].flatMap(decodeWord);
  const bits = scramble(Uint8Array.from(words));
  const sound = (word: Decoded) => (word.values.crcOk ? word : undefined);
  const lHeader = sound(decode(DMG_HEADER, bits.slice(0, WORD_BITS)));
  return {
    start: headerStart - (L_STF.length + CEF.length) * GOLAY.length,
    lHeader,
    headerA: lHeader?.values.edmgHeaderA ? sound(decode(HEADER_A, bits.slice(WORD_BITS))) : undefined,
  };
}

/** Finds the preamble in samples of one 2.16 GHz channel, and decodes both headers. */
export const readHeaders = (received: ComplexBuffer) => withScratch(() => headersIn(received));

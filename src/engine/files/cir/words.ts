import { mod } from '../../core/collections';
import { InputError, unlessRefused } from '../../core/input-error';
import type { NumberArray } from '../arrays/array';
import type { ReadOptions } from '../options';

// The words of an accumulator: two's complement numbers, as a dump prints them without their sign or as octets.

export const octetsPerWord = (bits = 16) => Math.ceil(bits / 8);

/** Bits over the word may be zeros, or copies of its sign up to 24 or 32 bits. */
export function signedOf(name: string, value: number, bits: number): number {
  const signed = (value << (32 - bits)) >> (32 - bits);
  const lost = value - signed;
  if (!lost || (signed < 0 && (lost === 2 ** bits || lost === 2 ** 24 || lost === 2 ** 32)))
    return Number.isFinite(value) ? signed : NaN;
  if (!Number.isFinite(value)) return NaN;
  throw new InputError(
    `${name} has the value ${value}, which is no ${bits}-bit word. Check --sample-bits and --skip.`,
  );
}

/** Gives a function from the place of a word's first octet to its value. */
export function wordAt(
  name: string,
  octets: ArrayLike<number>,
  step: number,
  bits = 16,
  isHighFirst = false,
) {
  const size = octetsPerWord(bits);
  return (at: number) => {
    let word = 0;
    for (let n = 0; n < size; n++) {
      const octet = octets[at + n * step];
      if (!Number.isFinite(octet)) return NaN;
      // Some languages have only signed octets.
      if (octet < -128 || octet > 255 || !Number.isInteger(octet))
        throw new InputError(`${name} has the value ${octet}, which is no octet. Check --values and --skip.`);
      word |= (octet & 255) << (8 * (isHighFirst ? size - 1 - n : n));
    }
    return (word << (32 - bits)) >> (32 - bits);
  };
}

/** The words that a guess looks at, in each of so many rows. */
const LOOKED_AT = { words: 1024, rows: 4 };

/** Random octets take nearly 8. */
const MOST_BITS_OF_A_CIR = 6.5;

type Words = Required<Pick<ReadOptions, 'sampleBits' | 'skip'>> & { values: 'octets' | 'octets-be' };

/** The bits that an octet takes under a reading. Most taps are small, so the right one takes fewest. */
function bitsPerOctet(array: NumberArray, { sampleBits, skip, values }: Words, drop: number): number {
  const { rows, columns, rowStep, columnStep } = asRows(array);
  const size = octetsPerWord(sampleBits);
  const words = Math.min(Math.floor((columns - skip - drop) / size), LOOKED_AT.words);
  const [read, whole] = [sampleBits, 8 * size].map((bits) =>
    wordAt('', array.re, columnStep, bits, values === 'octets-be'),
  );
  let [bits, seen] = [0, 0];
  for (let row = 0; row < Math.min(rows, LOOKED_AT.rows); row++)
    for (let n = 0, at = row * rowStep + skip * columnStep; n < words; n++, at += size * columnStep) {
      const [value, all] = [read(at), whole(at)];
      if (Number.isNaN(value)) continue;
      bits += 1 + Math.log2(1 + Math.abs(all === value || all === value + 2 ** sampleBits ? value : all));
      seen += size;
    }
  return bits / seen || Infinity;
}

/** A vector is one row. */
export const asRows = (array: NumberArray) =>
  array.columns === 1 ? { rows: 1, columns: array.rows, rowStep: 0, columnStep: array.rowStep } : array;

/** The likeliest words in some octets, among those that `given` leaves. Undefined if they are no octets. */
export function likeliestWords(array: NumberArray, given: ReadOptions, leastSkip = 0) {
  const width = asRows(array).columns - (given.drop ?? 0);
  const orders =
    given.values === 'octets' || given.values === 'octets-be'
      ? [given.values]
      : (['octets', 'octets-be'] as const);
  // Of equals the first wins, and 18 bits with their sign extended are 24.
  const all = (given.sampleBits ? [given.sampleBits] : [16, 24, 18, 32]).flatMap((sampleBits) => {
    const skip = given.skip ?? leastSkip + mod(width - leastSkip, 2 * octetsPerWord(sampleBits));
    return orders.map((values) => ({ values, sampleBits, skip }));
  });
  return unlessRefused(() => {
    const rated = all.map((words) => ({ words, bits: bitsPerOctet(array, words, given.drop ?? 0) }));
    const best = rated.reduce((least, one) => (one.bits < least.bits - 0.01 ? one : least));
    return { ...best, isLikely: best.bits < MOST_BITS_OF_A_CIR };
  });
}

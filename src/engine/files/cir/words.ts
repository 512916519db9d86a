import { InputError } from '../../core/input-error';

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

import { InputError, quote } from '../core/input-error';
import { count } from '../core/words';
import { bitsOf, bitsOfWords, type Bits } from './bits';
import { fits } from './decode';
import type { Format } from './format';
import { MAX_INPUT_CHARACTERS, type Notation } from './notation';
import { unwrap } from './pasted';

const SEPARATORS = /[\s,;:._|[\](){}"'-]+|(?=\\x)/;
const HEX_PREFIX = /^(0x|\\x)/i;

const hexDigits = (token: string) => token.replace(HEX_PREFIX, '');

function asWords(format: Format, tokens: string[]): Bits | undefined {
  const { wordBits, length = 0 } = format;
  if (!wordBits || tokens.length !== length / wordBits) return undefined;
  const prefixed = tokens.every((token) => HEX_PREFIX.test(token));
  if (!prefixed || tokens.every((token) => hexDigits(token).length === 2)) return undefined;
  const words = tokens.map((token) => parseInt(hexDigits(token), 16));
  const tooWide = words.findIndex((word) => word >= 2 ** wordBits);
  if (tooWide >= 0)
    throw new InputError(`${quote(tokens[tooWide])} does not fit a word of ${wordBits} bits.`);
  return bitsOfWords(words, wordBits);
}

function asOctets(tokens: string[]): Bits | undefined {
  // C arrays print 0x05 as 0x5. Without the prefix, a lone digit is more likely a slip.
  const groups = tokens.map((token) => (HEX_PREFIX.test(token) ? hexDigits(token).padStart(2, '0') : token));
  if (groups.some((digits) => digits.length % 2)) return undefined;
  const octets = groups.join('').match(/../g) ?? [];
  return bitsOfWords(
    octets.map((octet) => parseInt(octet, 16)),
    8,
  );
}

function wrongLength(format: Format, length: number, got: string): InputError {
  const words = format.wordBits ? `, or ${length / format.wordBits} 0x words of ${format.wordBits} bits` : '';
  const wanted = `${length} bits, or ${Math.ceil(length / 8)} hex octets${words}`;
  return new InputError(`${format.title} takes ${wanted}; the input has ${got}.`);
}

function checked(format: Format, bits: Bits, got: string): Bits {
  if (format.length && !fits(format, bits)) throw wrongLength(format, format.length, got);
  return bits;
}

/** Reads a word as people paste it: bits with B0 first, hex octets in transmit order, or the format's 0x words. */
export function parseInput(format: Format, text: string, notation: Notation = 'auto'): Bits {
  if (text.length > MAX_INPUT_CHARACTERS) {
    throw new InputError(
      `The input is longer than the limit of ${count(MAX_INPUT_CHARACTERS, 'character')}.`,
    );
  }
  const given = unwrap(text).split(SEPARATORS).filter(Boolean);
  // `0b01` is also two hex octets, so the prefix counts only before a longer run.
  const tokens = notation === 'hex' ? given : given.map((token) => token.replace(/^0b(?=[01]{15,}$)/, ''));
  if (!tokens.length) throw new InputError('The input is empty. Give bits or hex octets.');

  const isBinary = tokens.every((token) => /^[01]+$/.test(token));
  const allowed = notation === 'bits' ? /^[01]+$/ : /^(0x|\\x)?[\da-f]+$/i;
  const bad = tokens.find((token) => !allowed.test(token));
  if (bad !== undefined) {
    const stray = (notation === 'bits' ? /[^01]/u.exec(bad) : /[^\da-f]/iu.exec(hexDigits(bad)))?.[0] ?? bad;
    const kind = notation === 'bits' ? 'a bit' : 'a bit or a hex digit';
    throw new InputError(`${quote(stray)} in ${quote(bad)} is not ${kind}.`);
  }

  const digits = tokens.join('');
  if (notation === 'bits') return checked(format, bitsOf(digits), count(digits.length, 'bit'));
  const octets = asOctets(tokens);
  if (isBinary && notation === 'auto') {
    const bits = bitsOf(digits);
    const fitsAsBits = fits(format, bits);
    const fitsAsHex = octets !== undefined && fits(format, octets);
    if (fitsAsBits && !fitsAsHex) return bits;
    const looksLikeOctets = tokens.every((token) => token.length === 2);
    if (fitsAsBits || !(fitsAsHex || looksLikeOctets)) {
      if (format.length) throw wrongLength(format, format.length, count(bits.length, 'bit'));
      const fit = fitsAsBits ? 'both as bits and as hex' : 'neither as bits nor as hex';
      throw new InputError(`The input fits ${format.title} ${fit}. Say which it is (--bits or --hex).`);
    }
  }

  const words = asWords(format, tokens);
  if (words) return words;
  if (!octets) {
    const odd = tokens.find((token) => hexDigits(token).length % 2);
    const { wordBits, length = 0 } = format;
    const hint = wordBits
      ? ` As words, ${format.title} takes ${length / wordBits}, each starting with 0x.`
      : '';
    throw new InputError(`${quote(odd)} has an odd number of hex digits; an octet takes two.${hint}`);
  }
  return checked(format, octets, count(octets.length / 8, 'hex octet'));
}

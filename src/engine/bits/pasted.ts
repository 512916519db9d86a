import { InputError, quote } from '../core/input-error';
import { HEX_OF_OCTET } from './bits';
import { octetsOfDump } from './hex-dump';

const asHex = (octets: Iterable<number>) =>
  Array.from(octets, (octet) => `0x${HEX_OF_OCTET[octet]}`).join(' ');

const ESCAPES: Record<string, number> = { n: 10, r: 13, t: 9 };

/** Python prints the octets that are letters as letters. */
const octetsOfLiteral = (body: string) =>
  (body.match(/\\x[\da-f]{2}|\\.|./gis) ?? []).map((one) =>
    one.length === 4
      ? parseInt(one.slice(2), 16)
      : ((one.length === 2 ? ESCAPES[one[1]] : undefined) ?? one.charCodeAt(one.length - 1) & 0xff),
  );

/** In source code, a number without 0x is decimal. */
function fromCode(body: string): string {
  const tokens = body
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((token) => token.replace(/^(0x[\da-f]+|\d+)[ul]+$|^([01])\.0*$/i, '$1$2'));
  const isDecimal = (token: string) => /^-?(0|[1-9]\d*)$/.test(token);
  if (
    tokens.every((token) => /^[01]$/.test(token)) ||
    !tokens.every((token) => isDecimal(token) || /^0x/i.test(token))
  )
    return tokens.join(' ');
  const tooLarge = tokens.find((token) => isDecimal(token) && (Number(token) > 255 || Number(token) < -128));
  if (tooLarge)
    throw new InputError(`${quote(tooLarge)} is read as a decimal number, and does not fit an octet.`);
  return tokens.map((token) => (isDecimal(token) ? asHex([Number(token) & 0xff]) : token)).join(' ');
}

/** Takes away what surrounds bits or hex in a dump, in source code or in MATLAB's output. */
export function unwrap(pasted: string): string {
  const dump = octetsOfDump(pasted);
  if (dump && dump.length > 1)
    throw new InputError(`The dump holds ${dump.length} packets. Paste one, or open it as a file.`);
  if (dump) return asHex(dump[0]);
  const literal = /^\s*(?:\w+\s*=\s*)?(?:bytearray\()?b(['"])(.*)\1\)?\s*$/s.exec(pasted);
  if (literal?.[2].includes('\\x')) return asHex(octetsOfLiteral(literal[2]));

  const text = pasted
    .replace(/\/\*[^]*?(\*\/|$)|(\/\/|[#%]).*/g, ' ')
    .replace(
      /^[ \t]*(Columns? \d+( (through|and|to) \d+)?:?|\d+ ?[x×] ?\d+ \w+ (array|(row |column )?vector|matrix))[ \t]*$/gm,
      '',
    )
    .replace(/\.\.\.|[\u200b\ufeff]/g, ' ')
    .replace(/,\s*dtype\s*=\s*[\w.']+/, '')
    .replace(/[‘’“”]/g, '"');
  // `xxd -i` adds a second statement, with the length.
  const statement = text.replace(/(?<=\};)[^]*/, '');
  const value = statement.slice(statement.lastIndexOf('=') + 1);
  const call = /^\s*(?:new )?[a-z][\w.]*\s*\(/i.exec(value);
  const body = value.slice(call && /[g-z]/i.test(call[0]) ? call[0].length : 0);
  // A bare list of two-digit numbers could be hex, and is read so. One with other lengths cannot be.
  const isDecimalList =
    /^[\s\d,[\]{}]+$/.test(body) &&
    body.includes(',') &&
    /\b(\d|\d{3})\b/.test(body) &&
    !/\b0\d|\d{4}/.test(body);
  const isCode =
    (body.length < statement.length || isDecimalList) && /[[{]/.test(body) && !body.includes('"');
  return isCode ? fromCode(body.replace(/\.?'|[[\]{}()]/g, ' ')) : body;
}

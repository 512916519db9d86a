import { expect, test } from 'vitest';
import { TRIGGER } from '../wifi/spec/trigger/format';
import { U_SIG } from '../wifi/spec/u-sig/formats';
import { bitText, hexOf } from './bits';
import { parseInput } from './input';

const HEX = '24000206ffffffffffff414243444520a04410';
const OCTETS = HEX.match(/../g) ?? [];

test.each([
  [
    'Wireshark',
    '0000   24 00 02 06 ff ff ff ff ff ff 41 42 43 44 45 20   $.........ABCDE \r\n0010   a0 44 10                                          .D.\r\n',
  ],
  [
    'Wireshark with a title and a gap',
    'Frame (19 bytes):\n0000  24 00 02 06 ff ff ff ff  ff ff 41 42 43 44 45 20   $....... ..ABCDE \n0010  a0 44 10      ab cd',
  ],
  [
    'xxd',
    '00000000: 2400 0206 ffff ffff ffff 4142 4344 4520  $.........ABCDE \n00000010: a044 10                                  .D.',
  ],
  [
    'hexdump -C',
    '00000000  24 00 02 06 ff ff ff ff  ff ff 41 42 43 44 45 20  |$.........ABCDE |\n00000010  a0 44 10      |.D.|\n00000013\n',
  ],
  ['hexdump', '0000000 0024 0602 ffff ffff ffff 4241 4443 2045\n0000010 44a0 0010\n0000013'],
  ['od -tx1', '0000000 24 00 02 06 ff ff ff ff ff ff 41 42 43 44 45 20\n0000020 a0 44 10\n0000023'],
  [
    'tcpdump',
    '12:00:01.5 Unknown Ctrl Subtype\n\t0x0000:  2400 0206 ffff ffff ffff 4142 4344 4520  $.........ABCDE.\n\t0x0010:  a044 10    .D.',
  ],
  [
    'a C array',
    `/* Frame (19 bytes) */\nstatic const unsigned char pkt1[19] = {\n${OCTETS.map((octet) => `0x${octet}`).join(', /* =. */\n')} // end\n};`,
  ],
  ['a decimal C array', `uint8_t frame[] = { ${OCTETS.map((octet) => parseInt(octet, 16)).join(', ')} };`],
  ['a C string', `char frame[] = "${OCTETS.map((octet) => `\\x${octet}`).join('')}";`],
  ['a part of a dump', `0020   ${OCTETS.slice(0, 16).join(' ')}\n0030   ${OCTETS.slice(16).join(' ')}`],
  [
    'a dump with addresses',
    `20001000: ${OCTETS.slice(0, 16).join(' ')}\n20001010: ${OCTETS.slice(16).join(' ')}`,
  ],
  [
    'xxd -b',
    `00000000: ${OCTETS.map((octet) => parseInt(octet, 16).toString(2).padStart(8, '0')).join(' ')}  $.....`,
  ],
  ['xxd -i', `unsigned char f[] = {\n  0x${OCTETS.join(', 0x')}\n};\nunsigned int f_len = 19;`],
  ['a bare decimal list', `[${OCTETS.map((octet) => parseInt(octet, 16)).join(', ')}]`],
  ['Python bytes', "b'$\\x00\\x02\\x06\\xff\\xff\\xff\\xff\\xff\\xffABCDE \\xa0D\\x10'"],
  ['bytes.fromhex', `bytes.fromhex('${HEX}')`],
])('%s gives the same octets', (_, text) => expect(hexOf(parseInput(TRIGGER, text, 'hex'))).toBe(HEX));

const BITS = '0000010100100100101011111100110111101101001110000000';
const spaced = (from: number, to: number, gap: string) => [...BITS.slice(from, to)].join(gap);

test.each([
  ['an assignment', `uSig1 = [${spaced(0, 26, ' ')} ...\n ${spaced(26, 52, ' ')}].'; % B0 first`],
  ['a column with a type', `bits = int8([${spaced(0, 52, '; ')}]);`],
  ["MATLAB's column", `ans =\n\n  52×1 int8 column vector\n\n   ${spaced(0, 52, '\n   ')}`],
  [
    "MATLAB's row",
    `>> bits\nbits =\n  Columns 1 through 40\n ${spaced(0, 40, '   ')}\n\n  Columns 41 through 52\n ${spaced(40, 52, '   ')}`,
  ],
  ['NumPy', `array([${spaced(0, 52, '., ')}.], dtype=float32)`],
  ['a byte-order mark', `\ufeff${BITS}\r\n`],
])('%s gives the same bits', (_, text) => expect(bitText(parseInput(U_SIG, text))).toBe(BITS));

test.each([
  ['0000  24 00 02 06\n0010  ff ff', 'Line 2 of the dump has the offset "0010", but 4 octets precede it'],
  ['0000  24 00\n\n0000  24 00', 'holds 2 packets'],
  ['00000000: 06020024 ffffffff', 'whose order it does not say'],
  ['0000000 0024 0602\n*\nfffffff', 'more than the limit of 4,194,304 octets'],
  ['x = [36, 300]', '"300" is read as a decimal number'],
])('%j is refused', (text, cause) => expect(() => parseInput(TRIGGER, text)).toThrow(cause));

test('plain hex that starts with zeros is no dump', () => {
  for (const text of ['0000 1234 5678', '00 00 12 34 56 78', '0000\n1234\n5678'])
    expect(hexOf(parseInput(TRIGGER, text, 'hex'))).toBe('000012345678');
});

import { expect, test } from 'vitest';
import { STITCHING_PARAMETERS } from '../uwb/stitching/format';
import { U_SIG } from '../wifi/spec/u-sig/formats';
import { bitText } from './bits';
import { parseInput } from './input';

// 0x99 is 10011001 and 0xb2, LSB first, is 01001101.
const BITS = '1001100101001101010011111101110010110110001100000000';

test.each([
  BITS,
  BITS.replace(/.{4}/g, '$& '),
  `[${[...BITS].join(', ')}]`,
  `0b${BITS}`,
  '99b2f23b6d0c00',
  '99 B2 F2 3B 6D 0C 00\r\n',
  '99:b2:f2:3b:6d:0c:00',
  '{0x99, 0xb2, 0xf2, 0x3b, 0x6d, 0xc, 0x0}',
  '\\x99\\xb2\\xf2\\x3b\\x6d\\x0c\\x00',
  '0x3f2b299 0x31b4e',
])('reads %s', (text) => {
  expect(bitText(parseInput(U_SIG, text)).slice(0, 52)).toBe(BITS);
});

test.each([
  ['', /empty/],
  [BITS.slice(1), /takes 52 bits.*has 51 bits/],
  ['99 b2 f2', /has 3 hex octets/],
  ['99 b2 g2', /"g" in "g2"/],
  ['99 b 2f', /"b" has an odd number/],
  ['3f2b299 0031b4e', /takes 2, each starting with 0x/],
  ['0x4000000 0x0', /does not fit a word of 26 bits/],
  ['0'.repeat(500_001), /limit of 500,000/],
])('refuses bad input %#', (text, cause) => {
  expect(() => parseInput(U_SIG, text)).toThrow(cause);
});

test('0s and 1s are hex if only hex fits', () => {
  expect(bitText(parseInput(STITCHING_PARAMETERS, '1001'))).toBe('0000100010000000');
});

test('asks which it is if both fit', () => {
  const octets = {
    repeat: 'octets',
    label: 'Octet',
    times: { max: 4 },
    each: [{ name: 'value', label: 'Value', bits: 8 }],
  };
  const either = {
    id: 'octets',
    title: 'Octets',
    example: {},
    variants: [{ ...U_SIG.variants[0], when: undefined, layout: [octets] }],
  };
  expect(() => parseInput(either, '00000001')).toThrow(/both as bits and as hex/);
  expect(parseInput(either, '00000001', 'bits')).toHaveLength(8);
  expect(parseInput(either, '00000001', 'hex')).toHaveLength(32);
});

import { describe, expect, test } from 'vitest';
import { bitsOf, bitText } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import { edit, encode } from '../../../bits/encode';
import type { Values } from '../../../bits/format';
import { indices } from '../../../core/collections';
import { CHECKED_U_SIG } from '../../ppdu/decoded/formats';
import { sigCrc, txopUs } from './fields';
import { U_SIG, U_SIG_ER } from './formats';
import { nonOfdmaPatterns } from './puncturing';

const findingsOf = (values: Values) =>
  encode(CHECKED_U_SIG, values).findings.map(({ severity, path }) => `${severity} ${path}`);

test('the CRC gives the example of 802.11be 34.3.11.7.3', () => {
  expect(bitText(sigCrc(bitsOf('110111000000001000000110000000000010011010')))).toBe('0111');
});

test('fields go LSB first, at the places of Table 34-18', () => {
  const word = encode(U_SIG, {
    bandwidth: 1,
    bssColor: 1,
    txop: 2,
    ppduType: 1,
    sigMcs: 2,
    sigSymbolsMinus1: 16,
  });
  const [sig1, sig2] = ['000 100 0 100000 0100000 11111 1', '10 1 00000 1 01 00001'];
  expect(word.bits.slice(0, 42)).toBe((sig1 + sig2).replaceAll(' ', ''));
  expect(word.bits.slice(46)).toBe('000000');
});

test('the CRC catches the flips that its four bits can', () => {
  const { bits } = encode(U_SIG, U_SIG.example);
  const missed = indices(46).filter(
    (bit) => decode(U_SIG, bitsOf(bits).with(bit, 1 - Number(bits[bit]))).values.crcOk,
  );
  // A flip of bit n adds x^(49 - n) modulo x^8 + x^2 + x + 1, and only the top half of that is sent.
  const remainder = (power: number) =>
    indices(power).reduce((r) => (r & 0x80 ? (r << 1) ^ 0x107 : r << 1), 1);
  expect(missed).toEqual(indices(42).filter((bit) => remainder(49 - bit) < 16));
});

test.each([
  [0, 0],
  [126, 504],
  [1, 512],
  [125, 8448],
  [127, null],
])('TXOP %i is %s µs', (code, us) => expect(txopUs(code)).toBe(us));

test.each([
  ['EHT MU', {}],
  ['EHT MU', { ulDl: 1, ppduType: 1 }],
  ['EHT TB', { ulDl: 1 }],
  ['UHR MU', { phyVersion: 1, ppduType: 2 }],
  ['UHR TB', { phyVersion: 1, ulDl: 1 }],
  ['UHR ELR', { phyVersion: 1, staId: 2047 }],
  ['UHR Co-BF', { phyVersion: 1, ppduType: 2, bssColor2: 9 }],
  ['UHR Co-SR', { phyVersion: 1, ppduType: 1, coBfCoSrOff: 0 }],
])('%s is detected from the bits of %j', (variant, values) => {
  const word = decode(U_SIG, bitsOf(encode(U_SIG, values).bits));
  expect(word).toMatchObject({ variant, values, findings: [] });
});

test('any variant can be turned into any other, cleanly', () => {
  const variants = U_SIG.variants.filter((variant) => variant.select);
  for (const from of variants) {
    const start = edit(U_SIG, bitsOf(encode(U_SIG, { bssColor: 21 }).bits), from.select ?? {});
    for (const { title, select = {} } of variants) {
      expect(edit(U_SIG, bitsOf(start.bits), select)).toMatchObject({
        variant: title,
        values: { bssColor: 21 },
        findings: [],
      });
    }
  }
});

test.each([
  [{ validate1: 0 }, 'error validate1'],
  [{ disregard: 0 }, 'info disregard'],
  [{ bandwidth: 6 }, 'error bandwidth'],
  [{ ppduType: 3 }, 'error ppduType'],
  [{ ulDl: 1, ppduType: 2 }, 'error ppduType'],
  [{ bandwidth: 2, ppduType: 1, puncturedInfo: 5 }, 'error puncturedInfo'],
  [{ bandwidth: 2, puncturedInfo: 0b10101 }, 'warning puncturedInfo'],
  [{ phyVersion: 1, coBfCoSrOff: 0 }, 'error coBfCoSrOff'],
  [{ phyVersion: 1, ppduType: 3, elrValidate: 3 }, 'error elrValidate'],
  [{ phyVersion: 1, ppduType: 2, bssColor2: 1, sigMcs: 1 }, 'error sigMcs'],
  [{ phyVersion: 1, ppduType: 3, bandwidth: 2 }, 'error bandwidth'],
  [{ tail: 1 }, 'error tail'],
])('%j gives "%s"', (values, finding) => expect(findingsOf(values)).toEqual([finding]));

test('of an unknown PHY version only the first 20 bits are read', () => {
  const { values, fields } = encode(U_SIG, {
    phyVersion: 5,
    bssColor: 3,
    versionDependent1: 0,
    versionDependent2: 0,
  });
  expect(values).toMatchObject({ bssColor: 3, phy: null, ppduType: null, crcOk: true });
  expect(fields.filter(({ role }) => role === 'value').map(({ name }) => name)).toEqual([
    'phyVersion',
    'bandwidth',
    'ulDl',
    'bssColor',
    'txop',
  ]);
});

test('a decoded word can be edited and encoded again, and what was derived follows', () => {
  const word = encode(U_SIG, { ...encode(U_SIG, {}).values, txop: 2 });
  expect(word.values).toMatchObject({ txopUs: 8, crcOk: true });
});

test('an ER preamble accepts anything in its Disregard bits', () => {
  expect(encode(U_SIG_ER, { phyVersion: 2, disregard1: 5, disregard2: 0 }).findings).toEqual([]);
});

describe('puncturing', () => {
  test.each([
    [80, 5, 4, '1110'],
    [160, 13, 10, '11001111'],
    [320, 25, 8, '1111111111111100'],
    [320, 25, 14, '0000110011111111'],
    [320, 25, 19, '0011111111110000'],
    [320, 25, 24, '1111111111000000'],
  ])('%i MHz has %i rows, and row %i is %s', (bandwidth, rows, row, pattern) => {
    expect(nonOfdmaPatterns(bandwidth)).toHaveLength(rows);
    expect(nonOfdmaPatterns(bandwidth)[row].join('')).toBe(pattern);
  });

  test('OFDMA carries a map with the lowest channel in its first bit', () => {
    expect(encode(U_SIG, { bandwidth: 3, puncturedInfo: 0b11110 }).values.puncturingPattern).toEqual([
      0, 1, 1, 1,
    ]);
  });
});

test.each([
  [{ bssColor: 64 }, 'bssColor is 64; it must be a whole number from 0 to 63.'],
  [{ bandwidthMhz: 160 }, 'bandwidthMhz is computed from the fields and cannot be set'],
  [{ bssColour: 1 }, '"bssColour" is not a field'],
])('encoding %j is refused', (values, message) => expect(() => encode(U_SIG, values)).toThrow(message));

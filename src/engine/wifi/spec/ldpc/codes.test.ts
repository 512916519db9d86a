import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { randomBits } from '../../../../testing/ldpc';
import { unsatisfiedChecks, type QcCode } from '../../../coding/ldpc/code';
import { encodeLdpc } from '../../../coding/ldpc/encode';
import { indices, sum } from '../../../core/collections';
import { seededRandom } from '../../../dsp/random';
import { LDPC_LENGTHS, LDPC_RATES, ldpcCode, type LdpcLength, type LdpcRate } from './codes';

/** The weight of H times the word, straight from the definition of a shifted block. */
function syndromeWeight({ base, z }: QcCode, bits: Uint8Array): number {
  const parity = (shifts: number[], row: number) =>
    sum(shifts.map((shift, column) => (shift < 0 ? 0 : bits[column * z + ((row + shift) % z)]))) % 2;
  return sum(base.flatMap((shifts) => indices(z).map((row) => parity(shifts, row))));
}

describe.each(LDPC_RATES)('rate %s', (rate) => {
  test.each(LDPC_LENGTHS)('codewords of length %i are systematic and satisfy the matrix', (length) => {
    const code = ldpcCode(length, rate);
    expect(code.infoBits).toBe((length * Number(rate[0])) / Number(rate[2]));
    expect(code.z).toBe(Math.min(81, length / 24));
    const random = seededRandom(length);
    for (let trial = 0; trial < 3; trial++) {
      const info = randomBits(code.infoBits, random);
      const bits = encodeLdpc(code, info);
      expect(bits.subarray(0, code.infoBits)).toEqual(info);
      expect([syndromeWeight(code, bits), unsatisfiedChecks(code, bits)]).toEqual([0, 0]);
    }
    const noise = randomBits(length, random);
    expect(unsatisfiedChecks(code, noise)).toBe(syndromeWeight(code, noise));
  });

  test('a codeword of length 3888 folds onto one of length 1944', () => {
    const [long, short] = [ldpcCode(3888, rate), ldpcCode(1944, rate)];
    const bits = encodeLdpc(long, randomBits(long.infoBits, seededRandom(1)));
    const folded = new Uint8Array(1944).map((_, n) => {
      const first = n + 81 * Math.floor(n / 81);
      return bits[first] ^ bits[first + 81];
    });
    expect(folded).toContain(1);
    expect(syndromeWeight(short, folded)).toBe(0);
  });
});

// Each digest is of the four matrices in JSON, taken from copies that are written out in full.
test.each([
  [648, 'd4241f22c821cc06'],
  [1296, '290d5a32a5598ebd'],
  [1944, '5b8c82c67312ad35'],
  [3888, 'd36e11e16aef2d25'],
] as const)('the matrices of length %i are the published ones', (length, digest) => {
  const text = JSON.stringify(LDPC_RATES.map((rate) => ldpcCode(length, rate).base));
  expect(createHash('sha256').update(text).digest('hex').slice(0, 16)).toBe(digest);
});

test('a code is built once, and an unknown one is refused', () => {
  expect(ldpcCode(648, '1/2')).toBe(ldpcCode(648, '1/2'));
  expect(() => ldpcCode(672 as LdpcLength, '1/2')).toThrow('648, 1296, 1944, 3888');
  expect(() => ldpcCode(648, '7/8' as LdpcRate)).toThrow('1/2, 2/3, 3/4, 5/6');
});

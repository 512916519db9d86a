import { expect, test } from 'vitest';
import { validVector } from '../../testing/vectors';
import { indices } from '../core/collections';
import { formatById, FORMATS } from '../formats';
import { planPpdu } from '../wifi/ppdu/plan';
import { bitsOf } from './bits';
import { decode } from './decode';
import { encode } from './encode';
import type { Decoded, Format } from './format';
import { describeFlips, withRepairs } from './repair';

function flipped(format: Format, word: Decoded, ...flips: number[]) {
  const bits = bitsOf(word.bits);
  for (const bit of flips) bits[bit] ^= 1;
  return decode(format, bits);
}

const checksOf = ({ fields }: Decoded) => fields.filter(({ role }) => role === 'check');
const isWrong = (word: Decoded) => checksOf(word).some(({ meaning }) => meaning !== 'Correct');

const CHECKED = FORMATS.map((format) => ({ format, id: format.id, word: encode(format, format.example) }))
  .filter(({ word }) => checksOf(word).length)
  .filter(({ id }) => !/ofdma-(40|160|320)|eht-sig-ofdma|80-2/.test(id));

test.each(CHECKED)('the bit that was damaged is among the repairs of $id, and each mends it', (one) => {
  const { format, word } = one;
  expect(withRepairs(format, word).repairs).toEqual([]);
  const isFrame = word.fields.at(-1)?.name === 'fcs';
  const step = word.bits.length < 60 ? 1 : isFrame ? 5 : 19;
  for (const bit of indices(word.bits.length).filter((n) => n % step === 0)) {
    const damaged = flipped(format, word, bit);
    const { repairs } = withRepairs(format, damaged);
    if (isFrame) expect(repairs).toEqual([bit]);
    else if (isWrong(damaged)) expect(repairs).toContain(bit);
    for (const repair of repairs) expect(isWrong(flipped(format, damaged, repair))).toBe(false);
  }
});

test('the repairs of a U-SIG are all the flips that pass, whatever variant they make of it', () => {
  const format = formatById('u-sig');
  const damaged = flipped(format, encode(format, format.example), 1);
  const { repairs } = withRepairs(format, damaged);
  expect(repairs).toEqual(indices(52).filter((bit) => flipped(format, damaged, bit).values.crcOk));
  expect(describeFlips(format, damaged, repairs)[0]).toMatchObject({
    bit: 1,
    variant: 'UHR MU',
    problems: 0,
  });
});

test('no one bit mends two blocks, so the workbench offers those of the first', () => {
  const format = formatById('elr-sig');
  const damaged = flipped(format, encode(format, format.example), 2, 26);
  expect(withRepairs(format, damaged).repairs).toEqual([]);
  const bits = describeFlips(format, damaged, []).map(({ bit }) => bit);
  expect(bits).toContain(2);
  expect(Math.max(...bits)).toBeLessThan(18);
});

test('a damaged RU Allocation is found, though it changes how many blocks follow', () => {
  for (const seed of indices(4)) {
    const [{ word }] = planPpdu(validVector(seed, 'ofdma')).sigs;
    const format = formatById(word.format);
    for (const bit of [18, 21, 24]) {
      const damaged = flipped(format, word, bit);
      if (isWrong(damaged) && !isWrong(flipped(format, word)))
        expect(withRepairs(format, damaged).repairs).toContain(bit);
    }
  }
});

test('one bit of a long frame is found, also by an intermediate FCS alone', () => {
  const format = formatById('trigger');
  const users = indices(140).map((n) => ({ aid12: n + 1 }));
  const word = encode(format, { ...format.example, users, ifcsAid1: 2011 });
  expect(checksOf(word)).toHaveLength(3);
  for (const bits of [word.bits, word.bits.slice(0, -32)])
    expect(withRepairs(format, flipped(format, { ...word, bits }, 4001)).repairs).toEqual([4001]);
});

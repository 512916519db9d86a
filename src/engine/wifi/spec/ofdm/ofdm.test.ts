import { expect, test } from 'vitest';
import { bitsOfWords, bitText } from '../../../bits/bits';
import { indices } from '../../../core/collections';
import { powerOf } from '../../../dsp/complex';
import { total } from '../../../dsp/statistics';
import { BANDWIDTHS } from '../band';
import { wholeBand } from '../mru';
import { polarity } from './legacy';
import { demapQam, mapQam } from './qam';
import { scramble } from './scrambler';
import { ltfPhase, ltfSequence } from './training';

test.each([1, 2, 4, 6, 8, 10, 12])(
  '%i bits a tone have a mean power of 1, and demap to themselves',
  (bitsPerTone) => {
    const bits = bitsOfWords(indices(2 ** bitsPerTone), bitsPerTone);
    const points = mapQam(bits, bitsPerTone);
    expect(total(powerOf(points)) / points.re.length).toBeCloseTo(1, 5);
    const soft = demapQam({ ...points, weights: points.re.map(() => 1) }, bitsPerTone);
    expect(Uint8Array.from(soft, (value) => Number(value < 0))).toEqual(bits);
  },
);

test('16-QAM is Gray coded from the most negative level', () => {
  const { re } = mapQam(Uint8Array.of(0, 0, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0), 4);
  expect(Array.from(re, (value) => Math.round(value * Math.sqrt(10)))).toEqual([-3, -1, 1, 3]);
});

test('the pilot polarity starts as in the standard', () => {
  expect(indices(16).map(polarity)).toEqual([1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, -1, 1, 1, -1, 1]);
});

test('the scrambler has a period of 2047, and its seed is found from the SERVICE field', () => {
  const octets = scramble(new Uint8Array(263), 2047);
  const sequence = bitsOfWords(octets, 8).subarray(0, 2100);
  expect(bitText(sequence.subarray(0, 24))).toBe('111111111110000000001100');
  expect(sequence.subarray(2047)).toEqual(sequence.subarray(0, 53));
  expect(scramble(octets, 2047).some(Boolean)).toBe(false);
});

test.each(BANDWIDTHS)('the LTFs of %i MHz cover the whole-band RU', (bandwidth) => {
  const { tones } = wholeBand(bandwidth);
  expect(tones.filter(ltfSequence(bandwidth, 4))).toEqual(tones);
  expect(tones.filter(ltfSequence(bandwidth, 2))).toEqual(tones.filter((tone) => tone % 2 === 0));
});

test.each([2, 4, 6, 8])('the rows of the P matrix of %i symbols are orthogonal', (count) => {
  for (const [a, b] of indices(count).flatMap((row) => indices(row).map((other) => [row, other]))) {
    const turns = indices(count).map((n) => ltfPhase(a, n, count) - ltfPhase(b, n, count));
    expect(
      Math.hypot(...[Math.cos, Math.sin].map((part) => turns.reduce((all, turn) => all + part(turn), 0))),
    ).toBeCloseTo(0);
  }
});

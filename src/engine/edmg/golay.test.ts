import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { imaginaryPart, realPart, type Chips } from '../core/chips';
import { indices } from '../core/collections';
import { golayPair, type GolayPair } from './golay';

const LENGTHS = [64, 128, 192, 256, 384, 512, 768, 1024];

/** The magnitude, at each lag, of the sum of the correlations of both sequences. */
function summedCorrelation(x: GolayPair, y: GolayPair): number[] {
  return indices(x.a.length).map((lag) => {
    let [re, im] = [0, 0];
    for (const part of ['a', 'b'] as const) {
      for (let n = lag; n < x.a.length; n++) {
        const [p, q] = [x[part][n], y[part][n - lag]];
        re += realPart(p) * realPart(q) + imaginaryPart(p) * imaginaryPart(q);
        im += imaginaryPart(p) * realPart(q) - realPart(p) * imaginaryPart(q);
      }
    }
    return Math.hypot(re, im);
  });
}

test.each(LENGTHS)('the pairs of length %i are complementary', (length) => {
  for (const pair of ([1, 7, 8] as const).map((index) => golayPair(length, index))) {
    expect(summedCorrelation(pair, pair)).toEqual([2 * length, ...Array(length - 1).fill(0)]);
  }
});

test.each(LENGTHS)('pairs 7 and 8 of length %i cancel at every lag', (length) => {
  expect(Math.max(...summedCorrelation(golayPair(length, 7), golayPair(length, 8)))).toBe(0);
});

const digest = (chips: Chips) =>
  createHash('sha256')
    .update(Array.from(chips, (chip) => 'k-0+j'[chip + 2]).join(''))
    .digest('hex')
    .slice(0, 16);

// The start of the SHA-256 of the tables of 802.11ay 28.10, written with +, -, j and k.
test.each([
  [64, 1, 'f89f2dd2ebaeadaf', '0c3672e798db860e'],
  [128, 1, '92f7a7261cd06d7f', '78d0030374aa7f92'],
  [128, 7, '42cf6003952bbc38', '254f7b39a3e7b0b3'],
  [128, 8, 'd950463ec35e3d65', 'ff61c591a08e0c8d'],
  [256, 1, 'e588e3d072a97dbf', '9356230099234041'],
  [256, 8, '05098d4f315583bb', '56ccf458957d0052'],
  [384, 1, '82fa30c32733dbfe', 'cdedceac76aa426d'],
  [384, 7, 'bf33e5d6cc8ec3ed', '054d092797d39d44'],
  [384, 8, '486635a0d7c41c18', '47cd35279f335485'],
  [512, 1, 'c814b157c80f6b52', 'cb9c7b1edc794acf'],
  [512, 7, '10b06625fb2319be', 'd9f56f1f3d3b73c5'],
  [768, 1, 'd7a342fbbc5118dc', '206eb67893421d90'],
  [768, 8, '26cdab1d7b650bb2', '142a4af61745b14a'],
  [1024, 1, '96e56d05fdc05877', 'ad4308366abeb349'],
  [1024, 8, '7fca57467c64afc1', '2defcc5193247241'],
] as const)("length %i, pair %i is the standard's", (length, index, a, b) => {
  const pair = golayPair(length, index);
  expect([digest(pair.a), digest(pair.b)]).toEqual([a, b]);
});

import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { bitsOf, bitText } from '../../bits/bits';
import type { Scope } from '../../bits/format';
import { unsatisfiedChecks } from '../../coding/ldpc/code';
import { indices, steps } from '../../core/collections';
import { partOf, powerOf, type ComplexBuffer } from '../../dsp/complex';
import { fft } from '../../dsp/fft';
import { total } from '../../dsp/statistics';
import { CODE, scramble } from '../coding';
import { dmgDurationTc, spoofedFields } from '../dmg-header';
import { codedFields } from './headers';
import { edmgLab } from './lab';
import type { EdmgConfig } from './params';
import { run, transmit } from './run';

const config = (given: Partial<EdmgConfig>) => configOf<EdmgConfig>(edmgLab, given);

/** In the notation of the tables, with the π/2 rotation undone. */
const letters = ({ re, im }: ComplexBuffer) =>
  indices(re.length)
    .map((n) => '+j-k'[(Math.round((2 * Math.atan2(im[n], re[n])) / Math.PI) - n) & 3])
    .join('');

test.each([
  [1, '74557ecd1e42f8b7', '68322f88b6149e7b'],
  [3, 'b978b47889d40568', '331e5f602b4d3084'],
] as const)('on %i channels, Sync subfields 1 and 8 have their known digests', (bonding, ...digests) => {
  const { samples, labels } = transmit(config({ stations: 8, bonding })).waveform;
  const start = labels.find(({ name }) => name === 'Sync')?.startSample ?? NaN;
  const length = 18 * 128 * bonding;
  const digestOf = (n: number) =>
    createHash('sha256')
      .update(letters(partOf(samples, start + n * length, start + (n + 1) * length)))
      .digest('hex')
      .slice(0, 16);
  expect([0, 7].map(digestOf)).toEqual(digests);
});

test('the scrambler gives its known sequence from all ones', () => {
  expect(bitText(scramble(bitsOf('1'.repeat(7) + '0'.repeat(16)))).slice(7)).toBe('0000111011110010');
});

test('the data of the adopted layout are codewords', () => {
  const bits = codedFields(config({ layout: 'adopted', bonding: 2 })).blocks.Data.flatMap((block) =>
    [...block].map((chip) => (chip + 1) / 2),
  );
  const words = indices(Math.floor(bits.length / 672)).map((n) =>
    Uint8Array.from(bits.slice(672 * n, 672 * (n + 1))),
  );
  expect(words.map((word) => unsatisfiedChecks(CODE, word))).toEqual(indices(24).map(() => 0));
  expect(new Set(words.map(bitText)).size).toBe(24);
});

test('TXTIME is the length of the samples, and the headers that they carry give the vector back', () => {
  const given = fc.record({
    stations: fc.constantFrom(1, 2, 3, 4, 5, 6, 7, 8),
    bonding: fc.constantFrom(1, 2, 3, 4),
    trnUnits: fc.integer({ min: 1, max: 3 }),
    trnP: fc.constantFrom(0, 1, 2, 4),
    trnM: fc.integer({ min: 1, max: 16 }),
    trnN: fc.constantFrom(1, 2, 4),
    sequenceLength: fc.constantFrom(64, 128, 256),
    unitsPerBeam: fc.integer({ min: 1, max: 3 }),
    layout: fc.constantFrom('rev6', 'adopted'),
    dataBlocks: fc.integer({ min: 18, max: 30 }),
    scramblerSeed: fc.integer({ min: 1, max: 127 }),
  });
  fc.assert(
    fc.property(given, (some) => {
      const { result } = run(config(some));
      const { samples, rateHz } = transmit(config(some)).waveform;
      expect((1e9 * samples.re.length) / rateHz).toBeCloseTo(result.txTimeNs, 6);
      expect(powerOf(samples).at(-1)).toBe(1);
      expect(result.rxVector).toEqual(result.txVector);
      expect(Math.floor(Number(result.readBy.dmg?.excessTc) / 512)).toBe(0);
    }),
    { numRuns: 60, seed: 1 },
  );
});

test('a DMG station keeps quiet for less than one block too long, up to the longest PPDU', () => {
  const excess = steps(9000, 1216, 7_300_000).map(
    (tc) => Number(dmgDurationTc(spoofedFields(tc) as Scope)) - tc,
  );
  expect([Math.min(...excess) >= 0, Math.max(...excess) < 512]).toEqual([true, true]);
});

test.each([
  [{ stations: 8 }, 64],
  [{ stations: 3 }, 4 * 512 + 64],
  [{ layout: 'adopted', bonding: 2 }, 0],
] as const)('an EDMG station without sensing overrates %j by %i Tc', (given, excessTc) => {
  expect(run(config(given)).result.readBy.edmg?.excessTc).toBe(excessTc);
});

test('a bonded header lies on both channels, with little between them', () => {
  const { samples } = transmit(config({ bonding: 2 })).waveform;
  const power = powerOf(fft(partOf(samples, 2 * 3328, 2 * 3328 + 4096)));
  const around = (mhz: number) =>
    total(Float32Array.from(steps(-50, 1, 50), (n) => power[(Math.round((mhz / 3520) * 4096) + n) & 4095]));
  expect(Math.min(around(-1080), around(1080)) / around(0)).toBeGreaterThan(4);
});

import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { bitsOfWords, readUnsigned } from '../../bits/bits';
import { invertedCrc } from '../../coding/crc';
import { indices, steps, sum } from '../../core/collections';
import { findSpan, placeChildren, visitChips } from '../../core/timeline';
import { coefficientMatrix } from '../sync';
import { edmgLab } from './lab';
import type { EdmgConfig } from './params';
import { run } from './run';

const runWith = (given: object) => run(configOf<EdmgConfig>(edmgLab, given));
const lengthsOf = (given: object) =>
  Object.fromEntries(runWith(given).result.fields.map(({ name, lengthTc }) => [name, lengthTc]));

test('the fields have their lengths in Tc, on one channel and bonded', () => {
  const given = { stations: 3, trnP: 2, trnM: 10, trnUnits: 5 };
  const common = { 'L-STF': 2176, 'L-CEF': 1152, 'L-Header': 1024, TRN: 1536 + (5 * 12 + 2) * 768 };
  expect(lengthsOf(given)).toEqual({ ...common, 'EDMG-Header-A': 1024, Sync: (54 + 2) * 128 });
  expect(lengthsOf({ ...given, bonding: 3 })).toEqual({
    ...common,
    'EDMG-Header-A': 1088,
    'EDMG-STF': 2432,
    Sync: (54 + 3) * 128,
  });
  expect(runWith(given).result.txTimeNs).toBeCloseTo(sum(Object.values(lengthsOf(given))) / 1.76, 6);
});

test('a receiver that reads the PSDU Length as data waits exactly as long as Sync', () => {
  for (const bonding of steps(1, 1, 4)) {
    for (const stations of steps(1, 1, 8)) {
      const { psduLength, baseMcs } = runWith({ stations, bonding }).result.headerA.values;
      const blocks = Math.ceil(
        (672 * Math.ceil((8 * Number(psduLength)) / 336)) / (bonding * 448 * (baseMcs === 7 ? 2 : 1)),
      );
      expect(512 * blocks + (bonding > 1 ? 1152 : 0)).toBe(lengthsOf({ stations, bonding }).Sync);
    }
  }
});

test("each station's Sync correlates to one clean peak, and not at all with the others of its group of four", () => {
  const { timeline } = runWith({ stations: 8 }).plot;
  const subfields = indices(8).map((row) => {
    const { startTick, span } = findSpan(timeline, `Sync/${row}`)[1];
    const chips: number[] = [];
    visitChips(timeline, startTick, startTick + span.ticks, (chip) => chips.push(chip) > 0);
    return chips;
  });
  const correlation = (own: number[], heard: number[], lag: number) =>
    sum(indices(1024).map((n) => own[9 * 128 + n] * heard[9 * 128 + n + lag]));
  for (const a of indices(8)) {
    for (const b of indices(4).map((i) => a - (a % 4) + i)) {
      const peaks = steps(-128, 1, 128).flatMap((lag) =>
        correlation(subfields[a], subfields[b], lag) ? [lag] : [],
      );
      expect(peaks).toEqual(a === b ? [0] : []);
    }
  }
});

test('the second reading of the matrix has orthogonal rows', () => {
  const rows = coefficientMatrix('second');
  expect(rows.map((a) => rows.map((b) => sum(a.map((sign, i) => sign * b[i]))))).toEqual(
    indices(8).map((a) => indices(8).map((b) => (a === b ? 8 : 0))),
  );
});

test('a TRN unit gives P subfields to each station, then sweeps', () => {
  const { timeline } = runWith({ stations: 3, trnP: 2, trnM: 12, trnN: 4 }).plot;
  const parts = [...placeChildren(timeline, findSpan(timeline, 'TRN/1')[1])];
  expect(parts.map(({ span }) => [span.station, span.ticks / 768])).toEqual([
    [1, 2],
    [2, 2],
    [3, 2],
    [undefined, 4],
    [undefined, 4],
  ]);
});

test('Header-A carries the sensing flag in B50, NSTA in B51 to B53, and the channels in B2 to B9', () => {
  const { bits } = runWith({ stations: 6, bonding: 2, channel: 3, trnP: 2, trnM: 16 }).result.headerA;
  expect([bits.slice(50, 54), bits.slice(2, 10), bits.slice(80, 86)]).toEqual(['1011', '00110000', '011111']);
});

test("the header's CRC is CRC-16/GENIBUS, whose check value is 0xd64e", () => {
  const message = [...'123456789'].flatMap((digit) => [...bitsOfWords([digit.charCodeAt(0)], 8).reverse()]);
  expect(readUnsigned(invertedCrc(Uint8Array.from(message), 16, 0x1021), 0, 16, true)).toBe(0xd64e);
});

test.each([
  [{ stations: 6, trnP: 4 }, 'error', 'trnM'],
  [{ stations: 2, trnN: 3 }, 'error', 'trnN'],
  [{ bonding: 4, channel: 6 }, 'error', 'channel'],
  [{ trnN: 4 }, 'warning', 'trnN'],
  [{ stations: 8 }, 'info', 'stations'],
])('%j is one %s, at %s', (given, severity, path) => {
  expect(runWith(given).findings).toMatchObject([{ severity, path }]);
});

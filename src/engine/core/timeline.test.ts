import { expect, test } from 'vitest';
import { chipsOf } from './chips';
import { findSpan, group, spansAt, visitChips, type Timeline } from './timeline';

const timeline: Timeline = {
  tickNs: 1,
  markers: [],
  patterns: { p: chipsOf('+-') },
  spans: [
    { name: 'A', kind: 'preamble', ticks: 4, chips: { pattern: 'p', sign: 1 } },
    group({ name: 'B', kind: 'sensing' }, [
      { name: 'Gap', kind: 'gap', ticks: 3 },
      { name: 'Symbol', kind: 'sensing', ticks: 2, repeat: 3, chips: { pattern: 'p', sign: -1 } },
    ]),
  ],
};

test('a tick and an id lead to the same copy of a span', () => {
  const trail = spansAt(timeline, 9);
  expect(trail.map(({ id, name, startTick }) => [id, name, startTick])).toEqual([
    ['B', 'B', 4],
    ['B/2', 'Symbol 2', 9],
  ]);
  expect(findSpan(timeline, 'B/2')).toEqual(trail);
  expect(findSpan(timeline, 'B/4')).toEqual([]);
});

test('chips are stretched, signed and limited to the range', () => {
  const seen: number[][] = [];
  visitChips(timeline, 3, 10, (chip, tick, ticks) => seen.push([chip, tick, ticks]) > 0);
  expect(seen).toEqual([
    [-1, 2, 2],
    [-1, 7, 1],
    [1, 8, 1],
    [-1, 9, 1],
  ]);
});

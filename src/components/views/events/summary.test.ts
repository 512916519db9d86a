import { expect, test } from 'vitest';
import { run } from '../../../engine/mac/lab/run';
import { macConfig } from '../../../testing/mac';
import { laneLayout, type Layout } from './layout';
import { isTile, summarize } from './summary';

const { sides } = run(macConfig({ seeds: 1, durationMs: 30 })).plot;
const { trace } = sides[1];

const isMark = (n: number) => ['Backoff', 'NAV', 'TXOP'].includes(trace.types[trace.type[n]].name);

const byStation = laneLayout(trace, 150);
const LAYOUTS: Record<string, Layout> = {
  station: byStation,
  channel: {
    ...byStation,
    isShown: (n) => byStation.looks[trace.type[n]].layer === 3,
    boxOf: (n, left, right) => ({ left, right, top: 0, bottom: trace.channels[n] }),
    isLevelWith: (n, other) => trace.channels[n] === trace.channels[other],
  },
};

test.each([
  ['station', 4],
  ['station', 2048],
  ['channel', 4],
  ['channel', 2048],
] as const)(
  'by %s, a summary of %i µs covers each event once, and adds only short gaps',
  (grouping, cellUs) => {
    const layout = LAYOUTS[grouping];
    const { events, ends } = summarize(trace, layout, cellUs, 4 * cellUs);
    const lookOf = (n: number) => JSON.stringify([trace.type[n], trace.radio[n], layout.boxOf(n, 0, 0)]);
    const reached = events.map((n) => trace.end[n]);
    const shown = [...trace.start.keys()].filter(layout.isShown);
    for (const n of shown.filter((one) => !events.includes(one))) {
      const at = events.findLastIndex(
        (first) => first < n && lookOf(first) === lookOf(n) && !isTile(trace, layout, first, cellUs),
      );
      expect(isTile(trace, layout, n, cellUs)).toBe(false);
      expect(trace.start[n] - reached[at]).toBeLessThanOrEqual(isMark(n) ? 4 * cellUs : cellUs);
      reached[at] = Math.max(reached[at], trace.end[n]);
    }
    expect(ends).toEqual(reached);
    if (cellUs > 100) expect(events.length).toBeLessThan(shown.length);
  },
);

test('a trace that has each event twice draws each tile once', () => {
  const twice = (column: ArrayLike<number>) => Array.from(column).flatMap((value) => [value, value]);
  const { start, end, type, radio, isLost } = trace;
  const columns = Object.entries({ start, end, type, radio, isLost }).map(([name, one]) => [
    name,
    twice(one),
  ]);
  const doubled = { ...trace, ...Object.fromEntries(columns) };
  const tilesOf = (one: typeof trace) => {
    const layout = laneLayout(one, 150);
    return summarize(one, layout, 4, 4).events.filter((n) => isTile(one, layout, n, 4)).length;
  };
  expect(tilesOf(trace)).toBeGreaterThan(10);
  expect(tilesOf(doubled)).toBe(tilesOf(trace));
});

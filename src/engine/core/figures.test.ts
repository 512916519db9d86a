import { expect, test } from 'vitest';
import { indices } from './collections';
import { figureAt, figuresOf, nameOfFigure, titleOf } from './figures';

test.each([
  ['txTimeNs', 'TX time (ns)'],
  ['users.0.rateMbps', 'User 1: rate (Mb/s)'],
  ['truth.0.links.1.error.rangeM', 'Truth 1, link 2: range error (m)'],
  ['on.p99Ms.mean', 'On: p99 latency (ms)'],
  ['positions.1.velocityMps.x', 'Position 2, velocity: x (m/s)'],
  ['ebn0At1PercentDb', 'Eb/N0 at 1% (dB)'],
  ['truth.0.breathingErrorPerMin', 'Truth 1: breathing error (1/min)'],
  ['users.0.tonesPerMhz', 'User 1: tones per MHz'],
  ['centersMhz.length', 'Centers: length'],
  ['txVector.EDMG_TRN_M', 'TX vector: EDMG_TRN_M'],
  ['on.flows.0.mbps', 'On, flow 1: throughput (Mb/s)'],
  ['cirsDelivered', 'CIRs delivered'],
])('%s reads as %s', (path, title) => expect(titleOf(nameOfFigure(path))).toBe(title));

test('figures come least nested first, and a long list is cut but can still be read', () => {
  const result = { deep: { ok: true, name: 'text' }, tones: indices(900), lost: null, snrDb: -Infinity };
  const paths = figuresOf(result).map(({ path }) => path);
  expect(paths).toEqual(['lost', 'snrDb', 'deep.ok', ...indices(8).map((n) => `tones.${n}`), 'tones.length']);
  const read = ['tones.899', 'snrDb', 'deep', 'deep.name', 'constructor'].map((at) => figureAt(result, at));
  expect(read).toEqual([899, null, undefined, undefined, undefined]);
});

import { expect, test } from 'vitest';
import { configOf } from '../../../../testing/configs';
import { indices } from '../../../core/collections';
import { wifiLinkLab, type Curve, type LinkConfig } from './lab';
import { run, sweep } from './run';

const config = (given: Partial<LinkConfig>) => configOf<LinkConfig>(wifiLinkLab, given);
const preset = (title: string) => wifiLinkLab.presets.find((one) => one.title.startsWith(title))?.config;

test.each([
  [20, 800, 1, 11, 143.4],
  [320, 800, 1, 13, 2882.4],
  [20, 3200, 1, 0, 7.3],
  [80, 800, 1, 14, 8.6],
  [80, 800, 2, 23, 768.6],
])(
  '%i MHz with a GI of %i ns and %i streams has MCS %i at %f Mb/s',
  (bandwidth, giNs, streams, mcs, rateMbps) => {
    const { mcsTable } = run(config({ bandwidth, giNs, curves: [{ streams }] })).result;
    expect(mcsTable.find((row) => row.mcs === mcs)?.rateMbps).toBeCloseTo(rateMbps, 1);
  },
);

test.each([
  ['MCS 19', 9.75, [0, 0, 1]],
  ['1944', 10.3, null],
  ['Equal', 16, null],
  ['DRU', 0, null],
  ['ELR', -3, [1, 0]],
  ['IM pilots', 10, null],
])('in the preset "%s", at %f dB, the curves are in their order', (title, snrDb, lost) => {
  const { points, simulate } = sweep(config({ ...preset(title), snrDb: [snrDb] }));
  const rates = indices(points).map((point) => simulate(point, 0, 80).errors / 80);
  if (lost) expect(rates.map(Math.round)).toEqual(lost);
  else expect(rates[0] - rates[1]).toBeGreaterThan(0.15);
});

test('with two antennas, IM pilots steer a null onto an interferer as strong as the signal', () => {
  const curves = [{ mcs: 3 }, { mcs: 3, imPilots: true }];
  const { simulate } = sweep(
    config({ curves, antennas: 2, interferer: true, sirDb: 0, interfererMhz: 8, snrDb: [18] }),
  );
  expect([0, 1].map((point) => simulate(point, 0, 20).errors)).toEqual([20, 0]);
});

test.each<[Partial<Curve>, string]>([
  [{ kind: 'elr', mcs: 2 }, 'Motion #76'],
  [{ kind: 'dru', size: 242 }, 'Motion #65'],
  [{ coding: 'bcc', imPilots: true }, 'Motion #245'],
  [{ streams: 2, ueqmPattern: 1 }, 'Motion #199'],
  [{ mcs: 14 }, 'EHT-MCSs'],
])('%o is not simulated, because of %s', (curve, source) => {
  const { result, findings } = run(config({ curves: [curve], antennas: 2 }));
  expect([result.curves, findings[0].source]).toEqual([[], expect.stringContaining(source)]);
});

import { expect, test } from 'vitest';
import { getAt, indices } from '../core/collections';
import type { Runner } from '../core/lab';
import { paramAt, type Param } from '../core/param';
import { errorRate } from '../core/sweep';
import { randomStream } from '../dsp/random';
import { labById, LABS } from '../labs';
import { run, sweep } from '../public';
import { suggestedAxis } from './first';
import { sweepHere } from './job';
import { configAt, planOf, splitVaried } from './plan';
import { pointOf } from './point';
import { variableKeys } from './settings';
import { readValues } from './values';

const valuesOf = (lab: string, text: string) => {
  const [key, values] = splitVaried(text);
  return readValues(labById(lab).config, key, String(values));
};

test.each([
  ['snrDb=0:1:0.1', [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]],
  ['snrDb=0.3:-0.1:0.1', [0.3, 0.2, 0.1, 0, -0.1]],
  ['snrDb=8:1:-3', [8, 5, 2]],
  ['snrDb=1e-7:3e-7:1e-7, −4,1:3', [1e-7, 2e-7, 3e-7, -4, 1, 2, 3]],
  ['punctured=[],[1,2]', [[], [1, 2]]],
  ['users.0.ueqmPattern=null,1', [null, 1]],
])('%s', (text, values) => expect(valuesOf('preamble', text)).toEqual(values));

test.each([
  [{ stations: '1:8:0' }, 'never ends'],
  [{ stations: '1:8:-1' }, 'never ends'],
  [{ stations: '1:1e12:1' }, 'the limit is 10,000'],
  [{ dataBlocks: '18:256', scramblerSeed: '1:127' }, 'The sweep has 30,353 points'],
  [{ stations: '1:9' }, 'stations is 9'],
  [{ stations: '1,,2' }, 'lacks a value'],
  [{ stations: '1:x' }, 'is not a range'],
  [{ station: '1' }, 'the keys are stations'],
  [{}, 'needs a key'],
])('%j is refused', (vary, message) =>
  expect(sweep('edmg', {}, { vary, show: 'txTimeNs' })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  }),
);

test('each row is the run of its settings, and a figure that is named like a key does not hide it', async () => {
  const vary = { offsetPpm: [-5, 5], 'paths.0.delayNs': '10:12:2' };
  const { rows } = await sweep('uwb-link', { snrDb: 20 }, { vary, show: ['offsetPpm', 'arrivalNs'] });
  expect(rows.map((row) => [row.offsetPpm, row['paths.0.delayNs']]).join(' ')).toBe('-5,10 -5,12 5,10 5,12');
  const paths = (labById('uwb-link').config.default.paths as object[]).map((one, n) =>
    n ? one : { ...one, delayNs: 12 },
  );
  const { result } = await run('uwb-link', { snrDb: 20, offsetPpm: 5, paths });
  expect(rows[3]).toMatchObject({ 'result.offsetPpm': result.offsetPpm, arrivalNs: result.arrivalNs });
});

test('a point without the figure is a gap, one with an error is marked, and an idle key is named', async () => {
  const lost = await sweep('uwb-link', {}, { vary: { snrDb: [-40, 10] }, show: 'chains.0.peakSnrDb' });
  expect(lost.rows).toMatchObject([
    {
      'chains.0.peakSnrDb': null,
      gap: expect.stringContaining('no value'),
      findings: [{ severity: 'error' }],
    },
    { 'chains.0.peakSnrDb': expect.any(Number), findings: [] },
  ]);
  const idle = await sweep(
    'uwb-packet',
    {},
    { vary: { payloadOctets: [1, 2], kaiserBeta: [9, 10] }, show: 'durationNs' },
  );
  expect(idle.findings.map(({ severity, path }) => `${severity} ${path}`)).toEqual([
    'warning payloadOctets',
    'info kaiserBeta',
  ]);
});

test('a run that throws costs one point', async () => {
  const lab = labById('edmg');
  const real = await lab.load();
  const runner: Runner = {
    run: (config, context) => (config.stations === 2 ? JSON.parse('') : real.run(config, context)),
  };
  const plan = planOf(lab, lab.config.default, { vary: [['stations', '1:3']], show: ['txTimeNs'] });
  const { rows, findings } = sweepHere(lab, runner, plan);
  expect(rows.map(({ txTimeNs }) => txTimeNs === null)).toEqual([false, true, false]);
  expect(findings).toMatchObject([{ severity: 'error', message: expect.stringContaining('At stations=2') }]);
});

test("Monte Carlo trials are run, and come with the lab's own interval", async () => {
  const config = { maxFrames: 40, compareWith: null };
  const { rows } = await sweep('ldpc', config, { vary: { ebn0Db: [1] }, show: 'points.0.fer' });
  const point = getAt((await run('ldpc', { ...config, ebn0Db: [1] })).result, 'points.0') as Record<
    string,
    number
  >;
  expect(point.frames).toBe(40);
  expect(rows[0]).toMatchObject({
    'points.0.fer': point.fer,
    'points.0.fer.low': point.ferLow,
    'points.0.fer.high': point.ferHigh,
  });
});

test("a flow of a scenario can be varied, and no two of a point's runs share a seed", async () => {
  const lab = labById('mac');
  const given = { scenario: 'scs', durationMs: 30, seeds: 2 };
  const { rows, config } = await sweep('mac', given, {
    vary: { 'flows.0.octets': [1500] },
    show: 'on.throughputMbps',
  });
  const { result } = await run('mac', given);
  const { mean, within } = getAt(result, 'on.throughputMbps') as Record<string, number>;
  expect(config.flows).toEqual(getAt(result, 'topology.flows'));
  expect(rows[0]).toMatchObject({ 'on.throughputMbps': mean, 'on.throughputMbps.high': mean + within });
  const plan = planOf(lab, config, { vary: [['streams', '1']], show: ['x'], seeds: 3 });
  expect(indices(3).map((nth) => configAt(lab, plan, 0, nth).seed)).toEqual([1, 3, 5]);
});

test.each([
  ['x', 0, 5, 0.93],
  ['x', 0, 40, 0.93],
  ['rms:x', 1, 5, 0.87],
  ['rms:x', 1, 40, 0.92],
])('the interval of %s holds the true %d of normal noise, with %d seeds', (path, truth, seeds, least) => {
  const random = randomStream(1, seeds, 0);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const held = indices(2000).filter(() => {
    const samples = indices(seeds).map(() => ({ findings: [], readings: [{ value: normal() }] }));
    const [{ low = NaN, high = NaN }] = pointOf(samples, { show: [path], seeds }).readings;
    return low <= truth && truth <= high;
  });
  expect(held.length / 2000).toBeGreaterThan(least);
  expect(held.length / 2000).toBeLessThan(0.97);
});

test('seeds that agree on a rate do not make it certain, and its interval stays a rate', () => {
  const over = (errors: number[]) => {
    const samples = errors.map((some) => {
      const { rate, low, high } = errorRate({ errors: some, trials: 100 });
      return { findings: [], readings: [{ value: rate, low: Number(low), high: Number(high) }] };
    });
    return pointOf(samples, { show: ['per'], seeds: errors.length }).readings[0];
  };
  // Wilson's bound for no error in n trials is z² / (n + z²).
  expect(over([0, 0, 0])).toMatchObject({ value: 0, low: 0, high: expect.closeTo(3.84 / 103.84, 3) });
  expect(over([0, 0, 1])).toMatchObject({ low: 0, high: expect.closeTo((1 + 4.3) / 300, 4) });
});

test('a mean says if only some seeds gave a value', () => {
  const samples = [1, null, 3].map((value) => ({ findings: [], readings: [{ value }] }));
  expect(pointOf(samples, { show: ['x'], seeds: 3 })).toMatchObject({
    readings: [{ value: 2, seeds: 2 }],
    gap: 'Only 2 of 3 seeds give a value for x.',
  });
});

test.each(LABS.map((lab) => [lab.id, lab] as const))(
  '%s allows all the values that are suggested for it',
  (_, lab) => {
    const config = lab.config.default;
    const axes = [
      ...variableKeys(lab, config, false).map((key) => suggestedAxis(lab, config, key)),
      ...(lab.firstCurves ?? []).map(([varied]) => varied),
    ];
    for (const axis of axes) {
      const [{ key, values }] = planOf(lab, config, { vary: [splitVaried(axis)], show: ['x'] }).vary;
      const { control } = paramAt(lab.config, key.split('.')) as Param;
      if (control.kind !== 'choice') expect(values.length, axis).toBeLessThan(18);
      expect(values.length, axis).toBeGreaterThan(1);
    }
  },
);

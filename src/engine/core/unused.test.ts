import { expect, test } from 'vitest';
import { setAt } from './collections';
import { integer, list, record, type ConfigOf } from './param';
import { sourcesIn } from './source';
import { unusedFindings } from './unused';

const number = (value: number) => integer({ label: '', help: '', min: 0, max: 9, default: value });
const item = record({ label: '', help: '', params: { gain: number(1), delay: number(0) } });
const params = {
  seed: number(1),
  pilots: number(0),
  paths: list({ label: '', help: '', item, max: 4, default: [item.default] }),
};
type Config = ConfigOf<typeof params>;

const findingsOf = (config: Config, keys = ['seed', 'pilots']) =>
  unusedFindings(params, config, {
    keys,
    lists: { paths: (_, { gain }) => (gain ? [] : ['delay']) },
    misleading: ['pilots'],
    source: sourcesIn('802.11', 'base standard').at('17'),
  });

const CHANGED: Config = {
  seed: 2,
  pilots: 0,
  paths: [
    { gain: 1, delay: 5 },
    { gain: 0, delay: 5 },
  ],
};

test('keys without effect share one finding, whose fix resets them and no others', () => {
  const findings = findingsOf(CHANGED);
  expect(findings).toMatchObject([
    {
      severity: 'info',
      path: 'seed',
      message: 'With these settings, seed and delay in paths have no effect.',
    },
  ]);
  const patch = findings[0].fix?.patch ?? {};
  expect(patch).toEqual({ seed: 1, 'paths.1.delay': 0 });
  expect(findingsOf(Object.entries(patch).reduce((next, entry) => setAt(next, ...entry), CHANGED))).toEqual(
    [],
  );
});

test('a key that misleads makes it a warning, at that key', () => {
  expect(findingsOf({ ...CHANGED, pilots: 1 })).toMatchObject([{ severity: 'warning', path: 'pilots' }]);
});

test('a list without effect is reset as a whole', () => {
  expect(findingsOf(CHANGED, ['paths'])[0].fix?.patch).toEqual({ paths: [{ gain: 1, delay: 0 }] });
});

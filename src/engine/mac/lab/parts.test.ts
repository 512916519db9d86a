import fc from 'fast-check';
import { isProxy } from 'node:util/types';
import { expect, onTestFinished, test, vi } from 'vitest';
import { anyValueOf } from '../../../testing/configs';
import { macConfig } from '../../../testing/mac';
import { anyScenario } from '../../../testing/mac-scenarios';
import { workOf } from '../../core/job';
import { finish } from '../../core/work';
import { World } from '../core/world';
import { FEATURE_IDS } from './catalogue';
import { READERS, unreadKeys } from './keys';
import { outline } from './outline';
import { params, type MacConfig, type Settings } from './params';
import { OF_THE_LAB } from './parts';
import { job, run } from './run';
import { setUp } from './setup';
import { simulate } from './simulate';

/** `SCENARIOS=2000` lengthens the search. */
const RUNS = Number(process.env.SCENARIOS ?? 100);

const partsOf = (given: Partial<MacConfig>) =>
  job(macConfig({ durationMs: 20, seeds: 2, ...given })).parts.map((part) => finish(part()));

test.each([
  [{ npcaDelayUs: 80 }, [true, true, false, false]],
  [{ cosrMode: 1 }, [true, true, true, true]],
  [{ traceEvents: 50 }, [false, true, false, true]],
  [{ eifs: true }, [false, false, false, false]],
] as const)('after a change to %o, the kept parts of Off and On are %o', (change, kept) => {
  const before = partsOf({});
  expect(partsOf(change).map((part, n) => part === before[n])).toEqual(kept);
});

test('a side reads none of the keys that it is said not to read', () => {
  const read = new Set<PropertyKey>();
  const { use } = World.prototype;
  const watch = (world: World) => {
    const get = (settings: Settings, key: keyof Settings) => read.add(key) && settings[key];
    if (!isProxy(world.settings)) Object.assign(world, { settings: new Proxy(world.settings, { get }) });
  };
  const spy = vi.spyOn(World.prototype, 'use').mockImplementation(function (this: World, ...given) {
    watch(this);
    use.apply(this, given);
  });
  onTestFinished(() => spy.mockRestore());
  function check(config: MacConfig): void {
    const { topology, featuresBySide } = setUp(config);
    for (const features of featuresBySide) {
      read.clear();
      simulate(topology, config, features, config.seed, 300);
      expect(read).toContain('beacons');
      const unread = [...OF_THE_LAB, ...unreadKeys(features, topology.clients)];
      expect(
        unread.filter((key) => read.has(key)),
        features.join(),
      ).toEqual([]);
    }
  }
  for (const scenario of FEATURE_IDS) check(macConfig({ scenario, durationMs: RUNS / 5 }));
  const withFewFeatures = fc.tuple(anyScenario, fc.nat(4)).map(([config, some]) => ({
    ...config,
    features: config.features.filter((_, n) => n % 5 === some),
    durationMs: 30,
  }));
  fc.assert(fc.property(withFewFeatures, check), { numRuns: RUNS / 5, seed: 1 });
});

test('after any changes, a job of kept parts gives what a fresh run gives, and the outline is a part of that', () => {
  const anyChange = fc.oneof(
    ...[...READERS.flatMap(([keys]) => keys), 'eifs' as const].map((key) =>
      fc.record({ [key]: anyValueOf(params[key]) }),
    ),
    {
      weight: 20,
      arbitrary: fc.record(
        {
          seed: fc.nat(2),
          seeds: fc.integer({ min: 1, max: 2 }),
          traceRun: fc.integer({ min: 1, max: 3 }),
          traceFromMs: fc.nat(20),
          traceEvents: fc.nat(300),
        },
        { requiredKeys: [] },
      ),
    },
  );
  const property = fc.property(
    anyScenario,
    fc.array(anyChange, { minLength: 3, maxLength: 3 }),
    (given, changes) => {
      let config = { ...given, durationMs: 15, seeds: 2, traceEvents: 200 };
      for (const change of changes) {
        config = { ...config, ...change };
        const fresh = run(config);
        expect(finish(workOf(job(config)))).toEqual(fresh);
        const { result, findings } = outline(config);
        expect(fresh.result).toMatchObject(result);
        expect(fresh.findings.slice(0, findings.length)).toEqual(findings);
      }
    },
  );
  fc.assert(property, { numRuns: RUNS / 20, seed: 1 });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyValueOf } from '../../../testing/configs';
import { isFrame, macConfig, overlap, traced } from '../../../testing/mac';
import { indices } from '../../core/collections';
import { FEATURE_IDS } from '../lab/catalogue';
import { frameBits } from '../lab/frame-bits';
import { AP, CLIENT, FLOW, params, type MacConfig } from '../lab/params';
import { mend } from '../lab/rules';
import { run } from '../lab/run';
import { simulate } from '../lab/simulate';
import { queuedOf } from '../lab/summary';
import { Latencies } from './latencies';
import { nonHtUs } from './ppdus';

test.each([
  [5, 29.83],
  [10, 28.15],
  [20, 26.29],
  [50, 23.56],
])("%i saturated stations are within 3%% of ns-3's Bianchi reference", (stations, mbps) => {
  const { result } = run(
    macConfig({ scenario: 'saturation', stations, durationMs: 5000, seeds: 1, traceEvents: 0 }),
  );
  expect(Math.abs(result.throughputMbps / mbps - 1)).toBeLessThan(0.03);
});

test.each([
  [54, 248, 28],
  [6, 2072, 44],
] as const)(
  'one station at %i Mb/s spends DIFS, 7.5 slots, %i µs of data, SIFS and %i µs of Ack on a packet',
  (rateMbps, dataUs, ackUs) => {
    const { result } = run(
      macConfig({ scenario: 'saturation', stations: 1, rateMbps, durationMs: 5000, traceEvents: 0 }),
    );
    expect(nonHtUs(1536, rateMbps)).toBe(dataUs);
    expect(result.throughputMbps / (12_000 / (34 + 67.5 + dataUs + 16 + ackUs))).toBeCloseTo(1, 2);
  },
);

test('frames that overlap in one collision domain started in the same instant, and are both lost', () => {
  const data = traced('saturation').some('Data');
  const collisions = data
    .slice(1)
    .flatMap((frame, n) =>
      overlap(frame, data[n]) ? [[frame.start - data[n].start, frame.isLost, data[n].isLost]] : [],
    );
  expect(new Set(collisions.map(String))).toEqual(new Set(['0,true,true']));
});

test('the same seed offers the same traffic with and without a feature', () => {
  const { on, off } = run(macConfig({ scenario: 'dps' })).result;
  expect(on.flows.map(({ offered }) => offered)).toEqual(off?.flows.map(({ offered }) => offered));
});

test('quantiles are within 2%', () => {
  const latencies = new Latencies();
  for (const n of indices(10_000)) latencies.add(10 * (n + 1));
  for (const share of [0.1, 0.5, 0.99])
    expect(Math.abs(Number(latencies.quantile(share)) / (100 * share) - 1)).toBeLessThan(0.02);
});

test('a trace stops at its limit, and a run past the limits is refused', () => {
  const [{ trace }] = run(macConfig({ traceEvents: 500, seeds: 1 })).plot.sides;
  expect([trace.start.length, trace.isCut]).toEqual([500, true]);
  expect(() => run(macConfig({ scenario: 'saturation', stations: 50, durationMs: 600_000 }))).toThrow(
    'the limit is 20,000',
  );
});

const near = { x: fc.integer({ min: 30, max: 70 }), y: fc.integer({ min: 10, max: 30 }) };
const mostly = <T>(usual: T, other: fc.Arbitrary<T>) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, other);
const merged = (
  item: typeof AP | typeof CLIENT | typeof FLOW,
  given: Record<string, fc.Arbitrary<unknown>>,
) => fc.tuple(anyValueOf(item), fc.record(given)).map(([any, own]) => ({ ...(any as object), ...own }));
const some = <T>(item: fc.Arbitrary<T>, maxLength: number) => fc.array(item, { minLength: 2, maxLength });
const upTo = (max: number) => fc.integer({ min: 1, max });

/** Devices that hear each other, so that the features have something to do. */
const anyScenario = fc
  .record({
    aps: some(
      merged(AP, { ...near, channel: mostly(0, fc.constantFrom(1, 4)), uhr: mostly(true, fc.boolean()) }),
      3,
    ),
    clients: some(
      merged(CLIENT, {
        ...near,
        ap: upTo(3),
        uhr: mostly(true, fc.boolean()),
        speedMps: mostly(0, fc.constantFrom(-30, 30)),
      }),
      5,
    ),
    flows: some(
      merged(FLOW, { client: upTo(3), peer: upTo(3), rateMbps: upTo(100), intervalMs: upTo(20) }),
      6,
    ),
    features: fc.subarray(FEATURE_IDS),
    seed: upTo(9999),
    queuePackets: fc.constantFrom(16, 256),
    scanMs: upTo(5),
    roamWaitMs: upTo(5),
    ...Object.fromEntries(
      (
        ['paddingUs', 'npcaDelayUs', 'npcaBackDelayUs', 'ppduLimitUs', 'wakeIntervalMs', 'drainMs'] as const
      ).map((key) => [key, mostly(undefined, anyValueOf(params[key]))]),
    ),
  })
  .map((given) => macConfig({ ...(given as Partial<MacConfig>), durationMs: 80 }));

test('in any scenario packets are accounted for once, nobody sends while away, and TXOPs keep their limits', () => {
  const property = fc.property(anyScenario, (config) => {
    const world = simulate(mend(config, config).topology, config, config.features, config.seed, 200_000);
    for (const flow of world.flows)
      expect([flow.delivered + flow.dropped + queuedOf(world, flow), flow.repeated]).toEqual([
        flow.offered,
        0,
      ]);

    const events = world.trace?.events ?? [];
    const frames = events.filter(isFrame);
    for (const { number } of world.radios) {
      const own = frames.filter(({ radio }) => radio === number);
      expect(own.slice(1).find((frame, n) => frame.start < own[n].end)).toBeUndefined();
      const absences = events.filter(
        ({ radio, name }) => radio === number && ['Doze', 'Switching', 'Unavailable'].includes(name),
      );
      expect(
        absences.flatMap((absence) =>
          own
            .filter((frame) => absence.end > absence.start && overlap(frame, absence))
            .map((frame) => [absence, frame]),
        ),
      ).toEqual([]);
    }
    for (const txop of events.filter(({ name }) => name === 'TXOP')) {
      const limit = txop.start + Number(txop.says?.limitUs);
      const sent = frames.filter(
        (frame) =>
          (frame.radio === txop.radio || frame.to.includes(txop.radio)) &&
          frame.start >= txop.start &&
          frame.end <= txop.end,
      );
      // The one exception of the standard: a TXOP of a single MPDU.
      const data = sent.filter(({ kind, radio }) => kind === 'data' && radio === txop.radio);
      if (data.length === 1 && data[0].says?.mpdus === 1) continue;
      expect(sent.filter(({ end }) => end > limit).map((frame) => [txop, frame])).toEqual([]);
    }

    const aidOf = (radio: number) => world.radios[radio].device.aid;
    for (const { name, radio, to, channels, navUs, says = {} } of new Map(
      frames.map((frame) => [frame.name + Object.keys(frame.says ?? {}), frame]),
    ).values()) {
      const word = frameBits({
        name,
        from: aidOf(radio),
        to: to.map(aidOf),
        isFromAp: world.radios[radio].device.isAp,
        channels,
        navUs,
        says,
      });
      expect(word?.findings.filter(({ severity }) => severity === 'error') ?? []).toEqual([]);
    }
  });
  fc.assert(property, { numRuns: 120 });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyValueOf } from '../../../testing/configs';
import { isFrame, macConfig, measured, overlap, uploads } from '../../../testing/mac';
import { sum } from '../../core/collections';
import type { TraceEvent } from '../core/trace';
import { FEATURE_IDS, type FeatureId } from './catalogue';
import { stretchesOf, totalsOf } from './delay';
import { frameBits } from './frame-bits';
import { hasLabel, isShown } from './labels';
import { AP, CLIENT, FLOW, params, type MacConfig } from './params';
import { mend } from './rules';
import { simulate } from './simulate';
import { packTrace } from './timeline';

/** `SCENARIOS=2000` lengthens the search. */
const RUNS = Number(process.env.SCENARIOS ?? 100);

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
      merged(AP, {
        ...near,
        channel: mostly(0, fc.constantFrom(1, 4)),
        uhr: mostly(true, fc.boolean()),
        punctured: mostly(null, fc.nat(7)),
        npcaChannel: mostly(null, fc.nat(7)),
        bssidSet: mostly(0, fc.nat(1)),
        smd: mostly(1, fc.nat(2)),
      }),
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
    retryLimit: mostly(7, fc.nat(1)),
    ampduOctets: mostly(undefined, fc.nat(20_000)),
    modeOffMs: mostly(0, upTo(60)),
    queuePackets: fc.constantFrom(16, 256),
    scanMs: upTo(5),
    roamWaitMs: upTo(5),
    ...Object.fromEntries(
      (
        [
          'paddingUs',
          'npcaDelayUs',
          'npcaBackDelayUs',
          'ppduLimitUs',
          'wakeIntervalMs',
          'drainMs',
          'mcs',
          'streams',
          'giUs',
          'maxMpdus',
          'eifs',
          'edca',
          'apEdca',
          'roamContext',
          'roamThrough',
          'roamNewKey',
          'roamCandidates',
          'roamEarlyEnd',
          'npcaUplink',
          'cotdmaReturn',
          'mapcOverDs',
          'cobfSounding',
          'dataPpdu',
          'bandwidthFallback',
        ] as const
      ).map((key) => [key, mostly(undefined, anyValueOf(params[key]))]),
    ),
  })
  .map((given) => macConfig({ ...(given as Partial<MacConfig>), durationMs: 80 }));

/** A shorter TXOP limit has no room for an initial control frame and one packet. */
const LEAST_LIMIT_US = 800;

test('in any scenario packets are accounted for once, nobody sends while away, TXOPs keep their limits, and the parts of a delay sum to it', () => {
  const property = fc.property(anyScenario, (config) => {
    const world = simulate(mend(config, config).topology, config, config.features, config.seed, 200_000);
    for (const flow of world.flows)
      expect([flow.delivered + flow.dropped + flow.waiting, flow.repeated]).toEqual([flow.offered, 0]);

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
      // The exceptions of the standard: a limit of 0, a TXOP of a single MPDU or management frame, and the reports of a sounding.
      const data = sent.filter(({ kind, radio }) => kind === 'data' && radio === txop.radio);
      const isSingle = sent[0]?.kind === 'management' || (data.length === 1 && data[0].says?.mpdus === 1);
      if (!txop.says?.limitUs) expect(data.length).toBeLessThan(2);
      if (isSingle || Number(txop.says?.limitUs) < LEAST_LIMIT_US) continue;
      expect(
        sent
          .filter(({ end, name }) => end > limit && name !== 'Beamforming report')
          .map((frame) => [txop, frame]),
      ).toEqual([]);
    }

    const isPunctured = ({ radio, channels }: TraceEvent) => {
      const { device, punctured } = world.radios[radio];
      return device.isAp && punctured !== null && (channels >> punctured) & 1;
    };
    expect(frames.filter(isPunctured)).toEqual([]);

    const keys = new Set(events.flatMap(({ says }) => Object.keys(says ?? {})));
    expect([...keys].filter((key) => isShown(key) && !hasLabel(key))).toEqual([]);

    const trace = packTrace(world);
    for (const packet of trace.packets.filter((_, n, all) => n % Math.ceil(all.length / 5) === 0)) {
      const stretches = stretchesOf(trace, packet);
      expect([packet.bornAt, ...stretches.map(({ end }) => end)]).toEqual([
        ...stretches.map(({ start }) => start),
        packet.doneAt,
      ]);
      expect(sum(Object.values(totalsOf(stretches)))).toBe(packet.doneAt - packet.bornAt);
      expect(
        stretches.filter(({ part, cause }) => cause < 0 && part !== 'held' && part !== 'retries'),
      ).toEqual([]);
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
  fc.assert(property, { numRuns: RUNS });
});

test('neither `watch` nor the order of the flows changes what a flow gets', () => {
  const property = fc.property(anyScenario, fc.infiniteStream(fc.boolean()), (given, coins) => {
    const config = { ...given, ...mend(given, given).topology, durationMs: 40 };
    const flows = config.flows.map((flow) => ({ ...flow, watch: coins.next().value })).reverse();
    const outcomesOf = (lists: Partial<MacConfig>) =>
      measured({ ...config, ...lists }, config.features).flows.map(
        ({ delivered, dropped, latencies }) => `${delivered} ${dropped} ${latencies}`,
      );
    expect(outcomesOf({ flows }).sort()).toEqual(outcomesOf({}).sort());
  });
  fc.assert(property, { numRuns: RUNS / 5 });
});

test('equal saturated stations get equal shares over time', () => {
  const anyCase = fc.record({
    count: fc.integer({ min: 2, max: 6 }),
    ac: fc.constantFrom('BE', 'VI', 'VO'),
    features: fc.subarray(['rts'] as FeatureId[]),
    ppduLimitUs: fc.integer({ min: 900, max: 5484 }),
    mcs: fc.constantFrom(2, 4, 7),
    eifs: fc.boolean(),
    seed: upTo(9999),
  });
  const property = fc.property(anyCase, ({ count, ac, features, ...given }) => {
    const lists = uploads(count, 20, 0.4);
    const flows = lists.flows.map((flow) => ({ ...flow, ac }));
    const shares = measured({ ...given, ...lists, flows, durationMs: 20_000 }, features).flows.map(
      ({ mbps }) => mbps,
    );
    // Jain's index.
    expect(sum(shares) ** 2 / count / sum(shares.map((share) => share ** 2))).toBeGreaterThan(0.97);
  });
  fc.assert(property, { numRuns: RUNS / 10 });
});

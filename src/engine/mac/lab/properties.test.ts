import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isFrame, measured, overlap, uploads } from '../../../testing/mac';
import { anyScenario, upTo } from '../../../testing/mac-scenarios';
import { sum } from '../../core/collections';
import type { TraceEvent } from '../core/trace';
import type { FeatureId } from './catalogue';
import { stretchesOf, totalsOf } from './delay';
import { detailsOf, type EventDetails } from './details';
import { frameBits } from './frame-bits';
import { hasLabel, isShown } from './labels';
import type { MacConfig } from './params';
import { mend } from './rules';
import { simulate } from './simulate';
import { packTrace } from './timeline';

/** `SCENARIOS=2000` lengthens the search. */
const RUNS = Number(process.env.SCENARIOS ?? 100);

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
    const briefOf = ({ to, navUs, says }: EventDetails | TraceEvent) => JSON.stringify([to, navUs, says]);
    const inOrder = events.toSorted((a, b) => a.start - b.start).slice(0, 100);
    expect(inOrder.map((_, n) => briefOf(detailsOf(trace, n)))).toEqual(inOrder.map(briefOf));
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

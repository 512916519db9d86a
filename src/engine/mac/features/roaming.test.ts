import { expect, test } from 'vitest';
import { distinct, lengthOf, macConfig, namesOf, traced, withAps } from '../../../testing/mac';
import type { TraceEvent } from '../core/trace';
import { World } from '../core/world';
import { scenarioOf } from '../lab/scenario-of';
import type { Topology } from '../lab/topology';

/** With a download and an upload that always have a backlog. */
const busy = (topology: Topology): Topology => ({
  ...topology,
  flows: [
    ...topology.flows,
    ...topology.flows.map((flow) => ({
      ...flow,
      ac: 'BE' as const,
      pattern: 'saturated' as const,
      octets: 1500,
    })),
  ],
});

const roamed = (given: object = {}, change = (topology: Topology) => topology) =>
  traced('roaming', { durationMs: 500, ...given }, change);
const lossOf = ({ world }: ReturnType<typeof roamed>) =>
  world.flows.map(({ dropped, repeated }) => dropped + repeated);

test.each([
  [{ drainMs: 0 }, true],
  [{ drainMs: 3 }, true],
  [{ drainMs: 100, roamNewKey: true }, false],
  [{ roamEarlyEnd: true }, true],
])('with %j no packet is lost or repeated, and the SNs go on', (given, forwards) => {
  for (const seed of [1, 2]) {
    const run = roamed({ seed, ...given }, busy);
    const [{ says }] = run.some('Context');
    expect([
      lossOf(run),
      run.world.clients[0].ap.name,
      Number(run.some('Forwarded')[0].says?.forwarded) > 0,
    ]).toEqual([[0, 0, 0, 0], 'AP 2', forwards]);
    expect(run.some('Data', 0).filter(({ start }) => start > run.some('Drain')[0].end)).toEqual([]);
    const [last] = run
      .some('Data', 0)
      .filter((data) => data.says?.tid === 0)
      .slice(-1);
    const first = run.some('Data', 1).find((data) => data.says?.tid === 0) as TraceEvent;
    if (!last.isLost)
      expect(first.says?.firstSn).toBe((Number(last.says?.firstSn) + Number(last.says?.mpdus)) % 4096);
    expect(Number(says?.nextPn)).toBeGreaterThan(1000);
    expect(Math.min(...run.world.flows.map(({ lastDeliveryAt }) => lastDeliveryAt))).toBeGreaterThan(
      run.world.now - 50_000,
    );
  }
});

test.each([
  ['all', [false, false], false],
  ['no-downlink-sn', [true, false], false],
  ['no-uplink-sn', [false, true], false],
  ['none', [true, true], true],
])(
  'with the context "%s", the SNs of downlink and uplink start anew: %j',
  (roamContext, anew, agreesAnew) => {
    const { some, all, world } = roamed({ roamContext });
    const firsts = [some('Data', 1)[0], some('Data', 2).find(({ to }) => to[0] === 1)];
    expect([firsts.map((data) => data?.says?.firstSn === 0), all('ADDBA Request').length > 0]).toEqual([
      anew,
      agreesAnew,
    ]);
    expect(world.flows.map(({ dropped, waiting }) => dropped + Number(waiting > 10))).toEqual([0, 0]);
  },
);

test('a receiver discards a PN that it has seen, and all under a key that it lacks', () => {
  const deliveredAfter = (spoil: (world: World) => void) => {
    const config = macConfig({ scenario: 'scs', variant: 2 });
    const world = new World(scenarioOf(config), config, 1);
    world.runTo(20_000);
    spoil(world);
    world.runTo(23_000);
    const before = world.flows[0].delivered;
    world.runTo(26_000);
    return world.flows[0].delivered > before;
  };
  const keysOf = ({ aps, clients }: World) => aps[0].keysFor(clients[0]);
  expect(
    [() => 0, (world: World) => (keysOf(world).nextPn = 1), (world: World) => keysOf(world).tk++].map(
      deliveredAfter,
    ),
  ).toEqual([true, false, false]);
});

const stepsOf = ({ events }: ReturnType<typeof roamed>) =>
  events
    .filter(({ name, start, isLost }) => start > 15_000 && !isLost && /Request|Timeout|Context/.test(name))
    .map(({ name, says, to }) => (says?.type ? `${says.type} to AP ${to[0] + 1}` : name));

test('the steps come in order, and a late client prepares again', () => {
  expect(stepsOf(roamed())).toEqual([
    'BTM Request',
    'Probe Request',
    'Preparation to AP 1',
    'Execution to AP 1',
    'Context',
  ]);
  expect(stepsOf(roamed({ roamTimeoutMs: 5 })).slice(2, 5)).toEqual([
    'Preparation to AP 1',
    'Timeout',
    'Preparation to AP 1',
  ]);
  expect(stepsOf(roamed({ roamThrough: 'target' })).slice(-2)).toEqual(['Execution to AP 2', 'Context']);
});

test('each candidate is prepared by a request of its own, and one is executed', () => {
  const { some } = roamed({ roamCandidates: 2 }, (topology) => ({
    ...topology,
    aps: [...topology.aps, { ...topology.aps[1], x: 75, channel: 8 }],
  }));
  expect(
    some('Link Reconfiguration Request')
      .filter(({ isLost }) => !isLost)
      .map(({ says }) => `${says?.type} ${says?.target}`),
  ).toEqual(['Preparation AP 2', 'Preparation AP 3', 'Execution AP 2']);
});

test('a new key makes the preparation longer, and is another than the old', () => {
  const [same, fresh] = [false, true].map((roamNewKey) => roamed({ roamNewKey }));
  expect([same, fresh].map(({ some }) => distinct(some('Keys').map(({ says }) => says?.key)).length)).toEqual(
    [1, 2],
  );
  expect(lengthOf(fresh.some('Link Reconfiguration Request')[0])).toBeGreaterThan(
    lengthOf(same.some('Link Reconfiguration Request')[0]),
  );
});

test('a client whose uplink waits may end the drain early', () => {
  const [whole, early] = [false, true].map((roamEarlyEnd) => roamed({ roamEarlyEnd }, busy).some('Drain')[0]);
  expect([lengthOf(whole) > 5000, lengthOf(early) < 1200]).toEqual([true, true]);
});

test('a target in another SMD, or a legacy one, takes a fast transition; without that, a scan and new keys', () => {
  const apart = (topology: Topology) => ({
    ...topology,
    aps: topology.aps.map((ap, n) => ({ ...ap, smd: n + 1 })),
  });
  const fast = ['FT Request', 'Reassociation Request', 'ADDBA Request'];
  expect(distinct(stepsOf(roamed({}, apart)))).toEqual(['BTM Request', ...fast]);
  expect(distinct(stepsOf(roamed({}, withAps({ uhr: false }))))).toEqual(fast);
  expect(namesOf(roamed({ features: ['scs'] }).frames)).toContain('EAPOL-Key');
});

import { expect, test } from 'vitest';
import {
  distinct,
  isInside,
  lengthOf,
  macConfig,
  namesOf,
  overlap,
  traced,
  withAps,
  withClients,
} from '../../../testing/mac';
import { indices } from '../../core/collections';
import type { TraceEvent } from '../core/trace';
import { FEATURE_IDS } from '../lab/catalogue';
import type { MacConfig, Topology } from '../lab/params';
import { run } from '../lab/run';

test.each(FEATURE_IDS)('%s helps in its own scenario, by a tenth or more', (scenario) => {
  const { goal, on, off } = run(macConfig({ scenario, seeds: 2, traceEvents: 0 })).result;
  const ratio = Number(on[goal]?.mean) / Number(off?.[goal]?.mean);
  expect(goal.endsWith('Mbps') ? 1 / ratio : ratio).toBeLessThan(0.9);
});

test('NPCA: it switches with its delays, opens with an ICF off the OBSS channels, and is back when they are free', () => {
  const { some, all, frames } = traced('npca', { npcaDelayUs: 64, npcaBackDelayUs: 100 });
  expect(distinct(some('Switching', 0).map(lengthOf))).toEqual([64, 100]);
  for (const stay of some('NPCA', 0)) {
    const cause = all('Data', 1).find(({ start }) => start === stay.start - 64 - 32);
    expect(stay.end + 100).toBe(Number(cause?.end) + Number(cause?.navUs));
    const sent = frames.filter((frame) => frame.radio === 0 && overlap(frame, stay));
    expect(sent.every((frame) => isInside(frame, stay) && frame.channels === 0xf0)).toBe(true);
    expect(sent.at(0)?.name ?? 'MU-RTS').toBe('MU-RTS');
  }
});

test('NPCA: no switch under the threshold or at 40 MHz, and one after RTS and CTS', () => {
  expect(traced('npca', { npcaThresholdUs: 1500 }).all('NPCA')).toEqual([]);
  expect(
    traced('npca', {}, (topology) => ({
      ...topology,
      aps: topology.aps.map((ap, n) => ({ ...ap, bandwidth: n ? 20 : 40 })),
    })).all('NPCA'),
  ).toEqual([]);
  const { some, all } = traced('npca', { features: ['npca', 'rts'] });
  expect(some('Switching', 0).some(({ start }) => all('CTS', 3).some(({ end }) => end === start))).toBe(true);
});

test('NPCA: clients send there only if untriggered uplink is on', () => {
  const upward = (topology: Topology) => ({
    ...topology,
    flows: topology.flows.with(0, { ...topology.flows[0], direction: 'up' as const }),
  });
  const sends = (npcaUplink: boolean) =>
    traced('npca', { npcaUplink }, upward)
      .all('Data', 2)
      .some(({ channels }) => channels === 0xf0);
  expect([true, false].map(sends)).toEqual([true, false]);
});

test('P-EDCA: a Defer Signal reserves 97 µs, in which a Wi-Fi 8 client sends an RTS', () => {
  const { some, frames } = traced('p-edca');
  for (const signal of some('Defer Signal').filter((one) =>
    frames.every((frame) => frame.name === one.name || !overlap(frame, one)),
  )) {
    const next = frames.find(({ start }) => start > signal.start) as TraceEvent;
    expect([
      signal.navUs,
      next.name,
      next.radio <= 6,
      next.start - signal.end <= 97,
      (next.start - signal.end - 34) % 9,
    ]).toEqual([97, 'RTS', true, true, 0]);
  }
});

test('DSO: clients answer a padded ICF on their own subbands, and a legacy client never leaves', () => {
  const { some, all, after } = traced('dso');
  for (const icf of some('BSRP'))
    expect([icf.says?.paddingUs, after(icf).map(({ channels }) => channels)]).toEqual([32, [3, 12, 48, 192]]);
  expect(all('DSO', 5)).toEqual([]);
});

test('DBE: it widens two beacon intervals after the first notice, for UHR clients only', () => {
  const { some } = traced('dbe', { durationMs: 300 });
  const wide = some('Data').filter(({ channels }) => channels !== 3);
  expect(Math.floor((wide[0].start - some('Beacon')[0].start) / 10_000)).toBe(20);
  expect(distinct(wide.map(({ to, channels }) => `${to} ${channels}`))).toEqual(['1 255']);
});

test('DPS: data reaches a client only out of its low mode, after an ICF with padding and an intermediate FCS', () => {
  const { some, all, before } = traced('dps', { paddingUs: 64 });
  for (const data of some('Data', 0)) {
    expect(before(before(data)[0])[0]).toMatchObject({
      name: 'MU-RTS',
      says: { paddingUs: 64, intermediateFcs: true },
    });
    expect([data.isLost, all('Low mode', 1).some((low) => overlap(low, data))]).toEqual([false, false]);
  }
});

test('a second link: an eMLSR client never has data on both at once, and the other client does', () => {
  const isOnBoth = (first: number, second: number) => {
    const { some } = traced('multi-link', {}, (topology) => ({
      ...topology,
      flows: [topology.flows[first - 1]],
    }));
    const [a, b] = [first, second].map((radio) => some('Data').filter(({ to }) => to[0] === radio));
    return a.some((one) => b.some((other) => overlap(one, other)));
  };
  expect([isOnBoth(1, 4), isOnBoth(2, 5)]).toEqual([true, false]);
});

test('cross-link power save needs no frame on the second link, where the plain way does', () => {
  const [plain, cross] = [traced('link-doze'), traced('cross-link')];
  expect(distinct(plain.some('QoS Null').map(({ channels }) => channels))).toEqual([1 << 16]);
  expect([
    cross.all('QoS Null', 6),
    distinct(cross.some('Multi-STA BlockAck').map(({ says }) => says?.secondLinkAwake)),
  ]).toEqual([[], [true, false]]);
});

test.each([
  ['ap-power-save', 0],
  ['twt', 1],
  ['twt-no-traffic', 1],
  ['puo', 1],
] as const)('%s: no data is sent to a radio while it is away', (scenario, radio) => {
  const { some } = traced(scenario);
  const absences = some(scenario === 'puo' ? 'Unavailable' : 'Doze', radio);
  expect(
    some('Data').filter((data) => data.to[0] === radio && absences.some((one) => overlap(one, data))),
  ).toEqual([]);
});

test('an AP with a legacy client stays awake', () => {
  expect(traced('ap-power-save', {}, withClients({ uhr: false })).all('Doze')).toEqual([]);
});

test('TWT: an early doze follows the indication and the end of the service period', () => {
  const { some } = traced('twt-no-traffic');
  const early = some('Doze', 1).filter((doze) => lengthOf(doze) > 14_000);
  const lastTwo = ({ start }: TraceEvent) =>
    some('QoS Null')
      .filter((one) => one.end < start && !one.isLost && [one.radio, ...one.to].includes(1))
      .slice(-2);
  expect(
    distinct(
      early.map((doze) =>
        lastTwo(doze)
          .flatMap(({ says }) => Object.keys(says ?? {}))
          .join(),
      ),
    ),
  ).toEqual(['noPendingTraffic,eosp']);
});

test('dynamic unavailability: reports cover the next absence in units of 64 µs, and the AP keeps out of it', () => {
  const { some, all } = traced('duo');
  for (const { end, says } of some('Multi-STA BlockAck', 1)) {
    const next = all('Unavailable', 1).find(({ start }) => start >= end) as TraceEvent;
    const first = Math.floor(next.start / 64);
    expect(says).toMatchObject({
      unavailabilityStart: first % 512,
      unavailabilityDuration: Math.ceil(next.end / 64) - first,
    });
  }
  expect(some('Data').filter(({ isLost }) => isLost)).toEqual([]);
});

test('limited operation holds for its client only', () => {
  const data = traced('limited', { limitedMcs: 5, limitedPpduUs: 400 }).some('Data');
  const [own, other] = [1, 2].map((radio) => data.filter(({ to }) => to[0] === radio));
  expect([
    distinct(own.map(({ channels, says }) => `${channels} ${says?.mcs}`)),
    Math.max(...own.map(lengthOf)) <= 400,
  ]).toEqual([['3 5'], true]);
  expect(distinct(other.map(({ channels }) => channels))).toEqual([15]);
});

test.each([0, 10])(
  'roaming with a drain of %i ms neither loses nor repeats a packet, even with a backlog',
  (drainMs) => {
    for (const seed of indices(5)) {
      const busy = (topology: Topology) => ({
        ...topology,
        flows: [
          ...topology.flows,
          { ...topology.flows[0], ac: 'BE' as const, pattern: 'saturated' as const },
        ],
      });
      const { world, some } = traced('roaming', { seed, drainMs, durationMs: 500 }, busy);
      expect(world.flows.map(({ dropped, repeated, held }) => dropped + repeated + held.size)).toEqual([
        0, 0, 0,
      ]);
      expect([world.clients[0].ap.name, Number(some('Forwarded')[0].says?.forwarded) > 0]).toEqual([
        'AP 2',
        true,
      ]);
      expect(some('Data', 0).filter(({ start }) => start > some('Drain')[0].end)).toEqual([]);
    }
  },
);

test('roaming: the steps come in order, a late client prepares again, and a legacy target takes a reassociation', () => {
  const steps = (given: Partial<MacConfig>, change?: (topology: Topology) => Topology) =>
    namesOf(traced('roaming', { durationMs: 500, ...given }, change).events).filter((name) =>
      /Request|Timeout|Context/.test(name),
    );
  const start = ['BTM Request', 'Probe Request', 'Roaming Preparation Request'];
  expect(distinct(steps({}))).toEqual([...start, 'Roaming Execution Request', 'Context']);
  expect(steps({ roamTimeoutMs: 5 }).slice(-4, -2)).toEqual(['Timeout', 'Roaming Preparation Request']);
  expect(distinct(steps({}, withAps({ uhr: false })))).toEqual(['Reassociation Request', 'ADDBA Request']);
});

test('low latency: the Trigger comes SIFS after a BlockAck with the indication, and the uplink after it', () => {
  const { some, before, after } = traced('low-latency');
  for (const trigger of some('Basic Trigger'))
    expect([before(trigger)[0].says?.lowLatency, after(trigger)[0].says?.ac]).toEqual([true, 'VO']);
});

test('triggered clients send only after a Trigger, each on its own RU', () => {
  const { some, before, after } = traced('triggered');
  expect(distinct(some('Data').flatMap((data) => namesOf(before(data))))).toEqual(['Basic Trigger']);
  expect(distinct(some('Basic Trigger').map((trigger) => after(trigger).length))).toEqual([4]);
});

test('an enhanced BSR says what lies past 2,147,328 octets', () => {
  const reports = traced('ebsr')
    .some('Data')
    .map(({ says }) => says ?? {});
  expect(
    distinct(reports.filter(({ enhancedBsr }) => enhancedBsr).map(({ queueSize }) => queueSize)),
  ).toEqual([2_147_328]);
});

test('SCS maps a third TID to video', () => {
  expect(
    distinct(
      traced('scs')
        .some('Data')
        .map(({ says }) => `${says?.ac} ${says?.tid}`),
    ).sort(),
  ).toEqual(['VI 3', 'VI 4', 'VI 5']);
});

test('L4S marks only above its threshold, and then loses nothing', () => {
  const { world, some } = traced('l4s', { durationMs: 400 });
  expect([some('Marking').length > 5, world.flows[0].dropped]).toEqual([true, 0]);
  expect(traced('l4s', { l4sThresholdUs: 20_000, queuePackets: 64 }).all('Marking')).toEqual([]);
});

test('peers send inside the time that the AP lends', () => {
  const { some, after, all } = traced('p2p-sharing');
  const loans = some('MU-RTS TXS').flatMap((txs) =>
    after(txs)
      .flatMap(after)
      .flatMap((data) => (data.name === 'Data' ? { txs, data } : [])),
  );
  expect(loans.length).toBeGreaterThan(20);
  for (const { txs, data } of loans) {
    expect([data.radio, data.to, data.end < txs.end + Number(txs.says?.allocationUs)]).toEqual([
      2,
      [3],
      true,
    ]);
    expect(all('TXOP', 0).some((txop) => isInside(data, txop))).toBe(true);
  }
});

test("a coordinated off-channel is clear of both BSSs, and an uncoordinated one only of the AP's own", () => {
  const usedBy = (scenario: 'off-channel' | 'p2p-channel') =>
    distinct(
      traced(scenario)
        .some('Data', 2)
        .map(({ channels }) => channels),
    );
  expect([usedBy('off-channel'), usedBy('p2p-channel')]).toEqual([[0xf0], [0xf00]]);
});

test('after a CTS, a hidden client is quiet for its Duration', () => {
  const { some, all } = traced('rts');
  const navs = some('NAV', 2).filter(({ says }) => says?.setBy === 'CTS from AP 1');
  expect([navs.length > 10, all('RTS', 2).filter((rts) => navs.some((nav) => overlap(nav, rts)))]).toEqual([
    true,
    [],
  ]);
});

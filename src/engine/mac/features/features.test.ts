import { expect, test } from 'vitest';
import { distinct, isInside, lengthOf, namesOf, overlap, traced, withClients } from '../../../testing/mac';
import type { Says, TraceEvent } from '../core/trace';
import { frameBits } from '../lab/frame-bits';
import type { Topology } from '../lab/params';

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
  expect(traced('npca', { npcaThresholdUs: 2600 }).all('NPCA')).toEqual([]);
  expect(
    traced('npca', {}, (topology) => ({
      ...topology,
      aps: topology.aps.map((ap, n) => ({ ...ap, bandwidth: n ? 20 : 40 })),
    })).all('NPCA'),
  ).toEqual([]);
  const { some, all } = traced('npca', { features: ['npca', 'rts'] });
  expect(some('Switching', 0).some(({ start }) => all('CTS', 3).some(({ end }) => end === start))).toBe(true);
});

test('NPCA: clients contend there only if untriggered uplink is on, and are otherwise triggered', () => {
  const upward = (topology: Topology) => ({
    ...topology,
    flows: topology.flows.with(0, { ...topology.flows[0], direction: 'up' as const }),
  });
  const causesOf = (npcaUplink: boolean) => {
    const { some, before } = traced('npca', { npcaUplink }, upward);
    return some('Data', 2)
      .filter(({ channels }) => channels === 0xf0)
      .flatMap(before);
  };
  expect(namesOf(causesOf(true))).not.toContain('Basic Trigger');
  const triggers = causesOf(false);
  expect(distinct(triggers.map(({ name, says }) => `${name} ${says?.onNpcaPrimary}`))).toEqual([
    'Basic Trigger true',
  ]);
  const bitsOf = (says: Says) =>
    frameBits({ ...triggers[0], from: 1, to: [3], isFromAp: true, says })?.values.reserved4;
  expect([bitsOf(triggers[0].says ?? {}), bitsOf({})]).toEqual([1, 3]);
});

test("NPCA: the APs of a multiple BSSID set go to the first one's channel, and not for each other", () => {
  const aps = [6, 5].map((npcaChannel) => ({ x: 40, bandwidth: 160, bssidSet: 1, npcaChannel }));
  const clients = [1, 2].map((ap) => ({ x: 38, ap, bandwidth: 160 }));
  const flows = [1, 2, 3].map((client) => ({ client }));
  const { some } = traced('npca', {
    aps: [...aps, { x: 55 }],
    clients: [...clients, { x: 57, ap: 3 }],
    flows,
  });
  expect([0, 1].map((radio) => distinct(some('NPCA', radio).map(({ says }) => says?.channel)))).toEqual([
    [6],
    [6],
  ]);
  const narrow = clients.map((client) => ({ ...client, bandwidth: 80 }));
  expect(traced('npca', { aps, clients: narrow, flows: flows.slice(0, 2) }).all('NPCA')).toEqual([]);
});

test('P-EDCA: the winner opens with RTS, even if it must also report an unavailability', () => {
  const { some, frames } = traced(
    'p-edca',
    { features: ['p-edca', 'duo'], durationMs: 300 },
    withClients({ coexistence: 'random' }),
  );
  const opened = some('Defer Signal').flatMap((signal) =>
    frames.filter(
      ({ radio, start }) =>
        radio === signal.radio &&
        start > signal.end &&
        start <= signal.end + 97 &&
        !frames.some((other) => other.start > signal.start && other.start < start),
    ),
  );
  expect(
    distinct(namesOf(opened.filter(({ kind }) => kind === 'control'))).filter(
      (name) => name !== 'Defer Signal',
    ),
  ).toEqual(['RTS']);
});

test.each([
  ['dps', 'MU-RTS'],
  ['duo', 'BSRP'],
] as const)('%s holds only from the answer to a request, and up to that to the next', (scenario, name) => {
  const { some } = traced(scenario, { modeOffMs: 80 });
  const [on, off] = [true, false].map(
    (enable) =>
      some('Link Reconfiguration Notify').findLast(
        ({ says, to }) => says?.enable === enable && to[0] === 1,
      ) as TraceEvent,
  );
  const opened = some(name, 0).filter(({ to }) => to[0] === 1);
  expect([
    opened[0].start > on.end,
    opened.filter(({ start }) => start > off.end + 100),
    some('Data', 0).some(({ start }) => start > off.end),
  ]).toEqual([true, [], true]);
});

test('dynamic unavailability: standalone BSRPs keep to their limit in each beacon interval', () => {
  const { some } = traced('duo', { duoStandalone: 3, durationMs: 280 }, (topology) => ({
    ...topology,
    flows: [],
  }));
  expect(some('BSRP', 1).map(({ start }) => Math.floor(start / 102_400))).toEqual([
    0, 0, 0, 1, 1, 1, 2, 2, 2,
  ]);
});

test('SCS moves an uplink flow only with a QoS Map', () => {
  const upward = (topology: Topology) => ({
    ...topology,
    flows: topology.flows.map((flow) => ({ ...flow, direction: 'up' as const })),
  });
  const tidsOf = (scsQosMap: boolean) =>
    distinct(
      traced('scs', { scsQosMap }, upward)
        .some('Data')
        .map(({ says }) => says?.tid),
    ).sort();
  expect([true, false].map(tidsOf)).toEqual([
    [3, 4, 5],
    [4, 5],
  ]);
});

test('several peers share one allocation, where Wi-Fi 7 gives each its own', () => {
  const mostOf = (features: string[]) =>
    Math.max(
      ...traced('p2p-sharing', { variant: 2, features, durationMs: 40 })
        .some('MU-RTS TXS')
        .map(({ to }) => to.length),
    );
  expect([mostOf([]), mostOf(['txs'])]).toEqual([6, 1]);
});

test('OBSS-PD pays for each dB of its level with one of power', () => {
  const { some } = traced('obss-pd');
  expect(
    distinct(some('Reuse').map(({ says }) => Number(says?.levelDbm) + 82 + Number(says?.powerDbm))),
  ).toEqual([21]);
  expect(traced('obss-pd', { obssPdDbm: -80 }).all('Reuse')).toEqual([]);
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
  const { some, all } = traced('rts', { durationMs: 1000 });
  const navs = some('NAV', 2).filter(({ says }) => says?.setBy === 'CTS from AP 1');
  expect([navs.length > 10, all('RTS', 2).filter((rts) => navs.some((nav) => overlap(nav, rts)))]).toEqual([
    true,
    [],
  ]);
});

import { expect, test } from 'vitest';
import { distinct, isInside, measured, overlap, traced, uploads, withClients } from '../../../testing/mac';
import { indices } from '../../core/collections';
import { IFCS_AID } from '../../wifi/spec/trigger/format';
import { frameBits } from '../lab/frame-bits';
import type { Topology } from '../lab/params';

const uploading = (topology: Topology): Topology => ({
  ...topology,
  flows: [...topology.flows, ...topology.flows.map((flow) => ({ ...flow, direction: 'up' as const }))],
});

test('DSO rates its users for the power that each subband gets', () => {
  const sent = traced('dso').some('Data', 0);
  expect(sent.filter(({ isLost }) => isLost)).toEqual([]);
});

test('DSO keeps out of an unavailability that the answer to its BSRP reports', () => {
  const lostShare = (features: ('dso' | 'duo')[]) => {
    const sent = traced('dso', { features }, withClients({ coexistence: 'random' })).some('Data', 0);
    return sent.filter(({ isLost }) => isLost).length / sent.length;
  };
  expect(lostShare(['dso', 'duo'])).toBeLessThan(lostShare(['dso']) / 3);
});

test('a client in dynamic power save is woken before it is triggered', () => {
  const { some, all } = traced('dps', { features: ['dps', 'triggered'] }, uploading);
  for (const sent of some('Data', 1))
    expect(all('Low mode', 1).filter((low) => isInside(sent, low))).toEqual([]);
});

test('an eMLSR client that is triggered on one link has no data on the other', () => {
  const { world, all } = traced('multi-link', { features: ['multi-link', 'triggered'] }, (topology) =>
    uploading({ ...topology, flows: topology.flows.slice(1) }),
  );
  const client = world.devices.find((device) => device.client?.links === 'emlsr');
  const [first, second] = (client?.radios ?? [])
    .map((radio) => world.radios.indexOf(radio))
    .map((id) =>
      all('Data').filter(({ radio, to, isLost }) => radio === id || (to?.includes(id) && !isLost)),
    );
  expect(Math.min(first.length, second.length)).toBeGreaterThan(0);
  expect(first.filter((one) => second.some((other) => overlap(one, other)))).toEqual([]);
});

test('Co-SR goes on with RTS and CTS switched on', () => {
  const { frames } = traced('co-sr', { features: ['co-sr', 'rts'] });
  expect(frames.some(({ name }) => name.startsWith('Co-SR'))).toBe(true);
});

const crowd = (count: number, client: object = {}) => ({
  aps: [{}],
  clients: indices(count).map(() => ({ x: 53, ...client })),
});

test('sixty clients all get their agreements, and the medium goes on working', () => {
  const given = { ...crowd(60), flows: [{ client: 1 }], durationMs: 100 };
  expect(measured(given, ['dps']).metrics.throughputMbps).toBeGreaterThan(300);
  expect(
    distinct(
      traced('twt', { ...given, flows: [] })
        .all('Doze')
        .map(({ radio }) => radio),
    ),
  ).toHaveLength(60);
});

test.each([{}, { asksAfterLoss: false }])(
  'with %j, a sender that keeps failing leaves its neighbour its share',
  (given) => {
    const lists = {
      aps: [{ x: 45 }, { x: 55 }],
      clients: [{ x: 20 }, { x: 56, ap: 2 }],
      flows: [{ client: 1 }, { client: 2 }],
    };
    expect(measured({ ...lists, ...given, mcs: 13 }).flows.map(({ mbps }) => Math.floor(mbps / 300))).toEqual(
      [0, 1],
    );
  },
);

test('what lies behind a packet that was given up in an outage is passed up soon after it', () => {
  const flows = [{ ac: 'VO', pattern: 'poisson', rateMbps: 0.1, octets: 200 }];
  const { metrics } = measured({
    ...crowd(1, { coexistence: 'periodic' }),
    flows,
    coexPeriodUs: 20_000,
    durationMs: 3000,
  });
  expect([Number(metrics.lossPercent) > 5, Number(metrics.p99Ms) < 30]).toEqual([true, true]);
});

test('Triggers leave room for a packet at MCS 0, and a narrow client does not narrow the others', () => {
  const lists = uploads(4, 80);
  expect(
    measured({ ...lists, mcs: 0, durationMs: 200 }, ['triggered']).metrics.throughputMbps,
  ).toBeGreaterThan(20);
  const clients = lists.clients.with(2, { ...lists.clients[2], bandwidth: 20 });
  expect(
    measured({ ...lists, clients, durationMs: 100 }, ['triggered']).metrics.throughputMbps,
  ).toBeGreaterThan(450);
});

test('a Trigger whose FCS starts as an intermediate FCS does is read without one', () => {
  const word = frameBits({
    name: 'BSRP',
    from: 1,
    to: [2],
    isFromAp: true,
    channels: 1,
    navUs: 1799,
    says: {},
  });
  expect([Number(word?.values.fcs) % 4096, word?.findings]).toEqual([IFCS_AID, []]);
});

test.each(['co-sr', 'co-bf', 'mu-mimo'] as const)(
  '%s stays out where its SINR would not carry a fixed MCS',
  (scenario) => {
    const given = {
      scenario,
      variant: scenario === 'co-sr' ? 2 : 1,
      mcs: scenario === 'co-bf' ? 11 : 13,
      streams: scenario === 'co-sr' ? 4 : 1,
      durationMs: 150,
    };
    const [off, on] = [[], [scenario]].map((features) => measured(given, features).metrics.throughputMbps);
    expect(on / off).toBeGreaterThan(0.85);
  },
);

import { expect, test } from 'vitest';
import {
  distinct,
  isInside,
  lengthOf,
  namesOf,
  overlap,
  throughputOf,
  traced,
  withClients,
} from '../../../testing/mac';
import { indices, mod } from '../../core/collections';
import { complexBuffer } from '../../dsp/complex';
import { addNoise, seededRandom } from '../../dsp/random';
import type { TraceEvent } from '../core/trace';
import type { MacConfig } from '../lab/params';
import { gainOf, nullingWeights } from './mimo';

test('Multi-AP: discovery, keys and negotiation come before any coordination, and none follows a teardown', () => {
  const { some, frames } = traced('co-sr', { teardownMs: 60 });
  const order = distinct(namesOf(frames)).filter((name) => /MAPC|PASN|Invite/.test(name));
  expect(order).toEqual([
    'MAPC Discovery',
    'PASN Authentication',
    'MAPC Negotiation Request',
    'MAPC Negotiation Response',
    'Co-SR Invite',
    'MAPC Teardown',
  ]);
  expect(
    some('Co-SR Invite').filter(({ start }) => start > Number(some('MAPC Teardown').at(-1)?.end)),
  ).toEqual([]);
  expect(some('MAPC Negotiation Request')[0].says?.apId).not.toBe(
    some('MAPC Negotiation Response')[0].says?.apId,
  );
});

test('Co-TDMA: an AP that was polled and asked sends only inside its allocation, which lies inside the TXOP', () => {
  const { some, all, frames } = traced('co-tdma');
  const allocations = some('MU-RTS TXS').filter(({ isLost }) => !isLost);
  for (const txs of allocations) {
    const txop = all('TXOP', txs.radio).find((one) => isInside(txs, one)) as TraceEvent;
    const end = txs.end + Number(txs.says?.allocationUs);
    expect([txs.navUs, end <= txop.start + 4096]).toEqual([16 + 28, true]);
    expect(frames.find(({ start, radio }) => start === txop.start && radio === txs.radio)?.name).toBe('BSRP');
    expect(
      frames.filter((frame) => frame.radio === txs.to[0] && overlap(frame, txop) && frame.end > end),
    ).toEqual([]);
  }
  expect(some('TXOP return').length).toBeGreaterThan(allocations.length / 2);
});

test('Co-SR: both PPDUs start SIFS after the Trigger, last as long, and keep the power limit', () => {
  const { some, after } = traced('co-sr', { cosrSinrDb: 40 });
  for (const trigger of some('Co-SR Trigger')) {
    expect(after(trigger).map((data) => [lengthOf(data), data.says?.powerDbm])).toEqual(
      [20, trigger.says?.limitDbm].map((dbm) => [trigger.says?.ppduUs, dbm]),
    );
    expect(trigger.says?.limitDbm).toBeLessThan(20);
  }
});

test('Co-SR: legacy clients take part in mode 1 only', () => {
  const triggers = (cosrMode: 1 | 2) =>
    traced('co-sr', { cosrMode }, withClients({ uhr: false })).all('Co-SR Trigger').length > 0;
  expect([triggers(1), triggers(2)]).toEqual([true, false]);
});

test('Co-BF: the weights null the channel that they were made for', () => {
  const [wanted, nulled] = indices(2).map((seed) => {
    const channel = complexBuffer(4);
    addNoise(channel, 1, seededRandom(seed));
    return channel;
  });
  const weights = nullingWeights(wanted, nulled);
  expect(gainOf(nulled, weights) / gainOf(wanted, weights)).toBeLessThan(1e-10);
});

test.each([
  ['sequential', [1, 1]],
  ['joint', [2]],
] as const)(
  'Co-BF: %s sounding comes first, and Invite, Response and Sync before the PPDUs',
  (cobfSounding, ndps) => {
    const { some, after, all } = traced('co-bf', { cobfSounding });
    expect(
      some('NDPA')
        .slice(0, ndps.length)
        .map((ndpa) => after(ndpa).length),
    ).toEqual(ndps);
    const [sync] = some('Co-BF Sync');
    const invite = all('Co-BF Invite', sync.radio).findLast(({ start }) => start < sync.start) as TraceEvent;
    expect([after(invite), after(after(invite)[0]), after(sync)].map(namesOf)).toEqual([
      ['Multi-STA BlockAck'],
      ['Co-BF Sync'],
      ['Data', 'Data'],
    ]);
    expect(some('Beamforming report')[0].start).toBeLessThan(invite.start);
  },
);

test.each<Partial<MacConfig>>([
  { cobfPrecorrection: false },
  { cobfCoherenceMs: 100 },
  { features: ['co-bf', 'dps'], cobfExtendedTimeout: false },
])('Co-BF: %j costs throughput', (given) => {
  expect(
    throughputOf({ scenario: 'co-bf', ...given }) /
      throughputOf({ scenario: 'co-bf', features: given.features ?? [] }),
  ).toBeLessThan(0.9);
});

test.each([
  ['rtwt', [0, 2, 3]],
  ['co-rtwt', [0, 1, 2, 3, 4]],
] as const)(
  '%s: no frame of those who protect a service period runs across its start',
  (scenario, radios) => {
    const { some, world } = traced(scenario);
    const [{ firstUs, intervalUs }] = world.flows;
    const frames = [...some('Data'), ...some('BlockAck')].filter(({ radio }) =>
      radios.some((one) => one === radio),
    );
    expect(
      frames.filter((frame) => mod(frame.start - firstUs, intervalUs) + lengthOf(frame) > intervalUs),
    ).toEqual([]);
  },
);

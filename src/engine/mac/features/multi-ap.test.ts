import { expect, test } from 'vitest';
import {
  distinct,
  isInside,
  lengthOf,
  namesOf,
  overlap,
  throughputOf,
  traced,
  withAps,
  withClients,
} from '../../../testing/mac';
import { indices, mod } from '../../core/collections';
import { complexBuffer } from '../../dsp/complex';
import { addNoise, seededRandom } from '../../dsp/random';
import type { TraceEvent } from '../core/trace';
import type { MacConfig } from '../lab/params';
import type { Topology } from '../lab/topology';
import { compressed, gainOf, nullingWeights } from './mimo';
import { reportOctets } from './sounding';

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
      ['Co-BF Response'],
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

test('over the DS, APs agree without a frame on the air', () => {
  const { frames, some } = traced('co-sr', { mapcOverDs: true });
  expect([frames.filter(({ name }) => /MAPC|PASN/.test(name)), some('Co-SR Trigger').length > 0]).toEqual([
    [],
    true,
  ]);
});

test('Co-TDMA: data in a lent TXOP says so, and the rest is returned only if that was asked for', () => {
  const { some, after } = traced('co-tdma');
  const lent = some('MU-RTS TXS')
    .flatMap(after)
    .flatMap(after)
    .filter(({ name }) => name === 'Data');
  expect(distinct(lent.map(({ why }) => why.text))).toEqual([
    'Another AP won the medium, and has given it a part of that TXOP.',
  ]);
  const kept = traced('co-tdma', { cotdmaReturn: false });
  expect([kept.some('MU-RTS TXS').length > 0, kept.all('TXOP return')]).toEqual([true, []]);
});

test('Co-TDMA: an AP that cannot answer in a TB PPDU is polled alone, for a non-HT answer', () => {
  const { some } = traced('co-tdma', {}, (topology) => ({
    ...topology,
    aps: topology.aps.map((ap, n) => ({ ...ap, answersTb: n > 0 })),
  }));
  expect(
    distinct(
      some('BSRP')
        .filter(({ to }) => to.includes(0))
        .map(({ to, says }) => `${to} ${says?.mcs}`),
    ),
  ).toEqual(['0 undefined']);
});

test('Co-SR and Co-BF PPDUs are not reused by OBSS-PD, and an EHT one has none of the new MCSs', () => {
  const third = (topology: Topology) => ({
    aps: [...topology.aps, { ...topology.aps[0], x: 10, y: 0, uhr: false }],
    clients: [...topology.clients, { ...topology.clients[0], x: 10, y: 1, ap: 3 }],
    flows: [...topology.flows, { ...topology.flows[0], client: 3 }],
  });
  const { some, all } = traced('co-sr', { features: ['co-sr', 'obss-pd'] }, third);
  const together = some('Data').filter(({ says }) => says?.spatialReuse);
  const isOnlyAfter = (note: TraceEvent) => together.some(({ start }) => start + 32 === note.start);
  expect([some('No reuse', 2).every(isOnlyAfter), all('Reuse', 2).filter(isOnlyAfter)]).toEqual([true, []]);
  const mcssOf = (uhr: boolean) =>
    distinct(
      traced('co-sr', { cosrMode: 1, mcs: 23 }, withClients({ uhr }))
        .some('Data')
        .flatMap(({ says }) => (says?.phyVersion ? `${says.phyVersion} ${says.mcs}` : [])),
    );
  expect([true, false].map(mcssOf)).toEqual([['UHR 23'], ['EHT 7']]);
});

const handshakesIn = ({ some, after }: ReturnType<typeof traced>) =>
  some('Co-BF Invite').flatMap((invite) => {
    const [response] = after(invite);
    const [sync] = response ? after(response) : [];
    return sync?.name === 'Co-BF Sync'
      ? { invite: invite.says ?? {}, response: response.says ?? {}, sync: sync.says ?? {}, data: after(sync) }
      : [];
  });

test('Co-BF: the Invite, the Response and the Sync have all their items, and agree', () => {
  const mixed = (topology: Topology) => ({
    ...topology,
    clients: topology.clients.map((client, n) => ({ ...client, streams: n === 4 ? 2 : 1 })),
  });
  const handshakes = handshakesIn(traced('co-bf', { variant: 2, giUs: 1.6, durationMs: 80 }, mixed));
  expect(handshakes.some(({ sync }) => Number(sync.users) > 2)).toBe(true);
  for (const { invite, response, sync, data } of handshakes) {
    // Beside the items of Motions #327, #328 and #311 but their names, a frame says how long what follows it is.
    expect(
      [invite, response, sync].map(
        (says) => Object.keys(says).filter((key) => !['answerUs', 'ppduUs'].includes(key)).length,
      ),
    ).toEqual([10, 9, 16]);
    expect([sync.giLtf, sync.bandwidthMhz, sync.users]).toEqual([
      '2x LTF, 1.6 µs GI',
      invite.bandwidthMhz,
      Number(invite.users) + Number(response.users),
    ]);
    expect([`${invite.staIds}, ${response.staIds}`, `${response.staIds}, ${invite.staIds}`]).toContain(
      sync.staIds,
    );
    expect(Number(response.suggestedSymbols)).toBeGreaterThanOrEqual(Number(invite.minSymbols));
    expect(Number(response.suggestedSymbols)).toBeLessThanOrEqual(Number(invite.maxSymbols));
    expect([String(data[1].says?.mcs), Number(sync.spatialConfiguration) >= 0]).toEqual([response.mcs, true]);
  }
});

test('Co-BF: like puncturing is kept, and unlike puncturing narrows the band', () => {
  const bandOf = (...punctured: (number | null)[]) =>
    distinct(
      handshakesIn(
        traced('co-bf', { durationMs: 60 }, (topology) => ({
          ...topology,
          aps: topology.aps.map((ap, n) => ({ ...ap, punctured: punctured[n] })),
        })),
      ).map(({ sync }) => `${sync.bandwidthMhz} ${sync.punctured}`),
    );
  expect([bandOf(2, 2), bandOf(2, 3)]).toEqual([['80 2'], ['40 None']]);
});

test('Co-BF: only the follower corrects its NDPA, and the shared AP comes within 350 Hz', () => {
  const { some } = traced('co-bf');
  const corrected = some('NDPA').filter(({ says }) => says?.correctionHz);
  expect([
    distinct(corrected.map(({ says }) => says?.role)),
    distinct(some('NDPA').map(({ says }) => says?.role)).length,
  ]).toEqual([['Follower'], 2]);
  const offsets = some('Data').flatMap(({ says }) =>
    says?.offsetHz === undefined ? [] : Math.abs(Number(says.offsetHz)),
  );
  expect([Math.max(...offsets) > 0, Math.max(...offsets) < 350]).toEqual([true, true]);
});

test('Co-BF: an AP has no more clients sounded than its partner can store, and long reports come in segments', () => {
  const { some } = traced('co-bf', { variant: 2, cobfReports: 2, durationMs: 30 });
  expect(
    distinct(some('NDPA').flatMap(({ says, to }) => (says?.kind === 'cross-BSS' ? to.length : []))),
  ).toEqual([2]);
  const wide = (topology: Topology) => withAps({ bandwidth: 320 })(withClients({ bandwidth: 320 })(topology));
  const reports = traced('co-bf', { cobfSounding: 'joint', streams: 2, durationMs: 30 }, wide).some(
    'Beamforming report',
  );
  // 1,000 tones of 26 angles and two SNRs.
  expect([reportOctets(16, 8, 2), distinct(reports.map(({ says }) => says?.ofSegments))]).toEqual([
    27_002,
    [3],
  ]);
});

test('a compressed report gives a channel back to within its quantisation', () => {
  const [row, other] = [1, 2].map((seed) => {
    const channel = complexBuffer(4);
    addNoise(channel, 1, seededRandom(seed));
    return channel;
  });
  const leak = gainOf(row, nullingWeights(other, compressed(row))) / gainOf(row, nullingWeights(row));
  expect([leak > 1e-7, leak < 2e-4]).toEqual([true, true]);
});

test('Co-RTWT: the request has the six fields, and the protection ends with its persistence', () => {
  const { some, world } = traced('co-rtwt', { cortwtPersistence: 1, durationMs: 250 });
  expect(some('Co-RTWT Request')[0].says).toEqual({
    targetWakeTimeUs: String(world.flows[0].firstUs),
    broadcastTwtId: '1',
    persistence: '1',
    mantissa: '5000',
    exponent: '0',
    wakeDuration: '1',
  });
  const crossing = some('Data', 1).filter(
    (frame) => mod(frame.start - world.flows[0].firstUs, 5000) + lengthOf(frame) > 5000,
  );
  expect(crossing[0].start).toBeGreaterThan(some('Schedule ends')[0].start);
});

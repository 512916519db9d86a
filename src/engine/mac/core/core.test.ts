import { expect, test } from 'vitest';
import { distinct, isInside, macConfig, measured, overlap, traced, uploads } from '../../../testing/mac';
import { indices, sum } from '../../core/collections';
import { run } from '../lab/run';
import { Edcaf } from './edca';
import { curveOf } from './error-curves';
import { Latencies } from './latencies';
import { efficiencyOf, NOISE_MW, SENSED_MW, sensedWithinM } from './phy';
import { nonHtUs } from './ppdus';
import type { TraceEvent } from './trace';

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

test('EDCA counts at the end of AIFS, and at each slot after it', () => {
  const slotsAfter = (idleUs: number) => {
    const edcaf = Object.assign(new Edcaf(1, { aifsn: 3, cwMin: 15, cwMax: 1023, txopLimitUs: 0 }), {
      slots: 5,
    });
    edcaf.countDown(idleUs);
    return edcaf.slots;
  };
  expect([42, 43, 51, 52].map(slotsAfter)).toEqual([5, 4, 4, 3]);
});

test('with RTS and long PPDUs nobody keeps the medium', () => {
  const { flows } = measured({ scenario: 'p-edca', ppduLimitUs: 4000, durationMs: 1000 }, ['rts']);
  expect(Math.min(...flows.map(({ delivered }) => delivered))).toBeGreaterThan(85);
});

test('a Duration reaches to the TXOP limit, and a CF-End gives back the rest and ends the NAVs', () => {
  const burst = { client: 1, pattern: 'periodic', rateMbps: 60, intervalMs: 10 };
  const { some, all } = traced('rts', { ...uploads(2, 80), flows: [burst], ppduLimitUs: 600 });
  for (const end of some('CF-End')) {
    const txop = all('TXOP', 0).find((one) => isInside(end, one)) as TraceEvent;
    const first = all('RTS').find(({ start }) => start === txop.start) as TraceEvent;
    expect([first.end + first.navUs, all('NAV', 2).find(({ start }) => start === first.end)?.end]).toEqual([
      txop.start + 2528,
      end.end,
    ]);
  }
});

test('after its TXOP a station backs off, and a packet that comes later goes at the next slot', () => {
  const { some, world } = traced('rts', {
    ...uploads(1),
    flows: [{ client: 1, direction: 'up', pattern: 'periodic', rateMbps: 0.1 }],
    beacons: false,
  });
  const [{ firstUs, intervalUs }] = world.flows;
  expect(some('RTS').filter(({ start }) => (start - firstUs) % intervalUs >= 9)).toEqual([]);
  expect(some('Backoff', 1).filter(({ why }) => why.text.startsWith('After a TXOP')).length).toBe(
    some('RTS').length,
  );
});

test('collisions do not lower the MCS, but the interference of another BSS does', () => {
  const mcssOf = ({ some }: ReturnType<typeof traced>, radio: number) =>
    some('Data', radio).map(({ says }) => Number(says?.mcs));
  const hidden = traced('rts', { features: ['scs'] });
  expect([hidden.some('Data').some(({ isLost }) => isLost), distinct(mcssOf(hidden, 1)).length]).toEqual([
    true,
    1,
  ]);
  const apart = {
    aps: [{ x: 10 }, { x: 90 }],
    clients: [{ x: 35 }, { x: 88, ap: 2 }],
    flows: [{ client: 1 }, { client: 2 }],
  };
  const mcss = mcssOf(traced('scs', apart), 0);
  expect(efficiencyOf(mcss[mcss.length - 1])).toBeLessThan(efficiencyOf(mcss[0]));
});

/** One client, so far away that two streams of MCS 7 lose this share of 1,500-octet packets. */
function lossy(share: number) {
  const snr = 2 * curveOf(7).sinrAt(share, 1558);
  return {
    ...uploads(1, 20, sensedWithinM(20) * (SENSED_MW / NOISE_MW / snr) ** (1 / 3.5)),
    mcs: 7,
    streams: 2,
  };
}

test.each([0.05, 0.4])('a share of %f of the MPDUs is lost where the error curve says so', (share) => {
  const frames = traced('scs', { ...lossy(share), durationMs: 600 }).some('Data');
  const total = (key: string) => sum(frames.map(({ says }) => Number(says?.[key] ?? 0)));
  expect(Math.abs(total('mpdusLost') / total('mpdus') / share - 1)).toBeLessThan(0.15);
});

test('an A-MPDU keeps to its limits, and no SN runs ahead of the BlockAck window', () => {
  const longest = (given: object) =>
    Math.max(
      ...traced('scs', { ...uploads(1, 320), streams: 4, ppduLimitUs: 5484, durationMs: 30, ...given })
        .some('Data')
        .map(({ says }) => Number(says?.mpdus)),
    );
  expect([{}, { maxMpdus: 1024 }, { maxMpdus: 3 }, { ampduOctets: 16_000 }].map(longest)).toEqual([
    256, 1024, 3, 10,
  ]);
  const { world, frames } = traced('multi-link', { maxMpdus: 64, ppduLimitUs: 5484, durationMs: 60 });
  const data = frames.filter(({ kind, to }) => kind === 'data' && world.radios[to[0]].device.index === 1);
  const atOnce = data.flatMap((a) =>
    data.filter((b) => a !== b && overlap(a, b)).map((b) => Number(a.says?.mpdus) + Number(b.says?.mpdus)),
  );
  expect([data.length > 10, atOnce.filter((mpdus) => mpdus > 64)]).toEqual([true, []]);
});

test('a packet that is given up is skipped by a BlockAckReq, so those behind it are passed up', () => {
  const flows = [{ client: 1, direction: 'up', pattern: 'periodic', rateMbps: 10, intervalMs: 20 }];
  const { world, some } = traced('scs', { ...lossy(0.2), flows, retryLimit: 0 });
  const [{ dropped, latencies }] = world.flows;
  expect([dropped > 5, some('BlockAckReq').length > 2, Number(latencies.quantile(0.9)) < 10]).toEqual([
    true,
    true,
    true,
  ]);
});

test('a far client gets a narrower band, and a punctured channel is left out', () => {
  const channelsOf = (given: object) =>
    distinct(
      traced('scs', given)
        .some('Data')
        .map(({ channels }) => channels),
    );
  expect(channelsOf(uploads(1, 160, 45))).toEqual([15]);
  expect(channelsOf({ ...uploads(1, 80), aps: [{ x: 50, y: 20, punctured: 2 }] })).toEqual([0b1011]);
});

test('an AP sends a Beacon in each beacon interval, unless they are off', () => {
  expect(
    [true, false].map((beacons) => traced('scs', { beacons, durationMs: 500 }).all('Beacon').length),
  ).toEqual([5, 0]);
});

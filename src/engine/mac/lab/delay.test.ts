import { expect, test } from 'vitest';
import { macConfig, uploads } from '../../../testing/mac';
import { LEAD_US } from '../core/trace';
import { PARTS, stretchesOf, totalsOf, type Part } from './delay';
import { run } from './run';

/** Of the slowest watched packet that was delivered. */
function slowestIn(given: object, side = 0) {
  const { plot, result } = run(macConfig({ seeds: 1, durationMs: 100, ...given }));
  const { trace } = plot.sides[side];
  const { flows } = result.topology;
  const watched = trace.packets.filter(
    ({ flow, isDelivered }) => isDelivered && (flows[flow].watch || !flows.some(({ watch }) => watch)),
  );
  const packet = watched.reduce((a, b) => (b.doneAt - b.bornAt > a.doneAt - a.bornAt ? b : a));
  const stretches = stretchesOf(trace, packet);
  const totals = totalsOf(stretches);
  const main = PARTS.reduce((a, b) => (totals[b] > totals[a] ? b : a));
  const { cause } = stretches
    .filter(({ part }) => part === main)
    .reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
  return {
    totals,
    main,
    cause:
      cause < 0 ? '' : `${trace.types[trace.type[cause]].name} of ${trace.lanes[trace.radio[cause]].name}`,
  };
}

const VOICE = {
  client: 1,
  direction: 'up',
  ac: 'VO',
  pattern: 'periodic',
  rateMbps: 0.2,
  octets: 250,
  watch: true,
};
const HIDDEN = { scenario: 'rts', flows: [VOICE, { client: 2, direction: 'up', ac: 'VI' }] };

test.each<[string, object, number, Part, string]>([
  ["behind the AP's TXOPs", { scenario: 'low-latency' }, 0, 'busy', 'Data of AP 1'],
  ['behind a download in its own queue', { scenario: 'scs' }, 0, 'queue', 'Data of AP 1'],
  ['of a client that dozes', { scenario: 'twt' }, 1, 'switching', 'Doze of STA 2'],
  ['beside a hidden station', HIDDEN, 1, 'nav', 'CTS of AP 1'],
  ['that waits for a Trigger', { scenario: 'triggered', ...uploads(1), flows: [VOICE] }, 1, 'held', ''],
  [
    'to a client that is jammed',
    { scenario: 'limited', flows: [{ ...VOICE, direction: 'down' }] },
    0,
    'retries',
    'Data of AP 1',
  ],
])('a packet %s', (_, given, side, part, cause) => {
  expect(slowestIn(given, side)).toMatchObject({ main: part, cause });
});

test('on an idle medium a packet waits at most a slot, and is otherwise on the air', () => {
  const { totals } = slowestIn({ scenario: 'rts', ...uploads(1), flows: [VOICE], beacons: false });
  expect([totals.backoff < 9, PARTS.filter((part) => totals[part] && part !== 'backoff')]).toEqual([
    true,
    ['air'],
  ]);
});

test('each point of the latency has a packet of about that delay, which a timeline from its time explains', () => {
  const given = { scenario: 'low-latency', durationMs: 300, traceEvents: 300 };
  const [{ cdf, examples }] = run(macConfig(given)).plot.sides;
  expect(cdf.filter(([ms], n) => Math.abs(examples[n].us / 1000 / ms - 1) > 0.05)).toEqual([]);
  const { run: traceRun, bornAt, us, flow, serial } = examples[examples.length - 1];
  const traceFromMs = Math.max(0, Math.floor((bornAt - LEAD_US) / 1000));
  const [{ trace }] = run(macConfig({ ...given, traceRun, traceFromMs })).plot.sides;
  expect(trace.packets.find((one) => one.flow === flow && one.serial === serial)).toMatchObject({
    bornAt,
    doneAt: bornAt + us,
  });
});

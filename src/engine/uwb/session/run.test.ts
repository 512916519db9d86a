import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { SCENARIOS, sessionLab, type SessionConfig } from './lab';
import { run } from './run';

const runWith = (given: object) => run(configOf<SessionConfig>(sessionLab, { blocks: 1, ...given }));
const framesOf = (given: object) =>
  runWith(given)
    .result.messages.filter(({ isAck }) => !isAck)
    .map(({ id }) => id.replace(/:\d+$/, ''));
const wordsOf = (given: object, kind: string) => {
  const { result, plot } = runWith(given);
  return result.messages.flatMap(({ id }, n) =>
    id.startsWith(`${kind}:`) ? plot.words[n].map(({ values }) => values) : [],
  );
};
const SETUP = ['setup-request:I:R1', 'setup-response:R1:I'];

test.each([
  ['mono', ['sens:I:I']],
  ['bi-rx', [...SETUP, 'control:I:R1', 'sens:R1:I', 'termination:I:R1']],
  ['bi-tx', [...SETUP, 'control:I:R1', 'sens:I:R1', 'report:R1:I', 'termination:I:R1']],
  [
    'proxy',
    [
      'sbp-request:Q:I',
      ...SETUP,
      'sbp-response:I:Q',
      'control:I:R1',
      'sens:I:R1',
      'report:R1:I',
      'sbp-report:I:Q',
      'sbp-termination:Q:I',
      'termination:I:R1',
    ],
  ],
])('%s sends the frames of the draft, in order', (scenario, frames) => {
  expect(framesOf({ scenario, wanted: 1 })).toEqual(frames);
});

describe.each(SCENARIOS)('$label', ({ value: scenario }) => {
  test('delivers every CIR, with no finding, and never has two frames in one slot', () => {
    const { result, findings } = runWith({ scenario, blocks: 3 });
    expect([result.cirsDelivered, findings]).toEqual([
      scenario === 'mono' || scenario.startsWith('bi') ? 3 : 6,
      [],
    ]);
    const slots = result.messages.flatMap(({ startRstu, slots: length }) =>
      Array.from({ length }, (_, n) => startRstu / 1200 + n),
    );
    expect(slots.every(Number.isInteger) && new Set(slots).size === slots.length).toBe(true);
  });

  test('whatever is dropped, no device is left in a session', () => {
    const ids = runWith({ scenario, blocks: 2 }).result.messages.map(({ id }) => id);
    const property = fc.property(
      fc.subarray(ids, { maxLength: Math.min(5, ids.length) }),
      fc.constantFrom(0, 1),
      (dropped, retries) => {
        const { states, devices, cirsDelivered, cirsExpected } = runWith({
          scenario,
          blocks: 2,
          dropped,
          retries,
        }).result;
        const lastStates = devices.map(
          ({ id }) => states.findLast(({ device }) => device === id)?.state ?? 'Idle',
        );
        expect(lastStates.filter((state) => /In session|running|CIRs/.test(state))).toEqual([]);
        expect(cirsDelivered).toBeLessThanOrEqual(cirsExpected);
      },
    );
    fc.assert(property, { numRuns: 30 });
  });
});

test('a round starts a block with control in slot 0, sensing in slot 1, then the reports', () => {
  const { messages, blockRstu } = runWith({ reportSlots: 2 }).result;
  const round = messages.filter(({ phase }) => ['control', 'sensing', 'report'].includes(phase));
  expect(round.map(({ startRstu }) => (startRstu % blockRstu) / 1200)).toEqual([0, 1, 2, 4]);
});

test('a responder rejects with what it prefers, and then reports with that', () => {
  const given = { scenario: 'bi-tx', bitmapLength: 128, responders: [{ longestBitmap: 32 }] };
  expect(wordsOf(given, 'setup-request').map((values) => values.bitmapLength)).toEqual([2, 0]);
  expect(wordsOf(given, 'report')).toMatchObject([{ windowTaps: 32, reportedTaps: 32 }]);
  expect(framesOf({ ...given, acceptsChanges: false })).toEqual(SETUP);
});

test('a lost Ack repeats the frame but not its effect; a lost control frame costs the round', () => {
  expect(
    framesOf({ scenario: 'proxy', wanted: 1, dropped: ['sbp-report-ack:Q:I:1'] }).filter((id) =>
      id.startsWith('sbp-report'),
    ),
  ).toHaveLength(2);
  expect(
    runWith({ scenario: 'proxy', wanted: 1, dropped: ['sbp-report-ack:Q:I:1'] }).result.cirsDelivered,
  ).toBe(1);
  expect(runWith({ blocks: 2, dropped: ['control:I:all:1'] }).result).toMatchObject({
    cirsDelivered: 2,
    cirsExpected: 4,
  });
});

test.each([
  ['an upper limit', { wanted: 5 }, [[0, 0x101, 0x102, 0x103]]],
  ['a preferred responder', { wanted: 1, responders: [{}, {}, { preferred: true }] }, [[0, 0x103]]],
  ['the requester as a responder', { wanted: 2, requesterJoins: true }, [[0, 2, 0x101]]],
  [
    'a mandatory number',
    { wanted: 4, numberIsMandatory: true, acceptsChanges: false },
    [[2, 0x101, 0x102, 0x103]],
  ],
  [
    'a mandatory list',
    { onlyPreferred: true, responders: [{}, { preferred: true }, { preferred: true, listening: false }] },
    [
      [2, 0x102],
      [0, 0x102],
    ],
  ],
  ['no responder', { responders: [] }, [[1]]],
])('a proxy request with %s gets its status and list', (_, given, expected) => {
  const responses = wordsOf({ scenario: 'proxy', responders: [{}, {}, {}], ...given }, 'sbp-response');
  const listOf = (values: (typeof responses)[number]) =>
    ((values.sensingResponderAddressList ?? []) as { address: number }[]).map(({ address }) => address);
  expect(responses.map((values) => [values.sbpStatusCode, ...listOf(values)])).toEqual(expected);
});

test('relays pass on the same bits, and aggregation puts a round into one frame', () => {
  const forwarded = (aggregated: boolean) =>
    runWith({ scenario: 'relayed', relays: 2, aggregated }).result.messages.filter(({ id }) =>
      /^(sbp-)?report:/.test(id),
    );
  const [first, second, ...hops] = forwarded(true);
  expect(hops.map(({ from, words }) => [from, words])).toEqual(
    ['I', 'L2', 'L1'].map((from) => [from, [...first.words, ...second.words]]),
  );
  expect(forwarded(false)).toHaveLength(2 + 2 * 3);
});

test.each([0, 2])(
  'with exponent %i, an unended proxy expires 2^(exponent + 8) ms after its last exchange',
  (expiryExponent) => {
    const { messages, states } = runWith({ scenario: 'proxy', endedBy: 'nobody', expiryExponent }).result;
    const endRstu = Number(messages.findLast(({ id }) => id.startsWith('sbp-report:'))?.startRstu) + 1200;
    expect(
      states.filter(({ state }) => state === 'Expired').map(({ atRstu }) => (atRstu - endRstu) / 1200),
    ).toEqual(Array(2).fill(2 ** (expiryExponent + 8)));
  },
);

test('the duty cycle is the airtime over the block, and out-of-band reports take none', () => {
  expect(runWith({ scenario: 'mono' }).result.dutyCycle).toBeCloseTo(
    ((64 + 8 + 65) * 364) / (32 * 1200 * 416),
    12,
  );
  expect(
    runWith({ reportBand: 'out' }).result.messages.filter(({ phase }) => phase === 'report'),
  ).toMatchObject(Array(2).fill({ airtimeNs: 0, inBand: false }));
});

test('a report that does not fit its slots is an error, and the fixes mend it', () => {
  let config: object = { antennas: 4, rateMbps: 1.95 };
  for (const path of ['reportSlots', 'slotsPerRound']) {
    const [finding] = runWith(config).findings;
    expect(finding).toMatchObject({ severity: 'error', path });
    config = { ...config, ...finding.fix?.patch };
  }
  expect(runWith(config)).toMatchObject({ findings: [], result: { cirsDelivered: 2 } });
});

test('a responder whose Ack is lost still keeps to its slot', () => {
  const { result } = runWith({ dropped: ['setup-response-ack:I:R2:1'] });
  expect(result.cirsDelivered).toBe(2);
  expect(Number(result.messages.find(({ id }) => id === 'report:R2:I:1')?.startRstu) % result.blockRstu).toBe(
    3 * 1200,
  );
});

test('the SBP response states the bitmap that the responders agreed to', () => {
  expect(wordsOf({ scenario: 'proxy', responders: [{ longestBitmap: 32 }] }, 'sbp-response')).toMatchObject([
    { bitmapLength: 0 },
  ]);
});

test('a termination in the middle stops the measurements', () => {
  expect(
    framesOf({ scenario: 'proxy', blocks: 5, endedBy: 'early' }).filter((id) => id.startsWith('control')),
  ).toHaveLength(1);
});

test('a control frame that does not fit slot 0 is an error', () => {
  const given = { slotRstu: 300, rateMbps: 1.95, responders: Array(8).fill({}), reportBand: 'out' };
  expect(runWith(given).findings[0]).toMatchObject({ severity: 'error', path: 'slotRstu' });
});

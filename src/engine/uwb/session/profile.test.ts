import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { hasError } from '../../core/finding';
import { indexOfMax } from '../../dsp/statistics';
import { powerOf } from '../../dsp/complex';
import { cirLab, type CirConfig } from '../cir/lab';
import { rebuild } from '../cir/report';
import { run as runCir } from '../cir/run';
import { packetLab, type PacketConfig } from '../packet/lab';
import { run as runPacket } from '../packet/run';
import { stitchingLab, type StitchingConfig } from '../stitching/lab';
import { run as runStitching } from '../stitching/run';
import { SCENARIOS, sessionLab, type SessionConfig } from './lab';
import { run } from './run';

const runWith = (given: object) =>
  run(configOf<SessionConfig>(sessionLab, { scenario: 'bi-tx', blocks: 1, slotsPerRound: 40, ...given }));
type Outcome = ReturnType<typeof runWith>;

const ofKind = ({ result, plot }: Outcome, kind: string) =>
  result.messages.flatMap((message, n) =>
    message.id.startsWith(`${kind}:`) ? [{ ...message, values: plot.words[n].at(0)?.values ?? {} }] : [],
  );

/** Each frame of the rounds as its sender, its kind and its slot. */
const roundOf = ({ result }: Outcome) =>
  result.messages
    .filter(({ phase }) => phase === 'sensing' || phase === 'report')
    .map(({ from, phase, startRstu }) => `${from} ${phase} ${(startRstu % result.blockRstu) / 1200}`);

const oneOf = fc.constantFrom;
const delivered = ({ result }: Outcome) => [result.cirsDelivered, result.cirsExpected];

describe('setup', () => {
  test.each([
    [
      { format: 2, psr: 128, segments: 3, ssr: 128 },
      'optionalPackets',
      { format: 0, psr: 64, segments: 1, ssr: 128 },
    ],
    [
      { bitmapMode: 2, reference: 'strongest' },
      'optionalWindows',
      { bitmapMode: 0, subWindow: 32, reference: 'earliest' },
    ],
    [{ resultFormat: 'processed' }, 'processes', { resultFormat: 'window' }],
    [{ stitching: true }, 'stitches', { stitching: false, transmissions: 1 }],
  ])('%j is accepted, unless a responder lacks %s', (asked, lacking, preferred) => {
    expect(runWith(asked).result.agreements).toMatchObject([{ profile: asked }]);
    const outcome = runWith({ ...asked, responders: [{ [lacking]: false }] });
    expect(ofKind(outcome, 'setup-response').map(({ params }) => params.status)).toEqual([
      'reject',
      'accept',
    ]);
    expect(outcome.result.agreements).toMatchObject([{ profile: preferred }]);
    expect([delivered(outcome), outcome.findings]).toEqual([[1, 1], []]);
  });

  test('a responder without another radio reports in band, beside one that has it', () => {
    const outcome = runWith({
      scenario: 'multi-tx',
      reportBand: 'out',
      responders: [{}, { outOfBand: false }],
    });
    expect(ofKind(outcome, 'report').map(({ inBand }) => inBand)).toEqual([false, true]);
  });

  test('a packet that the second responder turns down is agreed again with the first', () => {
    const outcome = runWith({
      scenario: 'multi-tx',
      format: 1,
      responders: [{}, { optionalPackets: false }],
    });
    expect(
      ofKind(outcome, 'setup-request').map(({ to, values }) => [to[0], values.sensingPacketFormat]),
    ).toEqual([
      ['R1', 1],
      ['R2', 1],
      ['R2', 0],
      ['R1', 0],
    ]);
    expect(delivered(outcome)).toEqual([2, 2]);
  });

  test('a preference that is lost changes nothing for the others', () => {
    const given = { scenario: 'multi-tx', format: 1, responders: [{}, { optionalPackets: false }] };
    const { result } = runWith({ ...given, retries: 0, dropped: ['setup-response:R2:I:1'] });
    expect(result.agreements).toMatchObject([{ device: 'R1', profile: { format: 1 } }]);
  });
});

test.each([
  [{ bothRoles: 'all' }, ['I sensing 1', 'R1 sensing 2', 'R1 report 3'], 2],
  [{ bothRoles: 'all', scenario: 'bi-rx' }, ['R1 sensing 1', 'I sensing 2', 'R1 report 3'], 2],
  [{ bothRoles: 'initiator' }, ['I sensing 1', 'R1 report 2'], 2],
  [{ bothRoles: 'all', scenario: 'bi-rx', responders: [{ bothRoles: false }] }, ['R1 sensing 1'], 1],
  [{ stitching: true, transmissions: 2 }, ['I sensing 1', 'R1 report 2', 'I sensing 3', 'R1 report 4'], 1],
  [{ stitching: true, transmissions: 2, feedback: 1 }, ['I sensing 1', 'I sensing 2', 'R1 report 3'], 1],
  [
    { stitching: true, transmissions: 5, feedback: 2, hopping: 'within' },
    ['I sensing 1', 'I sensing 2', 'R1 report 3'],
    1,
  ],
])('%j fills its slots in order', (given, round, cirs) => {
  const outcome = runWith(given);
  expect([roundOf(outcome), delivered(outcome), outcome.findings]).toEqual([round, [cirs, cirs], []]);
});

test('a sweep that lacks one packet gives no CIR', () => {
  const given = { stitching: true, transmissions: 3, dropped: ['sens:I:R1:2'] };
  const outcomes = [0, 2].map((feedback) => runWith({ ...given, feedback }));
  expect(outcomes.map((outcome) => [ofKind(outcome, 'report').length, ...delivered(outcome)])).toEqual([
    [2, 0, 1],
    [0, 0, 1],
  ]);
});

describe('an update', () => {
  const given = { blocks: 3, updates: [{ measurement: 2, offset: 16 }] };
  const lost = { ...given, dropped: ['control:I:R1:2'] };
  const offsetsOf = (outcome: Outcome) => ofKind(outcome, 'report').map(({ values }) => values.bitmapOffset);

  test('is in the bits of one control frame, and holds from then on', () => {
    const outcome = runWith(given);
    expect(ofKind(outcome, 'control').map(({ values }) => values.bitmapOffset)).toEqual([
      undefined,
      16,
      undefined,
    ]);
    expect([offsetsOf(outcome), outcome.findings]).toEqual([[0, 16, 16], []]);
  });

  test('that is lost leaves the old offset, which only control fields give away', () => {
    expect([offsetsOf(runWith(lost)), delivered(runWith(lost))]).toEqual([
      [0, 0],
      [1, 3],
    ]);
    const unseen = runWith({ ...lost, controlFields: false });
    expect(delivered(unseen)).toEqual([2, 3]);
    expect(unseen.findings.at(-1)).toMatchObject({ path: 'repeatsUpdates', severity: 'warning' });
    expect(offsetsOf(runWith({ ...lost, repeatsUpdates: true }))).toEqual([0, 16]);
  });

  test('of the packet that is lost leaves a responder deaf', () => {
    expect(offsetsOf(runWith({ ...lost, updates: [{ format: 1 }] }))).toEqual([0]);
  });

  test('keeps the bitmap length of each responder', () => {
    const outcome = runWith({
      scenario: 'multi-tx',
      blocks: 2,
      responders: [{}, { longestBitmap: 32 }],
      updates: [{ offset: 8, bitmapLength: 128 }],
    });
    expect(ofKind(outcome, 'report').map(({ values }) => [values.windowTaps, values.bitmapOffset])).toEqual([
      [64, 0],
      [32, 0],
      [64, 8],
      [32, 8],
    ]);
    expect(outcome.findings).toMatchObject([{ severity: 'error', path: 'updates.0.bitmapLength' }]);
  });

  test('is held to the rules of a profile', () => {
    expect(runWith({ blocks: 2, codeIndex: 9, updates: [{ format: 1 }] }).findings).toMatchObject([
      { severity: 'error', path: 'updates.0' },
    ]);
  });
});

// The scene's paths come 8.5, 23, 41 and 54.5 ns after the direct one.
test.each([
  {},
  { stitching: true, transmissions: 4, feedback: 2 },
  { stitching: true, transmissions: 4, feedback: 1, offset: 6, grid: 0 },
])('with %j a processed report finds the echoes of the scene', (given) => {
  const asked = {
    resultFormat: 'processed',
    processVelocity: true,
    processAoa: true,
    antennas: 4,
    blocks: 2,
  };
  const [first, second] = ofKind(runWith({ ...asked, ...given }), 'report').map(
    ({ processed }) => processed?.[0],
  );
  expect(first?.octets).toBe(1 + 4 * 6);
  expect(first?.targets.map(({ velocityMps }) => velocityMps)).toEqual([null, null, null, null]);
  [
    [8.5, 25],
    [23, -40],
    [41, 10],
    [54.5, 55],
  ].forEach(([delayNs, angleDeg], n) => {
    const target = second?.targets[n];
    expect(target?.rangeM).toBeCloseTo(0.15 * delayNs, 1);
    expect(Math.abs(Number(target?.angleDeg) - angleDeg)).toBeLessThan(3);
    expect(Math.abs(Number(target?.velocityMps))).toBeLessThan(0.2);
  });
});

test('a window that wraps round the symbol does not take the direct path for a far target', () => {
  const [{ processed }] = ofKind(runWith({ resultFormat: 'processed', offset: 700 }), 'report');
  expect(processed?.[0].targets.map(({ rangeM }) => Math.round(Number(rangeM)))).toEqual([1, 3]);
});

test('an aggregated report has the strongest echo at its own finer taps, from any offset', () => {
  const peakNsAt = (offset: number) => {
    const [{ values }] = ofKind(
      runWith({ stitching: true, transmissions: 3, feedback: 2, offset }),
      'report',
    );
    return indexOfMax(powerOf(rebuild(values).chains[0])) / 2 + offset;
  };
  // The leading edge comes two or three taps before the direct path.
  expect([0, 5].map((offset) => Math.abs(peakNsAt(offset) - 11) <= 1)).toEqual([true, true]);
});

test('packets and reports have the sizes that the other labs give for the same profile', () => {
  const profiles = fc.record({
    packet: fc.record({
      format: oneOf(0, 1, 2),
      psr: oneOf(32, 128),
      sfd: oneOf(1, 4),
      ssr: oneOf(16, 64),
      segments: oneOf(1, 2),
      rateMbps: oneOf(7.8, 62.4),
    }),
    report: fc.record({ antennas: oneOf(1, 3), bitmapLength: oneOf(32, 64), controlFields: fc.boolean() }),
    sweep: fc.record({
      transmissions: oneOf(2, 5),
      grid: oneOf(0, 1),
      feedback: oneOf(0, 1, 2),
      hopping: oneOf('between', 'within'),
    }),
  });
  const property = fc.property(profiles, ({ packet, report, sweep }) => {
    const plain = runWith({ ...packet, ...report, subWindow: 16 });
    const built = runPacket(configOf<PacketConfig>(packetLab, { ...packet, payloadOctets: 19 }));
    expect(ofKind(plain, 'sens')[0].airtimeNs).toBe(built.result.durationNs);
    const cir = runCir(configOf<CirConfig>(cirLab, { ...report, segments: packet.segments }));
    expect(ofKind(plain, 'report')[0].words[0].hex).toHaveLength(2 * cir.result.report.octets);

    const given = { ...packet, ...report, ...sweep };
    const stitched = runWith({ ...given, stitching: true, reportSlots: 32, slotsPerRound: 200 });
    const reports = ofKind(stitched, 'report');
    const sized = runStitching(configOf<StitchingConfig>(stitchingLab, given)).result.reports[sweep.feedback];
    expect([reports.length, reports[0].words[0].hex.length / 2]).toEqual([sized.messages, sized.octetsEach]);
    expect(reports[0]).toMatchObject({
      slots: stitched.result.agreements[0].report?.slots,
      airtimeNs: stitched.result.agreements[0].report?.airtimeNs,
    });
  });
  fc.assert(property, { numRuns: 12, seed: 1 });
});

const sometimes = <T>(values: Record<string, fc.Arbitrary<T>>) => fc.record(values, { requiredKeys: [] });
const flag = fc.boolean();

const sessions = sometimes<unknown>({
  scenario: oneOf(...SCENARIOS.map(({ value }) => value)),
  bothRoles: oneOf('nobody', 'initiator', 'all'),
  responders: fc.array(
    sometimes<unknown>({
      longestBitmap: oneOf(32, 256),
      optionalPackets: flag,
      optionalWindows: flag,
      processes: flag,
      stitches: flag,
      outOfBand: flag,
      bothRoles: flag,
    }),
    { minLength: 1, maxLength: 3 },
  ),
  blocks: oneOf(1, 2, 3),
  format: oneOf(0, 1, 2),
  codeIndex: oneOf(25, 30, 9),
  ssr: oneOf(16, 128),
  segments: oneOf(1, 2),
  rateMbps: oneOf(7.8, 31.2, 124.8),
  reference: oneOf('earliest', 'strongest', 'external'),
  offset: oneOf(0, 9, 700),
  bitmapLength: oneOf(32, 64, 128),
  bitmapMode: oneOf(0, 1, 2),
  gapTaps: oneOf(0, 16),
  antennas: oneOf(1, 2),
  controlFields: flag,
  resultFormat: oneOf('window', 'processed'),
  reportBand: oneOf('in', 'out'),
  stitching: flag,
  transmissions: oneOf(1, 2, 5),
  feedback: oneOf(0, 1, 2),
  hopping: oneOf('between', 'within'),
  reportSlots: oneOf(1, 3),
  updates: fc.array(
    sometimes<unknown>({
      measurement: oneOf(1, 2, 3),
      format: oneOf(0, 2),
      offset: oneOf(0, 8),
      resultFormat: oneOf('window', 'processed'),
      transmissions: oneOf(2, 3),
      feedback: oneOf(0, 2),
    }),
    { maxLength: 2 },
  ),
  repeatsUpdates: flag,
});

test('any session runs, and shares a slot or loses a CIR only where a finding says so', () => {
  const property = fc.property(sessions, fc.array(fc.nat(), { maxLength: 2 }), (config, picks) => {
    const given = { ...config, slotsPerRound: 80, roundsPerBlock: 2, expiryExponent: 3 };
    const { result, findings } = runWith(given);
    const slots = result.messages.flatMap(({ startRstu, slots: length }) =>
      Array.from({ length }, (_, n) => startRstu / 1200 + n),
    );
    const canFollow = !result.states.some(({ state }) => state === 'Cannot follow');
    if (!findings.some(({ path }) => path.startsWith('slot') || path === 'reportSlots'))
      expect(new Set(slots).size).toBe(slots.length);
    if (!hasError(findings) && canFollow)
      expect([result.cirsDelivered, result.cirsExpected > 0]).toEqual([result.cirsExpected, true]);

    const dropped = picks.map((n) => result.messages[n % result.messages.length].id);
    const lossy = runWith({ ...given, dropped, retries: 0 }).result;
    expect(lossy.cirsDelivered).toBeLessThanOrEqual(lossy.cirsExpected);
    const last = lossy.devices.map(
      ({ id }) => lossy.states.findLast(({ device }) => device === id)?.state ?? 'Idle',
    );
    expect(last.filter((state) => /In session|Updated|running|CIRs/.test(state))).toEqual([]);
  });
  fc.assert(property, { numRuns: Number(process.env.SESSIONS ?? 40), seed: 1 });
});

test('a session past the limit of the lab is set up, and says why it does not measure', () => {
  const { result, findings } = runWith({
    stitching: true,
    segments: 4,
    antennas: 4,
    bitmapLength: 256,
    responders: [{ longestBitmap: 256 }],
    blocks: 6,
  });
  expect([result.cirsExpected, findings]).toMatchObject([0, [{ severity: 'error', path: 'blocks' }]]);
});

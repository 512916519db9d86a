import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distinct, lengthOf, traced, withClients } from '../../../testing/mac';
import { planPpdu } from '../../wifi/ppdu/plan';
import { brokenRules } from '../../wifi/ppdu/rules';
import { txVector, type TxUser, type TxVector } from '../../wifi/ppdu/vector';
import type { Bandwidth } from '../../wifi/spec/band';
import { wholeBand } from '../../wifi/spec/mru';
import { formatFor } from './format';
import { LADDER, slowerOf } from './phy';
import { equalShares, ndpVector, onSubbands, reportVector, type PlannedShape } from './ppdus';
import type { TraceEvent } from './trace';
import { blockOf, countOf, partsOf, spanOf, widestAround } from './units';

const usOf = (vector: TxVector) => Math.ceil(planPpdu(vector).txtimeNs / 1000);
const faultsOf = (vector: TxVector) =>
  brokenRules(vector, planPpdu(vector)).filter(({ severity }) => severity !== 'info');
const carrying = (vector: TxVector, payloads: number[]) => ({
  ...vector,
  users: vector.users.map((user, n) => ({ ...user, payloadOctets: payloads[n] })),
});

const anyChannels = fc.constantFrom(1, 2, 4, 8, 16);
const anyMcs = fc.constantFrom(...LADDER);
const anyMcss = (count: number) => fc.array(anyMcs, { minLength: count, maxLength: count });

const ratesOf = (mcss: number[], streams: number) => mcss.map((mcs) => ({ mcs, streams }));

const anyShape = fc
  .tuple(anyChannels, fc.constantFrom(0.8, 1.6, 3.2), fc.constantFrom(1, 2))
  .chain(([channels, giUs, streams]) => {
    const format = formatFor('uhr', giUs, 0);
    const block = blockOf(0, channels);
    const subbands = fc
      .constantFrom(...[1, 2, 4, 8, 16].filter((parts) => parts <= channels && (parts > 1 || channels < 16)))
      .chain((parts) =>
        fc.shuffledSubarray(partsOf(block, parts), { minLength: 1, maxLength: Math.min(4, parts) }),
      );
    return fc.oneof(
      fc
        .tuple(anyMcs, fc.constantFrom(null, 3))
        .map(
          ([mcs, punctured]) =>
            format.su(widestAround(block, 0, punctured), mcs, 2 * streams) as PlannedShape,
        ),
      fc.tuple(fc.constantFrom('co-bf', 'co-sr', 'mu-mimo'), anyMcss(2)).map(([kind, mcss]) =>
        format.shared(
          kind,
          block,
          mcss.map((mcs, n) => ({ mcs, streams, bss: n && kind !== 'mu-mimo' ? 2 : 1 })),
        ),
      ),
      fc
        .tuple(subbands, anyMcss(4))
        .map(([some, mcss]) => format.ofdma(onSubbands(some, 1), ratesOf(mcss, streams))),
      fc
        .integer({ min: 1, max: Math.min(36, 9 * channels) })
        .chain(anyMcss)
        .map((mcss) =>
          format.tb(
            equalShares(block, mcss.length),
            ratesOf(
              mcss.map((mcs) => slowerOf(mcs, 9)),
              1,
            ),
          ),
        ),
    );
  });

test('each shape, filled for a time, lasts as its plan does and breaks no rule', () => {
  const property = fc.property(anyShape, fc.integer({ min: 200, max: 5484 }), (shape, us) => {
    const payloads = shape.vector.users.map((_, n) => shape.octetsIn(us, n));
    const vector = carrying(shape.vector, payloads);
    expect(Math.max(...payloads.map((octets, n) => shape.usOf(octets, n)))).toBe(usOf(vector));
    expect(usOf(vector)).toBeLessThanOrEqual(us);
    expect(faultsOf(vector)).toEqual([]);
  });
  fc.assert(property, { numRuns: 200 });
});

test('NDPs and reports break no rule', () => {
  const property = fc.property(
    anyChannels,
    fc.integer({ min: 1, max: 4 }),
    fc.nat(9),
    fc.boolean(),
    (channels, clients, mcs, isCross) => {
      const report = reportVector(equalShares(blockOf(0, channels), clients), mcs, 400 * channels, isCross);
      expect([ndpVector(channels, isCross ? 8 : 4), report].flatMap(faultsOf)).toEqual([]);
    },
  );
  fc.assert(property, { numRuns: 40 });
});

test('33 MPDUs at MCS 7 in 80 MHz take 1,234.4 µs with Co-BF', () => {
  // 44 µs up to the STF, two LTFs of 7.2 µs, 85 symbols of 13.6 µs, and 20 µs of extension.
  expect(
    formatFor('uhr', 0.8, 0)
      .shared(
        'co-bf',
        15,
        [1, 2].map((bss) => ({ mcs: 7, streams: 1, bss: bss as 1 | 2 })),
      )
      .usOf(33 * 1558),
  ).toBe(1235);
});

const numbersOf = ({ says }: TraceEvent, key: string) => String(says?.[key]).split(',').map(Number);
const mhzOf = (channels: number) => (20 * countOf(spanOf(channels))) as Bandwidth;

/** The PPDU of some frames that start together, from what the trace says of them. */
function vectorOf(
  frames: TraceEvent[],
  given: Partial<TxVector>,
  user: (n: number) => Partial<TxUser> = () => ({}),
) {
  const [mcss, payloads] = ['mcs', 'octets'].map((key) => frames.flatMap((frame) => numbersOf(frame, key)));
  return txVector({
    bandwidth: mhzOf(frames.reduce((all, { channels }) => all | channels, 0)),
    giLtf: 0,
    nominalPaddingUs: 8,
    ...given,
    users: mcss.map((mcs, n) => ({ staId: n + 1, mcs, payloadOctets: payloads[n], ...user(n) })),
  });
}

/** The length of the PPDU once its first user is padded to fill a time. It is longer if the payloads do not fit. */
function paddedUs(vector: TxVector, us: number): number {
  const [first, ...others] = vector.users.map(({ payloadOctets }) => payloadOctets);
  const withFirst = (octets: number) => usOf(carrying(vector, [octets, ...others]));
  let octets = first;
  for (let step = 2 ** 19; step >= 1; step /= 2) if (withFirst(octets + step) <= us) octets += step;
  return withFirst(octets);
}

const anyRun = fc.record({
  seed: fc.integer({ min: 1, max: 9999 }),
  ppduLimitUs: fc.integer({ min: 400, max: 2000 }),
  durationMs: fc.constant(40),
});
const forRuns = (check: (given: { seed: number }) => void) =>
  fc.assert(fc.property(anyRun, check), { numRuns: 3 });

test.each(['npca', 'p-edca', 'dbe'] as const)(
  'in the trace of %s, SU PPDUs last as their plans do',
  (scenario) =>
    forRuns((given) => {
      for (const frame of traced(scenario, given).some('Data').slice(-12))
        expect(lengthOf(frame)).toBe(usOf(vectorOf([frame], {})));
    }),
);

test.each(['co-bf', 'co-sr'] as const)(
  'in the trace of %s, both PPDUs last as their plan does',
  (coordination) =>
    forRuns((given) => {
      const { some, after } = traced(coordination, { ...given, durationMs: 80 });
      const isCoBf = coordination === 'co-bf';
      for (const trigger of some(isCoBf ? 'Co-BF Sync' : 'Co-SR Trigger').slice(0, 4)) {
        const frames = after(trigger);
        const kind = { ppdu: isCoBf ? 'mu-mimo' : 'su', coordination, nominalPaddingUs: 20 } as const;
        const vector = vectorOf(frames, kind, (n) => ({ bss: n ? 2 : 1 }));
        expect(frames.map(lengthOf)).toEqual(frames.map((frame) => paddedUs(vector, lengthOf(frame))));
      }
    }),
);

test('in the trace, triggered data lasts as the plan of a TB PPDU does', () =>
  forRuns((given) => {
    const { some, after } = traced('triggered', given);
    for (const trigger of some('Basic Trigger').slice(0, 4)) {
      const frames = after(trigger);
      const { size } = wholeBand((mhzOf(trigger.channels) / trigger.to.length) as Bandwidth);
      const vector = vectorOf(frames, { ppdu: 'tb', giLtf: 1 }, (n) => ({ size, index: n + 1 }));
      expect(distinct(frames.map(lengthOf))).toEqual([paddedUs(vector, lengthOf(frames[0]))]);
    }
  }));

test('in the trace of DSO, the OFDMA PPDU and the TB PPDUs that answer it last as their plans do', () =>
  forRuns((given) => {
    const { some, after } = traced('dso', given, withClients({ bandwidth: 40 }));
    const full = some('Data').filter(({ channels }) => channels === 0xff);
    expect(full.length).toBeGreaterThan(0);
    for (const frame of full.slice(0, 6)) {
      const seat = (n: number) => ({ size: '484', index: n + 1 }) as const;
      expect(lengthOf(frame)).toBe(usOf(vectorOf([frame], { ppdu: 'ofdma' }, seat)));
      const answer = (n: number) => ({ ...seat(n), mcs: 3, payloadOctets: 60 });
      expect(distinct(after(frame).map(lengthOf))).toEqual([
        usOf(vectorOf([frame], { ppdu: 'tb', giLtf: 1 }, answer)),
      ]);
    }
  }));

test.each([
  ['sequential', 4],
  ['joint', 8],
] as const)('in the trace of %s sounding, an NDP has %i LTFs', (cobfSounding, ltfs) => {
  // L-STF to U-SIG, one EHT-SIG symbol, the STF, the LTFs and the extension.
  expect(distinct(traced('co-bf', { cobfSounding }).some('NDP').map(lengthOf))).toEqual([
    Math.ceil(32 + 4 + 4 + 7.2 * ltfs + 4),
  ]);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MCS_LIST } from '../spec/mcs';
import { MAX_PPDU_NS } from '../spec/timing';
import { Airtime, asCrossBssFeedback } from './airtime';
import { planPpdu } from './plan';
import { txVector, type TxVector } from './vector';

const anyUser = fc.record({
  mcs: fc.constantFrom(...MCS_LIST.map(({ index }) => index).filter((mcs) => mcs !== 14)),
  streams: fc.integer({ min: 1, max: 2 }),
  coding: fc.constantFrom('bcc', 'ldpc', '2xldpc'),
  size: fc.constantFrom('26', '52', '106'),
  payloadOctets: fc.oneof(fc.nat(100), fc.nat(40_000)),
});

const anyVector = fc
  .record({
    kind: fc.constantFrom<Partial<TxVector>>(
      { ppdu: 'su' },
      { ppdu: 'tb' },
      { ppdu: 'ofdma' },
      { ppdu: 'mu-mimo', coordination: 'co-bf' },
      { ppdu: 'su', coordination: 'co-sr' },
    ),
    band: fc.constantFrom(2.4, 6),
    bandwidth: fc.constantFrom(40, 160),
    giLtf: fc.nat(3),
    nominalPaddingUs: fc.constantFrom(0, 8, 16, 20),
    users: fc.tuple(anyUser, anyUser),
  })
  .map(({ kind, users: [first, second], ...rest }) =>
    txVector({
      ...kind,
      ...rest,
      users: [first, { ...second, staId: 2, bss: 2, index: { 26: 10, 52: 5, 106: 3 }[second.size] }],
    }),
  );

const txtimeWith = (vector: TxVector, payloads: number[]) =>
  planPpdu({
    ...vector,
    users: vector.users.map((user, n) => ({ ...user, payloadOctets: payloads[n] ?? 0 })),
  }).txtimeNs;

test('the TXTIME of the plan is the longest that any of its users asks for', () => {
  const property = fc.property(anyVector, (vector) => {
    const airtime = new Airtime(vector);
    const { users, txtimeNs } = planPpdu(vector);
    // A neighbouring payload of another user fills the table first.
    airtime.txtimeNs(users[0].user.payloadOctets + 1, users.length - 1);
    expect(Math.max(...users.map(({ user }, n) => airtime.txtimeNs(user.payloadOctets, n)))).toBe(txtimeNs);
  });
  fc.assert(property, { numRuns: 300 });
});

test('the most octets in a time fit in it, and one more does not', () => {
  const property = fc.property(anyVector, fc.integer({ min: 200_000, max: MAX_PPDU_NS }), (vector, ns) => {
    const octets = new Airtime(vector).octetsIn(ns);
    expect([octets, octets + 1].map((one) => txtimeWith(vector, [one]) <= ns)).toEqual([true, false]);
  });
  fc.assert(property, { numRuns: 200 });
});

test('feedback for another BSS fills its last symbol, and has the extra LDPC segment and 20 µs of extension', () => {
  const { data, extensionNs } = planPpdu(
    asCrossBssFeedback(
      txVector({ phy: 'EHT', ppdu: 'tb', users: [{ size: '242', mcs: 0, payloadOctets: 100 }] }),
    ),
  );
  // 816 bits are seven symbols of 117, with no quarter to spare.
  expect([data?.symbols, data?.segments, data?.hasExtraSegment, extensionNs]).toEqual([8, 4, true, 20_000]);
});

import { expect, test } from 'vitest';
import { bitsOf } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import { encode } from '../../../bits/encode';
import { indices } from '../../../core/collections';
import { formatById } from '../../../formats';
import { BANDWIDTHS } from '../band';
import { dataTonesOf, overlap, ruAt, rusOf, type Ru } from '../mru';
import { dataToneCount, RU_SIZES } from '../ru-sizes';
import { allocate, largeValueFor, rusOfValue, seatsOf } from './ru-allocation';
import { spatialCodeOf, spatialConfigurations } from './spatial';

test("the standard's example of an EHT-SIG block has the CRC 1110", () => {
  const word = decode(
    formatById('eht-sig'),
    bitsOf('111111010110011110101000010110101011100000' + '1110' + '000000'),
  );
  expect(word.values.crcOk).toBe(true);
});

test('the L-SIG of IEEE 802.11a, Annex G, is 100 octets at 36 Mb/s', () => {
  expect(decode(formatById('l-sig'), bitsOf('101100010011000000000000')).values).toMatchObject({
    rateMbps: 36,
    length: 100,
    parityOk: true,
    durationUs: 44,
  });
});

test.each([
  ['eht-sig-ofdma-20', 36],
  ['eht-sig-ofdma-80-1', 45],
  ['uhr-sig-ofdma-160-2', 73],
  ['uhr-sig-ofdma-320-1', 109],
])('the Common field of %s has %i bits', (id, bits) => {
  expect(encode(formatById(id), {}).fields.find(({ group }) => group)?.lsb).toBe(bits);
});

test('User fields go in pairs, and one wrong bit fails only its own block', () => {
  const format = formatById('uhr-sig-ofdma-20');
  const { bits, fields } = encode(format, { ruAllocation1: 25 });
  expect(fields.filter(({ role }) => role === 'check').map(({ lsb }) => lsb)).toEqual([
    26,
    36 + 46,
    36 + 56 + 23,
  ]);
  const flipped = bitsOf(bits);
  flipped[40] ^= 1;
  expect(decode(format, flipped)).toMatchObject({
    values: { crcOk: false },
    findings: [{ path: 'users.1.crc' }],
  });
});

test.each(BANDWIDTHS)('every RU of %i MHz has the data tones of its size', (bandwidth) => {
  for (const size of RU_SIZES) {
    for (const ru of rusOf(bandwidth, size)) expect(new Set(dataTonesOf(ru)).size).toBe(dataToneCount(size));
  }
});

test('a 2x996-tone RU has ±(12..509) and ±(515..1012), and overlaps both halves', () => {
  const ru = ruAt(160, '2x996', 1) as Ru;
  expect([ru.tones.length, ...[0, 497, 498, 995, 996].map((n) => ru.tones[n])]).toEqual([
    1992, -1012, -515, -509, -12, 12,
  ]);
  expect(rusOf(160, '26').every((small) => overlap(ru, small))).toBe(true);
});

test('the small RUs of each value rise without overlap', () => {
  for (const value of indices(56)) {
    const tones = rusOfValue(80, 2, value).flatMap((ru) => ru?.tones);
    expect(tones).toEqual([...new Set(tones)].sort((a, b) => a - b));
  }
});

test('every large RU with a value comes back from its allocation, with any number of users', () => {
  for (const ru of RU_SIZES.flatMap((size) => rusOf(320, size)).filter(
    (one) => largeValueFor(one) !== undefined,
  )) {
    for (const users of [1, 3, 8]) {
      const seats = seatsOf(
        320,
        allocate(
          320,
          [],
          indices(users).map(() => ru),
        ),
      ).flat();
      expect(seats.map((seat) => [seat.ru === ru, seat.rank])).toEqual(
        indices(users).map((rank) => [true, rank]),
      );
    }
  }
});

test('the spatial tables have the rows of HE and the gaps of EHT', () => {
  expect([2, 3, 4, 5, 6, 7, 8].map((users) => spatialConfigurations('UHR', users).length)).toEqual([
    10, 13, 11, 7, 4, 2, 1,
  ]);
  expect([
    spatialCodeOf('UHR', [2, 2, 2]),
    spatialCodeOf('EHT', [2, 2, 2]),
    spatialCodeOf('EHT', [2, 2, 2, 2]),
  ]).toEqual([9, 10, 20]);
});

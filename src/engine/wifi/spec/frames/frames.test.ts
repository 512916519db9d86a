import { expect, test } from 'vitest';
import { bitsOf, readUnsigned } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import { encode } from '../../../bits/encode';
import { frameCheck } from '../../../coding/crc';
import { TRIGGER } from '../trigger/format';
import { MULTI_STA_BA } from './multi-sta-ba';
import { NDPA } from './ndpa';

test('a Multi-STA BlockAck has its control field and entries where 802.11ax puts them', () => {
  const { hex } = encode(MULTI_STA_BA, {
    entries: [
      { aid11: 2, ackType: 1, tid: 14 },
      { aid11: 1, tid: 5, fragment: 6, sequence: 1 },
    ],
  });
  expect([hex.slice(0, 2), hex.slice(32, -8)]).toEqual([
    '94',
    '1600' + '02e8' + '0150' + '1600' + '00000000',
  ]);
});

test('the Co-BF NDPA has a 1 in B27 of every field, and the CSI MCS in B20 to B24 of the second', () => {
  const bits = bitsOf(encode(NDPA, { csiMcs: 19, stations: [{ aid11: 4 }] }).bits).subarray(136);
  expect([0, 1, 2].map((n) => bits[32 * n + 27])).toEqual([1, 1, 1]);
  expect([readUnsigned(bits, 0, 11), readUnsigned(bits, 32 + 20, 5), readUnsigned(bits, 64, 11)]).toEqual([
    2047, 19, 4,
  ]);
});

test('the intermediate FCS covers all before it, and finds a wrong bit without the padding or the FCS', () => {
  const bits = bitsOf(
    encode(TRIGGER, {
      triggerType: 3,
      ifcsFlag: 0,
      users: [{ aid12: 1 }],
      ifcsAid1: 2011,
      padding: [255, 255],
    }).bits,
  );
  const start = bits.length - 32 - 16 - 80;
  expect([...bits.subarray(start + 16, start + 40), ...bits.subarray(start + 56, start + 64)]).toEqual([
    ...frameCheck(bits.subarray(0, start)),
  ]);
  const ifcsOk = () => decode(TRIGGER, bits.subarray(0, start + 80)).values.ifcsOk;
  expect(ifcsOk()).toBe(true);
  bits[20] ^= 1;
  expect(ifcsOk()).toBe(false);
});

test('a BSRP carries an unavailability after AID12 2008 and type 0', () => {
  const { bits } = encode(TRIGGER, {
    triggerType: 4,
    users: [{ aid12: 2008, unavailabilityStart: 5, unavailabilityDuration: 511 }],
  });
  expect(bits.slice(-72, -32)).toBe('000110111110' + '0000' + '101000000' + '111111111' + '000000');
});

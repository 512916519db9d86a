import { expect, test } from 'vitest';
import { bitsOfWords, hexOf } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import { encode } from '../../../bits/encode';
import { parseInput } from '../../../bits/input';
import { frameCheck } from '../../../coding/crc';
import { TRIGGER } from './format';

const read = (hex: string) => decode(TRIGGER, parseInput(TRIGGER, hex, 'hex'));
const problemsOf = (hex: string) =>
  read(hex)
    .findings.filter(({ severity }) => severity !== 'info')
    .map(({ severity, message }) => `${severity}: ${message}`);
const HEADER = '2400 0000 ffffffffffff 020000000001';
const { hex: EXAMPLE } = encode(TRIGGER, TRIGGER.example);

test('the FCS of "123456789" is the check value of CRC-32', () => {
  expect(hexOf(frameCheck(bitsOfWords(Buffer.from('123456789'), 8)))).toBe('2639f4cb');
});

test('RU Allocation 0x7B at 160 MHz is the first 242-tone RU of the secondary 80 MHz', () => {
  expect(read(`${HEADER} 04000c000000c07f 01b0070000`).values).toMatchObject({
    variant: 'HE',
    bandwidthMhz: 160,
    users: [{ ruB0: 1, ruB7B1: 61, size: 242, index: 1, subblock: 1 }],
  });
});

test('with B54 and B55 at 0 and no Special User Info, it is HE', () => {
  expect(read(`${HEADER} 0400000000000000 01a0060000`).values.users).toMatchObject([
    { variant: 'HE', size: 106, index: 1 },
  ]);
});

test.each([
  [3, 37, { dbwMhz: 60, size: 52, index: 1 }],
  [3, 48, { size: 52, index: 12 }],
  [3, 58, { size: 106, index: 6 }],
  [3, 63, { size: 242, index: 3 }],
  [0, 19, { dbwMhz: 20, size: 26, index: 1, blockInSubblock: 2 }],
  [1, 60, { dbwMhz: 40, size: 106, index: 4, blockInSubblock: 1 }],
  ...[0, 36, 49, 52, 59, 60, 64, 127].map((code) => [3, code, { size: null }]),
])('DBW code %i with RU Allocation %i is %o', (dbw, ruB7B1, expected) => {
  const { values, findings } = encode(TRIGGER, { ...TRIGGER.example, users: [{ dbw, ruB7B1 }] });
  expect(values.users).toMatchObject([expected]);
  expect(findings.map(({ source }) => source)).toEqual(expected.size ? [] : ['802.11bn Motion #320']);
});

test('the bitmap gives each 80 MHz its own kind of User Info, and B54 makes the primary 160 MHz HE', () => {
  const common = { ulBw: 3, ulBwExtension: 2, giLtfOrTxopSharing: 2, druRru: 0b1011, p160: 1 };
  const users = [
    { ruB7B1: 61 },
    { ruB7B1: 61, ps160: 1, dbw: 2 },
    { ruB7B1: 61, ps160: 1, ruB0: 1, startStream: 2 },
  ];
  expect(read(encode(TRIGGER, { ...common, users }).hex).values.users).toMatchObject([
    { variant: 'HE', type: 'rru' },
    { variant: 'UHR', type: 'dru', dbwMhz: 80, subblock: 2 },
    { variant: 'UHR', type: 'rru', firstStream: 3, subblock: 3 },
  ]);
});

test('padding is told from users and from the FCS, with or without an FCS', () => {
  const { hex } = encode(TRIGGER, { ...TRIGGER.example, padding: new Array(9).fill(255) });
  for (const text of [hex, hex.slice(0, -8)])
    expect([read(text).values.users.length, read(text).values.padding.length]).toEqual([2, 9]);
  expect([problemsOf(hex), problemsOf(hex.slice(0, -8))]).toEqual([
    [],
    [expect.stringContaining('warning: The frame has no FCS')],
  ]);
});

test('a frame that is cut anywhere has a finding, and one that is no Trigger an error', () => {
  for (let length = 2; length < EXAMPLE.length; length += 2)
    expect(problemsOf(EXAMPLE.slice(0, length))).not.toEqual([]);
  expect(problemsOf(`94${EXAMPLE.slice(2)}`).join()).toContain('error: This is not a Trigger');
});

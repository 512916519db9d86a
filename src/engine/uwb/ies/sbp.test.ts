import { expect, test } from 'vitest';
import { bitsOf } from '../../bits/bits';
import { decode } from '../../bits/decode';
import { edit, encode } from '../../bits/encode';
import type { Format } from '../../bits/format';
import { parseInput } from '../../bits/input';
import { SBP_REQUEST, SBP_RESPONSE, SBP_TERMINATION, UWB_CAPABILITY } from './sbp';
import { SENSING_CONTROL } from './sensing-control';

const read = (format: Format, hex: string) => decode(format, parseInput(format, hex, 'hex'));

test('a request has its fields at the bits of Table 9', () => {
  // 0x963c: exponent 2, joins, 3 responders, initiator address, a list of 2 that is mandatory.
  const { values } = read(SBP_REQUEST, '3c 96 cd ab 01 0f 11 00 22 00');
  expect(values).toMatchObject({
    expiryMs: 1024,
    sensingResponder: 1,
    numberOfSensingResponders: 3,
    mandatoryNumberOfSensingResponders: 0,
    mandatoryPreferredSensingResponders: 1,
    sensingInitiatorAddress: 0xabcd,
    sensingMode: 3,
    responderRole: 1,
    sensingPacketFormat: 1,
    sensingResponderAddressList: [{ address: 0x11 }, { address: 0x22 }],
  });
});

test('a response has its fields at the bits of Table 10', () => {
  expect(read(SBP_RESPONSE, '8c 01 34 12 02 00 00 09 00')).toMatchObject({
    findings: [],
    values: {
      sbpStatusCode: 2,
      numberOfSensingResponders: 1,
      sensingSessionId: 0x1234,
      sensingRequestingDeviceAddress: 2,
      sensingResponderAddressList: [{ address: 9 }],
    },
  });
});

test('an extended address keeps all 64 bits, low octet first', () => {
  const values = {
    addressSize: 1,
    destinationAddressPresence: 1,
    destinationAddress: '0xfedcba9876543211',
    sensingSessionId: 1,
  };
  expect(encode(SBP_TERMINATION, values)).toMatchObject({
    hex: '0311325476 98badcfe0100'.replace(' ', ''),
    values,
    findings: [],
  });
});

test('an address that fits survives a change of the address size', () => {
  const extended = edit(SBP_TERMINATION, bitsOf(encode(SBP_TERMINATION, SBP_TERMINATION.example).bits), {
    addressSize: 1,
  });
  expect(extended.values.destinationAddress).toBe('0x0000000000000001');
  expect(edit(SBP_TERMINATION, bitsOf(extended.bits), { addressSize: 0 }).values.destinationAddress).toBe(1);
});

test('Sensing Control holds its three parts one after the other', () => {
  expect(
    [0, 1, 2, 4, 7].map(
      (present) =>
        encode(SENSING_CONTROL, {
          commonSensingControlPresent: present & 1,
          cirReportParametersPresent: (present >> 1) & 1,
          frequencyStitchingParametersPresent: present >> 2,
        }).hex.length / 2,
    ),
  ).toEqual([1, 2, 5, 3, 8]);
});

test('SBP is bit 4 of the capability field', () =>
  expect(encode(UWB_CAPABILITY, { sbp: 1 }).hex).toBe('1000'));

test.each([
  ['is cut off in its address', SBP_TERMINATION, '03 34 12 ef be', 8],
  ['has an octet too many', SBP_TERMINATION, '00 07 00 ff', 24],
  ['has a reserved status', SBP_RESPONSE, '06 00 01 00 00', 1],
  ['has a list of none', SBP_REQUEST, '10 04 00', 11],
  ['names a responder twice', SBP_RESPONSE, '10 01 01 00 00 05 00 05 00', 56],
  ['lacks an address of its list', SBP_RESPONSE, '10 01 01 00 00 05 00', 56],
])('an IE that %s gets an error with its bit, and keeps what was read', (_, format, hex, bit) => {
  const { findings, fields } = read(format, hex);
  expect(findings).toMatchObject([
    { severity: 'error', bit, message: expect.stringMatching(new RegExp(`(B|bit )${bit}\\b`)) },
  ]);
  expect(fields[0]).toMatchObject({ name: 'addressSize' });
});

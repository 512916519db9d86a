import { expect, test } from 'vitest';
import { captureOf, pcapOf } from '../../../../testing/captures';
import {
  AP,
  association,
  beacon,
  CLIENT,
  ehtCapabilities,
  ext,
  heCapabilities,
  management,
  packet,
  profile,
  sound,
  ssid,
  tlv,
  withCrc,
} from '../../../../testing/elements';
import { indices } from '../../../core/collections';
import { devicesOf } from './devices';

const survey = (...packets: ReturnType<typeof packet>[]) => devicesOf(captureOf(pcapOf(packets)), 'auto');
const uplink = (ta: string, ap = AP) => `0801 0000 ${ap} ${ta} ${ap} 0000 aaaa`;
const text = (address: string) => address.replace(/..(?!$)/g, '$&:');

/** Two streams, and 40 MHz with the secondary channel above. */
const HT = tlv(45, `0200 00 ffff0000 ${'00'.repeat(19)}`) + tlv(61, `24 05 ${'00'.repeat(20)}`);
const VHT = tlv(191, '00000000 eaff 0000 eaff 0000');

test.each([
  ['HT', HT, { generation: 4, channel: 36, widthMhz: 40, streams: 2 }],
  ['VHT', HT + VHT + tlv(192, '01 2a 00 0000'), { generation: 5, widthMhz: 80, streams: 3 }],
  ['VHT of 160 MHz', HT + VHT + tlv(192, '01 2a 32 0000'), { widthMhz: 160 }],
  [
    'HE at 6 GHz',
    heCapabilities('0c') + ext(36, '000002 09 fcff 25 02 27 00 06'),
    { generation: 6, bandGhz: 6, channel: 37, widthMhz: 80, bssColor: 9, streams: 2 },
  ],
  [
    'EHT',
    ehtCapabilities('02', '44'.repeat(9)) + ext(106, '03 11000000 04 2f 1f 0300'),
    {
      generation: 7,
      widthMhz: 320,
      streams: 4,
      punctured: [0, 1],
      wifi7: ['320 MHz', '4096-QAM', 'Punctured'],
    },
  ],
  [
    'UHR',
    ext(152, '100100000000 8000800000') + ext(151, '0400'),
    { generation: 8, wifi8: ['NPCA', 'DSO', 'P-EDCA', 'ELR', 'DRU'] },
  ],
])('an AP of %s', (_, elements, device) =>
  expect(survey(sound(beacon(ssid('a') + elements))).devices).toMatchObject([
    { role: 'AP', ssid: 'a', ...device },
  ]),
);

test("the links of an AP come from its neighbour report, and a client's from its profiles", () => {
  const neighbour = (address: string, mld: string) => `ff ${address} 00000000 00 00 ${mld}`;
  const report = tlv(
    201,
    `1010 83 25 ${neighbour('0200000000b1', '000100')} ${neighbour('0200000000c1', '050300')}`,
  );
  const link = profile(`3100 07 0200000000b2 1100 ${ehtCapabilities('02', '22'.repeat(9))}`);
  const { devices } = survey(
    sound(beacon(ssid('a') + HT + ext(36, '000000 14 fcff') + report + ext(107, '1000 08 0200000000a0 02'))),
    sound(
      association(
        ssid('a') +
          heCapabilities('0c') +
          ehtCapabilities('00', '22'.repeat(6)) +
          ext(107, `8000 09 0200000000a2 0100 ${link}`),
      ),
    ),
    sound(uplink(CLIENT)),
    sound(uplink('0200000000b2', '0200000000b1'), 6135),
  );
  const links = (own: string, other: string) => [
    { linkId: 2, address: text(own), channel: 36 },
    { linkId: 1, address: text(other), channel: 37 },
  ];
  const mldAddress = '02:00:00:00:00:a2';
  expect(devices).toMatchObject([
    { address: text(AP), mldAddress: '02:00:00:00:00:a0', links: links(AP, '0200000000b1') },
    {
      address: text(CLIENT),
      role: 'client',
      ap: text(AP),
      bssColor: 20,
      widthMhz: 160,
      frames: 2,
      mldAddress,
      links: links(CLIENT, '0200000000b2'),
    },
    {
      address: '02:00:00:00:00:b2',
      role: 'client',
      channel: 37,
      widthMhz: 320,
      mldAddress,
      wifi7: ['MLO', 'EMLSR', '320 MHz', '4096-QAM'],
    },
  ]);
});

test('a wrong FCS and a bandwidth-signalling TA make no device, and a whole Beacon is preferred', () => {
  const whole = beacon(ssid('a') + HT);
  const { devices } = survey(
    sound(whole),
    packet(withCrc(whole), { snap: 40 }),
    packet(`${beacon(ssid('b'))} 01020304`),
    packet(`${beacon(ssid('c'), '020000000009')} 01020304`),
    sound(`b400 0000 ${CLIENT} 030000000001`),
  );
  expect(devices).toMatchObject([{ address: text(AP), ssid: 'a', streams: 2, frames: 3, describedBy: [1] }]);
});

test('a hidden SSID is taken from a Probe Response, and a nontransmitted BSSID is an AP', () => {
  const guest = tlv(71, `01 ${tlv(0, tlv(83, '1100') + ssid('guest') + tlv(85, '01'))}`);
  const { devices } = survey(
    sound(beacon(ssid('') + HT + guest)),
    sound(management('5000', `0000000000000000 6400 1100 ${ssid('main')}`)),
  );
  expect(devices).toMatchObject([
    { ssid: 'main', frames: 2 },
    { address: '02:00:00:00:00:00', role: 'AP', ssid: 'guest', widthMhz: 40, frames: 0 },
  ]);
});

test('a nontransmitted BSSID that answers a client keeps its SSID', () => {
  const guest = tlv(71, `01 ${tlv(0, tlv(83, '1100') + ssid('guest') + tlv(85, '01'))}`);
  const { devices } = survey(
    sound(beacon(ssid('main') + HT + guest)),
    sound(management('1000', `1100 0000 0100 ${HT}`, '020000000000', CLIENT)),
    sound(uplink(CLIENT, '020000000000')),
  );
  expect(devices.map(({ role, ssid }) => `${role} of ${ssid}`)).toEqual([
    'AP of main',
    'AP of guest',
    'client of guest',
  ]);
});

test("a client has its AP's band with its AP's channel, whatever the radio header says", () => {
  const { devices } = survey(sound(beacon(ext(36, '000002 09 fcff 25 02 27 00 06'))), sound(uplink(CLIENT)));
  expect(devices[1]).toMatchObject({ role: 'client', bandGhz: 6, channel: 37 });
});

test('of many devices, those that only probe are left out first, and few frames are read', () => {
  const probes = indices(700).map((n) =>
    sound(management('4000', ssid('wanted'), `0600${n.toString(16).padStart(8, '0')}`)),
  );
  const capture = captureOf(
    pcapOf([...probes, ...Array(2000).fill(sound(uplink(CLIENT))), sound(beacon(ssid('a')))]),
  );
  let reads = 0;
  const { devices, deviceCount, findings } = devicesOf(
    { ...capture, bytesOf: (frame) => (reads++, capture.bytesOf(frame)) },
    'auto',
  );
  expect([deviceCount, devices.length, reads]).toEqual([702, 500, 500]);
  expect(devices.slice(0, 3)).toMatchObject([
    { role: 'AP' },
    { frames: 2000, ssid: 'a' },
    { role: 'client', ssid: null },
  ]);
  expect(findings).toMatchObject([
    { severity: 'info', message: expect.stringContaining('Of 702 devices, 500') },
  ]);
});

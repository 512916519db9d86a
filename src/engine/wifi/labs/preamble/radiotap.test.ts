import { spawnSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { captureOf, frameOf } from '../../../../testing/captures';
import { withRadiotap, writePcapng } from '../../../files/capture/write';
import { planPpdu } from '../../ppdu/plan';
import { txVector } from '../../ppdu/vector';
import { plainFrame } from '../../spec/frames/build';
import { ppduOf } from '../capture/airtime/ppdus';
import { radiotapOf } from './radiotap';

type Given = Parameters<typeof txVector>[0];

/** Of the last user. */
function packetOf(given: Given) {
  const plan = planPpdu(txVector(given));
  return withRadiotap(plainFrame('Ack', { ra: 2 }), radiotapOf(plan, plan.users[plan.users.length - 1]));
}

const NON_HT: Given = { ppdu: 'non-ht', rateMbps: 36 };
const HE: Given = { ppdu: 'he-su', bandwidth: 80, bssColor: 9, giLtf: 3, users: [{ mcs: 11, streams: 2 }] };

test.each<[string, Given, object]>([
  ['non-HT', NON_HT, { phy: 'non-HT', radiotap: { rateMbps: 36 } }],
  ['HE SU', HE, { phy: 'HE', bandwidthMhz: 80, mcs: 11, bssColor: 9, he: { gi: 2, nsts: 2, ldpc: 1 } }],
  [
    'HE ER SU',
    { ppdu: 'he-er-su', users: [{ size: '106', index: 2, mcs: 0, dcm: true }] },
    { he: { ppduFormat: 1, bandwidthOrRu: 6, dcm: 1 } },
  ],
  [
    'EHT SU',
    { phy: 'EHT', bandwidth: 320, giLtf: 2, users: [{ staId: 77, mcs: 13, streams: 3 }] },
    {
      ...{ phy: 'EHT', bandwidthMhz: 320, mcs: 13, uSig: { crcOk: true, ppduType: 1 } },
      eht: { gi: 0, ltfSize: 3, ltfSymbols: 2, ruSize: 7, users: [{ staId: 77, nssMinus1: 2 }] },
    },
  ],
  [
    'OFDMA, with the U-SIG of the user’s own 80 MHz',
    {
      ...{ ppdu: 'ofdma', bandwidth: 160, punctured: [1] },
      users: [{ size: '242' }, { staId: 2, size: '996', index: 2, mcs: 19 }],
    },
    { mcs: 19, uSig: { puncturedInfo: 31 }, uhr: { ruSize: 5, ruIndex: 2, ruAllocation1: 64 } },
  ],
  [
    'UEQM',
    { users: [{ mcs: 9, streams: 3, ueqmPattern: 1, coding: '2xldpc' }] },
    { uhr: { users: [{ ueqm: 1, ueqmPattern: 1, ldpc2x: 1 }] } },
  ],
  [
    'Co-BF',
    { ppdu: 'mu-mimo', coordination: 'co-bf', users: [{}, { staId: 2, bss: 2 }] },
    { uhr: { nonOfdmaUsers: 1, users: [{ staId: 2, spatialConfiguration: 0, bssColorIndication: 1 }] } },
  ],
  [
    'the shared AP of Co-SR',
    { phy: 'EHT', coordination: 'co-sr', bssColor2: 44, users: [{}, { staId: 2, bss: 2, mcs: 3 }] },
    { bssColor: 44, mcs: 3, eht: { nonOfdmaUsers: 0 } },
  ],
  [
    'a DRU',
    { ppdu: 'tb', users: [{ staId: 5, size: '52', index: 3, dbw: 20 }] },
    { uSig: { ulDl: 1, ppduType: 0 }, uhr: { isRegularRu: 0, ruB7B1: 39, ruSize: null } },
  ],
  [
    'ELR',
    { ppdu: 'elr', uplink: true, bssColor: 21, users: [{ staId: 12, mcs: 1, payloadOctets: 100 }] },
    { phy: 'UHR ELR', elr: { staId: 12, mcs: 1, crcOk: true, markBssColor: 21 } },
  ],
])('%s reads back from its radiotap header', (_, given, expected) => {
  const { json, findings } = frameOf(packetOf(given));
  expect(json).toMatchObject({ fcs: 'ok', ...expected });
  expect(findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
});

test.each<[string, Given]>([
  ['HE SU with the 4x LTF', { ppdu: 'he-su', giLtf: 2, users: [{ payloadOctets: 900 }] }],
  ['HE ER SU', { ppdu: 'he-er-su', users: [{ size: '106', index: 2, mcs: 0, payloadOctets: 200 }] }],
  [
    'OFDMA',
    {
      ppdu: 'ofdma',
      bandwidth: 40,
      users: [
        { size: '242', payloadOctets: 3000 },
        { staId: 2, size: '242', index: 2 },
      ],
    },
  ],
  ['Co-BF', { ppdu: 'mu-mimo', coordination: 'co-bf', users: [{}, { staId: 2, bss: 2 }] }],
  ['TB', { ppdu: 'tb', giLtf: 1, users: [{ size: '52', index: 3 }] }],
])('the header of %s gives the duration of its plan', (_, given) => {
  const { timed } = ppduOf(captureOf(writePcapng({ packets: [{ bytes: packetOf(given), timeNs: 0 }] })), 0);
  expect(timed).toMatchObject({ ppduNs: planPpdu(txVector(given)).ppduNs, assumed: [] });
});

test.skipIf(spawnSync('tshark', ['-v']).error)('tshark works out the rates of non-HT and HE', () => {
  const path = join(mkdtempSync(join(tmpdir(), 'ppdu-')), 'frames.pcapng');
  writeFileSync(
    path,
    writePcapng({ packets: [NON_HT, HE].map((one) => ({ bytes: packetOf(one), timeNs: 0 })) }),
  );
  const { stdout } = spawnSync('tshark', ['-n', '-r', path, '-T', 'fields', '-e', 'wlan_radio.data_rate'], {
    encoding: 'utf8',
  });
  // 2 streams of 980 tones, with 10 bits at rate 5/6, in 16 µs.
  expect(
    stdout
      .trim()
      .split('\n')
      .map((rate) => Math.round(Number(rate))),
  ).toEqual([36, 1021]);
});

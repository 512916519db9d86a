import { describe, expect, test } from 'vitest';
import { captured, dataFrame, device, packet, rate } from '../../testing/airtime';
import { validVector } from '../../testing/vectors';
import { encode } from '../bits/encode';
import { parseConfig } from '../core/config';
import type { Finding } from '../core/finding';
import type { OpenedFile } from '../core/lab';
import { codedFields } from '../edmg/ppdu/headers';
import type { EdmgConfig } from '../edmg/ppdu/params';
import { pack } from '../files/bytes';
import { FIELD } from '../files/capture/radiotap';
import type { Packet } from '../files/capture/write';
import { formatById } from '../formats';
import { labById } from '../labs';
import type { SessionConfig } from '../uwb/session/lab';
import { sensingControl, termsOf } from '../uwb/session/terms';
import type { PreambleConfig } from '../wifi/labs/preamble/params';
import { radiotapOf } from '../wifi/labs/preamble/radiotap';
import { planPpdu } from '../wifi/ppdu/plan';
import { triggerOf } from '../wifi/ppdu/trigger';
import { txVector } from '../wifi/ppdu/vector';
import { bytesOfWord, plainFrame } from '../wifi/spec/frames/build';
import { encodeTable } from '../wifi/spec/radiotap/field-table';
import { HE_FIELD } from '../wifi/spec/radiotap/radiotap-fields';
import { subjectsOf } from './carry';
import type { Subject, Taken } from './offer';

const configOf = (lab: string, given: object = {}) => parseConfig(labById(lab).config, given);
const from = async (lab: string, given: object, file?: OpenedFile) =>
  (await subjectsOf({ lab, configs: { [lab]: configOf(lab, given) } }, file)).at(-1) as Subject;
const pasted = (format: string, values: object) =>
  from('sig', { format, input: encode(formatById(format), { ...values }).bits });
const taken = ({ offers }: Subject, lab: string) => offers.find((one) => one.lab === lab) as Taken;
const usersIn = (subject: Subject, lab: string) => (taken(subject, lab).config as PreambleConfig).users;
const lastOf = (...packets: Packet[]) => from('capture', { frame: packets.length }, captured(packets));
const errorsIn = (findings: Finding[]) => findings.filter(({ severity }) => severity === 'error');

describe('a captured TB frame', () => {
  const users = [
    { aid12: 5, ruB7B1: 53, mcs: 3 },
    { aid12: 9, ruB7B1: 54, mcs: 6 },
  ];
  const common = { ta: device(1), ulLength: 100, giLtfOrTxopSharing: 1, heSigA2Reserved: 511 };
  const trigger = packet(900, bytesOfWord(encode(formatById('trigger'), { ...common, users })), rate(24));
  const answer = (header = {}) =>
    packet(960, dataFrame(50, 3, 1), { [FIELD.he]: encodeTable(HE_FIELD, { ppduFormat: 3, ...header }) });
  const body = pack([2, 0], [2, 0], [2, 0xc009]);
  const joined = packet(
    0,
    plainFrame('Association Response', { ta: device(1), ra: device(3) }, body),
    rate(6),
  );

  test('has the RU that the Trigger gives the AID of its sender', async () => {
    const subject = await lastOf(joined, trigger, answer());
    expect(usersIn(subject, 'dru')).toMatchObject([{ aid: 9, size: 106, index: 2, mcs: 6 }]);
    expect(taken(subject, 'link').config).toMatchObject({ giNs: 1600, payloadOctets: 50 + 4 });
    expect(subject.cautions).toEqual(['Its RU and MCS are from the Trigger in frame 2.']);
  });

  test('is not given to one station of several on a guess', async () => {
    const subject = await lastOf(trigger, answer());
    expect(usersIn(subject, 'dru')).toHaveLength(2);
    expect(subject.cautions[0]).toContain('does not say which station');
  });

  test('takes nothing from a Trigger that its header contradicts', async () => {
    expect((await lastOf(joined, trigger, answer({ mcs: 1 }))).offers).toEqual([]);
  });
});

test('a frame of a captured MU PPDU has the MCS and the frames of its own receiver', async () => {
  const users = [2, 9].map((mcs, n) => ({ mcs, staId: n + 1, size: '106' as const, index: n + 1 }));
  const plan = planPpdu(txVector({ phy: 'EHT', ppdu: 'ofdma', users }));
  const packets = plan.users.map((user, n) => packet(0, dataFrame(60, 1, n + 2), radiotapOf(plan, user)));
  const own = usersIn(await lastOf(...packets), 'preamble').find(({ staId }) => staId === 2);
  expect(own).toMatchObject({ mcs: 9, size: '106' });
  expect(own?.content.split('\n')).toHaveLength(1);
});

test("an HE Trigger's DCM and STBC are named", async () => {
  const users = [{ aid12: 5, ruB7B1: 53, mcs: 1, dcm: 1 }];
  const subject = await pasted('trigger', { heSigA2Reserved: 511, ulStbc: 1, users });
  const { changed, dropped } = taken(subject, 'link').report;
  expect([changed, dropped]).toEqual([
    expect.arrayContaining(['DCM: On → Off']),
    expect.arrayContaining(['STBC']),
  ]);
});

test('what is filled in for a word breaks no rule, and what the target breaks is named', async () => {
  for (const seed of [3, 5, 10]) {
    const { trigger } = triggerOf(planPpdu(validVector(seed, 'tb')));
    for (const { format, bits } of [trigger, planPpdu(validVector(seed, 'ofdma')).sigs[0].word]) {
      const subject = await from('sig', { format, input: bits });
      for (const lab of ['preamble', 'link']) expect(taken(subject, lab).report.broken).toEqual([]);
    }
  }
  expect(taken(await from('sig', {}), 'dru').report.broken).toEqual([]);
  const wide = await from('preamble', { users: [{ streams: 8 }] });
  expect(taken(wide, 'dru').report.broken?.join()).toContain('at most 4 streams');
});

test('a Co-SR frame of the MAC lab keeps its packet extension', async () => {
  const users = [{ bss: 1 as const }, { bss: 2 as const }];
  const vector = txVector({ coordination: 'co-sr', bssColor2: 2, nominalPaddingUs: 20, users });
  const frame = { name: 'Data', from: 1, to: [2], isFromAp: true, channels: 1, navUs: 0, says: {} };
  for (const durationUs of [1200, 1204, 1208]) {
    const sent = { format: 'uhr' as const, vector, octets: { 0: 900 } };
    const [subject] = await subjectsOf({ lab: 'mac', configs: {}, frame: { ...frame, durationUs, sent } });
    expect(taken(subject, 'preamble').report.broken).toEqual([]);
  }
});

test.each([
  { segments: 4, ssr: 512, antennas: 4, bitmapLength: 256 },
  { antennas: 2, bitmapLength: 256, subWindow: 128 },
])('a session and a sweep get slots that hold the profile: %j', async (given) => {
  const subject = await from('uwb-cir', given);
  for (const lab of ['uwb-session', 'uwb-stitching'])
    expect(errorsIn((await labById(lab).load()).run(taken(subject, lab).config, {}).findings)).toEqual([]);
  expect(taken(subject, 'uwb-session').report.suited).not.toEqual([]);
});

test('a pasted Sensing Control field gives the session that sends it', async () => {
  const window = { format: 1, bitmapLength: 128, subWindow: 16, gapTaps: 16, offset: 7 };
  const carriers = { stitching: true, direction: 'down', grid: 1, transmissions: 3, feedback: 1 };
  const config = configOf('uwb-session', { ...window, ...carriers }) as SessionConfig;
  const subject = await pasted('sensing-control', sensingControl(config, termsOf(config)));
  const { config: made, report } = taken(subject, 'uwb-session');
  expect(made).toMatchObject({ ...window, ...carriers });
  expect(report).toMatchObject({ changed: [], dropped: ['Sensing mode', 'Responder role'] });
  expect(report.assumed.join()).toContain('Preamble code');
  expect(await pasted('sensing-control', {})).toMatchObject({ offers: [] });
});

test('a pasted EDMG-Header-A is built with the same bits', async () => {
  const given = { stations: 8, bonding: 2, channel: 3, trnUnits: 5, trnM: 12, trnN: 3, sequenceLength: 64 };
  const headerOf = (config: object) => codedFields(config as EdmgConfig).headerA.bits;
  const input = headerOf(configOf('edmg', given));
  const subject = await from('sig', { format: 'edmg-header-a', input });
  expect(headerOf(taken(subject, 'edmg').config)).toBe(input);
  expect(taken(subject, 'edmg-room').report.changed).toEqual(['TRN units: 5 → 4']);
  expect(await pasted('edmg-header-a', { bw: 2 })).toMatchObject({ offers: [] });
});

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { captureOf, framesOf } from '../../../../testing/captures';
import { randomPackets } from '../../../../testing/random-frames';
import { TWINS, type Tshark, type Twin } from '../../../../testing/tshark-fields';
import { bitsOf, hexOf } from '../../../bits/bits';
import { isRecord } from '../../../core/collections';
import { writePcapng } from '../../../files/capture/write';
import { EXTENSION_NAMES } from '../../spec/frames/mac-header';
import type { Dissected } from './dissect';
import { decodeHeader } from './mac-frames';

type Json = Dissected['json'];

/** Where the two differ, and why. */
const DISAGREEMENTS: [keys: RegExp, applies: (json: Json) => unknown, reason: string][] = [
  [
    /^phy$/,
    ({ phy, radiotap }) => radiotap?.header !== 'radiotap' && phy !== 'HT',
    'tshark names a PHY by the channel alone, or by no sign.',
  ],
  [
    /^(phy|mcs|radiotap.rateMbps)$/,
    ({ phy, ht }) => phy === 'HT' && !ht,
    'Where the BSDs put an MCS in the Rate field, tshark keeps the PHY of the channel, and shows the octet as a rate.',
  ],
  [
    /^radiotap.tsftUs$/,
    ({ radiotap }) => radiotap?.header === 'AVS' && radiotap.length === 64,
    'In version 1 of AVS the unit of time is not certain.',
  ],
  [
    /^heMu.ruAllocation/,
    ({ heMu }) => typeof heMu?.bandwidth === 'number' && heMu.bandwidth < 3,
    'tshark also shows the RU Allocation fields that the bandwidth does not have.',
  ],
  [
    /^trigger.rangingSubtype$/,
    ({ trigger }) => trigger?.rangingSubtype === 4,
    'tshark picks the Passive layout by the first octet, but then shows the two octets as big-endian.',
  ],
  [
    /^ndpa.stations.(ncIndex|ruStart|ruEnd)$/,
    ({ ndpa }) => ndpa?.variant === 3,
    'tshark 4.0 reads an EHT NDPA as HE.',
  ],
  [
    /^header.(toDs|fromDs|moreFragments|retry|protected|htc)$/,
    ({ type, phy }) => type === 'TACK' || (phy === 'S1G' && /Poll|Block|TS$|Ack$|End|Wrapper/.test(type)),
    "tshark gives S1G's control frames the flags of other PHYs.",
  ],
  [
    /^header.protected$/,
    ({ type }) => EXTENSION_NAMES.includes(type),
    'tshark leaves this flag out of a Control Frame Extension.',
  ],
];

/** Names, what is worked out from fields that are compared, addresses as numbers, and what tshark 4.0 has no field for. */
const ONLY_OURS = new RegExp(
  `^(${[
    'type|(\\w+\\.)?bandwidthMhz|radiotap(\\.(header|centreChannel|modulation))?|vht\\.users\\..*',
    '.*\\.(ra|ta|address\\d?|navSa|navDa|frameControl|carriedFrameControl|content|variant|\\w+Name)',
    'trigger\\.(padding|barRequest|rangingReserved)|multiStaBa\\.entries\\.reserved',
    'trigger\\.users\\.(type|dbwMhz|size|index|subblock|blockInSubblock|streams|firstStream|coding|targetRxPowerDbm|raRuCount|stationCount)',
    'ndpa\\.stations\\.(resolution|feedbackBitmap|reserved\\d)',
    'header\\.(bandwidthIndication|dynamicIndication|flowControl|nextTwtPresent)',
  ].join('|')})$`,
);

/** The numbers that tshark has for our words. */
const CODES: Record<string, Record<string, number[]> | undefined> = {
  fcs: { ok: [1], bad: [0], absent: [] },
  phy: { 'non-HT': [6], DMG: [9], HT: [7], VHT: [8], HE: [11], S1G: [10] },
  'radiotap.timestampPosition': { 'mpdu-start': [0], 'ppdu-start': [1], 'ppdu-end': [2], 'mpdu-end': [3] },
  'radiotap.noPsdu': { sounding: [0], 'not-captured': [1], other: [255] },
};

/** Addresses and bitmaps are compared by the remainder of their hex. */
const hashOf = (hex: string) => Number(BigInt(`0x${hex.replaceAll(':', '')}`) % 999_999_999_999_989n);

const numberOf = (text: string) =>
  text.includes(':') ? hashOf(text) : ({ True: 1, False: 0 }[text] ?? Number(text));

/** The values of a frame by their keys. Lists are run together, as tshark's are. */
function flattened(value: unknown, key = '', all = new Map<string, number[]>()) {
  const add = (...numbers: number[]) => all.set(key, [...(all.get(key) ?? []), ...numbers]);
  if (Array.isArray(value)) value.forEach((one) => flattened(one, key, all));
  else if (isRecord(value))
    for (const name in value) flattened(value[name], key ? `${key}.${name}` : name, all);
  else if (typeof value !== 'string') add(...(value === null ? [] : [Number(value)]));
  else if (key.endsWith('bitmap')) add(hashOf(hexOf(bitsOf(value))));
  else add(...(CODES[key]?.[value] ?? (/^(0x|..:)/.test(value) ? [numberOf(value)] : [])));
  return all;
}

const valuesOf = (twin: Twin, tshark: Tshark) =>
  typeof twin === 'function' ? twin(tshark) : [twin].flat().flatMap(tshark);

function fieldsOf(twin: Twin): string[] {
  const asked: string[] = [];
  valuesOf(twin, (field) => [0 * asked.push(field)]);
  return asked;
}

const OPTIONS = ['wlan.check_checksum:TRUE', 'wlan.defragment:FALSE', 'ppi.reassemble:FALSE'];

/** Another version may lack some of the fields. They are left out. */
function runTshark(path: string, fields: string[]): { fields: string[]; frames: Tshark[] } {
  const flags = [...OPTIONS.flatMap((option) => ['-o', option]), ...fields.flatMap((field) => ['-e', field])];
  const { stdout, stderr, status } = spawnSync('tshark', ['-n', '-r', path, '-T', 'fields', ...flags], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const valid = fields.filter((field) => !stderr.split(/\s+/).includes(field));
  if (status && valid.length < fields.length) return runTshark(path, valid);
  if (status) throw new Error(stderr);
  const frames = stdout.split('\n').map((line): Tshark => {
    const cells = new Map(line.split('\t').map((cell, n) => [fields[n], cell.split(',').filter(Boolean)]));
    return (field) => {
      const texts = cells.get(field) ?? [];
      // A Control Wrapper has a second Frame Control.
      return texts
        .slice(0, field.startsWith('wlan.fc.') ? 1 : undefined)
        .map((text) => (field.endsWith('.bm') ? hashOf(text) : numberOf(text)));
    };
  });
  return { fields, frames };
}

const version = /\d+\.\d+/.exec(spawnSync('tshark', ['-v'], { encoding: 'utf8' }).stdout ?? '')?.[0];

test('every field that tshark decodes too has its value', ({ skip, onTestFinished }) => {
  skip(!version, 'tshark is not installed');
  const folder = mkdtempSync(join(tmpdir(), 'ppdu-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [path, file] = [
    join(folder, 'frames.pcapng'),
    writePcapng({ packets: randomPackets(Number(process.env.SEED ?? 1)) }),
  ];
  writeFileSync(path, file);
  const theirs = runTshark(path, [...new Set(Object.values(TWINS).flatMap(fieldsOf))]);
  const twins = Object.entries(TWINS).filter(([, twin]) =>
    fieldsOf(twin).every((field) => theirs.fields.includes(field)),
  );

  const differences: string[] = [];
  const [seen, agreed, explained] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const [n, { json, withoutFcs, words }] of framesOf(captureOf(file)).entries()) {
    const hasHeader = withoutFcs.length > 0 && !(words.trigger ?? words.multiStaBa ?? words.ndpa);
    const frame = { ...json, ...(hasHeader && { header: decodeHeader(withoutFcs, json.phy).values }) };
    const ours = flattened(frame);
    for (const key of ours.keys()) seen.add(key);
    for (const [key, twin] of twins.filter(([key]) => key.split('.')[0] in frame)) {
      const [got, wanted] = [ours.get(key) ?? [], valuesOf(twin, theirs.frames[n])].map((values) =>
        values.map((value) => Number(value.toPrecision(15))).join(),
      );
      const known =
        got !== wanted && DISAGREEMENTS.find(([keys, applies]) => keys.test(key) && applies(json));
      if (known) explained.add(known[2]);
      else if (got !== wanted)
        differences.push(`Frame ${n + 1}, ${json.type}, ${json.phy}: ${key} is [${got}], not [${wanted}]`);
      else if (got) agreed.add(key);
    }
  }
  expect(differences).toEqual([]);
  expect(
    [...seen].filter((key) => !(key in TWINS) && !ONLY_OURS.test(key)),
    'keys without a twin',
  ).toEqual([]);
  if (version !== '4.0') return;
  expect(
    Object.keys(TWINS).filter((key) => !agreed.has(key)),
    'keys that never had a value',
  ).toEqual([]);
  expect(
    DISAGREEMENTS.filter(([, , reason]) => !explained.has(reason)),
    'disagreements that are none',
  ).toEqual([]);
});

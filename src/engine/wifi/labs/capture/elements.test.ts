import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { captureOf, hex, pcapOf } from '../../../../testing/captures';
import {
  AP,
  association,
  beacon,
  BEACON_FIELDS,
  described,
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
import { getAt, indices } from '../../../core/collections';
import { seededRandom } from '../../../dsp/random';
import { examplePackets } from './example';
import { describeFrame } from './frame';
import { captureLab, type CaptureConfig } from './lab';
import { run } from './run';

const CONFIG = captureLab.config.default as CaptureConfig;
const HE_OPERATION = ext(36, 'f40101 14 fcff');
const MLD = '0200000000a0';
const mld = (subelements = '') => ext(107, `0000 07 ${MLD} ${subelements}`);

function read(...given: Parameters<typeof described>) {
  const { json, findings } = described(...given);
  const said = findings
    .filter(({ path }) => path.startsWith('elements'))
    .map(({ severity, message }) => `${severity}: ${message}`);
  return { elements: json.elements, said, at: (path: string) => getAt(json.elements, path) };
}

test('a Wi-Fi 7 Beacon has its colour, its link and its MLD', () => {
  const multiLink = ext(107, `b001 0d ${MLD} 02 00 0140 6200`);
  const { elements, said } = read(
    sound(beacon(ssid('test') + HE_OPERATION + ext(106, '4011000000') + multiLink)),
  );
  expect(said).toEqual([]);
  expect(elements).toMatchObject({
    ssid: 'test',
    heOperation: { bssColor: 20 },
    multiLink: {
      linkId: 2,
      mldAddress: '02:00:00:00:00:a0',
      emlCapabilities: 0x4001,
      mldCapabilities: 0x0062,
    },
    list: [
      { name: 'SSID', id: 0, length: 4 },
      { name: 'HE Operation', id: 255, extension: 36, length: 7 },
      { length: 6 },
      { length: 16 },
    ],
  });
});

test('a Wi-Fi 7 client has 320 MHz on another link, which inherits what it does not replace or refuse', () => {
  const link = profile(
    `3000 07 0200000000a1 1100 ${ehtCapabilities('02', '22'.repeat(9))} ${ext(56, '01 2d 01 9a')}`,
  );
  const own =
    ssid('test') + tlv(45, '00'.repeat(26)) + heCapabilities('0c') + ehtCapabilities('00', '22'.repeat(6));
  const { at, said } = read(
    sound(association(own + mld(link) + ext(154, `${MLD} 00 0001`) + ext(152, '10'.padEnd(22, '0')))),
  );
  expect(said).toEqual([]);
  expect(at('ehtCapabilities')).toMatchObject({ supports320: false, streamsAtMcs13: 2 });
  expect(at('multiLink.profiles')).toMatchObject([
    { linkId: 0, elements: { ehtCapabilities: { supports320: true }, uhrCapabilities: { npca: 1 } } },
  ]);
  const list = at('multiLink.profiles.0.elements.list') as { name: string; inherited?: boolean }[];
  expect(list.filter(({ inherited }) => inherited).map(({ name }) => name)).toEqual([
    'SSID',
    'HE Capabilities',
    'UHR Capabilities',
  ]);
});

test.each([
  ['a 20 MHz-only client', association, '00', '22221100', 0, []],
  ['a 20 MHz-only AP that adds an octet', beacon, '00', '22222200', 1, [/^info: .* 1 octet after/]],
  ['80 MHz, and three octets more', beacon, '04', '222222 111111', 1, [/^info: .* 3 octets after/]],
  ['160 MHz without its map', beacon, '0c', '222222', 1, [/^warning: .* call for 2 EHT-MCS maps/]],
])('the HE Capabilities tell the EHT-MCS maps of %s', (_, frame, widths, maps, count, patterns) => {
  const { at, said } = read(sound(frame(heCapabilities(widths) + ehtCapabilities('00', maps))));
  expect(at('ehtCapabilities.mcsMapCount')).toBe(count);
  expect(said).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});

test.each([
  ['a Probe Request', '4000', ''],
  ['a Probe Response', '5000', BEACON_FIELDS],
  ['a Beacon with +HTC', '8080', `03000000 ${BEACON_FIELDS}`],
  ['a Reassociation Request', '2000', `1100 0a00 ${AP}`],
  ['a Reassociation Response', '3000', '1100 0000 01c0'],
  ['Open System Authentication', 'b000', '0000 0100 0000'],
  ['an SAE Commit', 'b000', `0300 0100 7e00 1300 ${'5a'.repeat(96)}`],
  ['an SAE Confirm with SHA-384', 'b000', `0300 0200 0000 0100 ${'5a'.repeat(48)}`],
  ['a Link Reconfiguration Request', 'd000', '25 0b 01'],
  ['a Link Reconfiguration Response with keys', 'd000', '25 0c 01 01 020000 03 aabbcc'],
  ['a UHR Link Reconfiguration Request', 'd000', '2b 00 01 03'],
])('the elements of %s are found', (_, control, fields) => {
  const { elements, said } = read(sound(management(control, fields + mld())));
  expect(elements).toMatchObject({
    multiLink: { mldAddress: '02:00:00:00:00:a0' },
    list: [{ name: 'Multi-Link' }],
  });
  expect(said).toEqual([]);
});

test("a response's profile has a status, and a refused link inherits nothing", () => {
  const links = profile('1100 01 1100 0000') + profile('1200 01 1100 0100');
  expect(
    read(sound(management('1000', `1100 0000 01c0 ${HE_OPERATION}${mld(links)}`))).at('multiLink.profiles'),
  ).toMatchObject([
    { statusCode: 0, elements: { heOperation: { bssColor: 20 } } },
    { statusCode: 1, elements: { list: [] } },
  ]);
});

test('a fragmented Multi-Link element is one element', () => {
  const link = profile(`1100 01 1100 ${tlv(221, '11'.repeat(250))} ${ext(36, 'f40101 09 fcff')}`);
  const { at } = read(sound(beacon(mld(link) + HE_OPERATION)));
  expect(at('list')).toMatchObject([{ name: 'Multi-Link', length: 280 }, { name: 'HE Operation' }]);
  expect(at('multiLink.profiles.0.elements.heOperation.bssColor')).toBe(9);
});

test('a nontransmitted BSSID has its own address and SSID, also when its profile goes on in the next element', () => {
  const first = tlv(71, `02 ${tlv(0, tlv(83, '1100') + ssid('guest') + tlv(85, '03'))}`);
  const { at } = read(
    sound(beacon(ssid('main') + first + tlv(71, `02 ${tlv(0, mld())}`) + HE_OPERATION, '020000000006')),
  );
  expect(at('multipleBssid.profiles')).toMatchObject([
    {
      bssid: '02:00:00:00:00:05',
      elements: { ssid: 'guest', heOperation: { bssColor: 20 }, multiLink: { type: 0 } },
    },
  ]);
});

test("a link of a nontransmitted BSSID's MLD inherits from that BSSID", () => {
  const guest = tlv(71, `01 ${tlv(0, tlv(83, '1100') + ssid('guest') + tlv(85, '01'))}`);
  const link = profile(`3100 07 0200000000b1 1100 ${HE_OPERATION}`);
  const ssidOfLink = (common: string) =>
    getAt(
      described(sound(management('5000', BEACON_FIELDS + ssid('main') + guest + ext(107, common + link))))
        .json,
      'elements.multiLink.profiles.0.elements.ssid',
    );
  expect([`0000 07 ${MLD}`, `0002 08 ${MLD} 01`].map(ssidOfLink)).toEqual(['main', 'guest']);
});

test('the MAC header of a frame that stops early is not read from its FCS', () => {
  const file = captureOf(pcapOf([sound(`8000 0000 ffffffffffff ${AP} 0200`)]));
  expect(run(CONFIG, { file }).plot.mac?.bits).toHaveLength(8 * 18);
});

test('the UHR Operation tells the draft of the UHR Capabilities, unless one is chosen', () => {
  const frame = sound(beacon(ext(152, '000000001000 0000000000') + ext(151, '0200 11000000')));
  expect(read(frame).elements).toMatchObject({
    uhrOperation: { draft: 'D1.4' },
    uhrCapabilities: { coBf: 1 },
  });
  expect(read(frame, { uhrDraft: 'D1.5' }).elements).toMatchObject({
    uhrOperation: { draft: 'D1.5' },
    uhrCapabilities: { coBf: 0, boundedEss: 1 },
  });
});

describe('what cannot be trusted', () => {
  const whole = beacon(ssid('a') + HE_OPERATION);
  test.each([
    [
      'a protected frame',
      sound(management('d040', `25 0b 01 ${HE_OPERATION}`)),
      undefined,
      /^info: .* protected/,
    ],
    ['a fragment', sound(whole.replace('8000', '8004')), undefined, /^info: .* fragment/],
    [
      'SAE in an unknown group',
      sound(management('b000', `0300 0100 0000 0f00 ${'5a'.repeat(99)}`)),
      undefined,
      /^info: It is not certain/,
    ],
    ['a wrong FCS', packet(`${whole} 01020304`), undefined, /^info: With a wrong FCS/],
    [
      'a snapped frame',
      packet(withCrc(whole), { snap: 46 }),
      undefined,
      /^info: The capture ends within HE Operation/,
    ],
    [
      'an element that runs into the FCS',
      sound(whole.slice(0, -4)),
      undefined,
      /^error: HE Operation runs past the end/,
    ],
    [
      'the same under a snap length',
      packet(withCrc(whole.slice(0, -4)), { snap: 49 }),
      undefined,
      /^error: HE Operation runs past/,
    ],
    [
      'the same with an undeclared FCS',
      packet(withCrc(whole.slice(0, -4)), { flags: '00' }),
      undefined,
      /^error: HE Operation runs past/,
    ],
    [
      'too few fixed fields',
      sound(management('8000', '0000')),
      undefined,
      /^error: The body ends after 2 of the 12/,
    ],
    ['an undeclared FCS', packet(withCrc(whole), { flags: '00' }), 20, /^info: The frame ends in its FCS/],
    [
      'an undeclared, wrong FCS',
      packet(`${whole} a1b2c3d4`, { flags: '00' }),
      20,
      /^warning: The last four octets/,
    ],
    ['zeros at the end', sound(`${whole} 00000000`), 20, /^info: Zeros follow/],
    [
      'a repeated element',
      sound(whole + ext(36, 'f40101 09 fcff')),
      20,
      /^warning: HE Operation is sent again/,
    ],
    ['reserved bits', sound(beacon(ext(36, 'f401fd 14 fcff'))), 20, /^info: HE Operation: Reserved/],
    [
      'a short element',
      sound(beacon(ext(36, 'f40101') + ssid('a'))),
      undefined,
      /^error: .* no room for BSS Color/,
    ],
  ])('%s', (_, one, bssColor, finding) => {
    const { at, said } = read(one);
    expect(at('heOperation.bssColor')).toBe(bssColor);
    expect(said.at(-1)).toMatch(finding);
  });
});

test.each([
  [Buffer.from('Café ☕').toString('hex'), 'Café ☕'],
  ['1b5b326a0a', '\\x1b[2j\\x0a'],
  ['61e280ae62', 'a\\xe2\\x80\\xaeb'],
  ['ff5c41', '\\xff\\x5cA'],
  ['000000', ''],
])('the SSID %s is the text %s', (octets, text) =>
  expect(read(sound(beacon(tlv(0, octets) + HE_OPERATION))).at('ssid')).toBe(text),
);

test('no damage to a frame throws, hangs, or gives what is not JSON', () => {
  const random = seededRandom(16);
  const below = (end: number) => Math.floor(random() * end);
  const link = profile(
    `3100 07 0200000000b1 1100 ${tlv(221, '11'.repeat(240))} ${ehtCapabilities('02', '22'.repeat(9))}`,
  );
  const seeds = [
    ...examplePackets()
      .slice(-2)
      .map(({ bytes }) => bytes.subarray(bytes[2], -4)),
    hex(association(mld(link + link) + ext(157, '4102 1002 0000'))),
    hex(beacon(tlv(71, `02 ${tlv(0, tlv(83, '1100') + tlv(85, '01') + mld(profile('1100 01 1100')))}`))),
  ];
  for (let round = 0; round < Number(process.env.MUTATIONS ?? 400); round++) {
    const frame = Buffer.from(seeds[round % seeds.length]);
    for (let n = 1 + below(4); n > 0; n--)
      frame[below(frame.length)] = [0, 255, 254, 242, below(256), below(16)][below(6)];
    const cut = frame.subarray(0, below(4) ? undefined : below(frame.length)).toString('hex');
    const { result, plot } = run(CONFIG, { file: captureOf(pcapOf([sound(cut)])) });
    expect(JSON.parse(JSON.stringify(result.frame?.elements ?? null))).toEqual(
      result.frame?.elements ?? null,
    );
    for (const { word } of plot.elements.flatMap(({ rows }) => rows))
      if (word)
        expect(word.fields.slice(1).map(({ lsb }) => lsb)).toEqual(
          word.fields.slice(0, -1).map(({ lsb, bits }) => lsb + bits),
        );
  }
});

test.skipIf(spawnSync('tshark', ['-v']).error)(
  'tshark reads the same HE Operation fields and the same list',
  () => {
    // prettier-ignore
    const names = {
    defaultPeDuration: 'he_operation.default_pe_duration', twtRequired: 'he_operation.twt_required', rtsThreshold: 'he_operation.txop_duration_rts_thresh',
    erSuDisable: 'he_operation.er_su_disable', bssColor: 'bss_color_information.bss_color', bssColorDisabled: 'bss_color_information.bss_color_disabled',
    basicMcs3Ss: 'he_operation.max_he_mcs_for_3_ss', vhtCcfs1: 'he_operation.vht_op_info.chan_center_freq_seg_1', maxCoHostedBssid: 'he_operation.max_co_hosted_bssid_indicator',
    primaryChannel: 'he_operation.6ghz.primary_channel', channelWidth: 'he_operation.6ghz.control.channel_width', ccfs0: 'he_operation.6ghz.chan_center_freq_seg_0', minimumRate: 'he_operation.6ghz.minimum_rate',
  };
    const random = seededRandom(1);
    const generated = indices(40).map(() => {
      const body = Buffer.from(indices(15).map(() => 256 * random()));
      const octets = 6 + (body[1] & 0x40 ? 3 : 0) + (body[1] & 0x80 ? 1 : 0) + (body[2] & 2 ? 5 : 0);
      return sound(beacon(ssid('a') + ext(36, body.subarray(0, octets).toString('hex')) + tlv(42, '00')));
    });
    const file = pcapOf([...generated, ...examplePackets().slice(-2)]);
    const fields = [
      'tag.number',
      'ext_tag.number',
      ...Object.values(names).map((name) => `ext_tag.${name}`),
    ].flatMap((name) => ['-e', `wlan.${name}`]);
    const lines = execFileSync('sh', ['-c', 'cat | tshark -r - -T fields "$@"', 'sh', ...fields], {
      input: file,
      stdio: 'pipe',
    })
      .toString()
      .split('\n')
      .slice(0, -1);
    const capture = captureOf(file);
    const numbers = (cell: string) =>
      cell ? cell.replace('True', '1').replace('False', '0').split(',').map(Number) : [];
    expect(
      indices(capture.frameCount).map((n) => {
        const { elements } = describeFrame(capture, n, CONFIG).json;
        const list = elements?.list as { id: number; extension?: number }[];
        return [
          list.map(({ id }) => id),
          list.flatMap(({ extension }) => extension ?? []),
          ...Object.keys(names).map((name) => [getAt(elements, `heOperation.${name}`) ?? []].flat()),
        ];
      }),
    ).toEqual(lines.map((line) => line.split('\t').map(numbers)));
  },
);

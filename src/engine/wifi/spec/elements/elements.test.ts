import { describe, expect, test } from 'vitest';
import { hex } from '../../../../testing/captures';
import { ehtCapabilities, ext, profile, tlv } from '../../../../testing/elements';
import { bitsOf, bitsOfWords } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import { edit, encode } from '../../../bits/encode';
import type { Decoded } from '../../../bits/format';
import { formatById } from '../../../formats';
import { ELEMENT_FORMATS } from './formats';

const read = (id: string, text: string) => decode(formatById(id), bitsOfWords(hex(text), 8));
const said = ({ findings }: Decoded) => findings.map(({ severity, message }) => `${severity}: ${message}`);
const like = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

/** The values are as given, nothing is wrong, and they encode to the same octets. */
function expectValues(id: string, text: string, values: object): Decoded {
  const word = read(id, text);
  expect(word.values).toMatchObject(values);
  expect(word.findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
  expect(encode(formatById(id), word.values).hex).toBe(hex(text).toString('hex'));
  return word;
}

describe('a length', () => {
  test('is computed, and one that is given wrongly is named', () => {
    const word = encode(formatById('eht-operation'), { length: 3, hasInfo: 1, channelWidth: 2, ccfs0: 42 });
    expect(word.hex).toBe('ff096a0100000000022a00');
    expect(said(word)).toEqual(like(/length is computed .* 9, not 3/));
  });

  test('follows an edit', () => {
    const { bits } = read('eht-operation', 'ff066a0011000000');
    expect(edit(formatById('eht-operation'), bitsOf(bits), { hasInfo: 1 }).hex).toBe(
      'ff096a0111000000000000',
    );
  });

  test.each([
    ['ff076a0111000000022a00', /^error: Length is 7, which leaves no room for CCFS0/],
    ['ff0a6a0111000000022a00', /^error: The input ends at bit 88/],
    ['ff0b6a0111000000022a00beef', /^info: Length counts 2 octets after the last known field/],
    ['ff096c0111000000022a00', /^error: This is EHT Capabilities, not EHT Operation/],
  ])('in %s', (text, first) => expect(said(read('eht-operation', text))[0]).toMatch(first));
});

test('HE Operation has its VHT, co-hosted and 6 GHz parts in that order', () => {
  expectValues('he-operation', ext(36, 'f4ff02 54 fcff 012a32 03 25 07 27 2f 06'), {
    ...{
      defaultPeDuration: 4,
      rtsThreshold: 1023,
      bssColor: 20,
      partialBssColor: 1,
      basicMcs1Ss: 0,
      basicMcs2Ss: 3,
    },
    ...{
      vhtCcfs0: 42,
      vhtCcfs1: 50,
      maxCoHostedBssid: 3,
      primaryChannel: 37,
      duplicateBeacon: 1,
      ccfs1: 47,
      widthMhz: 160,
    },
  });
});

describe('EHT Operation', () => {
  test('draws its puncturing', () => {
    const { fields } = expectValues('eht-operation', ext(106, '03 11000000 03 27 2f 0c00'), {
      widthMhz: 160,
      punctured: [2, 3],
    });
    expect(fields.at(-1)?.pattern).toEqual([1, 1, 0, 0, 1, 1, 1, 1]);
  });

  test.each([
    ['02 2a 00 0600', [/^error: Channels 1 and 2 punctured is not/]],
    ['01 26 00 0100', [/^error: .* of 40 MHz/]],
    ['02 2a 00 0201', [/^info: .* beyond the 80 MHz/]],
    ['04 0f 1f 0f03', []],
    ['04 1f 1f 0000', [/^warning: At 320 MHz, CCFS1 is the centre/]],
    ['07 2a 00 0000', [/^info: Channel Width .* reserved/]],
  ])('judges %s', (rest, patterns) =>
    expect(said(read('eht-operation', ext(106, `03 11000000 ${rest}`)))).toEqual(like(...patterns)),
  );
});

describe('EHT Capabilities', () => {
  // The octet and the mask of each, as Linux has them.
  // prettier-ignore
  test.each([
    ['restrictedTwt', 0, 0x10, 1], ['maxMpduLength', 0, 0x80, 2], ['linkAdaptation', 1, 0x30, 3], ['has320In6Ghz', 2, 0x02, 1],
    ['beamformeeSs160', 3, 0x1c, 7], ['soundingDimensions320', 5, 0x01, 4], ['triggeredCqiFeedback', 5, 0x80, 1], ['maxNc', 6, 0xf0, 15],
    ['nominalPadding', 7, 0x30, 3], ['extraLtfs', 7, 0x40, 1], ['mcs15In320', 8, 0x40, 1], ['muBeamformer80', 9, 0x10, 1], ['rx4096QamInWiderOfdma', 10, 0x02, 1],
  ])('has %s in its place', (name, at, mask, value) => {
    const fixed = Buffer.alloc(11).fill(mask, at, at + 1).toString('hex');
    const { fields } = read('eht-capabilities', ext(108, `${fixed} 000000`));
    expect(fields.slice(3).filter((field) => field.value)).toMatchObject([{ name, value }]);
  });

  test.each([
    ['00', '22221100', { mcsMapCount: 0, rxMcs7: 2, maxMcs: 11, streamsAtMcs13: 0 }],
    ['00', '244412', { mcsMaps: [{ rxMcs9: 4, txMcs9: 2, rxMcs13: 2, txMcs13: 1 }], maxStreams: 4 }],
    ['00', '222222 111111', { mcsMapCount: 2, supports320: false }],
    ['02', '222222 222222 111111', { mcsMapCount: 3, supports320: true }],
  ])(
    'alone, with %s and the maps %s',
    (first, maps, values) => void expectValues('eht-capabilities', ehtCapabilities(first, maps), values),
  );

  test('finds the PPE thresholds after the maps', () => {
    // One stream and two RU sizes: 0000 11000, then 3, 7, 5 and 7.
    expectValues('eht-capabilities', ext(108, '0000 000000000008000000 222222 222222 30f61e'), {
      mcsMapCount: 2,
      ppeThresholds: [
        { max: 3, ppet8: 7 },
        { max: 5, ppet8: 7 },
      ],
    });
  });
});

describe('Multi-Link', () => {
  const MLD = '0200000000a0';
  const basic = (subelements: string) => ext(107, `0000 07 ${MLD} ${subelements}`);

  test('has every Basic subfield, and skips what a later one adds', () => {
    const info = `14 ${MLD} 02 09 ac10 0140 6200 07 2100 beef`;
    const sta = '17 0200000000a1 6400 0100000000000000 0002 0400 05 ff';
    expectValues(
      'multi-link',
      ext(107, `f007 ${info} ${profile(`f10f ${sta} 1100 0000 0101 8c`)} ${tlv(221, '001122')}`),
      {
        ...{
          mldAddress: '02:00:00:00:00:a0',
          linkId: 2,
          changeCount: 9,
          mediumSyncDuration: 172,
          emlsr: 1,
          transitionTimeout: 8,
        },
        ...{ tidToLinkMapping: 3, apMldId: 7, nstrStatusUpdate: 1, commonInfoExtra: [0xbe, 0xef] },
        profiles: [
          {
            ...{
              linkId: 1,
              address: '02:00:00:00:00:a1',
              beaconInterval: 100,
              dtimPeriod: 2,
              nstrBitmap: '0010000000000000',
              changeCount: 5,
            },
            ...{
              staInfoExtra: [255],
              statusCode: 0,
              elements: { list: [{ name: 'Supported Rates', length: 1 }] },
            },
          },
        ],
        subelements: [{ id: 221, octets: [0, 0x11, 0x22] }],
      },
    );
  });

  test.each([
    [
      `1100 02 05 ${profile('1200')}`,
      { typeName: 'Probe Request', apMldId: 5, profiles: [{ linkId: 2, completeRequested: 1 }] },
    ],
    [
      `1200 07 ${MLD} ${profile('4100 03 0a00')}`,
      { typeName: 'Reconfiguration', profiles: [{ linkId: 1, removalTimer: 10 }] },
    ],
    [`0300 07 ${MLD}`, { typeName: 'TDLS', mldAddress: '02:00:00:00:00:a0' }],
    [`0400 07 ${MLD} ${profile('0300')}`, { typeName: 'EPCS Priority Access', profiles: [{ linkId: 3 }] }],
    ['0600 03 abcd', { typeName: null }],
  ])('reads the type of %s', (content, values) => void expectValues('multi-link', ext(107, content), values));

  // The padding moves each field, and each header of a subelement's fragment, over the edge of an element's fragment.
  test('joins fragments wherever they cut', () => {
    for (let padding = 195; padding <= 255; padding++) {
      const link = (n: number) =>
        profile(
          `3${n}00 07 0200000000b${n} 1100 ${tlv(221, '11'.repeat(padding))} ${ehtCapabilities('02', '22'.repeat(9))}`,
        );
      const { fields, bits } = expectValues('multi-link', basic(link(1) + link(2)), {
        profiles: [1, 2].map((linkId) => ({
          linkId,
          address: `02:00:00:00:00:b${linkId}`,
          elements: { ehtCapabilities: { supports320: true } },
        })),
      });
      expect([...fields.map(({ lsb }) => lsb), bits.length]).toEqual([
        0,
        ...fields.map((field) => field.lsb + field.bits),
      ]);
      expect(new Set(fields.map(({ path }) => path)).size).toBe(fields.length);
    }
  });

  test('reads on after a broken profile, but not after a short Common Info', () => {
    const second = profile('2200 07 0200000000b2');
    const word = read('multi-link', basic(profile('2100 03 0200000000b1') + second));
    expect(said(word)).toEqual(
      like(/^error: Profile 1: STA Info Length is 3, which leaves no room for STA MAC/),
    );
    expect(word.values.profiles).toMatchObject([{ linkId: 1 }, { address: '02:00:00:00:00:b2' }]);
    const short = read('multi-link', ext(107, `1000 07 ${MLD} 01 ${second}`));
    expect(said(short)).toEqual(like(/^error: Common Info Length is 7, which leaves no room for Link ID/));
    expect(short.values).not.toHaveProperty('profiles');
  });

  test('takes an address as text, and says how one is written', () => {
    expect(encode(formatById('multi-link'), { mldAddress: '02-00-00-00-00-A0' }).hex).toBe(basic(''));
    expect(() => encode(formatById('multi-link'), { mldAddress: '02:00' })).toThrow('six octets');
  });
});

describe('UHR Operation', () => {
  const shared = {
    npcaThresholdUs: 768,
    npcaSwitchingDelay: 16,
    npcaSwitchBackDelay: 8,
    npcaMoplen: 1,
    pEdcaEcwMax: 3,
    pEdcaAifsn: 2,
    pEdcaPsrcThreshold: 4,
    dbeWidthMhz: 160,
    dbePunctured: [7],
  };
  const OLD = ext(151, '3e0e 11000000 21104200 330205 0b8000');
  const NEW = ext(151, 'be1e 08040300 65022104 9ba0 0b8000');

  test('is of the draft that has its length', () => {
    expectValues('uhr-operation', OLD, {
      ...shared,
      draft: 'D1.4',
      basicRxMcs7: 1,
      npcaPrimaryOffset: 1,
      pEdcaQsrcThreshold: 2,
    });
    expectValues('uhr-operation', NEW, {
      ...shared,
      draft: 'D1.5',
      elrRx: 1,
      dpsPaddingDelay: 8,
      dpsTransitionDelay: 4,
      npcaPrimaryChannel: 101,
    });
  });

  test('says if both fit', () => {
    // In D1.4: the basic set, P-EDCA and DBE. In D1.5: NPCA with a bitmap, and P-EDCA. Each takes eight octets.
    const word = read('uhr-operation', ext(151, '000c 00000008 0000 0001'));
    expect(word.values).toMatchObject({ draft: 'D1.5', hasNpcaBitmap: 1 });
    expect(said(word).at(-1)).toMatch(/^warning: .* both have this length/);
  });

  test('reads only what the drafts share if neither fits', () => {
    const word = read('uhr-operation', ext(151, '0204 6502'));
    expect(word.values).toMatchObject({ draft: null, npcaEnabled: 1, unread: [0x65, 2] });
    expect(said(word)).toEqual(like(/^warning: Neither/));
  });

  test('is read as the draft that is chosen, and can be made the other', () => {
    expect(read('uhr-operation-d1.5', OLD).values).toMatchObject({ draft: 'D1.5', hasDps: 1, hasDbe: 0 });
    const { bits } = read('uhr-operation', ext(151, '0200'));
    expect(edit(formatById('uhr-operation'), bitsOf(bits), { draft: 'D1.4' }).hex).toBe(
      ext(151, '020000000000'),
    );
  });
});

test('UHR Capabilities differs by draft from MAC bit 26, and one of an earlier draft is not read', () => {
  const text = ext(152, '110600001000 c018800000 0b 222222');
  const shared = {
    dps: 1,
    npca: 1,
    pEdca: 1,
    elrTx: 1,
    elrRx: 1,
    ldpc2xRx: 1,
    dru20In20: 1,
    dbeMaxBandwidth: 3,
    dbe160RxMcs13: 2,
  };
  expectValues('uhr-capabilities', text, { ...shared, boundedEss: 1, coBf: 0 });
  expectValues('uhr-capabilities-d1.4', text, { ...shared, boundedEss: 0, coBf: 1 });
  const early = read('uhr-capabilities', ext(152, '1106000010 c0'));
  expect(early.values).not.toHaveProperty('npca');
  expect(said(early)).toEqual(like(/^warning: .* earlier drafts/));
});

test('UHR Mode Change has tuples with their own lengths', () => {
  expectValues('uhr-mode-change', ext(157, '4102 1002 0000 ca34 01020304'), {
    modeNames: ['NPCA', 'DPS', 'EMLSR'],
    modes: [
      { enable: 1, npcaSwitchingDelay: 16, npcaSwitchBackDelay: 8 },
      { enable: 0, length: 0 },
      { update: 1, modeSpecific: 3, parameters: [1, 2, 3, 4] },
    ],
  });
  expect(() =>
    encode(formatById('uhr-mode-change'), { modes: [{ mode: 10, parameters: Array(16).fill(0) }] }),
  ).toThrow('at most 15');
});

test('SMD Information has a timeout of two octets or of one', () => {
  const shared = { smdId: '02:00:00:00:00:c0', dlDataForwarding: 1, maxPreparedTargets: 2, ptkPerApMld: 1 };
  expectValues('smd-information', ext(154, '0200000000c0 25 0001'), {
    ...shared,
    draft: 'D1.5',
    timeout: 256,
  });
  expectValues('smd-information', ext(154, '0200000000c0 65 10'), {
    ...shared,
    draft: 'D2.0',
    timeout: 16,
    neighborProbing: 1,
  });
});

test.each(ELEMENT_FORMATS)(
  'with any one bit flipped, $id can still be edited into a word of the right length',
  (format) => {
    const sent = bitsOf(encode(format, format.example).bits);
    for (let bit = 0; bit < sent.length; bit++) {
      const { hex: octets, values } = edit(format, sent.with(bit, 1 - sent[bit]), {});
      expect(values.length).toBe(octets.length / 2 - 2);
    }
  },
);

test('the EHT-MCS map for 320 MHz comes and goes with its bit', () => {
  const narrow = read('eht-capabilities', ehtCapabilities('00', '444444 222211'));
  const toggled = ({ bits }: Decoded, has320In6Ghz: number) =>
    edit(formatById('eht-capabilities'), bitsOf(bits), { has320In6Ghz });
  const wide = toggled(narrow, 1);
  expect([wide.hex, said(wide)]).toEqual([ehtCapabilities('02', '444444 222211 222211'), []]);
  expect(toggled(wide, 0).hex).toBe(narrow.hex);
});

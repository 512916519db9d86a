import { expect, test } from 'vitest';
import { bitsOf } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import { encode } from '../../../bits/encode';
import { randomBits, seededRandom } from '../../../dsp/random';
import { FORMATS } from '../../../formats';
import { decode as decodeText } from '../../../public';
import { checkedTrigger } from './formats';

const TRIGGER_HEAD = '24000000ffffffffffff000000000000001';

const objectionsTo = (format: string, input: string) =>
  decodeText(format, input)
    .findings.filter(({ severity }) => severity !== 'info')
    .map(({ severity, path, source }) => `${severity} ${path} ${source.replace('802.11bn Motion ', '')}`);

test.each([
  [
    'two users on one DRU',
    '02800e0ff1f7ed717feff1f0001a01710000002a0171000002768b065',
    ['users.1.ruB7B1 #37'],
  ],
  ['DBW 80 with DBW 20', '02800e0ff1f7ed717feff1f000120181000000200100000006a028c12', ['users.1.ruB7B1 #20']],
  ['40+40', '02800e0ff1f7ed717feff1f0001a01708000002e017080000cf226e38', ['users.1.ruB7B1 #20']],
  ['DBW 20 in 40 MHz', '02400e0ff1f7ed717feff1f00010010000000f38bf26a', ['users.0.ruB7B1 #90']],
  [
    'MU-MIMO with BCC on 242 of 996 tones',
    '02800e0ff1f7fd717feff1f0001a00704000002a0070c00006177f521',
    ['users.0.ldpc #325', 'users.1.ldpc #325', 'users.1.ruB7B1 #196'],
  ],
  [
    '26 tones beside DRUs',
    '02c00e0ff1f7ed797feff1f0001a0171000000210100000004dae0c27',
    ['users.1.ruB7B1 #63'],
  ],
])('a Trigger that asks for %s is an error', (_, rest, errors) => {
  expect(objectionsTo('trigger', TRIGGER_HEAD + rest)).toEqual(
    expect.arrayContaining(errors.map((one) => `error ${one}`)),
  );
});

test.each([
  ['uhr-sig', '1111000000000111000100000000000000010011001101000000', 'users.0.ueqmPattern #199'],
  ['uhr-sig', '1111000000000011000100000000001110000000011000000000', 'interferenceMitigationOff #245'],
  ['uhr-sig-ofdma-80-1', '0fe0a378300000000600006b00', 'users.1.staId #196'],
  ['ndpa', '54000000ffffffffffff00000000000003ff07f02f01f006090310e00880e3f3f6', 'csiMcs #250'],
  ['ndpa', '54000000ffffffffffff00000000000003ff07f02f01f006090310e00880e3f3f6', 'streams #262'],
])('%s %s breaks %s', (format, input, broken) => {
  expect(objectionsTo(format, input)).toContain(`error ${broken}`);
});

test('a 0 after the OFDMA puncturing map is noted', () => {
  const { findings } = decodeText('u-sig', '0000100000000111111111111100111110100000000100000000');
  expect(findings.map(({ path }) => path)).toContain('puncturedInfo');
});

test.each(FORMATS.filter(({ id }) => /sig|trigger/.test(id)))('the rules take any bits as $id', (format) => {
  const random = seededRandom(3);
  const example = bitsOf(encode(format, format.example).bits);
  for (let run = 0; run < Number(process.env.MUTATIONS ?? 40); run++) {
    const share = [0.02, 0.1, 0.5][run % 3];
    const bits = Uint8Array.from(
      [...example, ...randomBits(format.length ? 0 : 600, random)],
      (bit) => bit ^ Number(random() < share),
    );
    for (const { message } of decode(format, bits).findings)
      expect(message).not.toMatch(/NaN|undefined|Infinity|null/);
  }
});

test("a simulator's Trigger that leaves Coding and the LTFs at zero gets warnings, and no error", () => {
  const word = encode(checkedTrigger(0), {
    phyVersion: 0,
    ulLength: 256,
    ulBw: 2,
    giLtfOrTxopSharing: 1,
    users: [{ ruB7B1: 67, ldpc: 0, nssMinus1: 1 }],
  });
  expect(word.findings.map(({ severity, path }) => `${severity} ${path}`)).toEqual([
    'warning ltfSymbols',
    'warning users.0.ldpc',
  ]);
});

test.each([{ giLtfOrTxopSharing: 1 }, { giLtfOrTxopSharing: 3 }, { giLtfOrTxopSharing: 1, ltfSymbols: 7 }])(
  'with %j, 996 tones in 20 MHz are one error, whoever they are for',
  (common) => {
    for (const aid12 of [1, 0, 2046]) {
      const { findings } = encode(checkedTrigger(0), {
        ...common,
        phyVersion: 1,
        ulLength: 256,
        ulBw: 0,
        users: [{ aid12, ruB7B1: 67 }],
      });
      expect(findings.filter(({ severity }) => severity === 'error').map(({ path }) => path)).toEqual([
        'users.0.ruB7B1',
      ]);
    }
  },
);

import { expect, test } from 'vitest';
import { configOf } from '../../testing/configs';
import { bitsOf } from '../bits/bits';
import { decode } from '../bits/decode';
import { encode } from '../bits/encode';
import type { Finding } from '../core/finding';
import { seededRandom } from '../dsp/random';
import { HEADER_A } from './header-a';
import { codedFields } from './ppdu/headers';
import { edmgLab } from './ppdu/lab';
import type { EdmgConfig } from './ppdu/params';
import { ppduRules } from './ppdu/rules';
import { MULTISTATIC_REQUEST } from './request';
import { soundingFields, trnNByCode } from './trn-fields';

const said = (findings: Finding[]) =>
  findings.map(({ severity, message }) => `${severity}: ${message.split(' See B')[0]}`);

test('the header and the request of a config break the TRN rules that it breaks, and no others', () => {
  const random = seededRandom(5);
  const pick = <T>(options: T[]) => options[Math.floor(random() * options.length)];
  let broken = 0;
  for (let n = 0; n < 200; n++) {
    const trnM = pick([1, 2, 3, 6, 8, 12, 16]);
    const config = configOf<EdmgConfig>(edmgLab, {
      stations: pick([1, 2, 3, 4, 5, 8]),
      bonding: pick([1, 2, 3, 4]),
      layout: pick(['rev6', 'adopted']),
      sequenceLength: pick([64, 128, 256]),
      trnP: pick([0, 1, 2, 4]),
      trnM,
      trnN: pick(trnNByCode(trnM)) ?? 1,
      trnUnits: pick([1, 2, 3]),
      unitsPerBeam: pick([1, 1, 2]),
    });
    const expected = said([...ppduRules(config)].filter(({ path }) => /^trn|^units/.test(path)));
    const fields = {
      ...soundingFields(config),
      trnSequenceLength: 0,
      staMultiStaticId: 1,
      numStas: config.stations % 8,
    };
    expect(said(decode(HEADER_A, bitsOf(codedFields(config).headerA.bits)).findings)).toEqual(expected);
    expect(said(encode(MULTISTATIC_REQUEST, fields).findings)).toEqual(expected);
    broken += Number(expected.length > 0);
  }
  expect(broken).toBeGreaterThan(50);
});

test.each([
  ['trnUnitM', { trnUnitP: 3, trnUnitM: 1 }],
  ['trnLength', { trnLength: 0 }],
  ['psduLength', { psduLength: 300 }],
  ['baseMcs', { baseMcs: 22 }],
  ['stbc', { stbc: 1 }],
  ['channelAggregation', { channelAggregation: 1 }],
])('a sensing header with a wrong %s is an error, and another header is not', (path, values) => {
  const findingsOf = (multiStaticSensing: number) =>
    encode(HEADER_A, { ...HEADER_A.example, ...values, multiStaticSensing }).findings;
  expect(findingsOf(1)).toMatchObject([{ severity: 'error', path }]);
  expect(findingsOf(0)).toEqual([]);
});

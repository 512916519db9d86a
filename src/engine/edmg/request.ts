import { reserved, type Format, type Scope } from '../bits/format';
import { error, type Finding } from '../core/finding';
import { count } from '../core/words';
import { ASSUMED, REQUEST_FIELDS } from './sources';
import { BW_FIELD, trnFields } from './trn-fields';
import { soundingFieldRules } from './trn-rules';

const derive = (s: Scope) => ({
  station: s.staMultiStaticId || 8,
  stations: s.numStas || 8,
  ppdus: s.numPpdus || 4,
});

function* rules(s: Scope): Generator<Finding> {
  const { station, stations } = derive(s);
  if (station > stations)
    yield error(
      'staMultiStaticId',
      `Station ${station} has no Sync subfield in an instance of ${count(stations, 'station')}.`,
      ASSUMED.request,
    );
  yield* soundingFieldRules(s, stations);
}

export const MULTISTATIC_REQUEST: Format = {
  id: 'multistatic-request',
  title: 'DMG Multistatic Sensing Request',
  length: 80,
  example: {
    measurementSetupId: 1,
    staMultiStaticId: 2,
    numStas: 3,
    numPpdus: 1,
    trnLength: 1,
    trnUnitP: 1,
    trnUnitM: 15,
    bw: 2,
  },
  variants: [
    {
      title: 'DMG Multistatic Sensing Request',
      source: REQUEST_FIELDS,
      layout: [
        { name: 'measurementSetupId', label: 'Measurement Setup Id', short: 'Setup', bits: 8 },
        { name: 'measurementBurstId', label: 'Measurement Burst Id', short: 'Burst', bits: 8 },
        { name: 'sensingInstanceNumber', label: 'Sensing Instance Number', short: 'Instance', bits: 8 },
        {
          name: 'staMultiStaticId',
          label: 'STA Multi-Static Id',
          short: 'STA',
          bits: 3,
          meaning: (id) => `Station ${id || 8}`,
          source: ASSUMED.request,
        },
        { name: 'firstBeamIndex', label: 'First Beam Index', short: 'First beam', bits: 8 },
        {
          name: 'numStas',
          label: 'Num of STAs in Instance',
          short: 'STAs',
          bits: 3,
          meaning: (value) => count(value || 8, 'station'),
          source: ASSUMED.request,
        },
        {
          name: 'numPpdus',
          label: 'Num of PPDU in Instance',
          short: 'PPDUs',
          bits: 2,
          meaning: (value) => count(value || 4, 'PPDU'),
          source: ASSUMED.request,
        },
        ...trnFields(1),
        BW_FIELD,
        reserved('reserved', 7),
      ],
      derive,
      rules: (s) => [...rules(s)],
    },
  ],
};

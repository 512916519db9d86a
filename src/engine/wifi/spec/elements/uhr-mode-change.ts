import { reserved, type Field, type Scope } from '../../../bits/format';
import { inferred } from '../../../bits/inferred';
import { octetsLeft, sized } from '../../../bits/sized';
import { coded, element, flags, ifSet, LENGTH, number } from './fields';
import { CODE } from './names';
import { ASSUMED, later } from './sources';
import { delay, DPS } from './uhr-operation';

const SOURCE = later('D1.5').at('UHR Mode Change element');
const MODES = [
  'DPS',
  'NPCA',
  'DUO',
  'DSO',
  'P-EDCA',
  'ELR Rx',
  'AOM',
  'LLI',
  'Co-BF',
  'Co-SR',
  'EMLSR',
  'DBE',
];

const PARAMETERS: Record<string, Field[] | undefined> = {
  DPS,
  NPCA: [
    delay('npcaSwitchingDelay', 'NPCA Switching Delay'),
    delay('npcaSwitchBackDelay', 'NPCA Switch Back Delay'),
    reserved('npcaReserved', 4),
  ],
  DSO: [
    delay('dsoPaddingDelay', 'DSO Padding Delay'),
    delay('dsoSwitchBackDelay', 'DSO Switch Back Delay'),
    number('dsoPreferred80', 'Preferred 80 MHz', 2),
    reserved('dsoReserved', 2),
  ],
};

const TUPLE = [
  coded('mode', 'Mode ID', 6, MODES),
  ...flags({ enable: 'Mode Enable', update: 'Mode Update' }),
  sized(
    {
      length: { ...LENGTH, label: 'Mode Length', bits: 4 },
      uncounted: [number('modeSpecific', 'Mode Specific Control', 4)],
      source: SOURCE,
    },
    [
      inferred({
        name: 'hasParameters',
        cases: [false, true],
        read: ({ bitsLeft }) => Number(bitsLeft > 0),
        fill: (given, s) => Number(PARAMETERS[MODES[s.mode]]?.some(({ name }) => name in given) ?? true),
      }),
      ifSet(
        'hasParameters',
        ...Object.entries(PARAMETERS).map(([mode, fields = []]) => ({
          when: (s: Scope) => MODES[s.mode] === mode,
          then: fields.map((field) => ({ ...field, source: ASSUMED.modeParameters })),
        })),
        { when: (s) => !PARAMETERS[MODES[s.mode]], then: [octetsLeft('parameters', 'Mode Parameters')] },
      ),
    ],
  ),
];

export const UHR_MODE_CHANGE = element(
  CODE.uhrModeChange,
  {
    modes: [
      { mode: 1, enable: 1, npcaSwitchingDelay: 16, npcaSwitchBackDelay: 8 },
      { mode: 4, enable: 1 },
    ],
  },
  [
    {
      source: SOURCE,
      layout: [
        {
          repeat: 'modes',
          label: 'Mode',
          times: { max: 127, while: ({ bitsLeft }) => bitsLeft > 0 },
          each: TUPLE,
        },
      ],
      derive: (_, { modes }) => ({ modeNames: (modes as Scope[]).map(({ mode }) => MODES[mode] ?? null) }),
    },
  ],
);

import { flag, reserved, type Format, type Layout, type Scope, type Values } from '../../bits/format';
import type { Finding } from '../../core/finding';
import type { Source } from '../../core/source';
import { parameterRules } from '../cir/field-rules';
import { CIR_PARAMETERS } from '../cir/formats';
import { DRAFT } from '../sources';
import { STITCHING_PARAMETERS } from '../stitching/format';
import { ASSUMED } from './sources';

export const SENSING_MODES = ['Mono-static', 'Bi-static', 'Multi-static', 'Proxy'];

/** Gives a source to each field that has none, so that it keeps it inside another format. */
const citing = (source: Source, layout: Layout): Layout =>
  layout.map((node) => {
    if ('when' in node) return { ...node, then: citing(source, node.then) };
    return 'name' in node ? { source, ...node } : node;
  });

const whole = ({ variants: [{ source, layout }] }: Format) => citing(source, layout);

const COMMON: Layout = citing(DRAFT.at('Table 3'), [
  {
    name: 'sensingMode',
    label: 'Sensing mode',
    short: 'Mode',
    bits: 2,
    codes: SENSING_MODES,
    source: ASSUMED.commonCodes,
  },
  {
    name: 'responderRole',
    label: 'Responder role',
    short: 'RR',
    bits: 1,
    codes: ['Transmitter', 'Receiver'],
    source: ASSUMED.commonCodes,
  },
  {
    name: 'sensingPacketFormat',
    label: 'Sensing packet format',
    short: 'Fmt',
    bits: 2,
    codes: ['SENS0', 'SENS1', 'SENS2'],
  },
  reserved('commonReserved', 3),
]);

export const CONTROL_LAYOUT: Layout = citing(DRAFT.at('Table 2'), [
  flag('commonSensingControlPresent', 'Common Sensing Control Present', 'C'),
  flag('cirReportParametersPresent', 'CIR Report Parameters Present', 'R'),
  flag('frequencyStitchingParametersPresent', 'Frequency Stitching Parameters Present', 'S'),
  { ...reserved('presencePadding', 5), label: 'Padding', short: 'Pad', source: ASSUMED.controlPadding },
  { when: (s) => s.commonSensingControlPresent === 1, then: COMMON },
  { when: (s) => s.cirReportParametersPresent === 1, then: whole(CIR_PARAMETERS) },
  { when: (s) => s.frequencyStitchingParametersPresent === 1, then: whole(STITCHING_PARAMETERS) },
]);

/** Each part is held to the rules that it has alone. */
export const controlRules = (s: Scope, values: Values): Finding[] => [
  ...(s.cirReportParametersPresent ? parameterRules(s) : []),
  ...(s.frequencyStitchingParametersPresent
    ? (STITCHING_PARAMETERS.variants[0].rules?.(s, values) ?? [])
    : []),
];

export const SENSING_CONTROL: Format = {
  id: 'sensing-control',
  title: 'UWB Sensing Control field',
  example: {
    commonSensingControlPresent: 1,
    cirReportParametersPresent: 1,
    frequencyStitchingParametersPresent: 1,
    sensingMode: 1,
    responderRole: 1,
    ...CIR_PARAMETERS.example,
    ...STITCHING_PARAMETERS.example,
  },
  variants: [
    {
      title: 'Sensing Control field',
      source: DRAFT.at('Table 2'),
      layout: CONTROL_LAYOUT,
      rules: controlRules,
    },
  ],
};

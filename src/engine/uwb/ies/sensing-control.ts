import { flag, reserved, type Format, type Layout, type Scope } from '../../bits/format';
import { error, type Finding } from '../../core/finding';
import type { Source } from '../../core/source';
import { CIR_PARAMETERS, predefinedRules } from '../cir/formats';
import { DRAFT } from '../sources';
import { STITCHING_PARAMETERS } from '../stitching/format';
import { ASSUMED } from './sources';

const SENSING_MODES = ['Mono-static', 'Bi-static', 'Multi-static', 'Proxy'];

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

export function controlRules(s: Scope): Finding[] {
  const findings = s.cirReportParametersPresent ? predefinedRules(s) : [];
  if (s.cirReportParametersPresent && s.bitmapMode === 1 && s.bitmap === 0) {
    findings.push(
      error('bitmap', 'The initiator asks for a bitmap without a single tap.', DRAFT.at('Table 5')),
    );
  }
  return findings;
}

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

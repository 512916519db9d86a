// The UWB profile or the EDMG PPDU that a word of the workbench describes.
import type { Decoded, Scope, Values } from '../bits/format';
import type { Config } from '../core/param';
import { channelsOf, isBondable, soundingOf, trnFields, trnNByCode } from '../edmg/trn-fields';
import type { SigConfig } from '../sig/lab';
import { wordOf } from '../sig/run';
import { resultIn, stitchingIn, windowIn } from '../uwb/session/terms';
import type { ConfigOfLab, Subject } from './offer';
import { EDMG, offerTo, UWB, type Family } from './sensing';
import { cautionsOf, CUT_SHORT, isCutShort } from './trust';

/** `taken` names the fields that the values stand for. A text says why there are none. */
type Read = { values: Config; taken: string[] } | string;

const WINDOW_FIELDS = ['bitmapLength', 'bitmapMode', 'bitmapOffset', 'subWindow', 'gap', 'bitmap'];
const RESULT_FIELDS = ['processRange', 'processVelocity', 'processAoa'];
const STITCHING_FIELDS = ['direction', 'baseChannel', 'grid', 'transmissionsMinus1', 'feedback'];
const PRESENCE_FIELDS = [
  'commonSensingControlPresent',
  'cirReportParametersPresent',
  'frequencyStitchingParametersPresent',
];

function ofControl(fields: Values): Read {
  if (!PRESENCE_FIELDS.some((name) => fields[name])) return 'It holds no sensing parameters.';
  const isStitched = fields.frequencyStitchingParametersPresent;
  return {
    values: {
      format: fields.sensingPacketFormat,
      ...(fields.cirReportParametersPresent === 1 && { ...windowIn(fields), ...resultIn(fields) }),
      ...(isStitched === 1 ? stitchingIn(fields) : isStitched === 0 && { stitching: false }),
    },
    taken: [
      'sensingPacketFormat',
      ...PRESENCE_FIELDS,
      ...WINDOW_FIELDS,
      ...RESULT_FIELDS,
      ...STITCHING_FIELDS,
    ],
  };
}

function ofSounding(fields: Values, taken: string[]): Read {
  const scope = fields as Scope;
  if (!isBondable(scope.bw)) return 'Its channels are not one to four neighbours.';
  const trnN = trnNByCode(scope.trnUnitM + 1)[scope.trnUnitN] ?? undefined;
  return {
    values: { ...soundingOf(scope, scope.stations), trnN },
    taken: ['bw', ...trnFields(1).map(({ name }) => name), ...taken],
  };
}

function ofHeaderA(fields: Values): Read {
  if (!fields.multiStaticSensing) return 'It is not the header of a multi-static sensing PPDU.';
  const isLowest = channelsOf(Number(fields.bw))[0] === Number(fields.primaryChannelMinus1) + 1;
  return ofSounding(fields, [
    'multiStaticSensing',
    'multiStaticNsta',
    ...(isLowest ? ['primaryChannelMinus1'] : []),
  ]);
}

const READERS: Record<string, [Family, (fields: Values) => Read] | undefined> = {
  'sensing-control': [UWB, ofControl],
  'sbp-request': [UWB, ofControl],
  'sbp-response': [UWB, ofControl],
  'cir-parameters': [UWB, (fields) => ofControl({ ...fields, cirReportParametersPresent: 1 })],
  'stitching-parameters': [UWB, (fields) => ofControl({ ...fields, frequencyStitchingParametersPresent: 1 })],
  'edmg-header-a': [EDMG, ofHeaderA],
  'multistatic-request': [EDMG, (fields) => ofSounding(fields, ['numStas'])],
};

/** In these, 0 is a choice like any other. In the rest it is off, or none. */
const NEVER_OFF = ['sensingMode', 'responderRole', 'sbpProcedureExpiryExponent'];

const leftOf = ({ fields }: Decoded, taken: string[]) =>
  fields
    .filter(
      ({ role, name, value }) =>
        role === 'value' && !taken.includes(name) && (value || NEVER_OFF.includes(name)),
    )
    .map(({ label }) => label);

/** Undefined for a format that is neither's. */
export function wordSubject(config: SigConfig, configOf: ConfigOfLab): Subject | undefined {
  const reader = READERS[config.format];
  if (!reader) return undefined;
  const [[family, readFields], word] = [reader, wordOf(config)];
  const title = `${family.title} of this ${word.variant.split(',')[0]}`;
  const read = isCutShort(word) ? CUT_SHORT : readFields(word.values);
  if (typeof read === 'string') return { title, cautions: [read], offers: [] };
  const values = Object.fromEntries(Object.entries(read.values).filter(([, value]) => value !== undefined));
  const offers = family.labs.map((lab) => {
    const offer = offerTo(family, lab, values, configOf(lab));
    offer.report.dropped.push(...new Set(leftOf(word, read.taken)));
    return offer;
  });
  return { title, cautions: cautionsOf(word), offers };
}

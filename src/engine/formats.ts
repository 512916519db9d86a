import type { Format } from './bits/format';
import { InputError, quote } from './core/input-error';
import { listed } from './core/words';
import { DMG_HEADER } from './edmg/dmg-header';
import { HEADER_A } from './edmg/header-a';
import { MULTISTATIC_REQUEST } from './edmg/request';
import { CIR_CONTENT } from './uwb/cir/content';
import { CIR_PARAMETERS, CIR_REPORT } from './uwb/cir/formats';
import { SBP_REQUEST, SBP_RESPONSE, SBP_TERMINATION, UWB_CAPABILITY } from './uwb/ies/sbp';
import { SENSING_CONTROL } from './uwb/ies/sensing-control';
import { PHR } from './uwb/phr';
import { STITCHING_PARAMETERS } from './uwb/stitching/format';
import { CHECKED_HE_SIG_A, CHECKED_U_SIG, checkedSig, checkedTrigger } from './wifi/ppdu/decoded/formats';
import { ELEMENT_FORMATS } from './wifi/spec/elements/formats';
import { MULTI_STA_BA } from './wifi/spec/frames/multi-sta-ba';
import { NDPA } from './wifi/spec/frames/ndpa';
import { ELR_SIG } from './wifi/spec/sig/elr-sig';
import { L_SIG } from './wifi/spec/sig/l-sig';
import { SIG_LAYOUTS } from './wifi/spec/sig/layouts';
import { HE_SIG_A_MU, HT_SIG, VHT_SIG_A } from './wifi/spec/sig/older';
import { U_SIG_ER } from './wifi/spec/u-sig/formats';

/** A format listed here, and in `FORMAT_NAMES`, is in the workbench, the command and the round-trip tests. */
export const FORMATS: Format[] = [
  CHECKED_U_SIG,
  U_SIG_ER,
  HEADER_A,
  CIR_REPORT,
  CIR_CONTENT,
  CIR_PARAMETERS,
  STITCHING_PARAMETERS,
  PHR,
  SENSING_CONTROL,
  SBP_REQUEST,
  SBP_RESPONSE,
  SBP_TERMINATION,
  UWB_CAPABILITY,
  L_SIG,
  ELR_SIG,
  checkedTrigger(0),
  DMG_HEADER,
  MULTISTATIC_REQUEST,
  MULTI_STA_BA,
  NDPA,
  HT_SIG,
  VHT_SIG_A,
  CHECKED_HE_SIG_A,
  HE_SIG_A_MU,
  ...SIG_LAYOUTS.map(checkedSig),
  ...ELEMENT_FORMATS,
];

export function formatById(id: string): Format {
  const format = FORMATS.find((candidate) => candidate.id === id);
  if (format) return format;
  throw new InputError(
    `There is no format ${quote(id)}; the formats are ${listed(
      FORMATS.map((f) => f.id),
      'and',
    )}.`,
  );
}

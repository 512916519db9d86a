// How far a decoded word can be believed.
import type { Decoded } from '../bits/format';

/** Simulators write zeros for the FCS. */
export const wrongCheckOf = ({ fields, findings, values }: Decoded) =>
  fields.find(
    ({ role, path }) =>
      role === 'check' &&
      !(path === 'fcs' && values.fcs === 0) &&
      findings.some((one) => one.path === path && one.severity === 'error'),
  );

export const CUT_SHORT = 'The word is cut short.';

export const isCutShort = ({ findings }: Decoded) =>
  findings.some(({ severity, message }) => severity === 'error' && message.startsWith('The input ends'));

export function cautionsOf(word: Decoded): string[] {
  const wrong = wrongCheckOf(word);
  return wrong ? [`Its ${wrong.label} is wrong, so any value may be.`] : [];
}

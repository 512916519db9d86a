import { error, type Finding } from '../../core/finding';
import { preambleCode } from '../codes';
import { SENS_FIELD } from '../sources';

/** Apart from the other rules, so that the labs without a window do not load those. */
export function packetRules({ codeIndex, format }: { codeIndex: number; format: number }): Finding[] {
  if (preambleCode(codeIndex).length === 91 || format === 0) return [];
  const message = `Code ${codeIndex} has length 127, which is for SENS0 only. SENS${format} takes codes 25 to 32.`;
  return [error('codeIndex', message, SENS_FIELD, { label: 'Use code 25', patch: { codeIndex: 25 } })];
}

import { error, type Finding } from '../../../core/finding';
import type { Source } from '../../../core/source';
import { DUPLICATE_MCS, MCS, modulationName, UEQM_PATTERNS } from '../../spec/mcs';
import type { Coding } from '../../spec/padding';
import { dataToneCount, type RuSize } from '../../spec/ru-sizes';
import { BE_BASE, motion } from '../../spec/sources';

/** How a user's data is coded and modulated. Every lab that sends data has these keys. */
export interface RateChoice {
  mcs: number;
  streams: number;
  coding: Coding;
  ueqmPattern?: number | null;
}

/** What is wrong, and the label and changes of a fix. */
export type Objection = [message: string, source: Source, label?: string, changes?: Partial<RateChoice>];

/** An error about the list entry at `path`, whose fix changes keys of that entry. */
export function objectionFinding(
  path: string,
  who: string,
  [message, source, label, changes = {}]: [string, Source, string?, object?],
): Finding {
  const patch = Object.fromEntries(Object.entries(changes).map(([key, value]) => [`${path}.${key}`, value]));
  return error(path, `${who}: ${message}.`, source, label ? { label, patch } : undefined);
}

interface Setting {
  /** Whether the user has an unpunctured band of 80 MHz or more to itself. */
  isAlone: boolean;
  isMuPpdu: boolean;
  isMuMimo?: boolean;
}

const EHT_MCS = BE_BASE.at('EHT-MCSs');

export const USE_LDPC = ['Use LDPC', { coding: 'ldpc' }] as const;
export const USE_EQUAL = ['Use equal modulation', { ueqmPattern: null }] as const;

function unequalObjection(
  { mcs, streams, coding, ueqmPattern = null }: RateChoice,
  { isMuPpdu, isMuMimo }: Setting,
): Objection | undefined {
  if (ueqmPattern === null) return undefined;
  const patterns = UEQM_PATTERNS[streams];
  const drops = patterns?.[ueqmPattern];
  if (isMuMimo || !isMuPpdu)
    return ['unequal modulation is for MU PPDUs, and not for MU-MIMO', motion(117), ...USE_EQUAL];
  if (coding === 'bcc') return ['unequal modulation needs LDPC', motion(53), ...USE_LDPC];
  if (!patterns)
    return [`unequal modulation takes 2 to 4 streams, not ${streams}`, motion(117), ...USE_EQUAL];
  if (!drops)
    return [
      `pattern ${ueqmPattern} is reserved for ${streams} streams`,
      motion(169),
      'Use pattern 0',
      { ueqmPattern: 0 },
    ];
  const { bitsPerTone } = MCS[mcs];
  if (bitsPerTone - 2 * Math.max(...drops) >= 2) return undefined;
  return [`from ${modulationName(bitsPerTone)}, this pattern goes below QPSK`, motion(199), ...USE_EQUAL];
}

export function rateObjections(choice: RateChoice & { size: RuSize }, setting: Setting): Objection[] {
  const { mcs, streams, coding, size } = choice;
  const objections: (Objection | undefined)[] = [];
  if (
    coding === 'bcc' &&
    (dataToneCount(size) > dataToneCount('242') || MCS[mcs].bitsPerTone > 8 || streams > 4)
  )
    objections.push(['BCC is for at most 242 tones, 256-QAM and four streams', EHT_MCS, ...USE_LDPC]);
  if (MCS[mcs].isDcm && (streams > 1 || setting.isMuMimo))
    objections.push([`MCS ${mcs} is for one stream, without MU-MIMO`, EHT_MCS, 'Use MCS 0', { mcs: 0 }]);
  else if (mcs === DUPLICATE_MCS && !setting.isAlone)
    objections.push([
      'MCS 14 is for an unpunctured SU PPDU of 80 MHz or more',
      EHT_MCS,
      'Use MCS 15',
      { mcs: 15 },
    ]);
  return [...objections, unequalObjection(choice, setting)].filter((objection) => objection !== undefined);
}

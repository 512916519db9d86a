import type { Source } from '../../../core/source';
import { DUPLICATE_MCS, LAST_EHT_MCS, MCS, modulationName, UEQM_PATTERNS } from '../../spec/mcs';
import { dataToneCount, type RuSize } from '../../spec/ru-sizes';
import { AX, BE_BASE, motion } from '../../spec/sources';
import type { TxUser } from '../vector';
import type { Objection } from './case';

export type { Objection };

/** How a user's data is coded and modulated, as far as that is known. */
export type RateChoice = Partial<Pick<TxUser, 'mcs' | 'streams' | 'coding' | 'ueqmPattern' | 'dcm'>> & {
  size?: RuSize;
};

interface Setting {
  /** Whether the user may have an unpunctured band of 80 MHz or more to itself. */
  isAlone: boolean;
  isMuPpdu: boolean;
  isMuMimo?: boolean;
}

const EHT_MCS = BE_BASE.at('EHT-MCSs');
const HE_MCS = AX.at('HE-MCSs');
const LAST_HE_MCS = { su: 11, er: 2 };
const HE_DCM_MCS = [0, 1, 3, 4];

export const USE_LDPC = ['Use LDPC', { coding: 'ldpc' }] as const;
const USE_EQUAL = ['Use equal modulation', { ueqmPattern: null }] as const;

function unequalObjection(
  { mcs, streams, coding, ueqmPattern = null }: RateChoice,
  { isMuPpdu, isMuMimo }: Setting,
): Objection | undefined {
  if (ueqmPattern === null) return undefined;
  if (isMuMimo || !isMuPpdu)
    return ['unequal modulation is for MU PPDUs, and not for MU-MIMO', motion(117), ...USE_EQUAL];
  if (coding === 'bcc') return ['unequal modulation needs LDPC', motion(53), ...USE_LDPC];
  if (streams === undefined) return undefined;
  const patterns = UEQM_PATTERNS[streams];
  const drops = patterns?.[ueqmPattern];
  if (!patterns)
    return [`unequal modulation takes 2 to 4 streams, not ${streams}`, motion(117), ...USE_EQUAL];
  if (!drops)
    return [
      `pattern ${ueqmPattern} is reserved for ${streams} streams`,
      motion(169),
      'Use pattern 0',
      { ueqmPattern: 0 },
    ];
  if (mcs === undefined) return undefined;
  const { bitsPerTone } = MCS[mcs];
  if (bitsPerTone - 2 * Math.max(...drops) >= 2) return undefined;
  return [`from ${modulationName(bitsPerTone)}, this pattern goes below QPSK`, motion(199), ...USE_EQUAL];
}

/** The defaults break no rule, so they stand in for what is unknown. */
function* bccObjections(
  { mcs = 0, streams = 1, size = '26', coding }: RateChoice,
  source: Source,
): Generator<Objection> {
  if (
    coding === 'bcc' &&
    (dataToneCount(size) > dataToneCount('242') || MCS[mcs].bitsPerTone > 8 || streams > 4)
  )
    yield ['BCC is for at most 242 tones, 256-QAM and four streams', source, ...USE_LDPC];
}

/** What holds in EHT and UHR alike. */
export function rateObjections(choice: RateChoice, setting: Setting): Objection[] {
  const { mcs = 0, streams = 1 } = choice;
  const objections: (Objection | undefined)[] = [...bccObjections(choice, EHT_MCS)];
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

function* uhrOnlyObjections(
  format: string,
  { coding, ueqmPattern = null }: RateChoice,
): Generator<Objection> {
  if (coding === '2xldpc') yield [`${format} has no 2xLDPC`, motion(174), ...USE_LDPC];
  if (ueqmPattern !== null) yield [`${format} has no unequal modulation`, motion(23), ...USE_EQUAL];
}

export function* ehtObjections(choice: RateChoice, setting: Setting): Generator<Objection> {
  const { mcs = 0 } = choice;
  if (mcs > LAST_EHT_MCS)
    yield [`EHT has no MCS ${mcs}, so MCS 0 is sent`, motion(195), 'Use MCS 7', { mcs: 7 }];
  yield* uhrOnlyObjections('EHT', choice);
  yield* rateObjections({ ...choice, ueqmPattern: null }, setting);
}

export function* heObjections(choice: RateChoice, kind: 'su' | 'er'): Generator<Objection> {
  const { mcs = 0, streams = 1, dcm } = choice;
  if (mcs > LAST_HE_MCS[kind]) yield [`this HE PPDU has no MCS ${mcs}`, HE_MCS, 'Use MCS 0', { mcs: 0 }];
  if (dcm && (!HE_DCM_MCS.includes(mcs) || streams > 2))
    yield ['DCM is for MCS 0, 1, 3 and 4, on at most two streams', HE_MCS, 'Turn DCM off', { dcm: false }];
  yield* uhrOnlyObjections('HE', choice);
  yield* bccObjections(choice, HE_MCS);
}

export function* elrObjections({
  mcs = 0,
  streams = 1,
  coding,
  ueqmPattern = null,
}: RateChoice): Generator<Objection> {
  if (mcs > 1) yield ['ELR has MCS 0 and 1 only', motion(76), 'Use MCS 0', { mcs: 0 }];
  if (streams > 1) yield [`ELR has one stream, not ${streams}`, motion(92), 'Use one', { streams: 1 }];
  if (coding === '2xldpc') yield ['ELR-SIG has no bit for 2xLDPC', motion(95), ...USE_LDPC];
  if (ueqmPattern !== null) yield ['ELR has no unequal modulation', motion(117), ...USE_EQUAL];
}

import type { Bandwidth } from '../spec/band';
import type { Dbw } from '../spec/dru/tables';
import type { NonHtRate } from '../spec/non-ht';
import type { Coding } from '../spec/padding';
import type { RuSize } from '../spec/ru-sizes';
import type { Phy } from '../spec/sig/spatial';
import type { Band } from '../spec/timing';

/** SU, MU-MIMO, OFDMA and NDP are the kinds of MU PPDU. `er` is the preamble that no PPDU uses yet. */
export type PpduKind =
  | 'su'
  | 'mu-mimo'
  | 'ofdma'
  | 'tb'
  | 'ndp'
  | 'er'
  | 'elr'
  | 'non-ht'
  | 'he-su'
  | 'he-er-su';

export interface TxUser {
  /** In a TB PPDU, the AID. */
  staId: number;
  /** `all` is every channel that is not punctured. */
  size: RuSize | 'all';
  /** From 1: over the whole PPDU, or for a DRU inside its block. */
  index: number;
  /** Null for a regular RU. */
  dbw: Dbw | null;
  /** Of a DRU. It counts DBW-wide blocks from 0, and for DBW 60, 80 MHz subblocks. */
  block: number;
  mcs: number;
  /** In HE only. EHT has MCS 14 and 15 instead. */
  dcm: boolean;
  streams: number;
  /** From 0. If null, its streams follow those of the users before it on its RU. */
  firstStream: number | null;
  ueqmPattern: number | null;
  coding: Coding;
  beamformed: boolean;
  /** 1 for the sharing AP of Co-BF or Co-SR, 2 for the shared one. */
  bss: 1 | 2;
  /** The A-MPDU before its end-of-frame padding. In non-HT, the PSDU. */
  payloadOctets: number;
}

/**
 * The one description of a Wi-Fi PPDU. It may break rules: the plan then sends the nearest thing that can be signalled,
 * and the rules say so. A null leaves a value to the plan.
 */
export interface TxVector {
  /** Non-HT and HE PPDUs ignore it, and ELR is always UHR. */
  phy: Phy;
  ppdu: PpduKind;
  band: Band;
  bandwidth: Bandwidth;
  /** Of 320 MHz. */
  channelization: 1 | 2;
  /** 20 MHz channels count from 0 at the lowest frequency. */
  punctured: number[];
  /** If null, the lowest channel that is not punctured. */
  primary: number | null;
  users: TxUser[];
  coordination: 'none' | 'co-bf' | 'co-sr';
  uplink: boolean;
  bssColor: number;
  bssColor2: number;
  txop: number;
  spatialReuse: number;
  spatialReuse2: number;
  /** Of a non-HT PPDU. */
  rateMbps: NonHtRate;
  sigMcs: number;
  extraSigSymbols: number;
  /** As U-SIG announced them. It overrides `extraSigSymbols`. */
  sigSymbols: number | null;
  interferenceMitigation: boolean;
  /** An index of `ALL_GI_LTF`. */
  giLtf: number;
  ltfSymbols: number | null;
  nominalPaddingUs: number;
  /** If set, this and the next two give the length of the Data field, and the payloads do not. */
  dataSymbols: number | null;
  paddingFactor: number;
  ldpcExtra: boolean;
  /** It overrides `nominalPaddingUs`. */
  extensionUs: number | null;
  /** After an ER preamble. */
  restUs: number;
}

export const txUser = (given: Partial<TxUser> = {}): TxUser => ({
  staId: 1,
  size: 'all',
  index: 1,
  dbw: null,
  block: 0,
  mcs: 7,
  dcm: false,
  streams: 1,
  firstStream: null,
  ueqmPattern: null,
  coding: 'ldpc',
  beamformed: false,
  bss: 1,
  payloadOctets: 1500,
  ...given,
});

/** What is not given is that of a plain UHR SU PPDU of 20 MHz. Other keys, as a lab's config has them, are left out. */
export function txVector(
  given: Partial<Omit<TxVector, 'users'>> & { users?: Partial<TxUser>[] } = {},
): TxVector {
  const vector: TxVector = {
    phy: 'UHR',
    ppdu: 'su',
    band: 6,
    bandwidth: 20,
    channelization: 1,
    punctured: [],
    primary: null,
    coordination: 'none',
    uplink: false,
    bssColor: 1,
    bssColor2: 2,
    txop: 127,
    spatialReuse: 15,
    spatialReuse2: 15,
    rateMbps: 6,
    sigMcs: 0,
    extraSigSymbols: 0,
    sigSymbols: null,
    interferenceMitigation: false,
    giLtf: 1,
    ltfSymbols: null,
    nominalPaddingUs: 16,
    dataSymbols: null,
    paddingFactor: 4,
    ldpcExtra: false,
    extensionUs: null,
    restUs: 60,
    users: (given.users ?? [{}]).map(txUser),
  };
  for (const key in given)
    if (key !== 'users' && Object.hasOwn(vector, key)) Reflect.set(vector, key, Reflect.get(given, key));
  return vector;
}

type Kind = Pick<TxVector, 'ppdu'>;
type Scheme = Pick<TxVector, 'phy' | 'ppdu' | 'uplink' | 'coordination'>;

export const isHe = ({ ppdu }: Kind) => ppdu === 'he-su' || ppdu === 'he-er-su';
/** These PPDUs have EHT-SIG or UHR-SIG. */
export const hasSig = ({ ppdu }: Kind) => ['su', 'mu-mimo', 'ofdma', 'ndp'].includes(ppdu);
export const hasRus = ({ ppdu }: Kind) => ppdu === 'ofdma' || ppdu === 'tb' || ppdu === 'he-er-su';
export const hasManyUsers = ({ ppdu }: Kind) => ppdu === 'ofdma' || ppdu === 'mu-mimo' || ppdu === 'tb';
export const hasData = ({ ppdu }: Kind) => ppdu !== 'ndp' && ppdu !== 'er';

/** Two APs each send an SU PPDU. EHT ones can, though their U-SIG does not say so. */
export const isCoSr = ({ ppdu, uplink, coordination }: Scheme) =>
  coordination === 'co-sr' && ppdu === 'su' && !uplink;
export const isCoBf = ({ phy, ppdu, coordination }: Scheme) =>
  phy === 'UHR' && coordination === 'co-bf' && ppdu === 'mu-mimo';
/** Whether U-SIG says so. */
export const isCoordinated = (scheme: Scheme) => isCoBf(scheme) || (scheme.phy === 'UHR' && isCoSr(scheme));

export const formatOf = ({ phy, ppdu }: Pick<TxVector, 'phy' | 'ppdu'>) =>
  isHe({ ppdu }) ? 'HE' : ppdu === 'non-ht' ? 'non-HT' : ppdu === 'elr' ? 'ELR' : phy;

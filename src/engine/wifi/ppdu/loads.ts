import { indices, sum } from '../../core/collections';
import { takesBcc } from '../spec/data/layout';
import { elrLoad } from '../spec/elr/structure';
import { infoBitsOf, LAST_EHT_MCS, MCS, streamBits } from '../spec/mcs';
import { subblockParts } from '../spec/mru';
import { MAX_NON_HT_OCTETS, modulationOfRate } from '../spec/non-ht';
import { L_SIG_DATA_TONES } from '../spec/ofdm/legacy';
import { codedBitsPerSymbol, type Load } from '../spec/padding';
import type { Seated } from './seating';
import { formatOf, hasRus, hasSig, isCoSr, isHe, type TxVector } from './vector';

export interface PlannedUser extends Seated {
  load: Load;
  /** The users of its RU in the order of their streams, itself among them. */
  sharers: Seated[];
  /** From 0. */
  firstStream: number;
  /** Of all users of its RU. */
  ruStreams: number;
}

/** What the User field cannot say is not sent; a rule says so. */
function loadOf(vector: TxVector, { user, ru }: Seated, isAlone: boolean, channels: number): Load {
  const { mcs, streams, ueqmPattern, coding, payloadOctets } = user;
  if (vector.ppdu === 'elr') return elrLoad(Math.min(1, mcs), coding !== 'bcc', payloadOctets);
  if (vector.ppdu === 'non-ht') {
    const modulation = modulationOfRate(vector.rateMbps);
    // Its 48 data tones are interleaved as those of a 52-tone RU are.
    return {
      size: '52',
      mcs: modulation,
      streamBits: [modulation.bitsPerTone],
      coding: 'bcc',
      payloadOctets: Math.min(payloadOctets, MAX_NON_HT_OCTETS),
      older: 'non-HT',
      copies: indices(channels).map(() => L_SIG_DATA_TONES.map(() => 1)),
    };
  }
  const isUhr = formatOf(vector) === 'UHR';
  const pattern = isUhr && hasSig(vector) && isAlone && coding !== 'bcc' ? ueqmPattern : null;
  const signalled = MCS[isUhr || mcs <= LAST_EHT_MCS ? mcs : 0];
  const sentMcs = isHe(vector) ? { ...signalled, isDcm: user.dcm } : signalled;
  const isLdpc = coding === 'bcc' ? !takesBcc(ru.size) : !isUhr;
  return {
    size: ru.size,
    parts: subblockParts(ru),
    mcs: sentMcs,
    streamBits: streamBits(sentMcs, streams, pattern),
    coding: isLdpc ? 'ldpc' : coding,
    payloadOctets,
    hasImPilots: isUhr && vector.interferenceMitigation && !hasRus(vector),

    ...(isHe(vector) && { older: 'HE' }),
  };
}

/** `channels` counts the 20 MHz channels that are sent. */
export function planUsers(vector: TxVector, seated: Seated[], channels: number): PlannedUser[] {
  return seated.map((one) => {
    // Neither a DRU nor the two PPDUs of Co-SR carry MU-MIMO.
    const sharers = isCoSr(vector) || one.ru.dru ? [one] : seated.filter(({ ru }) => ru === one.ru);
    const load = loadOf(vector, one, sharers.length === 1, channels);
    const streamsOf = ({ user }: Seated) => (sharers.length > 1 ? user.streams : load.streamBits.length);
    const firstOf = (sharer: Seated) =>
      sharer.user.firstStream ?? sum(sharers.slice(0, sharers.indexOf(sharer)).map(streamsOf));
    const ruStreams = Math.max(...sharers.map((sharer) => firstOf(sharer) + streamsOf(sharer)));
    return { ...one, load, sharers, firstStream: firstOf(one), ruStreams };
  });
}

/** Of the Data field, for all of a user's streams. */
export const rateMbpsOf = (load: Omit<Load, 'coding' | 'payloadOctets'>, symbolNs: number) =>
  (1000 * infoBitsOf(codedBitsPerSymbol(load)[0], load.mcs.rate)) / symbolNs;

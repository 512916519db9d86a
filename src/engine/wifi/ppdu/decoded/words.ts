// What each signal field and the Trigger say of their PPDU.
import type { Scope, Values } from '../../../bits/format';
import { indices } from '../../../core/collections';
import type { Bandwidth } from '../../spec/band';
import { UEQM_PATTERNS } from '../../spec/mcs';
import { allocationIn } from '../../spec/sig/content-channel';
import type { SigLayout } from '../../spec/sig/layouts';
import { heGiLtfOf } from '../../spec/sig/older';
import { seatsOf } from '../../spec/sig/ru-allocation';
import type { Phy } from '../../spec/sig/spatial';
import { UNUSED_STA_ID } from '../../spec/sig/user-field';
import { nonOfdmaSeats, sharesOf, userIn } from '../../spec/sig/users';
import { LTF_COUNTS } from '../../spec/timing';
import { liesIn, RANDOM_ACCESS_AIDS } from '../../spec/trigger/user-info';
import { userOfInfo, vectorOfTrigger } from '../trigger';
import type { TxUser } from '../vector';
import { flagIn, ifKnown, mcsIn, numberIn, type Known } from './known';

const KINDS = [
  ['ofdma', 'su', 'mu-mimo', 'elr'],
  ['tb', 'su', undefined, 'elr'],
] as const;

/** An NDP has the U-SIG of an SU PPDU, and breaks no rule of one. */
export function knownOfUSig(values: Values): Known {
  const at = (name: string) => numberIn(values, name);
  const phy = (values.phy ?? undefined) as Phy | undefined;
  const [type = -1, ulDl, off] = [at('ppduType'), at('ulDl'), at('coBfCoSrOff')];
  const kind = type === 0 && ulDl === undefined ? undefined : KINDS[ulDl ?? 0][type];
  const mayCoordinate = phy === 'UHR' && ulDl !== 1 && (kind === 'su' || kind === 'mu-mimo');
  return {
    phy,
    ppdu: kind === 'elr' && phy !== 'UHR' ? undefined : kind,
    bandwidth: at('bandwidthMhz') as Bandwidth | undefined,
    uplink: flagIn(values, 'ulDl'),
    coordination: mayCoordinate
      ? ifKnown(off, (isOff) => (isOff ? 'none' : kind === 'su' ? 'co-sr' : 'co-bf'))
      : 'none',
    ...{ bssColor: at('bssColor'), bssColor2: at('bssColor2'), txop: at('txop') },
    ...{ spatialReuse: at('spatialReuse1'), spatialReuse2: at('spatialReuse2') },
    sigMcs: at('sigMcsIndex'),
  };
}

/** The fields that EHT-SIG, UHR-SIG and their radiotap TLVs have in common. */
export const knownOfCommon = (values: Values): Known => ({
  spatialReuse: numberIn(values, 'spatialReuse'),
  giLtf: numberIn(values, 'giLtf'),
  ltfSymbols: ifKnown(numberIn(values, 'ltfSymbols'), (code) => LTF_COUNTS.at(code)),
  ldpcExtra: flagIn(values, 'ldpcExtra'),
  paddingFactor: ifKnown(numberIn(values, 'preFecPadding'), (factor) => factor || 4),
  interferenceMitigation: ifKnown(flagIn(values, 'interferenceMitigationOff'), (isOff) => !isOff),
});

/** A regular RU, whose users' streams follow each other. */
export const PLAIN_USER = { dbw: null, block: 0, firstStream: null, dcm: false } as const;

/** A content channel without its U-SIG. Without OFDMA, `firstUser` users are in the other channel before its own. */
export function knownOfSig(layout: SigLayout, values: Values): Known & { firstUser: number } {
  const { phy, kind, bandwidth, contentChannel } = layout;
  const common = { ...knownOfCommon(values), phy, firstUser: 0 };
  if (kind === 'ndp')
    return { ...common, ppdu: 'ndp', users: [{ ...PLAIN_USER, streams: Number(values.nssMinus1) + 1 }] };
  const isOfdma = kind === 'ofdma';
  const seats = isOfdma
    ? seatsOf(bandwidth, allocationIn(layout, values))[contentChannel - 1]
    : nonOfdmaSeats(values, layout);
  const listed = ((values.users ?? []) as Record<string, number>[]).map((fields, n): Partial<TxUser> => {
    const seat = seats.at(n);
    if (!seat || fields.staId === UNUSED_STA_ID || (isOfdma && !seat.ru)) return {};
    const { streams, coding } = userIn(fields, layout, seat);
    const mayBeColor = !isOfdma && fields.ldpcOrBssColorIndication === 0;
    return {
      ...PLAIN_USER,
      ...(isOfdma && { size: seat.ru?.size, index: seat.ru?.index }),
      ...{ staId: fields.staId, mcs: mcsIn(fields), streams, coding: mayBeColor ? undefined : coding },
      // A pattern that is reserved is the field's own fault.
      ueqmPattern:
        fields.ueqm && UEQM_PATTERNS[streams ?? 0]?.[fields.ueqmPattern] ? fields.ueqmPattern : null,
    };
  });
  if (isOfdma) return { ...common, ppdu: 'ofdma', bandwidth, coordination: 'none', users: listed };
  const { sharers, rank: firstUser } = seats[0];
  const shares = sharesOf(phy, sharers, numberIn((values.users as Values[])[0], 'spatialConfig'));
  return {
    ...common,
    firstUser,
    ppdu: sharers > 1 || bandwidth > 20 ? 'mu-mimo' : 'su',
    bandwidth: sharers > 1 && bandwidth === 20 ? 20 : undefined,
    coordination: phy === 'EHT' ? 'none' : undefined,
    hasAllUsers: true,
    users: indices(sharers).map((n) => ({
      ...PLAIN_USER,
      ...listed[n - firstUser],
      ...(sharers > 1 && { streams: shares?.[n] }),
    })),
  };
}

export const knownOfElrSig = (values: Values): Known => ({
  phy: 'UHR',
  ppdu: 'elr',
  uplink: flagIn(values, 'ulDl'),
});

/** The number of streams is doubled by STBC, which no vector has. */
export function knownOfHeSigA(values: Values): Known {
  if (values.format !== 1) return {};
  const s = values as Scope;
  const { hasDcm, hasStbc } = heGiLtfOf(s);
  const user = {
    ...PLAIN_USER,
    // Later ones are the field's own fault.
    mcs: s.mcs < 12 ? s.mcs : undefined,
    dcm: hasDcm,
    streams: hasStbc ? undefined : s.nstsMinus1 + 1,
    coding: s.ldpc ? ('ldpc' as const) : ('bcc' as const),
  };
  // In an ER SU PPDU, which this field does not tell apart, Bandwidth 1 is an RU of 106 tones.
  const bandwidth = s.bandwidth === 1 ? undefined : (s.bandwidthMhz as Bandwidth);
  return { phy: 'UHR', ppdu: 'he-su', bandwidth, users: [user] };
}

/** An RU code that the band has no room for is the field's own fault. */
function knownOfUserInfo(info: Values, bandwidth: Bandwidth): Partial<TxUser> {
  const aid = Number(info.aid12);
  const user = info.variant === 'HE' || aid === UNUSED_STA_ID ? undefined : userOfInfo({ ...info, mcs: 0 });
  const isForAny = RANDOM_ACCESS_AIDS.includes(aid);
  return {
    ...user,
    mcs: user && mcsIn(info),
    payloadOctets: undefined,
    ...(user && !liesIn(bandwidth, info) && { index: undefined }),
    ...(isForAny && { staId: undefined, size: undefined, streams: undefined, firstStream: undefined }),
  };
}

/** Each User Info field is a user, even one that names none. A Trigger says nothing of band, puncturing or primary channel. */
export function knownOfTrigger(values: Values, primary: number): Known {
  const vector = vectorOfTrigger(values, primary);
  if (!vector) return {};
  const { phy, ppdu, uplink, bandwidth, giLtf, ltfSymbols, spatialReuse, spatialReuse2 } = vector;
  const { dataSymbols, paddingFactor, ldpcExtra, extensionUs, coordination, interferenceMitigation } = vector;
  return {
    ...{ phy, ppdu, uplink, bandwidth, giLtf, ltfSymbols, spatialReuse, spatialReuse2 },
    ...{ dataSymbols, paddingFactor, ldpcExtra, extensionUs, coordination, interferenceMitigation },
    users: (values.users as Values[]).map((info) => knownOfUserInfo(info, bandwidth)),
  };
}

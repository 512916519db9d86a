// The PPDU that a SIG field describes, or a Trigger asks for.
import type { Decoded, Values } from '../../bits/format';
import { defined, flagIn, numberIn, type Known } from '../../wifi/ppdu/decoded/known';
import {
  knownOfElrSig,
  knownOfHeSigA,
  knownOfSig,
  knownOfTrigger,
  knownOfUSig,
} from '../../wifi/ppdu/decoded/words';
import { GI_LTF_CODES, userOfInfo } from '../../wifi/ppdu/trigger';
import type { TxUser } from '../../wifi/ppdu/vector';
import type { Bandwidth } from '../../wifi/spec/band';
import type { NonHtRate } from '../../wifi/spec/non-ht';
import { nameOfLayout, SIG_LAYOUTS, type SigLayout } from '../../wifi/spec/sig/layouts';
import { heGiLtfOf } from '../../wifi/spec/sig/older';
import { givesNoRus, MU_RTS } from '../../wifi/spec/trigger/types';
import { RANDOM_ACCESS_AIDS } from '../../wifi/spec/trigger/user-info';
import { cautionsOf, CUT_SHORT, isCutShort } from '../trust';
import type { Ppdu } from './ppdu';

type Read = Omit<Ppdu, 'title'>;
type Numbers = Record<string, number>;

/** A User field or User Info field that names no station gives no user. */
export const namedIn = (users: Partial<TxUser>[] = []) =>
  users.filter(({ mcs, staId, streams }) => (mcs ?? staId ?? streams) !== undefined);

export function ofUSig(values: Values): Read {
  const known: Known = knownOfUSig(values);
  const given = values.puncturingPattern as number[] | null | undefined;
  // ns-3 writes zeros for no puncturing, and a PPDU that was received had some channel.
  const pattern = given?.includes(1) ? given : undefined;
  const staId = numberIn(values, 'staId');
  const isNdp = known.ppdu === 'su' && known.sigMcs === 0 && values.sigSymbols === 1;
  const isOfOneSubblock = known.ppdu === 'ofdma' && Number(known.bandwidth) > 80;
  return {
    known: {
      ...known,
      ...(isNdp && { ppdu: 'ndp' }),
      ...(known.bandwidth === 320 && { channelization: values.bandwidth === 5 ? 2 : 1 }),
      punctured: pattern?.flatMap((isSent, channel) => (isSent ? [] : channel)),
      sigSymbols: numberIn(values, 'sigSymbols'),
      ...(staId !== undefined && { users: [{ staId }] }),
    },
    cautions: isOfOneSubblock
      ? ['This U-SIG gives the puncturing of its own 80 MHz, which is taken to be the lowest.']
      : [],
    ...(values.phy === null &&
      numberIn(values, 'phyVersion') !== undefined && { problem: 'Its PHY version is later than UHR.' }),
  };
}

function ofContentChannel(layout: SigLayout, values: Values): Read {
  const { firstUser, ...known } = knownOfSig(layout, values);
  const fields = (values.users ?? [values]) as Values[];
  const users = known.users?.map((user, n) => ({
    ...user,
    beamformed: flagIn(fields[n - firstUser], 'beamformed'),
  }));
  const isOneOfTwo = layout.kind === 'ofdma' && layout.bandwidth > 20;
  return {
    known: { ...known, users: known.hasAllUsers ? users : namedIn(users) },
    likely: { bandwidth: users?.some(({ mcs }) => mcs === 14) ? 80 : layout.bandwidth },
    cautions: isOneOfTwo ? ['The users of the other content channel are not known.'] : [],
  };
}

export const ofElrSig = (values: Values): Read => ({
  known: {
    ...knownOfElrSig(values),
    bandwidth: 20,
    dataSymbols: numberIn(values, 'symbols'),
    ldpcExtra: flagIn(values, 'ldpcExtra'),
    users: [
      defined({
        staId: numberIn(values, 'staId'),
        mcs: numberIn(values, 'mcs'),
        coding: (['bcc', 'ldpc'] as const)[numberIn(values, 'ldpc') ?? -1],
      }),
    ],
  },
});

function ofHeSigA(values: Values): Read | undefined {
  const known = knownOfHeSigA(values);
  if (!known.ppdu) return undefined;
  const { bssColor, txop, spatialReuse, ulDl, doppler } = values as Numbers;
  const { giLtf, hasStbc } = heGiLtfOf(values as Numbers);
  return {
    known: { ...known, bssColor, txop, spatialReuse, giLtf, uplink: ulDl === 1 },
    extras: [...(hasStbc ? ['STBC'] : []), ...(doppler ? ['Midambles'] : [])],
  };
}

/** `primary80` is the subblock that it was decoded with. */
export function ofTrigger(values: Values, primary80: number): Read {
  if (values.triggerType === MU_RTS)
    return { known: {}, problem: 'An MU-RTS asks for a CTS, not for a TB PPDU.' };
  if (givesNoRus(values as Numbers))
    return { known: {}, problem: 'This Trigger asks for NDPs, and gives out no RUs.' };
  if (values.variant === 'UHR' && values.giLtfOrTxopSharing === GI_LTF_CODES.length)
    return { known: {}, problem: 'This Trigger asks for a non-HT answer, not for a TB PPDU.' };
  const infos = (values.users ?? []) as Values[];
  const isHe = values.variant === 'HE';
  const known: Known = isHe
    ? {
        ...{
          ppdu: 'tb',
          uplink: true,
          bandwidth: (values.bandwidthMhz ?? undefined) as Bandwidth | undefined,
          giLtf: GI_LTF_CODES.at(Number(values.giLtfOrTxopSharing)),
        },
        users: infos.map((info) => ({ ...userOfInfo(info), dcm: info.dcm === 1, payloadOctets: undefined })),
      }
    : knownOfTrigger(values, primary80);
  const isStation = (n: number) => !RANDOM_ACCESS_AIDS.includes(Number(infos[n].aid12));
  const users = namedIn(known.users?.filter((user, n) => isStation(n) && user.size && user.index));
  if (!users.length) return { known: {}, problem: 'This Trigger gives no station an RU that can be read.' };
  return {
    known: {
      ...{ ...known, users, hasAllUsers: true },
      ...(known.bandwidth === 320 && { channelization: values.ulBwExtension === 3 ? 2 : 1 }),
    },
    likely: { primary: primary80 ? 4 * primary80 : null },
    ...(isHe && { format: 'HE' }),
    extras: [
      ...(users.length < infos.filter((info) => 'ruB7B1' in info).length
        ? ['RUs that are for no one station, or cannot be read']
        : []),
      ...(isHe ? ['UL Length'] : []),
      ...(values.ulStbc ? ['STBC'] : []),
      ...(values.doppler ? ['Midambles'] : []),
    ],
  };
}

function readWord({ format, values }: Decoded, primary80: number): Read | undefined {
  const layout = SIG_LAYOUTS.find((one) => nameOfLayout(one).id === format);
  if (layout) return ofContentChannel(layout, values);
  switch (format) {
    case 'u-sig':
      return ofUSig(values);
    case 'u-sig-er':
      return { ...ofUSig(values), known: { ...ofUSig(values).known, ppdu: 'er' } };
    case 'elr-sig':
      return ofElrSig(values);
    case 'he-sig-a':
      return ofHeSigA(values);
    case 'trigger':
      return ofTrigger(values, primary80);
    case 'l-sig':
      return {
        known: {
          rateMbps: (values.rateMbps ?? undefined) as NonHtRate,
          users: [{ payloadOctets: Number(values.length) }],
        },
        likely: { ppdu: 'non-ht' },
      };
  }
  return undefined;
}

/** Undefined for a word that says nothing of a PPDU that a vector can describe. */
export function ppduOfWord(word: Decoded, primary80 = 0): Ppdu | undefined {
  const { format, variant } = word;
  const isTrigger = format === 'trigger';
  const title = isTrigger
    ? 'the PPDU that the Trigger asks for'
    : `the PPDU of this ${format.startsWith('u-sig') ? 'U-SIG' : variant}`;
  if (isCutShort(word)) return { title, known: {}, words: [word], problem: CUT_SHORT };
  const read = readWord(word, primary80);
  const cautions = [...cautionsOf(word), ...(read?.cautions ?? [])];
  return read && { ...read, title, cautions, words: [word] };
}

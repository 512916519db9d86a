import type { Values } from '../../../bits/format';
import type { Bandwidth } from '../../spec/band';
import { HE_WIDTHS_MHZ, RU_SIZE_CODES } from '../../spec/radiotap/radiotap-fields';
import type { RuSize } from '../../spec/ru-sizes';
import { codingOf, UNUSED_STA_ID } from '../../spec/sig/user-field';
import { ALL_GI_LTF } from '../../spec/timing';
import { GI_LTF_CODES } from '../trigger';
import type { TxUser } from '../vector';
import { defined, flagIn, ifKnown, mcsIn, numberIn, type Known } from './known';
import { knownOfCommon, knownOfElrSig, knownOfUSig, PLAIN_USER } from './words';

/** The values of a frame's radiotap fields, which are null where the writer did not know them. */
export type RadiotapValues = Partial<Record<'uSig' | 'eht' | 'uhr' | 'elr' | 'he', Values>>;

const GUARDS_NS = [800, 1600, 3200];

function giLtfOfEht(values: Values): number | undefined {
  const [size, giNs] = [2 ** (Number(values.ltfSize) - 1), GUARDS_NS[numberIn(values, 'gi') ?? -1]];
  const index = ALL_GI_LTF.findIndex((one) => one.size === size && one.giNs === giNs);
  return index < 0 ? undefined : index;
}

const codingIn = (values: Values) =>
  ifKnown(flagIn(values, 'ldpc'), (isLdpc) => codingOf(isLdpc, values.ldpc2x));

/** The RU of the TLV is that of the captured user. Writers count its index in different ways. */
function usersOf(tlv: Values): Partial<TxUser>[] {
  const users = (tlv.users ?? []) as Values[];
  const size = RU_SIZE_CODES[numberIn(tlv, 'ruSize') ?? -1] as RuSize | undefined;
  return users.map((one) =>
    one.staId === UNUSED_STA_ID
      ? {}
      : {
          ...PLAIN_USER,
          dbw: tlv.isRegularRu === 0 ? undefined : null,
          size: one.captured || users.length === 1 ? size : undefined,
          staId: numberIn(one, 'staId'),
          mcs: mcsIn(one),
          streams: ifKnown(numberIn(one, 'nssMinus1'), (value) => value + 1),
          coding: one.ueqm === 1 ? 'ldpc' : codingIn(one),
          ueqmPattern: one.ueqm === 1 ? numberIn(one, 'ueqmPattern') : null,
        },
  );
}

function knownOfHe(he: Values): Known {
  const isPlain = he.stbc === 0;
  const user = {
    ...PLAIN_USER,
    mcs: mcsIn(he),
    dcm: isPlain ? flagIn(he, 'dcm') : undefined,
    streams: (isPlain && numberIn(he, 'nsts')) || undefined,
    coding: codingIn(he),
  };
  return {
    phy: 'UHR',
    ppdu: (['he-su', 'he-er-su'] as const)[Number(he.ppduFormat)],
    bandwidth: HE_WIDTHS_MHZ[numberIn(he, 'bandwidthOrRu') ?? -1] as Bandwidth | undefined,
    users: [user],
  };
}

/** As an index of `ALL_GI_LTF`: what a UHR TLV means that gives a TB PPDU a GI of 0.8 µs. Its writer used the Trigger's codes. */
export function tbGiLtfMeant(uSig: Values, uhr: Values): number | undefined {
  const code = numberIn(uhr, 'giLtf');
  const isTb = uSig.ulDl === 1 && uSig.ppduType === 0;
  return isTb && code !== undefined && ALL_GI_LTF[code].giNs === 800 ? GI_LTF_CODES[code] : undefined;
}

/** A header need not list all users. */
export function knownOfRadiotap({ uSig, eht, uhr, elr, he }: RadiotapValues): Known {
  if (!uSig) return elr ? knownOfElrSig(elr) : he ? knownOfHe(he) : {};
  const known = knownOfUSig(uSig);
  const tlv = known.ppdu === 'elr' ? undefined : known.phy === 'UHR' ? (uhr ?? eht) : eht;
  if (!tlv) return known;
  const isNdp = numberIn(tlv, 'ndpNssMinus1') !== undefined;
  const giLtf = tlv === eht ? giLtfOfEht(tlv) : (tbGiLtfMeant(uSig, tlv) ?? numberIn(tlv, 'giLtf'));
  const common = { ...knownOfCommon(tlv), giLtf };
  return { ...defined(common), ...defined(known), users: isNdp ? [] : usersOf(tlv) };
}

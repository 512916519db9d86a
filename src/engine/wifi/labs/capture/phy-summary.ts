// What the index keeps of a frame's PPDU. It is read straight from the bytes, for millions of frames.
import { FIELD, type Radiotap } from '../../../files/capture/radiotap';
import {
  HT_FIELD,
  HT_WIDTHS_MHZ,
  S1G_TLV,
  S1G_WIDTHS_MHZ,
  VHT_FIELD,
  VHT_UNKNOWN_MCS,
  VHT_USERS,
  VHT_WIDTHS_MHZ,
} from '../../spec/radiotap/earlier-fields';
import { readerOf, type FieldTable } from '../../spec/radiotap/field-table';
import {
  EHT_TLV,
  HE_FIELD,
  HE_MU_FIELD,
  HE_WIDTHS_MHZ,
  U_SIG_COMMON,
  UHR_TLV,
} from '../../spec/radiotap/radiotap-fields';
import { elrMcsOf } from '../../spec/radiotap/sig-tlvs';
import { BANDWIDTHS_MHZ } from '../../spec/u-sig/puncturing';

export const PHYS = [
  null,
  'non-HT',
  'HT',
  'VHT',
  'HE',
  'EHT',
  'UHR',
  'UHR ELR',
  'U-SIG',
  'DMG',
  'S1G',
] as const;
export const PHY = { nonHt: 1, ht: 2, vht: 3, he: 4, eht: 5, uhr: 6, elr: 7, later: 8, dmg: 9, s1g: 10 };

/** A number that is not known is -1. */
export interface PhySummary {
  phy: number;
  bandwidthMhz: number;
  mcs: number;
  bssColor: number;
}

const DMG_FROM_MHZ = 57_000;
const ELR_MHZ = 20;

const readersOf = (part: FieldTable['common'], ...names: string[]) =>
  names.map((name) => readerOf(part, name));
const [version, bandwidth, uSigColor] = readersOf(U_SIG_COMMON, 'phyVersion', 'bandwidth', 'bssColor');
const [heColor, heMcs, heWidth] = readersOf(HE_FIELD.common, 'bssColor', 'mcs', 'bandwidthOrRu');
const [htMcs, htWidth] = readersOf(HT_FIELD.common, 'mcs', 'bandwidth');
const [s1gMcs, s1gWidth] = readersOf(S1G_TLV.common, 'mcs', 'bandwidth');
const [heMuWidth, vhtWidth] = [HE_MU_FIELD, VHT_FIELD].map(({ common }) => readerOf(common, 'bandwidth'));
const vhtUsers = VHT_USERS.map((n) => readersOf(VHT_FIELD.common, `nss${n}`, `mcs${n}`));

/** A negative index would take an array off its fast path. */
const widthIn = (widths: readonly number[], code: number) =>
  code >= 0 && code < widths.length ? widths[code] : -1;

/** The field does not say whose data was captured, so the users whose MCS it knows must agree. */
function vhtMcs(bytes: Uint8Array, start: number, size: number): number {
  let found = -1;
  for (const readers of vhtUsers) {
    const mcs = readers[0](bytes, start, size) ? readers[1](bytes, start, size) : VHT_UNKNOWN_MCS;
    if (mcs === VHT_UNKNOWN_MCS) continue;
    if (found >= 0 && found !== mcs) return -1;
    found = mcs;
  }
  return found;
}

/** Of the user whose data was captured, in whichever of the TLVs it is, or else of the first. */
function mcsReader({ common, user = common }: FieldTable, field: number) {
  const [captured, mcs] = readersOf(user, 'captured', 'mcs');
  const [first, step] = [common.bits / 8, user.bits / 8];
  const NONE = -2;
  const ofCaptured = (bytes: Uint8Array, start: number, size: number) => {
    for (let at = first; at < size; at += step)
      if (captured(bytes, start + at, size - at)) return mcs(bytes, start + at, size - at);
    return NONE;
  };
  return (bytes: Uint8Array, at: number, { starts, sizes, repeats }: Radiotap) => {
    let found = ofCaptured(bytes, at + starts[field], sizes[field]);
    for (let n = 0; found === NONE && n < repeats.length; n += 3)
      if (repeats[n] === field) found = ofCaptured(bytes, at + repeats[n + 1], repeats[n + 2]);
    return found === NONE ? mcs(bytes, at + starts[field] + first, sizes[field] - first) : found;
  };
}
const [ehtMcs, uhrMcs] = [mcsReader(EHT_TLV, FIELD.eht), mcsReader(UHR_TLV, FIELD.uhr)];

/** 0 if it is not known. */
export function frequencyOf(bytes: Uint8Array, at: number, { starts }: Radiotap): number {
  const start = starts[FIELD.channel] || (starts[FIELD.extendedChannel] && starts[FIELD.extendedChannel] + 4);
  return start && bytes[at + start] | (bytes[at + start + 1] << 8);
}

/** The BSDs put an MCS of HT in the Rate field, with the highest bit set. */
export const isMcsAsRate = (rate: number) => rate >> 4 === 8;

export function readPhy(out: PhySummary, bytes: Uint8Array, at: number, radiotap: Radiotap): void {
  const { starts, sizes } = radiotap;
  const read = (reader: typeof version, field: number) => reader(bytes, at + starts[field], sizes[field]);
  const rate = starts[FIELD.rate] && bytes[at + starts[FIELD.rate]];
  out.phy = !rate ? 0 : isMcsAsRate(rate) ? PHY.ht : PHY.nonHt;
  out.mcs = isMcsAsRate(rate) ? rate & 15 : -1;
  out.bandwidthMhz = out.bssColor = -1;
  if (starts[FIELD.ht]) {
    out.phy = PHY.ht;
    out.mcs = read(htMcs, FIELD.ht);
    out.bandwidthMhz = widthIn(HT_WIDTHS_MHZ, read(htWidth, FIELD.ht));
  }
  // Radiotap has no field for DMG, whose drivers put its MCS in that of HT.
  if (frequencyOf(bytes, at, radiotap) >= DMG_FROM_MHZ) {
    out.phy = PHY.dmg;
    out.bandwidthMhz = -1;
  }
  if (starts[FIELD.s1g]) {
    out.phy = PHY.s1g;
    out.mcs = read(s1gMcs, FIELD.s1g);
    out.bandwidthMhz = widthIn(S1G_WIDTHS_MHZ, read(s1gWidth, FIELD.s1g));
  }
  if (starts[FIELD.vht]) {
    out.phy = PHY.vht;
    out.mcs = read(vhtMcs, FIELD.vht);
    out.bandwidthMhz = widthIn(VHT_WIDTHS_MHZ, read(vhtWidth, FIELD.vht));
  }
  if (starts[FIELD.he]) {
    out.phy = PHY.he;
    out.bssColor = read(heColor, FIELD.he);
    out.mcs = read(heMcs, FIELD.he);
    const code = starts[FIELD.heMu] ? read(heMuWidth, FIELD.heMu) : -1;
    out.bandwidthMhz = widthIn(HE_WIDTHS_MHZ, code < 0 ? read(heWidth, FIELD.he) : code);
  }
  if (starts[FIELD.uSig]) {
    const known = read(version, FIELD.uSig);
    out.phy = known === 0 ? PHY.eht : known === 1 ? PHY.uhr : PHY.later;
    out.bssColor = read(uSigColor, FIELD.uSig);
    out.bandwidthMhz = widthIn(BANDWIDTHS_MHZ, read(bandwidth, FIELD.uSig));
  }
  if (starts[FIELD.eht] || starts[FIELD.uhr]) {
    out.phy = starts[FIELD.uhr] ? PHY.uhr : PHY.eht;
    out.mcs = (starts[FIELD.uhr] ? uhrMcs : ehtMcs)(bytes, at, radiotap);
  }
  if (starts[FIELD.elr]) {
    const mcs = read(elrMcsOf, FIELD.elr);
    out.phy = PHY.elr;
    if (mcs >= 0) out.mcs = mcs;
    if (out.bandwidthMhz < 0) out.bandwidthMhz = ELR_MHZ;
  }
}

import type { Decoded } from '../../../bits/format';
import type { Framing } from '../../../files/capture/framing';
import { FIELD } from '../../../files/capture/radiotap';
import { HT_FIELD, L_SIG_FIELD, S1G_TLV, VHT_FIELD } from '../../spec/radiotap/earlier-fields';
import { decodeTable, joinRepeats, type FieldTable } from '../../spec/radiotap/field-table';
import { EHT_TLV, HE_FIELD, HE_MU_FIELD, HE_MU_USERS, UHR_TLV } from '../../spec/radiotap/radiotap-fields';
import { decodeElrTlv, decodeUSigTlv, type Psdu } from '../../spec/radiotap/sig-tlvs';
import { RADIOTAP_TITLES, type RadiotapKey } from '../../spec/radiotap/titles';
import { excuse, withTbGuard, type Words } from './quirks';
import { remembered } from './remembered';

const TABLES: Record<Exclude<RadiotapKey, 'uSig' | 'elr'>, FieldTable> = {
  lSig: L_SIG_FIELD,
  eht: EHT_TLV,
  uhr: UHR_TLV,
  he: HE_FIELD,
  heMu: HE_MU_FIELD,
  heMuOthers: HE_MU_USERS,
  vht: VHT_FIELD,
  ht: HT_FIELD,
  s1g: S1G_TLV,
};
const KEYS = Object.keys(RADIOTAP_TITLES) as RadiotapKey[];

function decodeField(key: RadiotapKey, copies: Uint8Array[], psdu: Psdu): Decoded {
  const [first] = copies;
  if (key === 'uSig') return remembered(key + psdu, first, () => excuse(decodeUSigTlv(first, psdu)));
  if (key === 'elr') return remembered(key, first, () => decodeElrTlv(first));
  const bytes = copies.length > 1 ? joinRepeats(TABLES[key], copies) : first;
  return remembered(key, bytes, () => decodeTable(TABLES[key], bytes));
}

/** The fields of a frame's radio header that belong to one PHY. */
export function radioWords(
  { radiotap, fields, fieldsAt }: Framing,
  { phy, type, fcs }: { phy: string | null; type: string; fcs: string },
): Words {
  const psdu = type === 'No PSDU' ? 'none' : fcs === 'ok' ? 'sound' : 'unchecked';
  const words: Words = {};
  for (const key of KEYS) {
    // Of the MCS field, only the number means anything in DMG, and the row has that.
    if (!radiotap.starts[FIELD[key]] || (key === 'ht' && phy === 'DMG')) continue;
    const copies = radiotap
      .placesOf(FIELD[key])
      .map(([start, size]) => fields.subarray(fieldsAt + start, fieldsAt + start + size));
    words[key] = decodeField(key, copies, psdu);
  }
  return withTbGuard(words);
}

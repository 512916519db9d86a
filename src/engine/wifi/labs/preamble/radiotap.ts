import { bitsOf } from '../../../bits/bits';
import { pack } from '../../../files/bytes';
import { FIELD } from '../../../files/capture/radiotap';
import type { PlannedUser } from '../../ppdu/loads';
import type { Plan, Transmitter } from '../../ppdu/plan';
import { triggerOf } from '../../ppdu/trigger';
import { hasRus, isCoBf, isHe } from '../../ppdu/vector';
import { L_SIG_FIELD } from '../../spec/radiotap/earlier-fields';
import { encodeTable } from '../../spec/radiotap/field-table';
import {
  EHT_TLV,
  HE_FIELD,
  HE_WIDTHS_MHZ,
  RU_SIZE_CODES,
  UHR_TLV,
} from '../../spec/radiotap/radiotap-fields';
import { encodeElrTlv, encodeUSigTlv } from '../../spec/radiotap/sig-tlvs';
import { spatialCodeOf } from '../../spec/sig/spatial';
import { GI_LTF, LTF_COUNTS } from '../../spec/timing';

type Numbers = Record<string, number>;

/** What divides the time of L-SIG's length. */
const timingValues = ({ giLtf, ltfCount, data, peDisambiguity }: Plan): Numbers => ({
  gi: Math.log2(giLtf.giNs / 800),
  ltfSize: 1 + Math.log2(giLtf.size),
  ltfSymbols: LTF_COUNTS.findIndex((count) => count === ltfCount),
  preFecPadding: (data?.segments ?? 0) % 4,
  peDisambiguity: Number(peDisambiguity),
});

function heField(plan: Plan, { user, load }: PlannedUser): Uint8Array {
  const { ppdu, bssColor, uplink, txop, bandwidth } = plan.vector;
  const isEr = ppdu === 'he-er-su';
  return encodeTable(HE_FIELD, {
    ppduFormat: Number(isEr),
    bssColor,
    ulDl: Number(uplink),
    mcs: user.mcs,
    dcm: Number(user.dcm),
    ldpc: Number(load.coding !== 'bcc'),
    ...(load.coding !== 'bcc' && { ldpcExtra: Number(plan.data?.hasExtraSegment) }),
    stbc: 0,
    bandwidthOrRu: isEr
      ? HE_WIDTHS_MHZ.length + RU_SIZE_CODES.indexOf(load.size)
      : HE_WIDTHS_MHZ.indexOf(bandwidth),
    ...timingValues(plan),
    nsts: user.streams,
    txop,
  });
}

/** A TB PPDU's RU is given as its Trigger gives it, which alone can name a DRU. */
function ruValues(plan: Plan, one: PlannedUser): Numbers {
  const { size, index, dru } = one.ru;
  const regular = dru ? undefined : { ruSize: RU_SIZE_CODES.indexOf(size), ruIndex: index };
  if (plan.vector.ppdu !== 'tb') {
    const allocation = (plan.allocation ?? []).map((value, n) => [`ruAllocation${n + 1}`, value]);
    return { ...regular, ...Object.fromEntries(allocation) };
  }
  const { trigger, named } = triggerOf({ ...plan, users: [one] });
  const [{ ps160, ruB0, ruB7B1 }] = (named.length ? trigger.values.users : [{}]) as Numbers[];
  return { ...regular, ...(named.length > 0 && { ps160, ruB0, ruB7B1 }), isRegularRu: Number(!dru) };
}

/** Each table takes those that it has a place for. */
function commonValues(plan: Plan, one: PlannedUser, { users }: Transmitter): Numbers {
  const { vector, data, giLtf } = plan;
  const giLtfCode = GI_LTF.findIndex((pair) => pair === giLtf);
  return {
    ...(vector.ppdu !== 'tb' && { spatialReuse: vector.spatialReuse }),
    ...timingValues(plan),
    ...(giLtfCode >= 0 && { giLtf: giLtfCode }),
    ldpcExtra: Number(data?.hasExtraSegment ?? 0),
    ...(!hasRus(vector) && {
      nonOfdmaUsers: (isCoBf(vector) ? plan.users : users).length - 1,
      interferenceMitigationOff: Number(!one.load.hasImPilots),
    }),
    ...ruValues(plan, one),
  };
}

function userValues({ vector }: Plan, { user, load, sharers }: PlannedUser): Numbers {
  const common = {
    captured: 1,
    staId: user.staId,
    mcs: load.mcs.index,
    ldpc: Number(load.coding !== 'bcc'),
    ...(load.coding !== 'bcc' && { ldpc2x: Number(load.coding !== 'ldpc') }),
  };
  if (vector.ppdu === 'tb') return { ...common, nssMinus1: user.streams - 1 };
  if (sharers.length > 1) {
    const streams = sharers.map((sharer) => sharer.user.streams);
    const code = spatialCodeOf(vector.phy, streams);
    return {
      ...common,
      ...(code >= 0 && { spatialConfiguration: code }),
      ...(isCoBf(vector) && { bssColorIndication: user.bss - 1 }),
    };
  }
  const isUnequal = vector.phy === 'UHR' && user.ueqmPattern !== null && load.coding !== 'bcc';
  return {
    ...common,
    nssMinus1: user.streams - 1,
    ueqm: Number(isUnequal),
    ...(isUnequal ? { ueqmPattern: user.ueqmPattern ?? 0 } : { beamformed: Number(user.beamformed) }),
  };
}

/** The radiotap fields, by their number, of an MPDU that the PPDU carries for this one of its users. */
export function radiotapOf(plan: Plan, user: PlannedUser): Record<number, Uint8Array> {
  const { vector, transmitters } = plan;
  if (vector.ppdu === 'non-ht') return { [FIELD.rate]: pack([1, 2 * vector.rateMbps]) };
  const { rate, length } = plan.lSig.word.values as Numbers;
  const lSig = { [FIELD.lSig]: encodeTable(L_SIG_FIELD, { rate, length }) };
  if (isHe(vector)) return { ...lSig, [FIELD.he]: heField(plan, user) };
  const sender = transmitters.find(({ users }) => users.includes(user)) ?? transmitters[0];
  const uSig = sender.uSigs.find(({ channels }) => channels.includes(user.ru.channels[0])) ?? sender.uSigs[0];
  const fields = { ...lSig, [FIELD.uSig]: encodeUSigTlv(bitsOf(uSig.word.bits)) };
  if (vector.ppdu === 'elr')
    return { ...fields, [FIELD.elr]: encodeElrTlv(bitsOf(sender.sigs[0].word.bits), vector.bssColor) };
  const [field, table] = vector.phy === 'UHR' ? [FIELD.uhr, UHR_TLV] : [FIELD.eht, EHT_TLV];
  return {
    ...fields,
    [field]: encodeTable(table, commonValues(plan, user, sender), [userValues(plan, user)]),
  };
}

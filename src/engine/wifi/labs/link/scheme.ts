import { dbOfPower } from '../../../dsp/decibel';
import { rateMbpsOf } from '../../ppdu/loads';
import { codecOf, type Plan } from '../../ppdu/plan';
import { gridOf, tonesOf } from '../../ppdu/tones';
import { txVector, type TxVector } from '../../ppdu/vector';
import type { DataCodec } from '../../spec/data/codec';
import { imPilotsOf } from '../../spec/data/layout';
import { densestMhz, TONES_PER_MHZ } from '../../spec/dru/power';
import type { Dbw } from '../../spec/dru/tables';
import { mcsName, modulationName, RATES } from '../../spec/mcs';
import { capacityOf, type DataLength, type Load } from '../../spec/padding';
import type { RuSize } from '../../spec/ru-sizes';
import { ltfCountFor } from '../../spec/timing';
import type { Curve, LinkConfig } from './lab';

/** By guard interval, the shortest LTF that has it: an index of `ALL_GI_LTF`. */
const GI_LTF_OF = { 800: 0, 1600: 1, 3200: 3 };

/** Motions #1 and #69: a DRU is in a TB PPDU, with the 4x LTF. */
export const DRU_GI_NS = 3200;

/** The keys that a kind of curve has no use for are left out. */
export function vectorOf({ bandwidth, giNs, payloadOctets }: LinkConfig, curve: Curve): TxVector {
  const { kind, mcs, coding, streams, ueqmPattern } = curve;
  if (kind === 'elr') return txVector({ ppdu: 'elr', uplink: true, users: [{ mcs, coding, payloadOctets }] });
  const user = { mcs, coding, payloadOctets, streams, ueqmPattern };
  const giLtf = GI_LTF_OF[kind === 'dru' ? DRU_GI_NS : giNs];
  if (kind === 'band')
    return txVector({ bandwidth, giLtf, interferenceMitigation: curve.imPilots, users: [user] });
  const size = String(curve.size) as RuSize;
  if (kind === 'rru') return txVector({ ppdu: 'ofdma', bandwidth, giLtf, users: [{ ...user, size }] });
  const dbw = Math.min(bandwidth, 80) as Dbw;
  return txVector({ ppdu: 'tb', uplink: true, bandwidth, giLtf, users: [{ ...user, size, dbw }] });
}

/** What the trials and the result need of one curve's plan. */
export interface Scheme {
  plan: Plan;
  label: string;
  codec: DataCodec;
  /** The place of each of the codec's tones. */
  tones: number[];
  /** Positions in `tones`. */
  imPilots: number[];
  streams: number;
  /** Of a tone, over one of a regular RU. */
  gainDb: number;
  /** The energy of the LTF, over that of as many data symbols as the streams need LTF symbols. */
  ltfPower: number;
  rateMbps: number;
  ldpcExtra: boolean;
  /** Information bits for each coded bit that is sent. The extra LDPC segment takes it below the MCS's. */
  codeRate: number;
  /** The MCS's own. */
  nominalCodeRate: number;
}

const CODINGS = { bcc: 'BCC', ldpc: 'LDPC', '2xldpc': '2xLDPC' };

function labelOf({ kind, size }: Curve, { mcs, coding, streamBits: bits, hasImPilots }: Load): string {
  if (kind === 'elr') return `ELR MCS ${mcs.index}, ${CODINGS[coding]}`;
  const isUnequal = bits.some((one) => one !== bits[0]);
  return [
    ...(kind === 'band' ? [] : [`${size}-tone ${kind.toUpperCase()}`]),
    `MCS ${mcs.index}`,
    isUnequal
      ? `${bits.map(modulationName).join(' + ')} ${mcs.rate}`
      : `${bits.length > 1 ? `${bits.length} × ` : ''}${mcsName(mcs)}`,
    ...(coding === 'ldpc' ? [] : [CODINGS[coding]]),
    ...(hasImPilots ? ['IM pilots'] : []),
  ].join(', ');
}

/** The plan must have seated the curve's user. */
export function schemeOf(curve: Curve, plan: Plan): Scheme {
  const [user] = plan.users;
  const { load } = user;
  const data = plan.data as DataLength;
  const codec = codecOf(plan, user) as DataCodec;
  const { tones, dataTones } = tonesOf(plan, user);
  const { ltf, fftNs } = gridOf(plan);
  return {
    plan,
    label: labelOf(curve, load),
    codec,
    tones: dataTones,
    imPilots: imPilotsOf(codec.layout),
    streams: plan.streams,
    gainDb: dbOfPower(TONES_PER_MHZ / densestMhz(tones)),
    ltfPower: (ltf.boost ** 2 * ltf.count * ltf.fftNs) / (ltfCountFor(plan.streams) * fftNs),
    rateMbps: rateMbpsOf(load, plan.symbolNs),
    ldpcExtra: data.hasExtraSegment,
    codeRate: capacityOf(load, data.initial).infoBits / capacityOf(load, data).codedBits,
    nominalCodeRate: RATES[load.mcs.rate],
  };
}

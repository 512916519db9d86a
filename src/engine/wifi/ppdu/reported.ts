// How long a PPDU lasted, from what a receiver reports of it.
import type { Bandwidth } from '../spec/band';
import { durationOf } from '../spec/fields';
import { htLength, vhtLength } from '../spec/ht';
import { DUPLICATE_MCS, LAST_EHT_MCS, MCS, UEQM_PATTERNS } from '../spec/mcs';
import { DSSS_RATES, dsssTiming, MAX_NON_HT_OCTETS, NON_HT_RATES, nonHtNs } from '../spec/non-ht';
import type { Load } from '../spec/padding';
import { ALL_GI_LTF, LEGACY_NS, ltfCountFor, MAX_PPDU_NS } from '../spec/timing';
import { vhtPreambleNs } from '../spec/vht';
import { closingFields, dataLengthFor, extensionNsFor, preambleFields, splitAfter } from './duration';
import { outlinePpdu } from './outline';
import { txVector, type PpduKind, type TxVector } from './vector';

/** What is missing or undefined was not reported. */
export interface Reported {
  phy?: 'non-HT' | 'HT' | 'VHT' | 'HE' | 'EHT' | 'UHR';
  /** `mu` is any PPDU whose length other users may have set, those of Co-BF and Co-SR too. */
  kind?: 'su' | 'er-su' | 'mu' | 'tb' | 'elr';
  /** Without a PHY, that of L-SIG. */
  rateMbps?: number;
  isShortPreamble?: boolean;
  bandwidth?: number;
  punctured?: number[];
  /** Of an HE ER SU PPDU. */
  has106Tones?: boolean;
  mcs?: number;
  /** Before STBC. */
  streams?: number;
  giNs?: number;
  isLdpc?: boolean;
  isLdpc2x?: boolean;
  /** The space-time streams that it adds in HT; later, 1 if it is used. */
  stbc?: number;
  dcm?: boolean;
  hasMidambles?: boolean;
  isGreenfield?: boolean;
  extensionStreams?: number;
  ltfSize?: number;
  ltfCount?: number;
  sigMcs?: number;
  sigSymbols?: number;
  /** Null if the modulations are equal. */
  ueqmPattern?: number | null;
  hasImPilots?: boolean;
  peDisambiguity?: number;
  lSigLength?: number;
  /** Of an ELR PPDU. */
  dataSymbols?: number;
}

export interface Timed {
  /** Without any signal extension. */
  ppduNs: number;
  preambleNs: number;
  /** Whether it was worked out from the length of the PSDU, or a field announced it. */
  isAnnounced: boolean;
  /** The names of what was not reported and bears on it. */
  assumed: string[];
}

/** A duration, or why there is none. */
export type Timing = Timed | string;

/** The common field and the one User field of an SU PPDU's EHT-SIG or UHR-SIG, with their CRC and tail. */
const SU_SIG_BITS = 52;
const MAX_HT_NS = 10_000_000;
const LAST_HE_MCS = 11;
const KEPT_SHAPES = 512;

const NEEDED = { mcs: 'MCS', bandwidth: 'bandwidth', streams: 'number of streams', giNs: 'guard interval' };
const NO_SUCH_MODE = 'The header gives a mode whose duration is not known here.';

const missing = (names: Record<string, unknown>) =>
  Object.keys(names).filter((name) => names[name] === undefined);

function kindOf({ phy, kind }: Reported): PpduKind {
  if (kind === 'tb' || kind === 'elr') return kind;
  return phy !== 'HE' ? 'su' : kind === 'er-su' ? 'he-er-su' : 'he-su';
}

/** The 2x LTF, unless the guard interval allows only the 4x. */
const giLtfIn = ({ giNs, ltfSize = giNs === 3200 ? 4 : 2 }: Reported) =>
  ALL_GI_LTF.findIndex((one) => one.size === ltfSize && one.giNs === giNs);

/** L-SIG rounds up to 4 µs, which a receiver takes off again if it knows the preamble. */
function announced(reported: Reported, length: number): Timed {
  const { phy, kind, ltfSize, ltfCount, peDisambiguity, hasMidambles } = reported;
  const claimedNs = nonHtNs(length, 6);
  if (phy === 'VHT') {
    const preambleNs = Math.min(claimedNs, vhtPreambleNs(reported.streams ?? 1));
    return { ppduNs: claimedNs, preambleNs, isAnnounced: true, assumed: [] };
  }
  const giLtf = giLtfIn(reported);
  const vector = txVector({ ppdu: kindOf(reported), giLtf: Math.max(0, giLtf) });
  const sigSymbols = kind === 'tb' || (phy === 'HE' && kind !== 'mu') ? 0 : reported.sigSymbols;
  const preamble = preambleFields(vector, sigSymbols ?? 1, ltfCount ?? 1);
  const preambleNs = Math.min(claimedNs, durationOf(preamble));
  const rounded = { ppduNs: claimedNs, preambleNs, isAnnounced: true };
  const isOpen = [kind, ltfSize, ltfCount, sigSymbols].includes(undefined) || giLtf < 0 || hasMidambles;
  if (isOpen || peDisambiguity === undefined || preambleNs === claimedNs)
    return { ...rounded, assumed: ['rounding'] };
  const { dataSymbols, extensionUs } = splitAfter(vector, preamble, claimedNs, peDisambiguity);
  const ppduNs = preambleNs + durationOf(closingFields(vector, dataSymbols, 1000 * extensionUs));
  return { ...rounded, ppduNs, assumed: [] };
}

function legacy({ rateMbps = 0, isShortPreamble }: Reported, octets: number): Timing {
  if (octets > MAX_NON_HT_OCTETS) return 'The frame is longer than a non-HT PPDU can carry.';
  if (DSSS_RATES.includes(rateMbps)) {
    const assumed = rateMbps > 1 ? missing({ 'long preamble': isShortPreamble }) : [];
    return { ...dsssTiming(octets, rateMbps, isShortPreamble ?? false), isAnnounced: false, assumed };
  }
  if (!NON_HT_RATES.some((rate) => rate === rateMbps)) return NO_SUCH_MODE;
  return { ppduNs: nonHtNs(octets, rateMbps), preambleNs: LEGACY_NS, isAnnounced: false, assumed: [] };
}

function htOrVht(reported: Reported, octets: number): Timing {
  const { phy, bandwidth = 20, mcs = 0, streams = 1, giNs, isLdpc, stbc, isGreenfield } = reported;
  const mode = { bandwidth, mcs, isShortGi: giNs === 400, isLdpc: isLdpc ?? false, stbc: stbc ?? 0 };
  const length =
    phy === 'HT'
      ? htLength(octets, mode, isGreenfield, reported.extensionStreams)
      : vhtLength(octets, { ...mode, stbc: mode.stbc * streams }, streams);
  const assumed = missing({
    coding: isLdpc,
    STBC: stbc,
    ...(phy === 'HT' && { format: isGreenfield, 'LTF count': reported.extensionStreams }),
  });
  return length ? { ...length, isAnnounced: false, assumed } : NO_SUCH_MODE;
}

const shapes = new Map<string, { vector: TxVector; load: Load; preambleNs: number }>();

/** The plan up to the payload, which the PPDUs of a link have in common. */
function shapeOf(reported: Reported) {
  const { phy, kind, bandwidth, punctured, mcs, streams = 1, isLdpc, dcm, sigMcs = 0 } = reported;
  const given = {
    phy: phy === 'EHT' ? phy : ('UHR' as const),
    ppdu: kindOf(reported),
    bandwidth: bandwidth as Bandwidth,
    punctured: punctured ?? [],
    giLtf: Math.max(0, giLtfIn(reported)),
    ltfSymbols: reported.ltfCount ?? ltfCountFor(streams),
    interferenceMitigation: reported.hasImPilots ?? false,
    dataSymbols: reported.dataSymbols ?? null,
    nominalPaddingUs: 0,
    users: [
      {
        ...{ mcs, streams, dcm: dcm ?? false, ueqmPattern: reported.ueqmPattern ?? null },
        ...(kind === 'er-su' && reported.has106Tones && { size: '106' as const, index: 2 }),
        coding: !isLdpc ? ('bcc' as const) : reported.isLdpc2x ? ('2xldpc' as const) : ('ldpc' as const),
      },
    ],
  };
  const { bitsPerTone, isDcm } = MCS[sigMcs];
  const sigSymbols =
    given.ppdu === 'su' ? (reported.sigSymbols ?? Math.ceil(SU_SIG_BITS / (26 * bitsPerTone)) << +isDcm) : 0;
  const key = JSON.stringify(given) + sigSymbols;
  let shape = shapes.get(key);
  if (!shape) {
    const { vector, users, ltfCount } = outlinePpdu(txVector(given));
    const preambleNs = durationOf(preambleFields(vector, sigSymbols, ltfCount));
    if (shapes.size > KEPT_SHAPES) shapes.clear();
    shapes.set(key, (shape = { vector, load: users[0].load, preambleNs }));
  }
  return shape;
}

function planned(reported: Reported, octets: number, assumed: string[]): Timed {
  const { vector, load, preambleNs } = shapeOf(reported);
  const data = dataLengthFor(vector, [{ ...load, payloadOctets: octets }]);
  const closing = closingFields(vector, data?.symbols ?? 0, extensionNsFor(vector, data));
  return { ppduNs: preambleNs + durationOf(closing), preambleNs, isAnnounced: false, assumed };
}

function singleUser(reported: Reported, octets: number): Timing {
  const { phy, mcs = 0, streams = 1, bandwidth = 20, giNs, isLdpc, ueqmPattern } = reported;
  if (reported.stbc || reported.hasMidambles)
    return 'With STBC or midambles it takes the length of L-SIG, which the header lacks.';
  const lastMcs = phy === 'HE' ? LAST_HE_MCS : phy === 'EHT' ? LAST_EHT_MCS : Infinity;
  const isUnequal = typeof ueqmPattern === 'number';
  if (!(mcs in MCS) || mcs > lastMcs || streams > 8 || giLtfIn(reported) < 0) return NO_SUCH_MODE;
  if (mcs === DUPLICATE_MCS && bandwidth < 80) return NO_SUCH_MODE;
  if (isUnequal && !UEQM_PATTERNS[streams]?.[ueqmPattern]) return NO_SUCH_MODE;
  const takesBcc = bandwidth === 20 && streams <= 4 && MCS[mcs].bitsPerTone <= 8;
  const assumed = missing({
    'packet extension': undefined,
    ...(takesBcc && { coding: isLdpc }),
    ...(giNs === 800 && { 'LTF size': reported.ltfSize }),
    ...(phy === 'HE'
      ? { STBC: reported.stbc, DCM: mcs > 4 || reported.dcm }
      : { 'LTF count': reported.ltfCount, 'SIG symbols': reported.sigSymbols }),
    ...(phy !== 'HE' && bandwidth > 40 && { puncturing: reported.punctured }),
    ...(phy === 'UHR' && { 'IM pilots': reported.hasImPilots, UEQM: streams === 1 || ueqmPattern }),
  });
  return planned({ ...reported, isLdpc: isLdpc ?? !takesBcc }, octets, assumed);
}

function fromOctets(reported: Reported, octets: number): Timing {
  const { phy, kind, mcs, isLdpc } = reported;
  if (phy === 'non-HT') return legacy(reported, octets);
  if (kind === 'elr' && mcs !== undefined)
    return phy === 'UHR' && mcs <= 1 ? planned(reported, octets, missing({ coding: isLdpc })) : NO_SUCH_MODE;
  const lacking = (Object.keys(NEEDED) as (keyof typeof NEEDED)[]).find((key) => reported[key] === undefined);
  if (lacking) return `The header does not give the ${NEEDED[lacking]}.`;
  return (phy === 'HT' || phy === 'VHT' ? htOrVht : singleUser)(reported, octets);
}

/** `psdu` is its octets before any end-of-frame padding, or why they are not known. */
export function timeReported(reported: Reported, psdu: number | string): Timing {
  const { phy, kind, lSigLength, dataSymbols, rateMbps } = reported;
  if (!phy && lSigLength && rateMbps)
    return {
      ppduNs: nonHtNs(lSigLength, rateMbps),
      preambleNs: LEGACY_NS,
      isAnnounced: true,
      assumed: ['rounding'],
    };
  if (!phy) return 'The capture gives no rate or MCS of a PHY from DSSS to UHR.';
  if (kind === 'elr' && dataSymbols) return { ...planned({ ...reported, mcs: 0 }, 0, []), isAnnounced: true };
  // The L-SIG of an HT PPDU may cover the rest of its TXOP.
  if (lSigLength && phy !== 'non-HT' && phy !== 'HT') return announced(reported, lSigLength);
  if (kind === 'tb') return 'The Trigger that set the length of this TB PPDU is not in the capture.';
  if (kind === 'mu') return 'Other users may have set the length, and the header lacks that of L-SIG.';
  if (!kind) return 'The header does not say whether the PPDU has one user or several.';
  if (typeof psdu === 'string') return psdu;
  const timing = fromOctets(reported, psdu);
  const mostNs = phy === 'non-HT' ? Infinity : phy === 'HT' ? MAX_HT_NS : MAX_PPDU_NS;
  return typeof timing !== 'string' && timing.ppduNs > mostNs && kind !== 'elr'
    ? 'At this rate the frames would outlast any PPDU, so the header is wrong.'
    : timing;
}

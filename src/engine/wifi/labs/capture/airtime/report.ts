import { indices, sum } from '../../../../core/collections';
import { valueOf, type Capture } from '../../../../files/capture/pages';
import { FIELD, FLAG } from '../../../../files/capture/radiotap';
import type { Reported } from '../../../ppdu/reported';
import { GI_LTF_CODES } from '../../../ppdu/trigger';
import { rateOfCode } from '../../../spec/non-ht';
import { HT_FIELD, L_SIG_FIELD, VHT_FIELD, VHT_USERS } from '../../../spec/radiotap/earlier-fields';
import { named, readerOf, type Entry, type FieldTable, type Part } from '../../../spec/radiotap/field-table';
import {
  EHT_TLV,
  HE_FIELD,
  RU_SIZE_CODES,
  U_SIG_COMMON,
  UHR_TLV,
} from '../../../spec/radiotap/radiotap-fields';
import { dataToneCount, type RuSize } from '../../../spec/ru-sizes';
import { ALL_GI_LTF, GI_LTF, LTF_COUNTS } from '../../../spec/timing';
import { SIG_MCS } from '../../../spec/u-sig/fields';
import { nonOfdmaPatterns } from '../../../spec/u-sig/puncturing';
import { PHYS } from '../summary';
import type { Header } from './header';

type Read = (name: string) => number | undefined;

/** Decoding a whole format takes a hundred times as long, so these name the few bits that bear on a duration. */
const partOf = (fields: Record<string, [lsb: number, bits: number, knownBit?: number]>): Part => ({
  bits: 0,
  entries: Object.entries(fields).map(([name, [lsb, bits, known]]): Entry => [
    lsb,
    named(name, '', bits),
    known,
  ]),
});

// prettier-ignore
const [U_SIG_REST, ELR_SIG, COMMON_INFO] = [
  partOf({ type: [38, 2, 70], isAlone: [40, 1, 72], punctured: [41, 5, 73], sigMcs: [47, 2, 79], sigSymbolsMinus1: [49, 5, 81] }),
  partOf({ ldpc: [35, 1, 3], symbolsMinus1: [36, 9, 4] }),
  partOf({ ulLength: [4, 12], giLtf: [20, 2], ltfSymbols: [23, 3], peDisambiguity: [36, 1], doppler: [53, 1] }),
];
const COMMON_INFO_OCTETS = { from: 16, to: 24 };

const readers = new Map<Part, Record<string, ReturnType<typeof readerOf> | undefined>>();

function reading(part: Part, bytes: Uint8Array, start: number, size: number): Read {
  const known = readers.get(part) ?? {};
  readers.set(part, known);
  return (name) => {
    const value = (known[name] ??= readerOf(part, name))(bytes, start, size);
    return value < 0 ? undefined : value;
  };
}

const fieldOf = ({ bytes, radiotap: { starts, sizes } }: Header, part: Part, field: number) =>
  reading(part, bytes, starts[field], starts[field] && sizes[field]);

const flag = (value?: number) => (value === undefined ? undefined : value > 0);
const plusOne = (value?: number) => (value === undefined ? undefined : value + 1);
const pick = <T>(values: readonly T[], code?: number) => (code === undefined ? undefined : values.at(code));

const ltfsOf = (read: Read) => ({
  ltfCount: pick(LTF_COUNTS, read('ltfSymbols')),
  peDisambiguity: read('peDisambiguity'),
});
const guardOf = (read: Read) => ({
  giNs: pick([800, 1600, 3200], read('gi')),
  ltfSize: pick([undefined, 1, 2, 4], read('ltfSize')),
});

function ofHt(header: Header, mcs?: number): Reported {
  const read = fieldOf(header, HT_FIELD.common, FIELD.ht);
  const low = read('nessLow');
  return {
    kind: 'su',
    streams: mcs === undefined ? undefined : 1 + (mcs >> 3),
    giNs: pick([800, 400], read('shortGi')),
    ...{ isLdpc: flag(read('ldpc')), stbc: read('stbc'), isGreenfield: flag(read('greenfield')) },
    extensionStreams: low === undefined ? undefined : low + 2 * (read('nessHigh') ?? 0),
  };
}

function ofVht(header: Header): Reported {
  const read = fieldOf(header, VHT_FIELD.common, FIELD.vht);
  const isMu = (read('groupId') ?? 0) % 63 > 0 || VHT_USERS.slice(1).some((n) => read(`nss${n}`));
  return {
    kind: isMu ? 'mu' : 'su',
    streams: read('nss1') || undefined,
    giNs: pick([800, 400], read('shortGi')),
    ...{ isLdpc: flag(read('ldpc1')), stbc: read('stbc') },
  };
}

/** By the code of an RU size, the bandwidth that it fills. */
const HE_WIDTHS_BY_CODE = [20, 40, 80, 160, undefined, undefined, undefined, 20, 40, 80, 160];
const HE_106_TONES = 6;

function ofHe(header: Header): Reported {
  const read = fieldOf(header, HE_FIELD.common, FIELD.he);
  const kind = pick(['su', 'er-su', 'mu', 'tb'] as const, read('ppduFormat'));
  const width = pick(HE_WIDTHS_BY_CODE, read('bandwidthOrRu'));
  // The Bandwidth field of an ER SU PPDU has 1 for 106 tones.
  const has106Tones = kind === 'er-su' && (read('bandwidthOrRu') === HE_106_TONES || width === 40);
  const guard = guardOf(read);
  // HE-SIG-A sets both DCM and STBC to name the 4x LTF with 0.8 µs, and some drivers pass them on.
  const isNeither = read('dcm') === 1 && read('stbc') === 1;
  return {
    ...{ kind, has106Tones, ...guard, ...ltfsOf(read) },
    bandwidth: has106Tones ? 20 : kind === 'er-su' && width !== 20 ? undefined : width,
    streams: read('nsts') || undefined,
    ...{ isLdpc: flag(read('ldpc')), hasMidambles: flag(read('doppler')) },
    ...(isNeither ? { dcm: false, stbc: 0 } : { dcm: flag(read('dcm')), stbc: read('stbc') }),
  };
}

/** Of the user whose data was captured, or else of the first. */
function userOf({ bytes, radiotap }: Header, { common, user = common }: FieldTable, field: number): Read {
  const [first, step] = [common.bits / 8, user.bits / 8];
  const users = radiotap
    .placesOf(field)
    .flatMap(([start, size]) =>
      indices(Math.max(0, Math.ceil((size - first) / step))).map((n) =>
        reading(user, bytes, start + first + n * step, size - first - n * step),
      ),
    );
  return users.find((read) => read('captured')) ?? users[0] ?? (() => undefined);
}

/** Without U-SIG's field, the size of the RU says how many channels are punctured, and which does not matter. */
function puncturedBy(bandwidth = 20, code?: number, size?: string): number[] | undefined {
  const patterns = nonOfdmaPatterns(bandwidth);
  const channels = size && Math.round(dataToneCount(size as RuSize) / 242);
  const pattern = pick(patterns, code) ?? patterns.find((one) => sum(one) === channels);
  return pattern?.flatMap((isSent, n) => (isSent ? [] : n));
}

function ofUSig(header: Header, phy: 'EHT' | 'UHR', bandwidth?: number): Reported {
  const { starts, announcesTlvs: isNs3 } = header.radiotap;
  const uSig = fieldOf(header, U_SIG_REST, FIELD.uSig);
  const isUplink = fieldOf(header, U_SIG_COMMON, FIELD.uSig)('ulDl');
  const [field, table] = starts[FIELD.uhr] ? [FIELD.uhr, UHR_TLV] : [FIELD.eht, EHT_TLV];
  const [common, user] = [fieldOf(header, table.common, field), userOf(header, table, field)];
  const isCoSr = phy === 'UHR' && isUplink !== 1 && uSig('isAlone') === 0;
  // ns-3 gives a TB PPDU the type of SU and nothing more, and counts streams from 1.
  const isNs3Tb = isNs3 && !starts[field] && uSig('sigMcs') === undefined;
  const ofType0 = isUplink === undefined && uSig('sigMcs') === undefined ? undefined : isUplink ? 'tb' : 'mu';
  const pair = table === UHR_TLV ? pick(GI_LTF, common('giLtf')) : undefined;
  return {
    kind: pick([ofType0, isNs3Tb ? 'tb' : isCoSr ? 'mu' : 'su', 'mu', 'elr'] as const, uSig('type')),
    punctured: puncturedBy(bandwidth, uSig('punctured'), pick(RU_SIZE_CODES, common('ruSize'))),
    ...{ sigMcs: pick(SIG_MCS, uSig('sigMcs')), sigSymbols: plusOne(uSig('sigSymbolsMinus1')) },
    streams: isNs3 ? user('nssMinus1') || undefined : plusOne(user('nssMinus1')),
    isLdpc: flag(user('ldpc')),
    ...ltfsOf(common),
    ...(table === EHT_TLV
      ? guardOf(common)
      : {
          ...{ giNs: pair?.giNs, ltfSize: pair?.size, isLdpc2x: flag(user('ldpc2x')) },
          hasImPilots: pick([true, false], common('interferenceMitigationOff')),
          ueqmPattern: user('ueqm') ? (user('ueqmPattern') ?? -1) : pick([null], user('ueqm')),
          ...(user('ueqm') && { isLdpc: true }),
        }),
  };
}

function ofElr(header: Header): Reported {
  const read = fieldOf(header, ELR_SIG, FIELD.elr);
  return { kind: 'elr', isLdpc: flag(read('ldpc')), dataSymbols: plusOne(read('symbolsMinus1')) };
}

/** The header must be the one that was read last. */
export function reportOf(capture: Capture, header: Header): Reported {
  const {
    frame,
    bytes,
    radiotap: { starts },
  } = header;
  const known = (value: number) => (value < 0 ? undefined : value);
  const phy = PHYS[valueOf(capture, 'phy', frame)];
  const [mcs, bandwidth] = [
    known(valueOf(capture, 'mcs', frame)),
    known(valueOf(capture, 'bandwidthMhz', frame)),
  ];
  const lSig = fieldOf(header, L_SIG_FIELD.common, FIELD.lSig);
  const common = { mcs, bandwidth, lSigLength: lSig('length') };
  const isShortPreamble = starts[FIELD.flags]
    ? (bytes[starts[FIELD.flags]] & FLAG.shortPreamble) > 0
    : undefined;
  switch (phy) {
    case 'non-HT':
      return { phy, kind: 'su', rateMbps: bytes[starts[FIELD.rate]] / 2, isShortPreamble };
    case 'HT':
      return { phy, ...common, ...ofHt(header, mcs) };
    case 'VHT':
      return { phy, ...common, ...ofVht(header) };
    case 'HE':
      return { phy, ...common, ...ofHe(header) };
    case 'EHT':
    case 'UHR':
      return { phy, ...common, ...ofUSig(header, phy, bandwidth) };
    case 'UHR ELR':
      return { phy: 'UHR', ...common, ...ofElr(header) };
    default:
      return { lSigLength: common.lSigLength, rateMbps: rateOfCode(lSig('rate') ?? 0) };
  }
}

/** What a Trigger sets for the PPDUs of a PHY that answer it. Undefined if the capture cut it off. */
export function orderedBy({ packet, start, end }: Header, phy: Reported['phy']): Reported | undefined {
  const { from, to } = COMMON_INFO_OCTETS;
  if (end - start < to) return undefined;
  const read = reading(COMMON_INFO, packet, start + from, to - from);
  const pair = pick(ALL_GI_LTF, pick(GI_LTF_CODES, read('giLtf')));
  return {
    ...{ phy, kind: 'tb', lSigLength: read('ulLength'), giNs: pair?.giNs, ltfSize: pair?.size },
    ...ltfsOf(read),
    hasMidambles: phy === 'HE' && read('doppler') === 1,
  };
}

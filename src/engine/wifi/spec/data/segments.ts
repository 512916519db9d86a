import { DUPLICATE_MCS, type Mcs } from '../mcs';
import { dataToneCount, isLarge, type RuSize } from '../ru-sizes';

/** IEEE 802.11be: the distance of the LDPC tone mapper, without and with DCM. */
// prettier-ignore
const DISTANCES: Partial<Record<RuSize, [plain: number, dcm: number]>> = {
  '26': [1, 1], '52': [3, 1], '52+26': [4, 3], '106': [6, 3], '106+26': [6, 3], '242': [9, 9], '484': [12, 9], '484+242': [18, 9], '996': [20, 14],
};

const HALVES: Partial<Record<RuSize, RuSize>> = { '996': '484', '2x996': '996', '4x996': '2x996' };

/** The part of each 80 MHz. The order is that of the MRUs whose hole is at the top; it changes no count. */
// prettier-ignore
const PARTS: Partial<Record<RuSize, RuSize[]>> = {
  '996+484': ['996', '484'], '996+484+242': ['996', '484+242'], '2x996': ['996', '996'], '2x996+484': ['996', '996', '484'],
  '3x996': ['996', '996', '996'], '3x996+484': ['996', '996', '996', '484'], '4x996': ['996', '996', '996', '996'],
};

/** The bits that the segment parser deals to each part in a turn, in units of half a point. */
const SHARES: Partial<Record<RuSize, [own: number, of996: number]>> = { '484': [1, 2], '484+242': [3, 4] };

interface Carried {
  size: RuSize;
  mcs: Mcs;
  hasImPilots?: boolean;
  parts?: RuSize[];
}

/** The RU that holds one copy of the data. MCS 14 has two. */
export const carrierOf = ({ size, mcs }: Carried) => (mcs.index === DUPLICATE_MCS && HALVES[size]) || size;

export interface Segment {
  size: RuSize;
  /** Those that carry data. */
  tones: number;
  distance: number;
  share: number;
  /** If not 0, the last of every so many of the RU's data tones is an IM pilot instead. */
  imSpacing: number;
}

/** An RU as its parts of at most 80 MHz. */
export function segmentsOf(carried: Carried): Segment[] {
  const carrier = carrierOf(carried);
  const parts = (carrier === carried.size && carried.parts) || (PARTS[carrier] ?? [carrier]);
  const [own, of996] = SHARES[parts.find((part) => part !== '996') ?? '996'] ?? [1, 1];
  return parts.map((size) => {
    const distance = DISTANCES[size]?.[Number(carried.mcs.isDcm)] ?? 1;
    const imSpacing = carried.hasImPilots && isLarge(size) && !carried.mcs.isDcm ? distance : 0;
    const tones = dataToneCount(size) - (imSpacing && dataToneCount(size) / imSpacing);
    return {
      size,
      tones,
      distance: distance - Math.sign(imSpacing),
      share: size === '996' ? of996 : own,
      imSpacing,
    };
  });
}

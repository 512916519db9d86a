import type { Dbw } from '../dru/tables';
import type { RuSize } from '../ru-sizes';

/** By the code in the SS Allocation of a DRU. */
export const DBW_CODES: Dbw[] = [20, 40, 80, 60];

/** IEEE 802.11be: the first B7-B1 of each size. The last entry ends the list. */
// prettier-ignore
const FIRST_CODES: [code: number, size: RuSize | null][] = [
  [0, '26'], [37, '52'], [53, '106'], [61, '242'], [65, '484'], [67, '996'], [68, '2x996'], [69, '4x996'], [70, '52+26'],
  [82, '106+26'], [90, '484+242'], [94, '996+484'], [96, '996+484+242'], [100, '2x996+484'], [104, '3x996'], [105, '3x996+484'], [107, null],
];

const LAST_HE_CODE = 68;

/** The 26-tone RU at the centre of 80 MHz, which only HE has. */
const CENTRE_CODE = 18;

/** DRUs of each size in one block of each DBW. */
const DRUS: Record<Dbw, Partial<Record<RuSize, number>>> = {
  20: { '26': 9, '52': 4, '106': 2 },
  40: { '26': 18, '52': 8, '106': 4, '242': 2 },
  60: { '52': 12, '106': 6, '242': 3 },
  80: { '52': 16, '106': 8, '242': 4, '484': 2 },
};

/** An RU inside its 80 MHz, or a wider one inside its own span. */
export interface CodedRu {
  size: RuSize;
  /** From 1. For a DRU, inside its block. */
  index: number;
  /** Which DBW-wide block of the 80 MHz holds a DRU, from 0. */
  block: number;
}

/** Above 996 tones, PS160 and B0 help to number the MRUs. `segment` is 2 PS160 + B0. */
function wideIndex(size: RuSize, offset: number, segment: number): number | undefined {
  const b0 = segment % 2;
  const byShape: Partial<Record<RuSize, number | undefined>> = {
    '996+484': offset + 2 * b0,
    '996+484+242': offset + 4 * b0,
    '2x996+484': [
      offset,
      offset < 2 ? offset + 4 : undefined,
      offset < 2 ? undefined : offset + 4,
      offset + 8,
    ][segment],
    '3x996': segment,
    '3x996+484': offset + 2 * segment,
  };
  return size in byShape ? byShape[size] : offset;
}

/** Undefined for a reserved code. */
export function regularRuOf(code: number, segment: number, isHe: boolean): CodedRu | undefined {
  const [first, size] = FIRST_CODES.findLast(([start]) => start <= code) ?? FIRST_CODES[0];
  if (!size || (isHe ? code > LAST_HE_CODE : code === CENTRE_CODE)) return undefined;
  const offset = wideIndex(size, code - first, segment);
  return offset === undefined ? undefined : { size, index: offset + 1, block: 0 };
}

export function druOf(code: number, dbw: Dbw): CodedRu | undefined {
  const regular = regularRuOf(code, 0, false);
  const perBlock = regular && DRUS[dbw][regular.size];
  if (!perBlock) return undefined;
  const position = regular.index - 1 - Number(regular.size === '26' && code > CENTRE_CODE);
  const block = Math.floor(position / perBlock);
  return block < Math.floor(80 / dbw)
    ? { size: regular.size, index: (position % perBlock) + 1, block }
    : undefined;
}

/** For sizes of up to 996 tones. A regular RU has no `dbw`. */
export function codeOf({ size, index, block }: CodedRu, dbw?: Dbw): number {
  const [first] = FIRST_CODES.find((entry) => entry[1] === size) ?? FIRST_CODES[0];
  if (!dbw) return first + index - 1;
  const code = first + block * (DRUS[dbw][size] ?? 0) + index - 1;
  return code + Number(size === '26' && code >= CENTRE_CODE);
}

/** By the primary 80 MHz: the subblock, from the lowest, that each value of 2 PS160 + B0 stands for. */
// prettier-ignore
export const SUBBLOCKS = [[0, 1, 2, 3], [1, 0, 2, 3], [2, 3, 0, 1], [3, 2, 0, 1]];

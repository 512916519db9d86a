/** IEEE 802.11be: the data tones of each RU and MRU, and those of a quarter symbol without and with DCM. */
// prettier-ignore
const TABLE = {
  '26': [24, 6, 2], '52': [48, 12, 6], '52+26': [72, 18, 8], '106': [102, 24, 12], '106+26': [126, 30, 14],
  '242': [234, 60, 30], '484': [468, 120, 60], '484+242': [702, 180, 90], '996': [980, 240, 120],
  '996+484': [1448, 360, 180], '996+484+242': [1682, 420, 210], '2x996': [1960, 492, 246],
  '2x996+484': [2428, 612, 306], '3x996': [2940, 732, 366], '3x996+484': [3408, 852, 426], '4x996': [3920, 984, 492],
};

export type RuSize = keyof typeof TABLE;

export const dataToneCount = (size: RuSize) => TABLE[size][0];

export const shortToneCount = (size: RuSize, isDcm: boolean) => TABLE[size][isDcm ? 2 : 1];

export const RU_SIZES = (Object.keys(TABLE) as RuSize[]).sort((a, b) => dataToneCount(a) - dataToneCount(b));

/** Whether it fills at least one 20 MHz channel. */
export const isLarge = (size: RuSize) => dataToneCount(size) >= dataToneCount('242');

export const DBWS = [20, 40, 60, 80] as const;
export type Dbw = (typeof DBWS)[number];

/** A DRU as the framework's tables give it. Its tones are the union of the ranges, the parts and the extras. */
export interface DruRow {
  ranges?: [first: number, step: number, last: number][];
  /** The indices of smaller DRUs, by their size. */
  parts?: Record<number, number[]>;
  extra?: number[];
  pilots: number[];
  csdStart: number;
}

/** By distribution bandwidth, then size; DRU 1 comes first. */
// prettier-ignore
export const DRU_ROWS: Record<Dbw, Record<number, DruRow[]>> = {
  // 802.11bn framework, Motions #56 (tones), #71 (pilots), #59 (CSD).
  20: {
    26: [
      { ranges: [[-120, 9, -12], [6, 9, 114]], pilots: [-111, 15], csdStart: 1 },
      { ranges: [[-116, 9, -8], [10, 9, 118]], pilots: [-89, 37], csdStart: 2 },
      { ranges: [[-118, 9, -10], [8, 9, 116]], pilots: [-100, 26], csdStart: 3 },
      { ranges: [[-114, 9, -6], [12, 9, 120]], pilots: [-78, 48], csdStart: 4 },
      { ranges: [[-112, 9, 113]], pilots: [-67, 59], csdStart: 5 },
      { ranges: [[-119, 9, -11], [7, 9, 115]], pilots: [-56, 70], csdStart: 5 },
      { ranges: [[-115, 9, -7], [11, 9, 119]], pilots: [-34, 92], csdStart: 6 },
      { ranges: [[-117, 9, -9], [9, 9, 117]], pilots: [-45, 81], csdStart: 7 },
      { ranges: [[-113, 9, 112]], pilots: [-23, 103], csdStart: 8 },
    ],
    52: [
      { parts: { 26: [1, 2] }, pilots: [-111, -89, 15, 37], csdStart: 2 },
      { parts: { 26: [3, 4] }, pilots: [-100, -78, 26, 48], csdStart: 4 },
      { parts: { 26: [6, 7] }, pilots: [-56, -34, 70, 92], csdStart: 6 },
      { parts: { 26: [8, 9] }, pilots: [-45, -23, 81, 103], csdStart: 8 },
    ],
    106: [
      { parts: { 26: [1, 2, 3, 4] }, extra: [-3, 3], pilots: [-111, -78, 15, 48], csdStart: 3 },
      { parts: { 26: [6, 7, 8, 9] }, extra: [-2, 2], pilots: [-56, -23, 70, 103], csdStart: 7 },
    ],
  },
  // 802.11bn framework, Motions #57 (tones), #72 (pilots), #59 (CSD).
  40: {
    26: [
      { ranges: [[-242, 18, -26], [10, 18, 226]], pilots: [-224, 28], csdStart: 1 },
      { ranges: [[-233, 18, -17], [19, 18, 235]], pilots: [-125, 127], csdStart: 5 },
      { ranges: [[-238, 18, -22], [14, 18, 230]], pilots: [-202, 50], csdStart: 2 },
      { ranges: [[-229, 18, -13], [23, 18, 239]], pilots: [-103, 149], csdStart: 6 },
      { ranges: [[-225, 18, -9], [27, 18, 243]], pilots: [-81, 171], csdStart: 3 },
      { ranges: [[-240, 18, -24], [12, 18, 228]], pilots: [-114, 138], csdStart: 3 },
      { ranges: [[-231, 18, -15], [21, 18, 237]], pilots: [-213, 39], csdStart: 7 },
      { ranges: [[-236, 18, -20], [16, 18, 232]], pilots: [-92, 160], csdStart: 4 },
      { ranges: [[-227, 18, -11], [25, 18, 241]], pilots: [-191, 61], csdStart: 8 },
      { ranges: [[-241, 18, -25], [11, 18, 227]], pilots: [-169, 83], csdStart: 1 },
      { ranges: [[-232, 18, -16], [20, 18, 236]], pilots: [-70, 182], csdStart: 5 },
      { ranges: [[-237, 18, -21], [15, 18, 231]], pilots: [-147, 105], csdStart: 2 },
      { ranges: [[-228, 18, -12], [24, 18, 240]], pilots: [-48, 204], csdStart: 6 },
      { ranges: [[-234, 18, -18], [18, 18, 234]], pilots: [-180, 72], csdStart: 7 },
      { ranges: [[-239, 18, -23], [13, 18, 229]], pilots: [-59, 193], csdStart: 3 },
      { ranges: [[-230, 18, -14], [22, 18, 238]], pilots: [-158, 94], csdStart: 7 },
      { ranges: [[-235, 18, -19], [17, 18, 233]], pilots: [-37, 215], csdStart: 4 },
      { ranges: [[-226, 18, -10], [26, 18, 242]], pilots: [-136, 116], csdStart: 8 },
    ],
    52: [
      { ranges: [[-242, 9, -17], [10, 9, 235]], pilots: [-224, -125, 28, 127], csdStart: 1 },
      { ranges: [[-238, 9, -13], [14, 9, 239]], pilots: [-202, -103, 50, 149], csdStart: 2 },
      { ranges: [[-240, 9, -15], [12, 9, 237]], pilots: [-213, -114, 39, 138], csdStart: 3 },
      { ranges: [[-236, 9, -11], [16, 9, 241]], pilots: [-191, -92, 61, 160], csdStart: 4 },
      { ranges: [[-241, 9, -16], [11, 9, 236]], pilots: [-169, -70, 83, 182], csdStart: 5 },
      { ranges: [[-237, 9, -12], [15, 9, 240]], pilots: [-147, -48, 105, 204], csdStart: 6 },
      { ranges: [[-239, 9, -14], [13, 9, 238]], pilots: [-158, -59, 94, 193], csdStart: 7 },
      { ranges: [[-235, 9, -10], [17, 9, 242]], pilots: [-136, -37, 116, 215], csdStart: 8 },
    ],
    106: [
      { parts: { 26: [1, 2, 3, 4] }, extra: [-8, 5], pilots: [-224, -103, 28, 149], csdStart: 2 },
      { parts: { 26: [6, 7, 8, 9] }, extra: [-6, 7], pilots: [-213, -92, 39, 160], csdStart: 4 },
      { parts: { 26: [10, 11, 12, 13] }, extra: [-7, 6], pilots: [-169, -48, 83, 204], csdStart: 6 },
      { parts: { 26: [15, 16, 17, 18] }, extra: [-5, 8], pilots: [-158, -37, 94, 215], csdStart: 8 },
    ],
    242: [
      { parts: { 106: [1, 2], 26: [5] }, extra: [-244, -4, 3, 9], pilots: [-224, -213, -103, -92, 28, 39, 149, 160], csdStart: 3 },
      { parts: { 106: [3, 4], 26: [14] }, extra: [-243, -3, 4, 244], pilots: [-169, -158, -48, -37, 83, 94, 204, 215], csdStart: 7 },
    ],
  },
  // 802.11bn framework, Motions #296 (tones), #297 (pilots), #324 (CSD).
  60: {
    52: [
      { ranges: [[-499, 14, -23], [5, 14, 229]], pilots: [-373, -219, -65, 159], csdStart: 1 },
      { ranges: [[-492, 14, -16], [12, 14, 236]], pilots: [-450, -296, -142, 82], csdStart: 5 },
      { ranges: [[-496, 14, -20], [8, 14, 232]], pilots: [-412, -258, -104, 120], csdStart: 2 },
      { ranges: [[-489, 14, -13], [15, 14, 239]], pilots: [-335, -181, -27, 197], csdStart: 6 },
      { ranges: [[-498, 14, -22], [6, 14, 230]], pilots: [-386, -232, -78, 146], csdStart: 3 },
      { ranges: [[-491, 14, -15], [13, 14, 237]], pilots: [-463, -309, -155, 69], csdStart: 7 },
      { ranges: [[-495, 14, -19], [9, 14, 233]], pilots: [-425, -271, -117, 107], csdStart: 4 },
      { ranges: [[-488, 14, -12], [16, 14, 240]], pilots: [-348, -194, -40, 184], csdStart: 8 },
      { ranges: [[-497, 14, -21], [7, 14, 231]], pilots: [-399, -245, -91, 133], csdStart: 1 },
      { ranges: [[-490, 14, -14], [14, 14, 238]], pilots: [-476, -322, -168, 56], csdStart: 5 },
      { ranges: [[-494, 14, -18], [10, 14, 234]], pilots: [-438, -284, -130, 94], csdStart: 2 },
      { ranges: [[-487, 14, -11], [17, 14, 241]], pilots: [-361, -207, -53, 171], csdStart: 6 },
    ],
    106: [
      { ranges: [[-499, 7, -9], [5, 7, 243]], pilots: [-450, -296, -142, 82], csdStart: 1 },
      { ranges: [[-496, 7, -6], [8, 7, 246]], pilots: [-335, -181, -27, 197], csdStart: 2 },
      { ranges: [[-498, 7, -8], [6, 7, 244]], pilots: [-463, -309, -155, 69], csdStart: 3 },
      { ranges: [[-495, 7, -5], [9, 7, 247]], pilots: [-348, -194, -40, 184], csdStart: 4 },
      { ranges: [[-497, 7, -7], [7, 7, 245]], pilots: [-476, -322, -168, 56], csdStart: 5 },
      { ranges: [[-494, 7, -4], [10, 7, 248]], pilots: [-361, -207, -53, 171], csdStart: 6 },
    ],
    242: [
      { parts: { 106: [1, 2] }, ranges: [[-458, 21, -38], [25, 21, 193]], pilots: [-450, -335, -296, -181, -142, -27, 82, 197], csdStart: 2 },
      { parts: { 106: [3, 4] }, ranges: [[-451, 21, -31], [32, 21, 200]], pilots: [-463, -348, -309, -194, -155, -40, 69, 184], csdStart: 4 },
      { parts: { 106: [5, 6] }, ranges: [[-444, 21, -24], [39, 21, 207]], pilots: [-476, -361, -322, -207, -168, -53, 56, 171], csdStart: 6 },
    ],
  },
  // 802.11bn framework, Motions #58 (tones), #73 (pilots), #59 (CSD).
  80: {
    52: [
      { ranges: [[-483, 36, -51], [-467, 36, -35], [17, 36, 449], [33, 36, 465]], pilots: [-447, -359, 53, 141], csdStart: 1 },
      { ranges: [[-475, 36, -43], [-459, 36, -27], [25, 36, 457], [41, 36, 473]], pilots: [-403, -315, 97, 185], csdStart: 5 },
      { ranges: [[-479, 36, -47], [-463, 36, -31], [21, 36, 453], [37, 36, 469]], pilots: [-227, -139, 273, 361], csdStart: 2 },
      { ranges: [[-471, 36, -39], [-455, 36, -23], [29, 36, 461], [45, 36, 477]], pilots: [-183, -95, 317, 405], csdStart: 6 },
      { ranges: [[-477, 36, -45], [-461, 36, -29], [23, 36, 455], [39, 36, 471]], pilots: [-425, -117, 75, 383], csdStart: 3 },
      { ranges: [[-469, 36, -37], [-453, 36, -21], [31, 36, 463], [47, 36, 479]], pilots: [-381, -73, 119, 427], csdStart: 7 },
      { ranges: [[-481, 36, -49], [-465, 36, -33], [19, 36, 451], [35, 36, 467]], pilots: [-337, -249, 163, 251], csdStart: 4 },
      { ranges: [[-473, 36, -41], [-457, 36, -25], [27, 36, 459], [43, 36, 475]], pilots: [-293, -205, 207, 295], csdStart: 8 },
      { ranges: [[-482, 36, -50], [-466, 36, -34], [18, 36, 450], [34, 36, 466]], pilots: [-194, -106, 306, 394], csdStart: 1 },
      { ranges: [[-474, 36, -42], [-458, 36, -26], [26, 36, 458], [42, 36, 474]], pilots: [-150, -62, 350, 438], csdStart: 5 },
      { ranges: [[-478, 36, -46], [-462, 36, -30], [22, 36, 454], [38, 36, 470]], pilots: [-370, -282, 130, 218], csdStart: 2 },
      { ranges: [[-470, 36, -38], [-454, 36, -22], [30, 36, 462], [46, 36, 478]], pilots: [-326, -238, 174, 262], csdStart: 6 },
      { ranges: [[-476, 36, -44], [-460, 36, -28], [24, 36, 456], [40, 36, 472]], pilots: [-260, -172, 240, 328], csdStart: 3 },
      { ranges: [[-468, 36, -36], [-452, 36, -20], [32, 36, 464], [48, 36, 480]], pilots: [-216, -128, 284, 372], csdStart: 7 },
      { ranges: [[-480, 36, -48], [-464, 36, -32], [20, 36, 452], [36, 36, 468]], pilots: [-392, -84, 108, 416], csdStart: 4 },
      { ranges: [[-472, 36, -40], [-456, 36, -24], [28, 36, 460], [44, 36, 476]], pilots: [-436, -348, 64, 152], csdStart: 8 },
    ],
    106: [
      { parts: { 52: [1, 2] }, extra: [-495, 485], pilots: [-403, -315, 97, 185], csdStart: 1 },
      { parts: { 52: [3, 4] }, extra: [-491, 489], pilots: [-227, -139, 273, 361], csdStart: 2 },
      { parts: { 52: [5, 6] }, extra: [-489, 491], pilots: [-381, -117, 119, 383], csdStart: 3 },
      { parts: { 52: [7, 8] }, extra: [-493, 487], pilots: [-293, -205, 207, 295], csdStart: 4 },
      { parts: { 52: [9, 10] }, extra: [-494, 486], pilots: [-150, -62, 350, 438], csdStart: 5 },
      { parts: { 52: [11, 12] }, extra: [-490, 490], pilots: [-326, -238, 174, 262], csdStart: 6 },
      { parts: { 52: [13, 14] }, extra: [-488, 492], pilots: [-260, -172, 240, 328], csdStart: 7 },
      { parts: { 52: [15, 16] }, extra: [-492, 488], pilots: [-348, -84, 152, 416], csdStart: 8 },
    ],
    242: [
      { ranges: [[-499, 4, -19], [17, 4, 497]], pilots: [-403, -315, -227, -139, 97, 185, 273, 361], csdStart: 2 },
      { ranges: [[-497, 4, -17], [19, 4, 499]], pilots: [-381, -293, -205, -117, 119, 207, 295, 383], csdStart: 4 },
      { ranges: [[-498, 4, -18], [18, 4, 498]], pilots: [-326, -238, -150, -62, 174, 262, 350, 438], csdStart: 6 },
      { ranges: [[-496, 4, -16], [20, 4, 500]], pilots: [-348, -260, -172, -84, 152, 240, 328, 416], csdStart: 8 },
    ],
    484: [
      { ranges: [[-499, 2, -17], [17, 2, 499]], pilots: [-403, -381, -315, -293, -227, -205, -139, -117, 97, 119, 185, 207, 273, 295, 361, 383], csdStart: 3 },
      { ranges: [[-498, 2, -16], [18, 2, 500]], pilots: [-348, -326, -260, -238, -172, -150, -84, -62, 152, 174, 240, 262, 328, 350, 416, 438], csdStart: 7 },
    ],
  },
};

/** 802.11bn framework, Motions #60 and #321: the constant shifts inside one 80 MHz subblock. */
export const SHIFTS_IN_SUBBLOCK: Record<Dbw, number[]> = {
  20: [-380, -133, 132, 379],
  40: [-256, 256],
  60: [0],
  80: [0],
};

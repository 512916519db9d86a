/** One Golay sequence of a field. */
export interface GolayBlock {
  sign: number;
  sequence: 'a' | 'b';
  /** In a Sync subfield: the matrix column that gives its sign. */
  column?: number;
}

export const blocksOf = (text: string) =>
  text.split(' ').map(([sign, sequence]): GolayBlock => ({
    sign: sign === '+' ? 1 : -1,
    sequence: sequence === 'a' ? 'a' : 'b',
  }));

export const L_STF = blocksOf(`${'+a '.repeat(16)}-a`);
export const EDMG_STF = blocksOf(`${'+a '.repeat(18)}-a`);
export const CEF = blocksOf('-b -a +b -a -b +a -b -a -b');
export const TRN_SUBFIELD = blocksOf('+a -b +a +b +a -b');

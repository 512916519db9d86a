/** How pasted text is read. `auto` goes by what fits the format. */
export type Notation = 'auto' | 'bits' | 'hex';

/** Room for the largest CIR report as bits with a separator after each. */
export const MAX_INPUT_CHARACTERS = 500_000;

/** One entry a chip: 0, ±1, or ±J for the imaginary chips of some Golay sequences. Negation works on all. */
export type Chips = Int8Array;

export const J = 2;

const BY_LETTER: Record<string, number> = { '+': 1, '-': -1, '0': 0, j: J, k: -J };

/** Reads the compact notation of the tables: `+`, `-`, `0`, `j` for +j and `k` for -j. */
export const chipsOf = (letters: string): Chips => Int8Array.from(letters, (letter) => BY_LETTER[letter]);

export const realPart = (chip: number) => (Math.abs(chip) === 1 ? chip : 0);
export const imaginaryPart = (chip: number) => (Math.abs(chip) === J ? chip / J : 0);
export const conjugate = (chip: number) => (Math.abs(chip) === J ? -chip : chip);

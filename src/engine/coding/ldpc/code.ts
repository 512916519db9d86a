import type { Bits } from '../../bits/bits';
import { InputError, quote } from '../../core/input-error';

/** A quasi-cyclic code whose information bits come first. */
export interface QcCode {
  length: number;
  infoBits: number;
  /** The side of a block. */
  z: number;
  /** By row and column of blocks: -1 for zeros, or a shift that puts row r's one in column (r + shift) mod z. */
  base: number[][];
}

export interface Block {
  column: number;
  shift: number;
}

/** Keeps what is derived from a code for as long as the code lives. */
export function perCode<T>(derive: (code: QcCode) => T): (code: QcCode) => T {
  const known = new WeakMap<QcCode, T>();
  return (code) => {
    if (!known.has(code)) known.set(code, derive(code));
    return known.get(code) as T;
  };
}

/** The blocks that are not zero, by row of blocks. The checks of one layer share no bit. */
export const layersOf = perCode(({ base }): Block[][] =>
  base.map((row) => row.map((shift, column) => ({ column, shift })).filter(({ shift }) => shift >= 0)),
);

/** Check c covers the bits at `positions[starts[c]]` up to, but without, `positions[starts[c + 1]]`. */
export const checksOf = perCode((code) => {
  const { z } = code;
  const starts = [0];
  const positions: number[] = [];
  for (const layer of layersOf(code)) {
    for (let row = 0; row < z; row++) {
      for (const { column, shift } of layer) positions.push(column * z + ((row + shift) % z));
      starts.push(positions.length);
    }
  }
  return { starts: Int32Array.from(starts), positions: Int32Array.from(positions) };
});

export function requireLength(name: string, { length }: ArrayLike<number>, expected: number): void {
  if (length !== expected) throw new InputError(`There are ${length} ${name}; this code takes ${expected}.`);
}

export function requireCount(name: string, value: number, max: number): void {
  if (!Number.isInteger(value) || value < 0 || value > max)
    throw new InputError(`${name} is ${quote(value)}; it must be a whole number from 0 to ${max}.`);
}

export function unsatisfiedChecks(code: QcCode, bits: Bits): number {
  requireLength('coded bits', bits, code.length);
  const { starts, positions } = checksOf(code);
  let count = 0;
  for (let check = 1, edge = 0; check < starts.length; check++) {
    let parity = 0;
    for (; edge < starts[check]; edge++) parity ^= bits[positions[edge]];
    count += parity;
  }
  return count;
}

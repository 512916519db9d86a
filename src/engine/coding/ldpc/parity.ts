import type { Bits } from '../../bits/bits';
import { indices, mod } from '../../core/collections';
import { InputError } from '../../core/input-error';
import { layersOf, perCode, type Block, type QcCode } from './code';

/** Sets a column of z bits to the sum of other columns, each shifted. */
interface Step {
  target: number;
  terms: Block[];
}

/** Equal blocks cancel in pairs. */
function sumOf(blocks: Block[]): Block[] {
  const odd = new Map<string, Block>();
  for (const block of blocks) {
    const key = `${block.column} ${block.shift}`;
    if (!odd.delete(key)) odd.set(key, block);
  }
  return [...odd.values()];
}

/**
 * Solves for the parity columns. Where the dual diagonal steps by `gap` rows, all parity but one column cancels in
 * the sum of every gap-th layer. After those sums, each layer in turn has one column that is not yet known.
 * A triangular parity part needs no sums.
 */
export const encodingSteps = perCode((code): Step[] => {
  const layers = layersOf(code);
  const lastColumn = code.base.map((row) => row[row.length - 1] >= 0);
  const gap = lastColumn.lastIndexOf(true) - lastColumn.indexOf(true);
  const sums = indices(gap).map((first) => sumOf(layers.filter((_, row) => row % gap === first).flat()));
  const known = new Set(indices(code.infoBits / code.z));
  return [...sums, ...layers.slice(0, layers.length - gap)].map((blocks) => {
    const unknown = blocks.filter(({ column }) => !known.has(column));
    if (unknown.length !== 1)
      throw new InputError('The encoder needs a parity part that is dual-diagonal or triangular.');
    const [target] = unknown;
    known.add(target.column);
    const terms = blocks
      .filter((block) => block !== target)
      .map(({ column, shift }) => ({ column, shift: mod(shift - target.shift, code.z) }));
    return { target: target.column, terms };
  });
});

export function encodeInTypeScript(code: QcCode, info: Bits, bits: Bits = new Uint8Array(code.length)): Bits {
  const { z } = code;
  bits.set(info);
  bits.fill(0, code.infoBits);
  for (const { target, terms } of encodingSteps(code)) {
    for (const { column, shift } of terms) {
      const [to, from] = [target * z, column * z + shift];
      for (let row = 0; row < z - shift; row++) bits[to + row] ^= bits[from + row];
      for (let row = z - shift; row < z; row++) bits[to + row] ^= bits[from + row - z];
    }
  }
  return bits;
}

import type { Bits } from '../../bits/bits';
import { indices } from '../../core/collections';
import { InputError } from '../../core/input-error';
import { layersOf, perCode, requireLength, type Block, type QcCode } from './code';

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
 */
export const encodingSteps = perCode((code): Step[] => {
  const layers = layersOf(code);
  const lastColumn = code.base.map((row) => row[row.length - 1] >= 0);
  const gap = Math.max(1, lastColumn.lastIndexOf(true) - lastColumn.indexOf(true));
  const sums = indices(gap).map((first) => sumOf(layers.filter((_, row) => row % gap === first).flat()));
  const known = new Set(indices(code.infoBits / code.z));
  return [...sums, ...layers.slice(0, -gap)].map((blocks) => {
    const unknown = blocks.filter(({ column }) => !known.has(column));
    if (unknown.length !== 1 || unknown[0].shift !== 0)
      throw new InputError('The parity part of this code is not dual-diagonal, which the encoder needs.');
    known.add(unknown[0].column);
    return { target: unknown[0].column, terms: blocks.filter((block) => block !== unknown[0]) };
  });
});

/** The information bits, then the parity bits. */
export function encodeLdpc(code: QcCode, info: Bits): Bits {
  requireLength('information bits', info, code.infoBits);
  const { z } = code;
  const bits = new Uint8Array(code.length);
  bits.set(info);
  for (const { target, terms } of encodingSteps(code)) {
    for (const { column, shift } of terms) {
      const [to, from] = [target * z, column * z + shift];
      for (let row = 0; row < z - shift; row++) bits[to + row] ^= bits[from + row];
      for (let row = z - shift; row < z; row++) bits[to + row] ^= bits[from + row - z];
    }
  }
  return bits;
}

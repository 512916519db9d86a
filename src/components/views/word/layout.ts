import type { DecodedField } from '../../../engine/bits/format';

/** Of a longer field only the start is drawn, then a gap. */
const MAX_WHOLE_BITS = 64;
const HEAD_BITS = 16;
const GAP_CELLS = 7;

/** The part of a field that lies in one row. */
export interface Piece {
  field: DecodedField;
  firstBit: number;
  bits: number;
  /** Cells after the bits that stand for those left out. */
  gap: number;
  /** Whether it is the field's widest piece, which carries the value. */
  isMain: boolean;
}

export function layOut(fields: DecodedField[], rowCells: number): Piece[][] {
  const rows: Piece[][] = [[]];
  let free = rowCells;
  for (const field of fields) {
    const drawn = field.bits > MAX_WHOLE_BITS ? HEAD_BITS : field.bits;
    const cells = drawn + (drawn < field.bits ? GAP_CELLS : 0);
    const pieces: Piece[] = [];
    for (let done = 0; done < cells;) {
      if (!free) {
        rows.push([]);
        free = rowCells;
      }
      const taken = Math.min(free, cells - done);
      const bits = Math.max(0, Math.min(taken, drawn - done));
      pieces.push({
        field,
        firstBit: field.lsb + Math.min(done, drawn),
        bits,
        gap: taken - bits,
        isMain: false,
      });
      rows[rows.length - 1].push(pieces[pieces.length - 1]);
      done += taken;
      free -= taken;
    }
    const widest = Math.max(...pieces.map((piece) => piece.bits + piece.gap));
    const main = pieces.find((piece) => piece.bits + piece.gap === widest);
    if (main) main.isMain = true;
  }
  return rows;
}

export const bitRange = ({ lsb, bits }: DecodedField) =>
  bits > 1 ? `B${lsb}–B${lsb + bits - 1}` : `B${lsb}`;

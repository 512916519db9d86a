import { citation } from '../../../engine/core/source';
import { BASE, motion } from '../../../engine/wifi/spec/sources';
import { select, useSelected } from '../../../state/selection';
import type { Box, Pen, Point } from '../../views/canvas/pen';
import { Plot, type Frame, type Pointer } from '../../views/canvas/plot';
import { Inspect } from '../../views/inspect';
import { Legend, Panel, type LegendEntry } from '../../views/panel';
import type { Props } from './view';

const HEIGHT = 216;
const LABEL_PX = 16;

/** The ones of a shifted identity: two diagonal runs. */
function diagonals({ left, right, top, bottom }: Box, share: number): Point[][] {
  const [x, y] = [left + share * (right - left), bottom - share * (bottom - top)];
  return [
    [
      [x, top],
      [right, y],
    ],
    [
      [left, y],
      [x, bottom],
    ],
  ];
}

/** In a lifted matrix, whether the 2x2 block that holds this entry is crossed. */
const isCrossed = (row: number, column: number) => row % 2 !== column % 2;

function drawBlocks(
  pen: Pen,
  base: number[][],
  cellAt: (row: number, column: number) => Box,
  z: number,
  isLifted: boolean,
): void {
  base.forEach((shifts, row) =>
    shifts.forEach((shift, column) => {
      if (shift < 0) return;
      const cell = cellAt(row, column);
      const color = isLifted && isCrossed(row, column) ? 'header' : 'preamble';
      pen.fill(cell, color, 0.25);
      if (isLifted) pen.lines(diagonals(cell, shift / z), color, { width: 1.2 });
      else pen.label([String(shift)], cell, { size: 10 });
    }),
  );
}

/** The base matrix. For 3888 bits, each outlined 2x2 block comes from one entry of the 1944-bit matrix. */
export function ParityMatrix({ config, result: { z, infoBits }, plot: { base, liftedFrom } }: Props) {
  const [rows, columns] = [base.length, base[0].length];
  const rowPx = Math.min(liftedFrom ? 15 : 26, (HEIGHT - LABEL_PX) / rows);
  const [pickedRow, pickedColumn] = (useSelected('block') ?? '').split(',').map((text) => parseInt(text));
  const picked = base[pickedRow]?.[pickedColumn];
  const draw = ({ pen, x }: Frame) => {
    const boxOf = (row: number, column: number, size = 1): Box => ({
      left: x(column),
      right: x(column + size),
      top: LABEL_PX + row * rowPx,
      bottom: LABEL_PX + (row + size) * rowPx,
    });
    const whole = { ...boxOf(0, 0), right: x(columns), bottom: LABEL_PX + rows * rowPx };
    pen.fill(whole, 'sunken');
    drawBlocks(pen, base, boxOf, z, liftedFrom !== undefined);
    liftedFrom?.forEach((shifts, row) =>
      shifts.forEach(
        (shift, column) => shift >= 0 && pen.tile(boxOf(2 * row, 2 * column, 2), 'faint', 0, { alpha: 0.8 }),
      ),
    );
    const split = x(infoBits / z);
    pen.vertical(split, { ...whole, top: 2 }, 'ink', { dashed: true, alpha: 0.6 });
    pen.label(
      [`${infoBits} information bits`],
      { left: whole.left, right: split, top: 0, bottom: LABEL_PX - 2 },
      { color: 'muted' },
    );
    pen.label(
      [`${config.length - infoBits} parity bits`, 'Parity'],
      { left: split, right: whole.right, top: 0, bottom: LABEL_PX - 2 },
      { color: 'muted' },
    );
    if (picked !== undefined) pen.tile(boxOf(pickedRow, pickedColumn), 'ink', 0, { width: 2 });
  };
  const cellUnder = ({ value, y }: Pointer) => [Math.floor((y - LABEL_PX) / rowPx), Math.floor(value)];
  const describe = (shift?: number) =>
    shift === undefined ? undefined : shift < 0 ? 'All zeros' : `The identity, shifted by ${shift}`;
  const legend: LegendEntry[] = [
    ['Entry of 1944, doubled straight', 'preamble', 'tint'],
    ['Doubled crosswise', 'header', 'tint'],
  ];
  const parent = liftedFrom?.[pickedRow >> 1]?.[pickedColumn >> 1];
  return (
    <Panel
      title="Parity matrix"
      hint={`${rows} × ${columns} blocks of ${z} × ${z}. ${liftedFrom ? 'Each entry of the 1944-bit matrix becomes two with the same shift.' : 'A number is the shift of an identity.'}`}
    >
      <Plot
        table={() => ({
          head: ['Block row', ...base[0].map((_, column) => String(column))],
          rows: base.map((shifts, row) => [row, ...shifts]),
        })}
        label={`The base matrix of the ${config.length}-bit code of rate ${config.rate}`}
        height={LABEL_PX + rows * rowPx + 2}
        axis={[0, columns]}
        unit={z}
        left={2}
        draw={draw}
        readout={(pointer) => describe(base[cellUnder(pointer)[0]]?.[cellUnder(pointer)[1]])}
        onPick={(pointer) => select('block', cellUnder(pointer).join())}
      />
      {liftedFrom && <Legend entries={legend} />}
      {picked !== undefined && (
        <Inspect
          title={`Block row ${pickedRow}, column ${pickedColumn}`}
          facts={{
            Holds: describe(picked),
            Checks: `${pickedRow * z} to ${(pickedRow + 1) * z - 1}`,
            Bits: `${pickedColumn * z} to ${(pickedColumn + 1) * z - 1}`,
            'In 1944':
              parent === undefined
                ? undefined
                : `Row ${pickedRow >> 1}, column ${pickedColumn >> 1}: ${describe(parent)?.toLowerCase()}`,
          }}
          citation={citation(liftedFrom ? motion(54) : BASE.at('LDPC matrices'))}
        />
      )}
    </Panel>
  );
}

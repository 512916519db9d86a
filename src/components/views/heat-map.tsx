import { useRef } from 'react';
import { clamp, indices } from '../../engine/core/collections';
import { useSharedRange } from '../compare/twins';
import { drawXAxis, drawYAxis, type Scale } from './canvas/axes';
import { Plot, type Frame, type Handle, type Pointer } from './canvas/plot';
import { scaleLinear } from './canvas/scale';
import type { Range } from './canvas/zoom';
import { fixed } from './units';

interface Props {
  label: string;
  height: number;
  /** The outer edges of the cells. */
  x: { title: string; range: Range };
  y: { title: string; range: Range; integers?: boolean };
  columns: number;
  rows: number;
  /** In dB, with row 0 at the bottom. NaN is left blank. */
  levelAt(column: number, row: number): number;
  /** The levels of no colour and of full colour. */
  scaleDb: Range;
  decorate?(frame: Frame, y: Scale): void;
  onPickRow?(row: number): void;
  handleAt?(pointer: Pointer): Handle;
}

const BAR_PX = 70;

const middleOf = ([from, to]: Range, cell: number, cells: number) =>
  from + ((cell + 0.5) * (to - from)) / cells;

/** Levels over two axes, in one colour whose strength a bar explains. */
export function HeatMap({
  label,
  height,
  x: xAxis,
  y: yAxis,
  columns,
  rows,
  levelAt,
  scaleDb,
  decorate,
  onPickRow,
  handleAt,
}: Props) {
  const [low, high] = useSharedRange('levels', scaleDb);
  const yRange = useSharedRange(yAxis.title, yAxis.range);
  const drawnY = useRef<Scale>(undefined);
  const draw = (frame: Frame) => {
    const { pen, x, box } = frame;
    const y = (drawnY.current = scaleLinear(yRange, [box.bottom, box.top]));
    const [[left, end], [bottom, top]] = [xAxis.range.map(x), yAxis.range.map(y)];
    drawYAxis(pen, y, box, yAxis.title, yAxis);
    pen.shades(
      { left, right: end, top, bottom },
      columns,
      rows,
      'preamble',
      (column, row) => (levelAt(column, rows - 1 - row) - low) / (high - low),
    );
    drawXAxis(pen, x, box, xAxis.title);
    pen.within(box, () => decorate?.(frame, y));

    const right = box.right - pen.widthOf(`${fixed(high)} dB`) - 4;
    pen.shades(
      { left: right - BAR_PX, right, top: 3, bottom: 10 },
      BAR_PX,
      1,
      'preamble',
      (column) => column / BAR_PX,
    );
    pen.text(fixed(low), right - BAR_PX - 4, 7, { align: 'right' });
    pen.text(`${fixed(high)} dB`, box.right, 7, { align: 'right' });
  };
  const onPick = ({ y }: Pointer) => {
    const [bottom, top] = yAxis.range.map((edge) => drawnY.current?.(edge) ?? edge);
    onPickRow?.(clamp(Math.floor((rows * (bottom - y)) / (bottom - top)), 0, rows - 1));
  };
  return (
    <Plot
      label={label}
      height={height}
      axis={xAxis.range}
      top={17}
      draw={draw}
      table={() => ({
        head: [yAxis.title, xAxis.title, 'Level (dB)'],
        rows: indices(rows).flatMap((row) =>
          indices(columns).map((column) => [
            middleOf(yAxis.range, row, rows),
            middleOf(xAxis.range, column, columns),
            levelAt(column, row),
          ]),
        ),
      })}
      handleAt={handleAt}
      onPick={onPickRow && onPick}
    />
  );
}

import { clamp } from '../../engine/core/collections';
import { textOfFigure } from '../../engine/core/figures';
import { openPoint } from '../../state/setting-sweep';
import { AXIS_HEIGHT } from '../views/canvas/axes';
import type { Box, Pen, Point as Spot } from '../views/canvas/pen';
import { Plot, type Frame, type Pointer } from '../views/canvas/plot';
import { Legend } from '../views/panel';
import {
  drawCrosses,
  HEIGHT,
  legendOf,
  marksOf,
  readoutOf,
  tableOf,
  type ChartProps,
  type Mark,
} from './chart';
import { cellsRuler, drawRulers, numberRuler, widthOf, xIn, yIn } from './rulers';

const TOP_PX = 22;
const BAR_PX = 90;

/** The least is not blank, so that it differs from a point that has not been run. Text can be read on the most. */
const strengthOf = (place: number) => 0.07 + 0.68 * clamp(place, 0, 1);

/** A figure over two settings. A and B have one scale. */
export function SweepMap(props: ChartProps) {
  const { lab, sides, figure, label, isLogY } = props;
  const { vary } = sides[0].plan;
  const [x, y] = vary.map((axis) => cellsRuler(lab, axis));
  const [columns, rows] = vary.map(({ values }) => values.length);
  const marks = marksOf(props);
  const values = marks.flatMap(({ value }) => value ?? []);
  const level = numberRuler(figure, values, isLogY, 0);
  const onScale = values.filter((value) => !isLogY || value > 0);

  function drawBar(pen: Pen, box: Box, title: string): void {
    const ends = [Math.min(...onScale), Math.max(...onScale)];
    const [least, most] = ends.map(level.textOf);
    const right = box.right - pen.widthOf(most) - 5;
    const left = right - BAR_PX;
    const [from, to] = ends.map(level.placeOf);
    pen.shades({ left, right, top: 4, bottom: 13 }, BAR_PX, 1, 'preamble', (n) =>
      strengthOf(from + ((to - from) * n) / BAR_PX),
    );
    pen.text(most, box.right, 9, { align: 'right' });
    pen.text(least, left - 5, 9, { align: 'right' });
    pen.text(title, left - pen.widthOf(least) - 14, 9, { align: 'right', color: 'ink' });
  }

  function drawMap({ pen, box }: Frame, own: Mark[], title: string): void {
    const [width, height] = [(box.right - box.left) / columns, (box.bottom - box.top) / rows];
    const seam = Math.min(width, height) > 8 ? 0.5 : 0;
    const middleOf = ({ column, row }: Mark): Spot => [xIn(box, x.placeOf(column)), yIn(box, y.placeOf(row))];
    const cellOf = (mark: Mark): Box => {
      const [[atX, atY], halfX, halfY] = [middleOf(mark), width / 2 - seam, height / 2 - seam];
      return { left: atX - halfX, right: atX + halfX, top: atY - halfY, bottom: atY + halfY };
    };
    const textOf = ({ value, point: { readings } }: Mark) =>
      typeof readings[0].value === 'number' ? level.textOf(Number(value)) : textOfFigure(readings[0].value);
    const hasTexts =
      height >= 14 &&
      own.every(
        (mark) => mark.value === null || pen.widthOf(textOf(mark)) + (mark.isBroken ? 26 : 4) < width,
      );
    for (const mark of own) {
      if (mark.value === null) pen.hatch(cellOf(mark), 'faint');
      else pen.fill(cellOf(mark), 'preamble', strengthOf(level.placeOf(mark.value)));
      if (hasTexts && mark.value !== null) pen.text(textOf(mark), ...middleOf(mark), { color: 'ink' });
    }
    const broken = own.filter(({ isBroken }) => isBroken).map(middleOf);
    drawCrosses(
      pen,
      broken.map(([atX, atY]) => [hasTexts ? atX - width / 2 + 8 : atX, atY]),
      Math.min(3.5, width / 3, height / 3),
    );
    for (const mark of own.filter(({ isOpen }) => isOpen)) pen.tile(cellOf(mark), 'ink', 0, { width: 1.6 });
    drawRulers(pen, box, x, y, false);
    if (onScale.length) drawBar(pen, box, title);
  }

  return (
    <>
      {sides.map((_, side) => {
        const own = marks.filter(({ isPinned }) => isPinned === side > 0);
        const prefix = sides.length > 1 ? `${'BA'[side]}: ` : '';
        const markAt = ({ value, y: atY }: Pointer) => {
          const place = 1 - (atY - TOP_PX) / (HEIGHT - AXIS_HEIGHT - TOP_PX);
          return own.find(
            ({ column, row }) => column === Math.floor(value * columns) && row === Math.floor(place * rows),
          );
        };
        return (
          <Plot
            key={side}
            name={null}
            label={prefix + label}
            height={HEIGHT}
            axis={[0, 1]}
            top={TOP_PX}
            left={widthOf(y)}
            draw={(frame) => drawMap(frame, own, prefix + level.title)}
            table={() => tableOf(props, own)}
            readout={(pointer) => {
              const mark = markAt(pointer);
              return mark && readoutOf(props, mark);
            }}
            onPick={(pointer) => {
              const mark = markAt(pointer);
              if (mark) openPoint(lab, mark.plan, mark.number);
            }}
          />
        );
      })}
      <Legend entries={legendOf(marks)} />
    </>
  );
}

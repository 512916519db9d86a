import { useRef } from 'react';
import { indices } from '../../engine/core/collections';
import { titleOf } from '../../engine/core/figures';
import { labelOfValue } from '../../engine/sweep/settings';
import { openPoint } from '../../state/setting-sweep';
import { seriesColor } from '../views/canvas/palette';
import type { Box, Pen, Point as Spot } from '../views/canvas/pen';
import { Plot, type Frame, type Pointer } from '../views/canvas/plot';
import { Legend, type LegendEntry } from '../views/panel';
import {
  drawCrosses,
  HEIGHT,
  legendOf,
  marksOf,
  readoutOf,
  settingText,
  tableOf,
  type ChartProps,
  type Mark,
} from './chart';
import {
  drawRulers,
  isNumeric,
  namesRuler,
  numberRuler,
  settingRuler,
  shortened,
  widthOf,
  withNone,
  xIn,
  yIn,
} from './rulers';

const NAMES_PX = 52;

/** Under the scale, so that the cross of a point without a value cannot be read off it. */
const GAPS_SHARE = 0.1;

const MOST_LABELLED = 40;

/** So that colour is not the only cue, each curve's value stands after its end. Curves that end together share a line. */
function drawNames(pen: Pen, box: Box, ends: [y: number, name: string][]): void {
  const lines: [y: number, names: string[]][] = [];
  for (const [y, name] of ends.sort(([a], [b]) => a - b)) {
    const last = lines.at(-1);
    if (last && y - last[0] < 11) last[1].push(name);
    else lines.push([y, [name]]);
  }
  for (const [y, names] of lines)
    pen.text(shortened(pen, names.join(', '), NAMES_PX + 6), box.right + 2, y, {
      align: 'left',
      color: 'ink',
    });
}

/** A figure against the first setting, with one curve for each value of the second. */
export function Curves(props: ChartProps) {
  const { lab, sides, figure, label, isLogX, isLogY } = props;
  const [across, by] = sides[0].plan.vary;
  const marks = marksOf(props);
  const isYesOrNo = marks.some(({ point }) => typeof point.readings[0].value === 'boolean');
  const x = settingRuler(lab, across, isLogX);
  const heights = marks.flatMap(({ value, low, high }) => [value ?? [], low ?? [], high ?? []].flat());
  const scale = isYesOrNo ? namesRuler(titleOf(figure), ['No', 'Yes']) : numberRuler(figure, heights, isLogY);
  const gaps = marks.filter(({ value }) => value === null);
  const y = gaps.length ? withNone(scale, GAPS_SHARE) : scale;
  const partial = marks.filter(({ value, seeds, point }) => value !== null && seeds && point.gap);
  const labelled = partial.length > MOST_LABELLED ? [] : partial;
  const isOffScale = ({ value }: Mark) => isLogY && !isYesOrNo && value !== null && value <= 0;
  const names = by?.values.map((value) => settingText(lab, by.key, value)) ?? [];
  const drawnBox = useRef<Box>(undefined);
  const spotOf = (box: Box, { column, value }: Mark): Spot => [
    xIn(box, x.placeOf(column)),
    yIn(box, value === null ? GAPS_SHARE / 3 : y.placeOf(value)),
  ];

  function drawCurve(pen: Pen, box: Box, own: Mark[]): void {
    const [{ row, isPinned }] = own;
    const [color, alpha] = [seriesColor(row), isPinned ? 0.55 : 1];
    // A line does not bridge a gap.
    const stretches: Spot[][] = [[]];
    for (const mark of own)
      if (mark.value === null || isOffScale(mark)) stretches.push([]);
      else stretches[stretches.length - 1].push(spotOf(box, mark));
    const isJoined = isNumeric(lab, across);
    pen.lines(stretches, color, {
      width: isJoined ? 1.8 : 1,
      alpha: isJoined ? alpha : 0.35,
      dashed: isPinned,
    });
    const bars = own.flatMap(({ column, low, high }): Spot[][] => {
      if (low === undefined || high === undefined || high <= low) return [];
      const [at, ends] = [xIn(box, x.placeOf(column)), [low, high].map((end) => yIn(box, y.placeOf(end)))];
      return [
        ends.map((end): Spot => [at, end]),
        ...ends.map((end) => [-3, 3].map((side): Spot => [at + side, end])),
      ];
    });
    pen.lines(bars, color, { alpha: 0.8 * alpha });
    pen.dots(stretches.flat(), own.length > 80 ? 1.5 : 3.2, color, isPinned ? { alpha } : undefined);
    for (const [at, floor] of own.filter(isOffScale).map((mark) => spotOf(box, mark)))
      pen.polygon(
        [
          [at - 4, floor - 7],
          [at + 4, floor - 7],
          [at, floor],
        ],
        color,
        alpha,
      );
  }

  const draw = ({ pen, box: whole }: Frame) => {
    const box = (drawnBox.current = { ...whole, right: whole.right - (by ? NAMES_PX : 0) });
    drawRulers(pen, box, x, y, true);
    const spots = (some: Mark[]) => some.map((mark) => spotOf(box, mark));
    for (const [at] of spots(gaps))
      pen.hatch({ left: at - 6, right: at + 6, top: box.bottom - 16, bottom: box.bottom }, 'faint', 1);
    const sorted = marks.toSorted((a, b) => x.placeOf(a.column) - x.placeOf(b.column));
    const curves = [true, false]
      .flatMap((isPinned) =>
        indices(names.length || 1).map((row) =>
          sorted.filter((one) => one.row === row && one.isPinned === isPinned),
        ),
      )
      .filter(({ length }) => length);
    for (const own of curves) drawCurve(pen, box, own);
    drawCrosses(pen, spots(marks.filter(({ isBroken }) => isBroken)), 4.5);
    pen.dots(spots(marks.filter(({ isOpen }) => isOpen)), 7.5, 'ink', { width: 1.4 });
    for (const mark of labelled) {
      const [atX, atY] = spotOf(box, mark);
      const side = x.placeOf(mark.column) > 0.9 ? -1 : 1;
      pen.text(`${mark.seeds}/${mark.plan.seeds}`, atX + 18 * side, Math.max(6, atY - 13));
    }
    const lasts = curves.flatMap(
      (own) => own.findLast(({ value, isPinned }) => by && value !== null && !isPinned) ?? [],
    );
    drawNames(
      pen,
      box,
      lasts.map((mark) => [spotOf(box, mark)[1], labelOfValue(lab, by.key, by.values[mark.row])]),
    );
  };

  /** Of the nearest column, the nearest mark. */
  const markAt = (pointer: Pointer): Mark | undefined => {
    const box = drawnBox.current;
    if (!box || !marks.length) return undefined;
    const distance = (mark: Mark) => {
      const [atX, atY] = spotOf(box, mark);
      return 1000 * Math.abs(atX - pointer.x(pointer.value)) + Math.abs(atY - pointer.y);
    };
    return marks.reduce((best, mark) => (distance(mark) < distance(best) ? mark : best));
  };

  const entries: (LegendEntry | false)[] = [
    ...names.map((name, row): LegendEntry => [name, seriesColor(row), 'line']),
    sides.length > 1 && ['A: paler, dashed and in rings', 'faint', 'dashed'],
    marks.some(isOffScale) && ['Triangles: zero or less', 'faint', 'diamond'],
    labelled.length > 0 && ['Fractions: the seeds that gave a value', 'faint', 'dot'],
    ...legendOf(marks),
  ];
  return (
    <>
      <Plot
        {...{ label, draw }}
        name={null}
        height={HEIGHT}
        axis={[0, 1]}
        left={widthOf(y)}
        table={() => tableOf(props, marks)}
        readout={(pointer) => {
          const mark = markAt(pointer);
          return mark && readoutOf(props, mark);
        }}
        onPick={(pointer) => {
          const mark = markAt(pointer);
          if (mark) openPoint(lab, mark.plan, mark.number);
        }}
      />
      <Legend entries={entries.filter((entry) => entry !== false)} />
    </>
  );
}

import { getAt, sameJson } from '../../engine/core/collections';
import { textOfFigure, titleOf, type FigureName } from '../../engine/core/figures';
import { hasError } from '../../engine/core/finding';
import type { Lab } from '../../engine/core/lab';
import type { Config } from '../../engine/core/param';
import { count } from '../../engine/core/words';
import type { Cell, Table } from '../../engine/files/table-text';
import { positionsOf, valuesAt, type Plan } from '../../engine/sweep/plan';
import type { Point, Reading } from '../../engine/sweep/point';
import { cellOf, errorsOf } from '../../engine/sweep/rows';
import { labelOfValue, nameOfKey } from '../../engine/sweep/settings';
import type { Side } from '../../state/setting-sweep';
import type { Pen, Point as Spot } from '../views/canvas/pen';
import type { LegendEntry } from '../views/panel';

// What curves and heat maps share.

export interface ChartProps {
  lab: Lab;
  /** The one that is open. */
  config: Config;
  sides: Side[];
  figure: FigureName;
  label: string;
  isLogX: boolean;
  isLogY: boolean;
}

export const HEIGHT = 280;

/** A point that has been run. */
export interface Mark extends Omit<Reading, 'value'> {
  plan: Plan;
  number: number;
  point: Point;
  isPinned: boolean;
  /** Its positions on the first axis, and on the second. */
  column: number;
  row: number;
  value: number | null;
  isBroken: boolean;
  isOpen: boolean;
}

export const marksOf = ({ sides, config }: ChartProps): Mark[] =>
  sides.flatMap(({ plan, points }, side) => {
    const open = plan.vary.map(({ key, values }) => {
      const now = getAt(config, key) ?? getAt(plan.config, key);
      return values.findIndex((value) => sameJson(value, now) || sameJson([value], now));
    });
    return points.flatMap((point, number) => {
      if (!point) return [];
      const positions = positionsOf(plan, number);
      const [[column, row = 0], [{ value, ...reading }]] = [positions, point.readings];
      return {
        ...{ ...reading, plan, number, point, column, row },
        value: value === null ? null : Number(value),
        isPinned: side > 0,
        isBroken: hasError(point.findings),
        isOpen: !side && sameJson(positions, open),
      };
    });
  });

/** "SNR 10 dB". */
export function settingText(lab: Lab, key: string, value: unknown): string {
  const { label, unit } = nameOfKey(lab, key);
  const text = labelOfValue(lab, key, value);
  return `${label} ${text}${unit && typeof value === 'number' && /\d$/.test(text) ? ` ${unit}` : ''}`;
}

export const pointText = (lab: Lab, plan: Plan, number: number) =>
  valuesAt(plan, number)
    .map((value, n) => settingText(lab, plan.vary[n].key, value))
    .join(', ');

const MOST_CAPTIONED = 12;

/** For the caption of an export: "Stations: 1, 2, 3". */
export const axesText = (lab: Lab, { vary }: Plan) =>
  vary
    .map(({ key, values }) => {
      const labelOf = (value: unknown) => labelOfValue(lab, key, value);
      const some = `${count(values.length, 'value')} from ${labelOf(values[0])} to ${labelOf(values.at(-1))}`;
      return `${titleOf(nameOfKey(lab, key))}: ${values.length > MOST_CAPTIONED ? some : values.map(labelOf).join(', ')}`;
    })
    .join('; ');

export function readoutOf({ lab, figure }: ChartProps, mark: Mark): string {
  const { plan, number, point, low, high, seeds, isPinned } = mark;
  const short = (value: number) => textOfFigure(Number(value.toPrecision(4)));
  return [
    `${isPinned ? 'A: ' : ''}${pointText(lab, plan, number)}`,
    mark.value !== null && `${figure.label}: ${textOfFigure(point.readings[0].value, figure.unit)}`,
    low !== undefined && high !== undefined && high > low && `95%: ${short(low)} to ${short(high)}`,
    mark.value !== null && plan.seeds > 1 && `From ${seeds} of ${count(plan.seeds, 'seed')}`,
    mark.value === null && (point.isRefused ? point.gap : 'No value'),
    mark.isBroken && point.findings[0].message,
  ]
    .filter(Boolean)
    .join('\n');
}

export function tableOf({ lab, figure, sides }: ChartProps, marks: Mark[]): Table {
  const [{ plan }] = sides;
  const hasIntervals = marks.some(({ low }) => low !== undefined);
  const columns: [head: string, cell: ((mark: Mark) => Cell) | false][] = [
    ['Config', sides.length > 1 && (({ isPinned }) => (isPinned ? 'A' : 'B'))],
    ...plan.vary.map(({ key }, n): [string, (mark: Mark) => Cell] => [
      titleOf(nameOfKey(lab, key)),
      ({ number }) => cellOf(valuesAt(plan, number)[n]),
    ]),
    [titleOf(figure), ({ point }) => point.readings[0].value],
    ['95% low', hasIntervals && (({ low }) => low)],
    ['95% high', hasIntervals && (({ high }) => high)],
    ['Seeds', plan.seeds > 1 && (({ seeds }) => seeds)],
    ['Errors', ({ point }) => errorsOf(point.findings)],
    ['Gap', ({ point }) => point.gap],
  ];
  const used = columns.flatMap(([head, cell]) => (cell ? [{ head, cell }] : []));
  return {
    head: used.map(({ head }) => head),
    rows: marks.map((mark) => used.map(({ cell }) => cell(mark))),
  };
}

export function drawCrosses(pen: Pen, spots: Spot[], size: number): void {
  const strokes = spots.flatMap(([x, y]) =>
    [size, -size].map((rise): Spot[] => [
      [x - size, y - rise],
      [x + size, y + rise],
    ]),
  );
  pen.lines(strokes, 'panel', { width: 4 });
  pen.lines(strokes, 'error', { width: 1.8 });
}

/** The entries for those of these that are drawn. */
export const legendOf = (marks: Mark[]): LegendEntry[] => {
  const entries: [LegendEntry, (mark: Mark) => boolean][] = [
    [['Breaks a rule, or has another error', 'error', 'cross'], ({ isBroken }) => isBroken],
    [['No value', 'faint', 'hatch'], ({ value }) => value === null],
    [['The open config', 'ink', 'ring'], ({ isOpen }) => isOpen],
  ];
  return entries.flatMap(([entry, applies]) => (marks.some(applies) ? [entry] : []));
};

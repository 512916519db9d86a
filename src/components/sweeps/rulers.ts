import { scaleLinear, scaleLog } from 'd3-scale';
import { titleOf, type FigureName } from '../../engine/core/figures';
import type { Lab } from '../../engine/core/lab';
import type { Axis } from '../../engine/sweep/plan';
import { labelOfValue, nameOfKey } from '../../engine/sweep/settings';
import type { Box, Pen } from '../views/canvas/pen';
import { timeUnit, trimmed } from '../views/units';

/** Places go from 0 to 1. */
type Tick = [place: number, label: string];

/** An axis that may be linear, logarithmic or a row of names. */
export interface Ruler {
  title: string;
  placeOf(value: number): number;
  ticks(about: number): Tick[];
}

export interface NumberRuler extends Ruler {
  /** In the unit of the title. */
  textOf(value: number): string;
}

const MARGIN = 0.04;

function textOf(value: number, digits: number): string {
  const size = Math.abs(value);
  if (!size || (size >= 1e-4 && size < 1e9)) return trimmed(Number(value.toPrecision(digits)), 12);
  return Number(value.toPrecision(digits)).toExponential().replaceAll('-', '−');
}

/** It holds the values, or on a logarithmic scale those above zero. */
export function numberRuler(name: FigureName, all: number[], isLog: boolean, margin = MARGIN): NumberRuler {
  const values = all.filter((value) => !isLog || value > 0);
  const [least, most] = values.length
    ? [Math.min(...values), Math.max(...values)]
    : [Number(isLog), isLog ? 10 : 1];
  const [unit, per] = name.unit === 'ns' ? timeUnit(Math.max(-least, most)) : [name.unit, 1];
  const isFlat = most - least <= 1e-9 * Math.abs(most);
  const room = isFlat ? Math.abs(most) / 10 || 1 : 0;
  const scale = (isLog ? scaleLog : scaleLinear)(
    [(least - room) / per, (most + room) / per],
    [margin, 1 - margin],
  );
  const whole = scale.copy().domain([scale.invert(0), scale.invert(1)]);
  const areWhole = per === 1 && !isFlat && values.every(Number.isInteger);
  return {
    title: titleOf({ label: name.label, unit }),
    placeOf: (value) => (isLog && value <= 0 ? 0 : scale(value / per)),
    textOf: (value) => textOf(value / per, 3),
    ticks(about) {
      const named = whole.tickFormat(about);
      const ticks = whole.ticks(about).filter((tick) => named(tick) && (!areWhole || Number.isInteger(tick)));
      return ticks.map((tick) => [scale(tick), textOf(tick, 10)]);
    },
  };
}

/** Its values are positions among the names. */
export const namesRuler = (title: string, names: string[]): Ruler => ({
  title,
  placeOf: (position) => (position + 0.5) / names.length,
  ticks: () => names.map((name, n) => [(n + 0.5) / names.length, name]),
});

/** Gives a share at its start to the points that have no value. */
export function withNone({ title, placeOf, ticks }: Ruler, share: number): Ruler {
  const raised = (place: number) => share + (1 - share) * place;
  return {
    title,
    placeOf: (value) => raised(placeOf(value)),
    ticks: (about) => [
      [share / 3, 'None'],
      ...ticks(about).map(([place, label]): Tick => [raised(place), label]),
    ],
  };
}

export const cellsRuler = (lab: Lab, { key, values }: Axis) =>
  namesRuler(
    titleOf(nameOfKey(lab, key)),
    values.map((value) => labelOfValue(lab, key, value)),
  );

/** Whether the values are amounts. A choice of codes with names is not. */
export const isNumeric = (lab: Lab, { key, values }: Axis) =>
  values.every(
    (value) =>
      typeof value === 'number' &&
      parseFloat(labelOfValue(lab, key, value).replace('−', '-').replaceAll(',', '')) === value,
  );

export const canBeLog = (lab: Lab, axis: Axis) =>
  isNumeric(lab, axis) && axis.values.every((value) => Number(value) > 0);

/** Its values are positions in the axis. */
export function settingRuler(lab: Lab, axis: Axis, isLog: boolean): Ruler {
  if (!isNumeric(lab, axis)) return cellsRuler(lab, axis);
  const values = axis.values as number[];
  const ruler = numberRuler(nameOfKey(lab, axis.key), values, isLog && canBeLog(lab, axis), 0.025);
  return { ...ruler, placeOf: (position) => ruler.placeOf(values[position]) };
}

export const xIn = ({ left, right }: Box, place: number) => left + place * (right - left);
export const yIn = ({ top, bottom }: Box, place: number) => bottom - place * (bottom - top);

const MOST_LABEL_PX = 130;

export function shortened(pen: Pen, text: string, roomPx: number): string {
  let length = text.length;
  const cut = () => (length < text.length ? `${text.slice(0, length).trimEnd()}…` : text);
  while (length > 1 && pen.widthOf(cut()) > roomPx) length--;
  return cut();
}

/** The room that an upright ruler takes beside its plot. */
export const widthOf = (ruler: Ruler) =>
  Math.min(MOST_LABEL_PX, Math.max(22, ...ruler.ticks(6).map(([, label]) => 7.2 * label.length))) + 28;

export function drawRulers(pen: Pen, box: Box, x: Ruler, y: Ruler, hasGrid: boolean): void {
  let lastY = Infinity;
  for (const [place, label] of y.ticks(6)) {
    const at = yIn(box, place);
    if (hasGrid) pen.horizontal(at, box, 'line', { alpha: 0.7 });
    if (lastY - at < 14) continue;
    pen.text(shortened(pen, label, box.left - 22), box.left - 6, (lastY = at), { align: 'right' });
  }
  pen.upright(shortened(pen, y.title, box.bottom - box.top + 30), 7, (box.top + box.bottom) / 2 + 10);

  pen.horizontal(box.bottom, box, 'faint');
  const ticks = x.ticks(Math.max(3, (box.right - box.left) / 85));
  let freeFrom = 0;
  for (const [place, whole] of ticks) {
    const at = xIn(box, place);
    const label = shortened(pen, whole, Math.max(70, (box.right - box.left) / ticks.length - 8));
    const half = pen.widthOf(label) / 2;
    if (at - half < freeFrom || at + half > box.right + 10) continue;
    pen.vertical(at, { top: box.bottom, bottom: box.bottom + 4 }, 'faint');
    pen.text(label, at, box.bottom + 13);
    freeFrom = at + half + 8;
  }
  pen.text(x.title, (box.left + box.right) / 2, box.bottom + 28);
}

import type { Decoded } from '../../engine/bits/format';
import { indices } from '../../engine/core/collections';
import type { Outcome } from '../../engine/core/lab';
import type { Config } from '../../engine/core/param';
import { placeChildren, totalTicks, type Timeline } from '../../engine/core/timeline';
import { seriesColor, type ColorName } from '../views/canvas/palette';

/** A shape in a square from 0 to 1, with y upwards. */
export interface Mark {
  path: string;
  color: ColorName;
  /** The opacity of its inside. Without it, it is a line. */
  fill?: number;
  width?: number;
}

/** What a lab's `card.ts` exports as `card`: how the start page shows it. */
export interface Card<Run extends (config: never) => Outcome = (config: Config) => Outcome> {
  question: string;
  /** Settings that make a run short. */
  brief?: Config;
  /** The miniature of an outcome, and the same in words. */
  sketch(outcome: ReturnType<Run>, config: Parameters<Run>[0]): [marks: Mark[], measured: string];
}

type Range = [from: number, to: number];

const short = (value: number) => Math.min(1, Math.max(0, value || 0)).toFixed(3);

export const boxes = (all: [x: Range, y: Range][], color: ColorName, fill = 0.8): Mark => ({
  path: all
    .map(
      ([[left, right], [low, high]]) =>
        `M${short(left)} ${short(low)}H${short(right)}V${short(high)}H${short(left)}z`,
    )
    .join(''),
  color,
  fill,
});

export const line = (points: number[][], color: ColorName, width = 1.5): Mark => ({
  path: points.map(([x, y], n) => `${n ? 'L' : 'M'}${short(x)} ${short(y)}`).join(''),
  color,
  width,
});

/** Each has some length, or WebKit would scale its cap with the picture. */
export const dots = (points: number[][], color: ColorName, width = 7): Mark => ({
  path: points.map(([x, y]) => `M${short(x)} ${short(y)}h.0005`).join(''),
  color,
  width,
});

const MAX_POINTS = 160;

/** Evenly spaced values. Where there are many, the peaks are kept. By default it shows their whole range. */
export function curve(given: ArrayLike<number>, color: ColorName, range?: Range): Mark {
  const values = Array.from(given);
  const run = Math.ceil(values.length / MAX_POINTS);
  const peaks = indices(Math.ceil(values.length / run)).map((n) =>
    Math.max(...values.slice(n * run, (n + 1) * run)),
  );
  const [low, high] = range ?? [Math.min(...peaks), Math.max(...peaks)];
  return line(
    peaks.map((value, n) => [n / (peaks.length - 1), (value - low) / (high - low)]),
    color,
  );
}

/** The fields over their first parts. */
export function spans(timeline: Timeline): Mark[] {
  const total = totalTicks(timeline.spans);
  return [...placeChildren(timeline, undefined)].flatMap((field) => {
    const rangeOf = ({ startTick, span }: typeof field): Range => [
      startTick / total,
      (startTick + span.ticks) / total - 0.004,
    ];
    const parts = [...placeChildren(timeline, field)];
    const below = parts.length && parts.length < 70 ? parts : [field];
    return [
      boxes([[rangeOf(field), [0.55, 0.95]]], field.span.kind),
      boxes(
        below.map((part) => [rangeOf(part), [0.1, 0.48]]),
        field.span.kind,
        0.35,
      ),
    ];
  });
}

/** The first two rows of a word's bits. */
export function bitRows({ bits, fields }: Decoded, perRow = 26): Mark[] {
  return fields.flatMap(({ lsb, bits: width, role }, n) =>
    ['0', '1'].map((digit) => {
      const own = indices(Math.min(width, 2 * perRow - lsb))
        .map((i) => lsb + i)
        .filter((bit) => bits[bit] === digit);
      const cells = own.map((bit): [Range, Range] => [
        [(bit % perRow) / perRow, ((bit % perRow) + 0.85) / perRow],
        bit < perRow ? [0.54, 0.92] : [0.08, 0.46],
      ]);
      return boxes(
        cells,
        role === 'check' ? 'sensing' : role !== 'value' ? 'gap' : n % 2 ? 'delimiter' : 'preamble',
        digit === '1' ? 0.9 : 0.2,
      );
    }),
  );
}

const MAX_LANES = 6;

/** A lane for each of the first users, over the tones from `first` on. */
export const toneLanes = (users: { tones: number[] }[], [first, last]: Range): Mark[] =>
  users.slice(0, MAX_LANES).map(({ tones }, n, { length }) => {
    const at = (tone: number) => (tone - first) / (last - first);
    const shown = tones.filter((tone) => tone >= first && tone < last);
    return boxes(
      shown.map((tone) => [
        [at(tone), at(tone + 0.85)],
        [1 - (n + 0.85) / length, 1 - n / length],
      ]),
      seriesColor(n),
      1,
    );
  });

export const Sketch = ({ marks }: { marks: Mark[] }) => (
  <svg viewBox="0 -1 1 1" preserveAspectRatio="none" aria-hidden="true">
    {marks.map(({ path, color, fill, width }, n) => (
      <path
        key={n}
        d={path}
        transform="scale(1 -1)"
        vectorEffect="non-scaling-stroke"
        strokeLinecap="round"
        strokeLinejoin="round"
        {...(fill
          ? { fill: `var(--${color})`, fillOpacity: fill }
          : { fill: 'none', stroke: `var(--${color})`, strokeWidth: width })}
      />
    ))}
  </svg>
);

import { memoize } from '../../../engine/core/collections';
import type { SpanKind } from '../../../engine/core/timeline';
import { useTheme, type Theme } from '../../../state/theme';

/** A colour variable of `base.css`. */
export type ColorName =
  | SpanKind
  | `series-${number}`
  | 'panel'
  | 'sunken'
  | 'line'
  | 'ink'
  | 'muted'
  | 'faint'
  | 'accent'
  | 'error'
  | 'good';

const SERIES_COUNT = 8;

/** The colour of a user, by its position from 0. */
export const seriesColor = (position: number): ColorName => `series-${position % SERIES_COUNT}`;

/** The colour of a station, from 1. The first ones avoid the hues of the fields that they are drawn among. */
export const stationColor = (station: number) => seriesColor([5, 6, 3, 7, 4, 1, 0, 2][station - 1]);

const valuesIn = memoize<[Theme], Partial<Record<ColorName, string>>>(() => ({}));

let values = valuesIn(useTheme.getState().theme);
useTheme.subscribe(({ theme }) => (values = valuesIn(theme)));

export const colorValue = (name: ColorName) =>
  (values[name] ??= getComputedStyle(document.documentElement).getPropertyValue(`--${name}`));

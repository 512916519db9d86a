import { clamp } from '../../../engine/core/collections';
import { setView } from '../../../state/actions';
import { useViewValue } from '../../../state/selection';
import { IconButton } from '../../shell/icon';

export type Range = [from: number, to: number];

/** The visible part of a horizontal axis. It is kept in the view, so links restore it. */
export interface Zoom {
  range: Range;
  domain: Range;
  minSpan: number;
  isHome: boolean;
  show(range: Range): void;
  reset(): void;
}

function inside([from, to]: Range, [min, max]: Range, minSpan: number): Range {
  const span = clamp(to - from, Math.min(minSpan, max - min), max - min);
  const start = clamp((from + to - span) / 2, min, max - span);
  return [start, start + span];
}

export const resetZoom = (id: string) => setView({ [`zoom.${id}`]: undefined });

/** `home` is shown until the user zooms. */
export function useZoom(id: string, domain: Range, minSpan: number, home = domain): Zoom {
  const [from, to] = (useViewValue(`zoom.${id}`) ?? '').split(',').map(Number);
  const isHome = !(Number.isFinite(to - from) && to > from);
  const range = inside(isHome ? home : [from, to], domain, minSpan);
  const show = (wanted: Range) => {
    const [start, end] = inside(wanted, domain, minSpan);
    const digits = clamp(Math.ceil(4 - Math.log10(end - start)), 0, 10);
    const isWhole = home === domain && end - start >= domain[1] - domain[0];
    setView({
      [`zoom.${id}`]: isWhole ? undefined : [start, end].map((edge) => Number(edge.toFixed(digits))).join(),
    });
  };
  return { range, domain, minSpan, isHome, show, reset: () => resetZoom(id) };
}

/** Magnifies around a point, by default the middle. */
export function magnify({ range: [from, to], show }: Zoom, factor: number, around = (from + to) / 2): void {
  show([around - (around - from) / factor, around + (to - around) / factor]);
}

export function pan({ range: [from, to], show }: Zoom, share: number): void {
  show([from + share * (to - from), to + share * (to - from)]);
}

/** A range with a little room on both sides. */
export const padded = ([from, to]: Range, share = 0.06): Range => [
  from - share * (to - from),
  to + share * (to - from),
];

export function ZoomButtons({ zoom, around }: { zoom: Zoom; around?: number }) {
  const [from, to] = zoom.range;
  const centre = around !== undefined && around > from && around < to ? around : undefined;
  return (
    <>
      <IconButton
        icon="minus"
        label="Zoom out"
        onClick={() => magnify(zoom, 1 / 3)}
        disabled={to - from >= zoom.domain[1] - zoom.domain[0]}
      />
      <IconButton
        icon="plus"
        label="Zoom in"
        onClick={() => magnify(zoom, 3, centre)}
        disabled={to - from <= zoom.minSpan * 1.001}
      />
      <IconButton icon="fit" label="Reset the zoom" onClick={zoom.reset} disabled={zoom.isHome} />
    </>
  );
}

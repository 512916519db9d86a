import { useContext } from 'react';
import { clamp } from '../../../engine/core/collections';
import { setView } from '../../../state/actions';
import { useViewValue } from '../../../state/selection';
import { IsPinned, spanning, useOtherSide } from '../../compare/twins';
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

export interface AxisKind {
  /** The size of one unit of the axis, where that depends on the config: a tick in ns, say. */
  unit?: number;
  /** Set for a close look at something. If A has it far from where B does, each is shown at its own place. */
  keepsPlace?: boolean;
}

export const scaled = ([from, to]: Range, factor: number, shift = 0): Range => [
  from * factor + shift,
  to * factor + shift,
];

/** The range of one side that is on one scale with the other's, and how far after the other's it starts. */
export function sharedRange(own: Range, other: Range, keepsPlace = false): { range: Range; lead: number } {
  if (!keepsPlace || (own[0] < other[1] && other[0] < own[1]))
    return { range: spanning(own, other), lead: 0 };
  const span = Math.max(own[1] - own[0], other[1] - other[0]);
  return { range: [own[0], own[0] + span], lead: own[0] - other[0] };
}

/** `home` is shown until the user zooms. In a comparison, both sides zoom as one, over all that either has. */
export function useZoom(
  id: string,
  ownDomain: Range,
  ownMinSpan: number,
  ownHome = ownDomain,
  { unit = 1, keepsPlace }: AxisKind = {},
): Zoom {
  const isPinned = useContext(IsPinned);
  const own = [unit, ownMinSpan, ...ownDomain, ...ownHome];
  const [otherUnit, ...other] = useOtherSide(`zoom ${id}`, own) ?? own;
  const ratio = otherUnit / unit;
  const [otherMinSpan, ...edges] = other.map((value) => value * ratio);
  const minSpan = Math.min(ownMinSpan, otherMinSpan);
  const domain = spanning(ownDomain, [edges[0], edges[1]]);
  const { range: home, lead } = sharedRange(ownHome, [edges[2], edges[3]], keepsPlace);
  // The view holds the range of B.
  const [factor, shift] = isPinned ? [ratio, lead] : [1, 0];

  const [from, to] = (useViewValue(`zoom.${id}`) ?? '').split(',').map(Number);
  const isHome = !(Number.isFinite(to - from) && to > from);
  const range = inside(isHome ? home : scaled([from, to], factor, shift), domain, minSpan);
  const show = (wanted: Range) => {
    const [start, end] = inside(wanted, domain, minSpan);
    const isWhole = home[0] === domain[0] && home[1] === domain[1] && end - start >= domain[1] - domain[0];
    const kept = scaled([start - shift, end - shift], 1 / factor);
    const digits = clamp(Math.ceil(4 - Math.log10(kept[1] - kept[0])), 0, 10);
    setView({
      [`zoom.${id}`]: isWhole ? undefined : kept.map((edge) => Number(edge.toFixed(digits))).join(),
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

import type { D3ZoomEvent } from 'd3-zoom';
import { useEffect, useEffectEvent, useLayoutEffect, type KeyboardEvent, type RefObject } from 'react';
import { clamp } from '../../../engine/core/collections';
import { lateModule } from '../../shell/later';
import { magnify, pan, type Zoom } from './zoom';

/** The first picture does not wait for it. */
const useLibrary = lateModule(() => import('./zoom-library'));

const KEYS: Record<string, (zoom: Zoom) => void> = {
  '+': (zoom) => magnify(zoom, 2),
  '=': (zoom) => magnify(zoom, 2),
  '-': (zoom) => magnify(zoom, 1 / 2),
  '0': (zoom) => zoom.reset(),
  ArrowLeft: (zoom) => pan(zoom, -0.2),
  ArrowRight: (zoom) => pan(zoom, 0.2),
};

export function zoomByKey(event: KeyboardEvent, zoom: Zoom): void {
  if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key](zoom);
}

/** A pinch comes in small steps, and a mouse's wheel in large ones, also with Ctrl. */
const doublingsOf = ({ deltaY, deltaMode, ctrlKey }: WheelEvent) =>
  clamp(-deltaY * (deltaMode ? 0.05 : 0.002) * (ctrlKey && Math.abs(deltaY) < 40 ? 10 : 1), -3, 3);

/** Zooms by wheel and pinch, and pans by dragging, between two pixel columns. A drag that holds something does not pan. */
export function useZoomGestures(
  canvas: RefObject<HTMLCanvasElement | null>,
  zoom: Zoom | undefined,
  left: number,
  right: number,
  isHolding: () => boolean,
) {
  const d3 = useLibrary(zoom !== undefined);
  const [min, max] = zoom?.domain ?? [0, 1];
  const maxScale = zoom ? Math.max(1, (max - min) / zoom.minSpan) : 0;
  const pxPerUnit = (right - left) / (max - min);

  const onZoom = useEffectEvent(({ transform }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
    const valueAt = (px: number) => min + (transform.invertX(px) - left) / pxPerUnit;
    zoom?.show([valueAt(left), valueAt(right)]);
  });
  const accepts = useEffectEvent((event: MouseEvent | TouchEvent) => {
    // One finger scrolls the page, unless there is something to pan to.
    if ('touches' in event) return !isHolding() && (event.touches.length > 1 || !zoom?.isHome);
    // So does the wheel, unless Ctrl is held or the plot has the focus and something to zoom to. A pinch comes with Ctrl.
    if (event instanceof WheelEvent && !event.ctrlKey && !event.metaKey)
      return document.activeElement === canvas.current && !(event.deltaY > 0 && zoom?.isHome) && !isHolding();
    return !isHolding() && !event.button;
  });

  useEffect(() => {
    if (!d3 || !canvas.current || !maxScale || right <= left) return;
    const extent: [[number, number], [number, number]] = [
      [left, 0],
      [right, 1],
    ];
    const behaviour = d3
      .createZoom<HTMLCanvasElement, unknown>()
      .extent(extent)
      .translateExtent(extent)
      .scaleExtent([1, maxScale])
      .clickDistance(4)
      .wheelDelta(doublingsOf)
      .filter((event) => accepts(event))
      .on('zoom', (event) => onZoom(event));
    const selection = d3.select(canvas.current).call(behaviour).on('dblclick.zoom', null);
    return () => void selection.on('.zoom', null);
  }, [d3, canvas, left, right, maxScale]);

  // The view holds the range, so d3's copy is overwritten without raising an event.
  useLayoutEffect(() => {
    if (!zoom || !d3) return;
    const [from, to] = zoom.range;
    const scale = (max - min) / (to - from);
    d3.select(canvas.current).property(
      '__zoom',
      d3.zoomIdentity.translate(left - scale * (left + (from - min) * pxPerUnit), 0).scale(scale),
    );
  });
}

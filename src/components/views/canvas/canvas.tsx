import { useRef, useState, type MouseEvent, type PointerEvent } from 'react';
import type { Table } from '../../../engine/files/table-text';
import { useExtraHeight, useMagnification } from '../../../state/magnification';
import { useTheme } from '../../../state/theme';
import { useExportable } from '../export/registry';
import { useWhenInSight } from '../sight';
import { useWidth } from '../use-width';
import { AXIS_HEIGHT, AXIS_WIDTH, type Scale } from './axes';
import { Pen, type Box } from './pen';
import { scaleLinear } from './scale';
import { stretched, stretchOf } from './stretch';
import { CURSOR_HELP, useCursor, type Spot } from './use-cursor';
import { useZoomGestures, zoomByKey } from './use-zoom-gestures';
import type { Range, Zoom } from './zoom';

export interface Frame {
  pen: Pen;
  x: Scale;
  /** The plot without its axes. */
  box: Box;
}

export interface Pointer {
  /** On the horizontal axis. */
  value: number;
  /** CSS pixels from the top. */
  y: number;
  x: Scale;
}

/** Something under the pointer that can be dragged. */
export interface Handle {
  cursor: string;
  /** A click calls it once, where it was pressed. */
  move(pointer: Pointer): void;
}

export interface CanvasProps {
  /** Says what the picture shows to those who cannot see it. */
  label: string;
  height: number;
  /** Set if `height` has the extra of a presentation in it already, since the picture must keep its shape. */
  growsItself?: boolean;
  /** A fixed range, or one that zooms. */
  axis: Range | Zoom;
  left?: number;
  top?: number;
  bottom?: number;
  draw(frame: Frame): void;
  /** The numbers behind the picture, to read and to export. */
  table(): Table;
  /** Those of A, in a comparison. */
  pinned?(): Table;
  readout?(pointer: Pointer): string | undefined;
  onPick?(pointer: Pointer): void;
  onDoublePick?(pointer: Pointer): void;
  handleAt?(pointer: Pointer): Handle | undefined;
}

const RIGHT_PX = 10;

/** A canvas with a horizontal scale. While in sight it redraws on every render, so `draw` must be quick. */
export function Canvas({
  side,
  label,
  height,
  growsItself,
  axis,
  left = AXIS_WIDTH,
  top = 6,
  bottom = AXIS_HEIGHT,
  draw,
  table,
  pinned,
  readout,
  onPick,
  onDoublePick,
  handleAt,
}: CanvasProps & { /** In a comparison. */ side?: 'A' | 'B' }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const tip = useRef<HTMLDivElement>(null);
  const held = useRef<{ handle: Handle; start: Pointer }>(undefined);
  const wasDragged = useRef(false);
  // The range stands still under a drag, even if its home moves with what is dragged.
  const [frozen, setFrozen] = useState<Range>();
  const width = useWidth(canvas);
  const magnification = useMagnification();
  const extraPx = useExtraHeight();
  const stretchPx = growsItself ? 0 : extraPx;
  useTheme();

  const zoom = 'range' in axis ? axis : undefined;
  const range = frozen ?? zoom?.range ?? (axis as Range);
  const box = { left, right: width - RIGHT_PX, top, bottom: height - bottom };
  const x = scaleLinear(range, [box.left, box.right]);
  const { drawn, laidOut } = stretchOf(box, stretchPx);
  useZoomGestures(
    canvas,
    zoom,
    magnification * box.left,
    magnification * box.right,
    () => held.current !== undefined,
  );

  useExportable(canvas, {
    label,
    table,
    pinned,
    paint: (surface) => draw({ pen: new Pen(surface), x, box }),
  });
  useWhenInSight(canvas, () => {
    const context = canvas.current?.getContext('2d');
    if (!context || box.right <= box.left) return;
    const ratio = devicePixelRatio * magnification;
    const size = { width: Math.round(width * ratio), height: Math.round((height + stretchPx) * ratio) };
    if (context.canvas.width !== size.width || context.canvas.height !== size.height)
      Object.assign(context.canvas, size);
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, width, height + stretchPx);
    draw({ pen: new Pen(stretchPx ? stretched(context, drawn) : context), x, box });
  });

  const pointerAt = ({ offsetX, offsetY }: Spot): Pointer => ({
    value: x.invert(offsetX),
    y: laidOut(offsetY),
    x,
  });
  const pointerOf = ({ nativeEvent }: MouseEvent) => pointerAt(nativeEvent);
  const isInside = ({ value }: Pointer) => value >= range[0] && value <= range[1];

  // The readout is written straight to the page, so that hovering never redraws the canvas.
  const showTip = (text?: string, { offsetX = 0, offsetY = 0 } = {}) => {
    if (!tip.current) return;
    Object.assign(tip.current, { textContent: text ?? '', hidden: !text });
    const translate = offsetX > width / 2 ? 'calc(-100% - 12px) 14px' : '12px 14px';
    Object.assign(tip.current.style, { left: `${offsetX}px`, top: `${offsetY}px`, translate });
  };
  const onPointerMove = (event: PointerEvent<HTMLCanvasElement>) => {
    const pointer = pointerOf(event);
    if (held.current) {
      const { handle, start } = held.current;
      // A finger that goes up or down is scrolling the page.
      const distance = Math.hypot(
        x(pointer.value) - x(start.value),
        event.pointerType === 'touch' ? 0 : pointer.y - start.y,
      );
      wasDragged.current ||= distance > (event.pointerType === 'touch' ? 10 : 2);
      if (wasDragged.current) handle.move(pointer);
      return;
    }
    const isOver = isInside(pointer) && !event.buttons;
    event.currentTarget.style.cursor =
      (isOver && (handleAt?.(pointer)?.cursor ?? (onPick && 'pointer'))) || '';
    showTip(isOver ? readout?.(pointer) : undefined, event.nativeEvent);
  };
  const onPointerDown = (event: PointerEvent<HTMLCanvasElement>) => {
    const pointer = pointerOf(event);
    const handle = event.button === 0 && isInside(pointer) ? handleAt?.(pointer) : undefined;
    held.current = handle && { handle, start: pointer };
    wasDragged.current = false;
    showTip();
    if (!held.current) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    setFrozen(range);
  };
  const onPointerUp = () => {
    if (!wasDragged.current) held.current?.handle.move(held.current.start);
  };
  const release = () => {
    held.current = undefined;
    setFrozen(undefined);
  };
  const picking = (pick?: (pointer: Pointer) => void) => (event: MouseEvent) =>
    !wasDragged.current && isInside(pointerOf(event)) && pick?.(pointerOf(event));

  const hasCursor = Boolean(onPick ?? handleAt ?? readout);
  const { mark, takes, hide } = useCursor(
    { ...box, top: 1, bottom: drawn(box.bottom) },
    (spot) => showTip(spot && readout?.(pointerAt(spot)), spot),
    (spot) => {
      handleAt?.(pointerAt(spot))?.move(pointerAt(spot));
      onPick?.(pointerAt(spot));
    },
  );
  const help = [zoom && 'Zoom with plus and minus, and pan with the arrow keys.', hasCursor && CURSOR_HELP]
    .filter(Boolean)
    .join(' ');

  return (
    <div className="plot" data-side={side}>
      {side && <b className="badge side">{side}</b>}
      <canvas
        ref={canvas}
        style={{ height: height + stretchPx }}
        data-stretches={extraPx}
        role="img"
        aria-label={help ? `${label}. ${help}` : label}
        tabIndex={help ? 0 : undefined}
        onKeyDown={(event) => (hasCursor && takes(event)) || (zoom && zoomByKey(event, zoom))}
        onBlur={hide}
        onClick={picking(onPick)}
        onDoubleClick={picking(onDoublePick)}
        onPointerLeave={() => showTip()}
        onWheel={() => showTip()}
        onLostPointerCapture={release}
        {...{ onPointerDown, onPointerMove, onPointerUp }}
      />
      <div className="cursor" ref={mark} hidden />
      <div className="readout" ref={tip} aria-live="polite" hidden />
    </div>
  );
}

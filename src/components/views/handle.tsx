import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import type { Point } from '../../engine/channel/room';
import { clamp, getAt } from '../../engine/core/collections';
import { change } from '../../state/actions';
import { useMagnification } from '../../state/magnification';
import { select, useSelected } from '../../state/selection';
import { configOf, useStore } from '../../state/store';
import type { ColorName } from './canvas/palette';
import { colorStyle } from './panel';

export const KEY_MOVES: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

interface HandleProps {
  label: string;
  /** The entry in the config, and the pairs of its keys that a drag moves. */
  path: string;
  keys?: [x: string, y: string][];
  pxPerM: number;
  /** The far corner of where it may go, and how far an arrow key moves it. */
  floor: Point;
  stepM?: number;
  /** Called before it is moved or selected. */
  onGrab?(): void;
  className: string;
  color?: ColorName;
  children: ReactNode;
}

/** Something on a floor that is selected by a click, and moved by a drag or the arrow keys. */
export function Handle({
  label,
  path,
  keys = [['x', 'y']],
  pxPerM,
  floor,
  stepM = 0.05,
  onGrab,
  className,
  color,
  children,
}: HandleProps) {
  const grip = useRef<{ at: Point; entry: Record<string, number> }>(undefined);
  const isSelected = `${useSelected('key')}.`.startsWith(`${path}.`);
  const current = () => getAt(configOf(useStore.getState()), path) as Record<string, number>;
  const moveBy = (entry: Record<string, number>, by: Point) => {
    const moved = (key: string, metres: number, most: number) => [
      `${path}.${key}`,
      Number(clamp(Math.min(entry[key], most) + metres, 0, most).toFixed(2)),
    ];
    change(
      Object.fromEntries(keys.flatMap(([x, y]) => [moved(x, by.x, floor.x), moved(y, by.y, floor.y)])),
      path,
    );
  };
  const onPointerDown = ({ clientX, clientY, currentTarget, pointerId }: PointerEvent) => {
    onGrab?.();
    grip.current = { at: { x: clientX, y: clientY }, entry: current() };
    currentTarget.setPointerCapture(pointerId);
  };
  const onPointerMove = ({ clientX, clientY }: PointerEvent) => {
    const scale = pxPerM * useMagnification.getState();
    if (grip.current)
      moveBy(grip.current.entry, {
        x: (clientX - grip.current.at.x) / scale,
        y: (grip.current.at.y - clientY) / scale,
      });
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const move = KEY_MOVES[event.key];
    if (move || event.key === 'Enter') onGrab?.();
    if (event.key === 'Enter') select('key', path);
    if (!move) return;
    event.preventDefault();
    moveBy(current(), { x: move.x * stepM, y: move.y * stepM });
  };
  return (
    <g
      className={`handle ${className}`}
      style={color && colorStyle(color)}
      role="button"
      tabIndex={0}
      aria-label={label}
      data-selected={isSelected}
      onClick={() => select('key', path)}
      onLostPointerCapture={() => (grip.current = undefined)}
      {...{ onPointerDown, onPointerMove, onKeyDown }}
    >
      <title>{`${label}: drag it, or use the arrow keys`}</title>
      {children}
    </g>
  );
}

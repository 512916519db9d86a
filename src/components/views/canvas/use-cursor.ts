import { useRef, type KeyboardEvent } from 'react';
import { clamp } from '../../../engine/core/collections';
import type { Box } from './pen';

const MOVES: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const STEP_PX = { short: 3, held: 9 };

export const CURSOR_HELP = 'Shift and the arrow keys move a cursor, and Enter clicks there.';

export interface Spot {
  offsetX: number;
  offsetY: number;
}

/** Lets the keyboard do on a canvas what the pointer does. `area` is where the cursor may go. */
export function useCursor(area: Box, onMove: (spot?: Spot) => void, onPress: (spot: Spot) => void) {
  const mark = useRef<HTMLDivElement>(null);
  const spot = useRef<Spot>(undefined);
  const show = (at?: Spot) => {
    if (mark.current) mark.current.hidden = !at;
    if (mark.current && at) mark.current.style.translate = `${at.offsetX}px ${at.offsetY}px`;
    onMove(at);
  };
  /** Whether the key was the cursor's. */
  const takes = (event: KeyboardEvent): boolean => {
    const move = event.shiftKey ? MOVES[event.key] : undefined;
    if (!move && event.key !== 'Enter') return false;
    event.preventDefault();
    const [dx, dy] = (move ?? [0, 0]).map((sign) => sign * (event.repeat ? STEP_PX.held : STEP_PX.short));
    const { offsetX, offsetY } = spot.current ?? {
      offsetX: (area.left + area.right) / 2,
      offsetY: (area.top + area.bottom) / 2,
    };
    spot.current = {
      offsetX: clamp(offsetX + dx, area.left, area.right),
      offsetY: clamp(offsetY + dy, area.top, area.bottom),
    };
    show(spot.current);
    if (!move) onPress(spot.current);
    return true;
  };
  return { mark, takes, hide: () => show() };
}

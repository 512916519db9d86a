import type { ReactNode } from 'react';
import { distance, type Point } from '../../engine/channel/room';
import type { Room } from '../../engine/channel/room-params';
import { indices } from '../../engine/core/collections';
import type { Figure } from '../views/panel';
import { fixed } from '../views/units';
import type { ListView } from './lab-view';

// What the labs with a room share.

export function locatedFigure(truth: { positionErrorM: number | null }[], positions: Point[]): Figure {
  const errorsM = truth.flatMap(({ positionErrorM }) => positionErrorM ?? []);
  const falseOnes = positions.length - errorsM.length;
  return {
    label: 'Located',
    value: `${errorsM.length} of ${truth.length}${falseOnes > 0 ? `, ${falseOnes} false` : ''}`,
    note: errorsM.length ? `Within ${fixed(100 * Math.max(...errorsM), 1)} cm of the truth` : 'No position',
  };
}

/** The spot of the floor that is furthest from everything on it. */
function freeSpot({ widthM, depthM, targets, devices, reflectors }: Room): Point {
  const spots = indices(25).map((n) => ({
    x: ((1 + (n % 5)) * widthM) / 6,
    y: ((1 + Math.floor(n / 5)) * depthM) / 6,
  }));
  const room = spots.map((spot) =>
    Math.min(...[...targets, ...devices, ...reflectors].map((other) => distance(spot, other))),
  );
  const { x, y } = spots[room.indexOf(Math.max(...room))];
  return { x: Number(x.toFixed(2)), y: Number(y.toFixed(2)) };
}

export const placed = (name: (item: never, position: number) => ReactNode): ListView => ({
  place: (room: Room, item: Point) => ({ ...item, ...freeSpot(room) }),
  summary: (item: Point, position) => (
    <>
      {name(item as never, position)}{' '}
      <span className="muted">
        at {fixed(item.x, 1)}, {fixed(item.y, 1)}
      </span>
    </>
  ),
});

const numbered = (noun: (item: never) => string) =>
  placed((item, position) => (
    <>
      <b>{position + 1}</b> {noun(item)}
    </>
  ));

export const roomLists: Record<string, ListView> = {
  targets: numbered(({ motion }: Room['targets'][number]) =>
    motion === 'walking' ? 'Walking' : 'Breathing',
  ),
  devices: numbered(() => 'Device'),
  reflectors: numbered(() => 'Reflector'),
  walls: {
    summary: ({ x1, y1, x2, y2 }: Room['walls'][number], position) => (
      <>
        <b>{position + 1}</b>{' '}
        <span className="muted">
          {fixed(x1, 1)}, {fixed(y1, 1)} to {fixed(x2, 1)}, {fixed(y2, 1)}
        </span>
      </>
    ),
  },
};

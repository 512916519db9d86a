import { contours } from 'd3-contour';
import { targetAt, type Point } from '../../engine/channel/room';
import type { Room } from '../../engine/channel/room-params';
import type { CSSProperties } from 'react';
import { keepLast } from '../../engine/core/collections';
import type { Accuracy } from '../../engine/radar/tracking/accuracy';
import type { Ellipse } from '../../engine/radar/tracking/ellipse';
import type { Scale } from './canvas/axes';

// What a room's view draws of the tracker.

export type Found = Point & { ellipse: Ellipse; trail: Point[] };

interface Axes {
  x: Scale;
  y: Scale;
}

/** From the faintest shade to the strongest. */
const STEPS_CM = [30, 10, 3, 1];

const stepStyle = (step: number) => ({ '--step': step }) as CSSProperties;

/** The outline of each step, in cells. It stays the same while a person is dragged. */
const outlinesOf = keepLast((columns: number, rows: number, majorM: number[]) => {
  const field = contours().size([columns, rows]);
  const sharpness = majorM.map((metres) => -Math.log(100 * metres));
  const ringOf = (ring: number[][]) =>
    `M${ring.map((point) => point.map((cells) => cells.toFixed(2)).join(' ')).join('L')}z`;
  return STEPS_CM.map((cm) =>
    field.contour(sharpness, -Math.log(cm)).coordinates.flat().map(ringOf).join(''),
  );
});

/** One layer for each step of accuracy, so that the floor is darkest where the devices see best. */
export function AccuracyShade({
  accuracy: { columns, rows, majorM },
  floor,
  x,
  y,
}: Axes & { accuracy: Accuracy; floor: Point }) {
  return (
    <g
      transform={`translate(${x(0)} ${y(0)}) scale(${x(floor.x / columns) - x(0)} ${y(floor.y / rows) - y(0)})`}
    >
      {outlinesOf(columns, rows, [...majorM]).map((outline, n) => (
        <path key={n} className="accuracy" style={stepStyle(n + 1)} d={outline} />
      ))}
    </g>
  );
}

export const AccuracyKey = () => (
  <ul className="legend accuracy-key">
    <li>
      <span>One look places a lone walker within</span>
    </li>
    {STEPS_CM.toReversed().map((cm, n) => (
      <li key={cm}>
        <span className="swatch" style={stepStyle(STEPS_CM.length - n)} />
        <span>{cm} cm</span>
      </li>
    ))}
  </ul>
);

export function FoundMark({ found, x, y }: Axes & { found: Found }) {
  const { majorM, minorM, angleDeg } = found.ellipse;
  const pxPerM = x(1) - x(0);
  return (
    <g className="found">
      {found.trail.length > 0 && (
        <polyline
          className="trail"
          points={[...found.trail, found].map((at) => `${x(at.x)},${y(at.y)}`).join(' ')}
        />
      )}
      <g transform={`translate(${x(found.x)} ${y(found.y)})`}>
        <ellipse rx={majorM * pxPerM} ry={minorM * pxPerM} transform={`rotate(${-angleDeg})`} />
        <path d="M-7 -7l4.5 4.5M7 7l-4.5 -4.5M-7 7l4.5 -4.5M7 -7l-4.5 4.5" />
      </g>
    </g>
  );
}

/** The room of A, under that of B. */
export function PinnedRoom({
  room,
  timeS,
  positions,
  x,
  y,
}: Axes & { room: Room; timeS: number; positions: Found[] }) {
  const at = (point: Point) => [x(Math.min(point.x, room.widthM)), y(Math.min(point.y, room.depthM))];
  const rings = [...room.devices, ...room.targets.map((target) => targetAt(target, timeS))].map(at);
  const lines = [
    `M${x(0)} ${y(0)}H${x(room.widthM)}V${y(room.depthM)}H${x(0)}z`,
    ...room.walls.map(({ x1, y1, x2, y2 }) => `M${x(x1)} ${y(y1)}L${x(x2)} ${y(y2)}`),
    ...room.reflectors.map((reflector) => `M${at(reflector)}m-10 -10h20v20h-20z`),
  ];
  return (
    <>
      <path className="pinned" d={lines.join('')} />
      {rings.map(([cx, cy], n) => (
        <circle key={n} className="pinned" r={14} {...{ cx, cy }}>
          <title>Where it is in A</title>
        </circle>
      ))}
      <g opacity={0.4}>
        {positions.map((found, n) => (
          <FoundMark key={n} {...{ found, x, y }} />
        ))}
      </g>
    </>
  );
}

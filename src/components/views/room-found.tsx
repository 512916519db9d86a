import { contours } from 'd3-contour';
import type { Point } from '../../engine/channel/room';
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

/** One layer for each step of accuracy, so that the floor is darkest where the devices see best. */
export function AccuracyShade({
  accuracy: { columns, rows, majorM },
  floor,
  x,
  y,
}: Axes & { accuracy: Accuracy; floor: Point }) {
  const field = contours().size([columns, rows]);
  const sharpness = Array.from(majorM, (metres) => -Math.log(100 * metres));
  const pixel = ([column, row]: number[]) =>
    `${x((column * floor.x) / columns).toFixed(1)} ${y((row * floor.y) / rows).toFixed(1)}`;
  return STEPS_CM.map((cm) => (
    <path
      key={cm}
      className="accuracy"
      d={field
        .contour(sharpness, -Math.log(cm))
        .coordinates.flat()
        .map((ring) => `M${ring.map(pixel).join('L')}z`)
        .join('')}
    />
  ));
}

export const AccuracyKey = () => (
  <ul className="legend accuracy-key">
    <li>
      <span>A lone walker is placed, at best, within</span>
    </li>
    {STEPS_CM.toReversed().map((cm, n) => (
      <li key={cm}>
        <span className="swatch" data-layers={STEPS_CM.length - n} />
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

import { radians } from '../../channel/multipath';
import type { Point } from '../../channel/room';
import type { Rows } from '../../dsp/cholesky';

/** Around a position, what holds the person with a chance of 95%. */
export interface Ellipse {
  /** The semi-axes. */
  majorM: number;
  minorM: number;
  /** Of the major axis, counter-clockwise from the x axis. */
  angleDeg: number;
}

const SIGMAS = Math.sqrt(-2 * Math.log(0.05));

/** The major semi-axis for a covariance. */
export const majorOf = (xx: number, xy: number, yy: number) =>
  SIGMAS * Math.sqrt((xx + yy) / 2 + Math.sqrt(((xx - yy) / 2) ** 2 + xy ** 2));

/**
 * From a covariance whose first two axes are x and y. The doubt runs along a curve of equal range, so a long ellipse is made
 * wide enough for its bend, which is of about `radiusM`.
 */
export function ellipseOf([[xx, xy], [, yy]]: Rows, radiusM = Infinity): Ellipse {
  const majorM = majorOf(xx, xy, yy);
  const major = majorM / SIGMAS;
  const minor = Math.sqrt(Math.max(0, xx + yy - major ** 2));
  return {
    majorM,
    minorM: SIGMAS * Math.min(major, Math.hypot(minor, major ** 2 / radiusM)),
    angleDeg: Math.atan2(2 * xy, xx - yy) / 2 / radians(1),
  };
}

export function holds({ majorM, minorM, angleDeg }: Ellipse, centre: Point, point: Point): boolean {
  const [x, y, cos, sin] = [
    point.x - centre.x,
    point.y - centre.y,
    Math.cos(radians(angleDeg)),
    Math.sin(radians(angleDeg)),
  ];
  return Math.hypot((x * cos + y * sin) / majorM, (y * cos - x * sin) / minorM) <= 1;
}

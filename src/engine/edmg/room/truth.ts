import { distance, rangeOf, targetAt, type Point } from '../../channel/room';
import { info, warning, type Finding } from '../../core/finding';
import type { RadarConfig } from './lab';
import type { Heard } from './sound';
import { ASSUMED } from './sources';

/** Holds the positions against the scene. Nothing here flows back into them. */
export function compareWithTruth(
  { targets, devices: [tx, ...responders] }: RadarConfig,
  timeS: number,
  positions: Point[],
) {
  const places = targets.map((target) => targetAt(target, timeS));
  const nearest = <T extends Point>(points: T[], to: Point) =>
    points.toSorted((a, b) => distance(a, to) - distance(b, to)).at(0);
  return targets.map((target, n) => {
    const place = places[n];
    // One position between two targets counts for the nearer alone.
    const position = nearest(
      positions.filter((point) => distance(point, place) < 1 && nearest(places, point) === place),
      place,
    );
    const links = responders.map((rx) => {
      const pathAt = (atS: number) => 2 * rangeOf({ tx, rx }, targetAt(target, atS));
      return { pathM: pathAt(timeS), pathRateMps: (pathAt(timeS + 5e-4) - pathAt(timeS - 5e-4)) / 1e-3 };
    });
    return { x: place.x, y: place.y, links, positionErrorM: position ? distance(position, place) : null };
  });
}

/** Says why a target is not located, or is seen wrongly. */
export function* explainMisses(
  truth: ReturnType<typeof compareWithTruth>,
  heard: Heard[],
): Generator<Finding> {
  const limits = heard.flatMap(({ sensed }) => sensed ?? []).at(0);
  if (!limits) return;
  for (const [n, { links, positionErrorM }] of truth.entries()) {
    const rates = links.map(({ pathRateMps }) => Math.abs(pathRateMps));
    const fastest = Math.max(...rates);
    if (fastest > limits.maxRateMps) {
      const message = `Target ${n + 1} changes a path by ${fastest.toFixed(2)} m/s. This interval tells at most ${limits.maxRateMps.toFixed(2)} m/s, so the rate wraps around.`;
      yield warning(`targets.${n}`, message, ASSUMED.processing);
    } else if (positionErrorM === null) {
      const cause =
        fastest < 1.2 * limits.blindRateMps
          ? `it changes its paths by at most ${fastest.toFixed(2)} m/s, so it is taken for clutter`
          : 'it is too weak, outside the sweep, or too close to another for this bandwidth';
      yield info(`targets.${n}`, `Target ${n + 1} is not located: ${cause}.`, ASSUMED.processing);
    }
  }
}

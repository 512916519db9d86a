import { radians } from '../channel/multipath';
import { angleAt, rangeOf, type Link, type Point } from '../channel/room';
import { indices, sum } from '../core/collections';

/** What one link says about one echo. */
export interface Sighting {
  link: Link;
  rangeM: number;
  angleDeg: number | null;
  snrDb: number;
}

export interface Located extends Point {
  /** How many links agree on it. */
  links: number;
}

const RANGE_ERROR_M = 0.04;
const ANGLE_ERROR_DEG = 4;

/** Past this misfit, a sighting is of something else. */
const GATE = 12;
const GRID = 28;
const MAX_POSITIONS = 4;

/** `slackM` widens the errors while the search is still coarse. */
function misfit({ link, rangeM, angleDeg }: Sighting, point: Point, slackM: number): number {
  const range = ((rangeOf(link, point) - rangeM) / (RANGE_ERROR_M + slackM)) ** 2;
  if (angleDeg === null || range > 100) return range;
  const { rx } = link;
  const isBehind =
    (point.x - rx.x) * Math.cos(radians(rx.headingDeg)) +
      (point.y - rx.y) * Math.sin(radians(rx.headingDeg)) <
    0;
  // The front is preferred, but other links can outvote it.
  return (
    range + ((angleAt(rx, point) - angleDeg) / (ANGLE_ERROR_DEG + 20 * slackM)) ** 2 + (isBehind ? 2 : 0)
  );
}

/** The point with the least cost: on a grid, then in ever smaller steps. */
function search(size: Point, cost: (point: Point, slackM: number) => number): Point {
  const best = (points: Point[], slackM: number) => {
    const costs = points.map((point) => cost(point, slackM));
    return points[costs.indexOf(Math.min(...costs))];
  };
  const cellM = Math.max(size.x, size.y) / GRID;
  let point = best(
    indices(GRID ** 2).map((n) => ({
      x: (((n % GRID) + 0.5) * size.x) / GRID,
      y: ((Math.floor(n / GRID) + 0.5) * size.y) / GRID,
    })),
    cellM / 2,
  );
  for (let stepM = cellM; stepM > 0.001; stepM *= 0.7) {
    const { x, y } = point;
    point = best(
      indices(25).map((n) => ({ x: x + ((n % 5) - 2) * stepM, y: y + (Math.floor(n / 5) - 2) * stepM })),
      stepM / 2,
    );
  }
  return point;
}

/**
 * Positions on a floor, strongest first. Each takes at most one sighting from each link, and needs an angle or
 * a second link.
 */
export function locate(sightings: Sighting[], size: Point): Located[] {
  let left = sightings.toSorted((a, b) => b.snrDb - a.snrDb);
  const located: Located[] = [];
  while (left.length && located.length < MAX_POSITIONS) {
    const [seed] = left;
    const links = [...new Set(left.map(({ link }) => link))].filter((link) => link !== seed.link);
    const byLink = links.map((link) => left.filter((sighting) => sighting.link === link));
    const point = search(size, (at, slackM) => {
      const own = misfit(seed, at, slackM);
      return (
        own +
        (own > 100
          ? GATE * byLink.length
          : sum(byLink.map((some) => Math.min(GATE, ...some.map((one) => misfit(one, at, slackM))))))
      );
    });
    const used = [[seed], ...byLink].flatMap((some) =>
      some
        .filter((one) => misfit(one, point, 0) < GATE)
        .sort((a, b) => misfit(a, point, 0) - misfit(b, point, 0))
        .slice(0, 1),
    );
    if (used.includes(seed) && (used.length > 1 || seed.angleDeg !== null))
      located.push({ ...point, links: used.length });
    left = left.filter((sighting) => sighting !== seed && !used.includes(sighting));
  }
  return located;
}

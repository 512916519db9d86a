import { distance, rangeOf, type Point, type Target } from '../channel/room';
import { indices, sum } from '../core/collections';
import { info, warning, type Finding } from '../core/finding';
import type { Source } from '../core/source';
import { holds } from './tracking/ellipse';
import type { Position } from './tracking/track';

// Holds positions against the scene, for both rooms. Nothing here flows back into a result.

/** A position further than this from a person is not theirs, unless its ellipse holds them. */
const MATCH_M = 0.5;

/** What is called accurate. */
const GOOD_M = 0.1;

/** Each place's position, if it has one. No position counts twice. */
export const matchPositions = (places: Point[], positions: Position[]) =>
  matchNearest(places.length, positions, (n, position) => {
    const apartM = distance(places[n], position);
    return apartM < MATCH_M || holds(position.ellipse, position, places[n]) ? apartM : Infinity;
  });

export const errorsOf = (place: Point, position?: Position) => ({
  positionErrorM: position ? distance(position, place) : null,
  isInEllipse: position ? holds(position.ellipse, position, place) : null,
});

/** A position as a result gives it. */
export function published({ sightings, ...position }: Position) {
  const rates = sightings.flatMap(({ perMin }) => perMin ?? []);
  return {
    ...position,
    from: rates.length ? 'breathing' : 'motion',
    breathingPerMin: rates.length ? sum(rates) / rates.length : null,
  };
}

const cm = (metres: number) => `${(100 * metres).toFixed(0)} cm`;

function whyVague({ links, sightings }: Position, linkCount: number): string {
  if (links === 1)
    return `${linkCount > 1 ? 'only one link sees it' : 'there is only one link'}, so its direction rests on an angle alone. A device that sees it from another side would help`;
  return sightings.some(({ sine }) => sine !== null)
    ? 'its echoes are weak or overlap others, or its links see it from much the same side'
    : 'without angles, its ranges cross at a flat angle or in two places';
}

/** Names every position that is of nobody, or further than 10 cm from its person. */
export function* judgePositions(
  places: (Point & Pick<Target, 'motion'>)[],
  positions: Position[],
  linkCount: number,
  source: Source,
): Generator<Finding> {
  const matched = matchPositions(places, positions);
  for (const [n, position] of matched.entries()) {
    if (!position || distance(position, places[n]) <= GOOD_M) continue;
    const off = `Target ${n + 1} is placed ${cm(distance(position, places[n]))} off`;
    const doubt = `its ellipse of ±${cm(position.ellipse.majorM)}`;
    if (holds(position.ellipse, position, places[n]))
      yield info(`targets.${n}`, `${off}, within ${doubt}: ${whyVague(position, linkCount)}.`, source);
    else {
      const other = places.findIndex(
        (place, k) =>
          k !== n &&
          position.sightings.some(
            ({ link }) => Math.abs(rangeOf(link, place) - rangeOf(link, places[n])) < 0.3,
          ),
      );
      const cause =
        places[n].motion === 'walking' && position.sightings.some(({ perMin }) => perMin)
          ? 'It paces across the links, and that rhythm is taken for breathing'
          : other < 0
            ? 'One ellipse in twenty misses'
            : `Its echo overlaps that of target ${other + 1}`;
      yield warning(`targets.${n}`, `${off}, outside ${doubt}. ${cause}.`, source);
    }
  }
  const ghosts = positions.filter((position) => !matched.includes(position));
  if (ghosts.length) {
    const where = ghosts.map(({ x, y }) => `(${x.toFixed(2)}, ${y.toFixed(2)})`).join(', ');
    yield warning(
      'targets',
      `Nobody is at ${where} m, where the tracker puts ${ghosts.length > 1 ? 'people' : 'a person'}.`,
      source,
    );
  }
}

/** Gives each of `count` people the nearest of what was found, and nothing to two. An infinite distance rules a pair out. */
export function matchNearest<T>(
  count: number,
  found: T[],
  apartM: (n: number, one: T) => number,
): (T | undefined)[] {
  const matched = indices(count).map((): T | undefined => undefined);
  const pairs = indices(count).flatMap((n) => found.map((one) => ({ n, one, metres: apartM(n, one) })));
  for (const { n, one, metres } of pairs.sort((a, b) => a.metres - b.metres))
    if (metres < Infinity && !matched[n] && !matched.includes(one)) matched[n] = one;
  return matched;
}

/** For target `n`, which has an echo on `seenBy` links but no position. */
export function unplaced(
  n: number,
  seenBy: number,
  hasAngles: boolean,
  places: Point[],
  source: Source,
): Finding {
  const other = places.findIndex((place, k) => k !== n && distance(place, places[n]) < 1);
  const cause =
    seenBy === 1 && !hasAngles
      ? 'one range without an angle gives a curve, and no place'
      : other >= 0
        ? `its echoes cannot be told from those of target ${other + 1}`
        : `what ${seenBy > 1 ? 'the links say' : 'its one link says'} fits no one place well, as happens near the line between two devices or far to their side`;
  return info(`targets.${n}`, `Target ${n + 1} is detected but not located: ${cause}.`, source);
}

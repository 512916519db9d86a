import { expect, test } from 'vitest';
import { radians } from '../../channel/multipath';
import { angleAt, distance, rangeOf, type Link, type Point } from '../../channel/room';
import { indices } from '../../core/collections';
import { complexBuffer } from '../../dsp/complex';
import { addNoise, seededRandom } from '../../dsp/random';
import { ellipseOf, holds } from './ellipse';
import type { Sighting } from './evidence';
import { track } from './track';

const FLOOR = { x: 6, y: 5 };
const tx = { x: 3, y: 0.3, headingDeg: 90 };
const LINKS = [
  { x: 0.3, y: 2, headingDeg: 0 },
  { x: 5.7, y: 3, headingDeg: 180 },
].map((rx) => ({ tx, rx }));

/** Of a person who goes up the room at `speedMps`. `errors` are in standard deviations. */
function sightingOf(
  link: Link,
  place: Point,
  speedMps: number,
  errors: ArrayLike<number> = [0, 0, 0],
): Sighting {
  const rangeM = rangeOf(link, place);
  return {
    link,
    rangeM: rangeM + 0.02 * errors[0],
    rangeSigmaM: 0.02,
    rateMps: (rangeOf(link, { ...place, y: place.y + speedMps / 1000 }) - rangeM) * 1000 + 0.02 * errors[1],
    rateSigmaMps: 0.02,
    sine: Math.sin(radians(angleAt(link.rx, place))) + 0.02 * errors[2],
    sineSigma: 0.02,
    sineAgeS: 0,
  };
}

const positionsOf = (sightings: Sighting[]) => track([{ timeS: 0, sightings }], FLOOR).positions;

test('an ellipse has the axes and the angle of its covariance', () => {
  const { majorM, minorM, angleDeg } = ellipseOf([
    [5, -4],
    [-4, 5],
  ]);
  expect([majorM / 2.4477, minorM / 2.4477, angleDeg].map((value) => Number(value.toFixed(3)))).toEqual([
    3, 1, -45,
  ]);
});

test('with Gaussian errors, 95% of ellipses hold the person', () => {
  const random = seededRandom(1);
  const held = indices(600).filter(() => {
    const place = { x: 2 + 2 * random(), y: 3 + random() };
    const [position] = positionsOf(
      LINKS.map((link) => {
        const errors = complexBuffer(3);
        addNoise(errors, 2, random);
        return sightingOf(link, place, 1, errors.re);
      }),
    );
    return holds(position.ellipse, position, place);
  });
  expect(Math.abs(held.length / 600 - 0.95)).toBeLessThan(0.025);
});

test('two people are told apart, and no echo counts for both', () => {
  const places = [
    { x: 2.6, y: 3.4 },
    { x: 3.3, y: 3.5 },
  ];
  const sightings = LINKS.flatMap((link) => places.map((place, n) => sightingOf(link, place, n ? -1 : 1)));
  const positions = positionsOf(sightings).sort((a, b) => a.x - b.x);
  expect(positions.map((position, n) => distance(position, places[n]) < 0.005)).toEqual([true, true]);
  expect(new Set(positions.flatMap((position) => position.sightings)).size).toBe(4);
});

test('where two ranges cross in two places, the ellipse holds both', () => {
  const links = [0.5, 5.5].map((x) => ({ tx: { ...tx, y: 2.5 }, rx: { x, y: 2.5, headingDeg: 90 } }));
  const [position, ...others] = positionsOf(
    links.map((link) => ({ ...sightingOf(link, { x: 3.4, y: 3.5 }, 1), sine: null })),
  );
  expect(others).toEqual([]);
  expect([3.5, 1.5].map((y) => holds(position.ellipse, position, { x: 3.4, y }))).toEqual([true, true]);
});

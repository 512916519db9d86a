import { distance, rangeOf, type Point } from '../../channel/room';
import { indices, sum } from '../../core/collections';
import { eachOf, type Work } from '../../core/work';
import type { Rows } from '../../dsp/cholesky';
import { ellipseOf, type Ellipse } from './ellipse';
import {
  evidenceOf,
  expectation,
  pointOf,
  rangeSlope,
  sineGap,
  sineSeenBy,
  type Evidence,
  type Sighting,
} from './evidence';
import { chanceOn, hypothesesOf, type Hypothesis } from './hypothesis';

/** What all links say at one time. */
export interface Look {
  timeS: number;
  sightings: Sighting[];
}

export interface Position extends Point {
  /** How many links agree on it. */
  links: number;
  ellipse: Ellipse;
  velocityMps: Point;
  /** Where the same person was in the looks before, from the oldest. */
  trail: Point[];
  /** Of the last look. No other position has any of them. */
  sightings: Sighting[];
}

const MAX_PEOPLE = 4;
const SURE_SCORE = 10;

/** An earlier look would add little to an ellipse of this size. */
const SETTLED_M = 0.04;

/** An echo that is left over is of somebody, even if a fast or oddly placed one. */
const LEAST_SCORE = -3;

/** How many first choices are followed through, to find the best whole assignment. */
const BRANCHES = 3;

/** An echo this close to a person's range, on a link that shows them no other, is theirs, however badly it was measured. */
const OWN_RANGE_M = 0.25;
const OWN_SINE = 0.3;

/** Nobody stands this close to another, unless a link tells them apart. */
const OWN_PLACE_M = 0.4;

const WALKING_MPS = 0.15;

/** How far a person strays from a straight walk, as a standard deviation. */
const ACCELERATION_MPS2 = 2;

/** Part of an error is the same in every look, so looks must not average it away. */
const LASTING_ERROR_M = 0.02;

/** A place that is known no better than this standard deviation is not worth naming. */
const MOST_SPREAD_M = 0.6;

const sightingsOf = ({ evidence }: Hypothesis) => evidence.flatMap(({ sighting }) => sighting ?? []);
const placeOf = ({ state }: Hypothesis) => pointOf(state);
const linksOf = (person: Hypothesis) => new Set(sightingsOf(person).map(({ link }) => link)).size;

/** One range gives a curve, and no place. */
const isPlaced = (person: Hypothesis) =>
  linksOf(person) > 1 || sightingsOf(person).some(({ sine }) => sine !== null);

const hasSource = ({ evidence }: Hypothesis, { source }: Evidence) =>
  evidence.some((one) => one.source === source);

const spreadOf = ({ covariance }: Hypothesis) => Math.sqrt(covariance[0][0] + covariance[1][1]);

/** Whether a known person may be the cause of an echo that is not counted as theirs. */
function mayCause(person: Hypothesis, echo: Evidence, linkCount: number): boolean {
  const { link, rangeM, sine, sineSigma } = echo.sighting as Sighting;
  const place = placeOf(person);
  const apartM = Math.abs(rangeOf(link, place) - rangeM);
  const isAside =
    sine !== null && Math.abs(sineGap(sineSeenBy(link.rx)(place).sine, sine)) > OWN_SINE + 2 * sineSigma;
  // With several links, a second person would be seen on another too.
  return (
    !isAside && (hasSource(person, echo) ? linkCount > 1 && apartM < OWN_RANGE_M / 2 : apartM < OWN_RANGE_M)
  );
}

/** Whether a hypothesis is only made of what is left of people who are known. */
function isRemnant(person: Hypothesis, known: Hypothesis[], linkCount: number): boolean {
  const echoes = person.evidence.filter(({ sighting }) => sighting);
  const isAt = (other: Hypothesis) =>
    distance(placeOf(other), placeOf(person)) <
    (echoes.every((echo) => hasSource(other, echo))
      ? Math.min(OWN_PLACE_M, 2 * spreadOf(person))
      : OWN_PLACE_M);
  return (
    known.some(isAt) ||
    (linksOf(person) === 1 && echoes.every((echo) => known.some((other) => mayCause(other, echo, linkCount))))
  );
}

function candidatesIn(evidence: Evidence[], floor: Point): Hypothesis[] {
  const found: Hypothesis[] = [];
  for (const seed of evidence) {
    // Three links that agree leave no doubt, nor do two with angles, so their other echoes would lead to the same.
    const sureLinks = seed.sighting?.sine === null ? 3 : 2;
    if (
      found.some(
        (person) =>
          person.evidence.includes(seed) && linksOf(person) >= sureLinks && person.score > SURE_SCORE,
      )
    )
      continue;
    found.push(
      ...hypothesesOf(seed, evidence, floor).filter(
        (person) => isPlaced(person) && person.score > LEAST_SCORE,
      ),
    );
  }
  const isSame = (a: Hypothesis, b: Hypothesis) =>
    a.evidence.length === b.evidence.length &&
    a.evidence.every((one) => b.evidence.includes(one)) &&
    distance(placeOf(a), placeOf(b)) ** 2 < a.covariance[0][0] + a.covariance[1][1];
  return found
    .sort((a, b) => b.score - a.score)
    .filter((person, n) => found.findIndex((other) => isSame(other, person)) === n);
}

/** Ways to share the evidence out among people, each piece to one at most. */
function assignments(evidence: Evidence[], floor: Point, known: Hypothesis[]): Hypothesis[][] {
  const linkCount = new Set(
    [...known.flatMap((person) => person.evidence), ...evidence].flatMap(
      ({ sighting }) => sighting?.link ?? [],
    ),
  ).size;
  const candidates =
    known.length < MAX_PEOPLE
      ? candidatesIn(evidence, floor).filter((person) => !isRemnant(person, known, linkCount))
      : [];
  if (!candidates.length) return [known];
  const [best] = candidates;
  const rivals = candidates.filter((person) =>
    person.evidence.some((one) => one.sighting && best.evidence.includes(one)),
  );
  return rivals.slice(0, Math.max(1, BRANCHES - known.length)).flatMap((person) =>
    assignments(
      evidence.filter((one) => !person.evidence.includes(one)),
      floor,
      [...known, person],
    ),
  );
}

const scoreOf = (people: Hypothesis[]) => sum(people.map(({ score }) => score));

/** The likeliest people. Where another assignment is nearly as likely and puts one elsewhere, their covariance covers both. */
function peopleIn(evidence: Evidence[], floor: Point): Hypothesis[] {
  const all = assignments(evidence, floor, []).sort((a, b) => scoreOf(b) - scoreOf(a));
  // An ellipse may leave out one chance in twenty, so a remote one does not stretch it.
  const weights = all
    .map((people) => Math.exp(scoreOf(people) - scoreOf(all[0])))
    .map((odds) => (odds < 0.05 ? 0 : odds));
  return all[0]
    .filter((person) => spreadOf(person) < MOST_SPREAD_M)
    .map((person) => {
      const twins = all.map(
        (people) =>
          people.toSorted(
            (a, b) => distance(placeOf(a), placeOf(person)) - distance(placeOf(b), placeOf(person)),
          )[0],
      );
      const moment = (row: number, column: number) =>
        sum(
          twins.map(
            ({ state, covariance }, n) =>
              weights[n] *
              (covariance[row][column] +
                (state[row] - person.state[row]) * (state[column] - person.state[column])),
          ),
        ) / sum(weights);
      return {
        ...person,
        covariance: person.covariance.map((values, row) => values.map((_, column) => moment(row, column))),
      };
    });
}

/** Where a person will be after `seconds` of a straight walk. */
function expected({ state, covariance }: Hypothesis, seconds: number, floor: Point): Evidence {
  const moved = (values: number[]) => values.map((value, n) => value + (n < 2 ? seconds * values[n + 2] : 0));
  const half = covariance.map(moved);
  const strays = [seconds ** 2 / 2, seconds].map((factor) => factor * ACCELERATION_MPS2);
  const spread: Rows = half.map((_, row) =>
    moved(half.map((values) => values[row])).map(
      (value, column) =>
        value +
        (row % 2 === column % 2 ? strays[row >> 1] * strays[column >> 1] : 0) +
        (row === column && row < 2 ? LASTING_ERROR_M ** 2 : 0),
    ),
  );
  return expectation(moved(state), spread, chanceOn(floor));
}

/** Whether a rhythm is that of a walker who paces along a curve of equal range, which that link cannot tell from a chest. */
function isPaceOf(person: Hypothesis, rhythm: Evidence): boolean {
  const [slope, velocity] = [
    rangeSlope((rhythm.sighting as Sighting).link, placeOf(person)),
    pointOf(person.state.slice(2)),
  ];
  return (
    Math.hypot(velocity.x, velocity.y) > WALKING_MPS &&
    Math.abs(slope.x * velocity.x + slope.y * velocity.y) < WALKING_MPS &&
    mayCause(person, rhythm, 1)
  );
}

/**
 * The people of the last look. Each look's people are expected in the next, where that counts like one more link.
 * `paces` are the rhythms that proved to be of walkers.
 */
export function track(looks: Look[], floor: Point): { positions: Position[]; paces: Sighting[] } {
  let people: (Hypothesis & { trail: Point[] })[] = [];
  let paces: Evidence[] = [];
  looks.forEach(({ timeS, sightings }, n) => {
    const earlier = new Map(
      people.map((person) => [expected(person, timeS - looks[n - 1].timeS, floor), person]),
    );
    const links = [...new Set(sightings.map(({ link }) => link))];
    const evidenceFor = (kind: 'motion' | 'breathing') =>
      sightings
        .filter(({ perMin }) => !perMin === (kind === 'motion'))
        .map((one) => evidenceOf(one, `${kind} ${links.indexOf(one.link)}`));
    const [moving, rhythms] = [[...evidenceFor('motion'), ...earlier.keys()], evidenceFor('breathing')];
    const movers = peopleIn(moving, floor);
    paces = rhythms.filter((rhythm) => movers.some((person) => isPaceOf(person, rhythm)));
    const breaths = rhythms.filter((rhythm) => !paces.includes(rhythm));
    people = (breaths.length ? peopleIn([...moving, ...breaths], floor) : movers).map((person) => ({
      ...person,
      trail: person.evidence
        .flatMap((one) => earlier.get(one) ?? [])
        .flatMap((before) => [...before.trail, placeOf(before)]),
    }));
  });
  const positions = people.map((person) => {
    const [place, sightings] = [placeOf(person), sightingsOf(person)];
    const nearestM = Math.min(
      ...sightings.flatMap(({ link }) => [distance(link.tx, place), distance(link.rx, place)]),
    );
    return {
      ...place,
      links: linksOf(person),
      ellipse: ellipseOf(person.covariance, nearestM),
      velocityMps: pointOf(person.state.slice(2)),
      trail: person.trail,
      sightings,
    };
  });
  return { positions, paces: paces.flatMap(({ sighting }) => sighting ?? []) };
}

/** Tracks up to `now` through so many looks. `lookBack` gives an earlier one, from 1. Auto asks for it only where `now` leaves doubt. */
export function* trackUpTo(
  now: Look,
  lookBack: (back: number) => Work<Look>,
  looks: number | 'auto',
  floor: Point,
) {
  if (looks !== 'auto') {
    const earlier = yield* eachOf(indices(looks - 1), (n) => lookBack(looks - 1 - n));
    return track([...earlier, now], floor);
  }
  const alone = track([now], floor);
  const isSettled = (one: Sighting) =>
    alone.positions.some(
      ({ sightings, ellipse }) =>
        sightings.includes(one) && (ellipse.majorM < SETTLED_M || sightings.some(({ perMin }) => perMin)),
    );
  return now.sightings.every((one) => one.perMin || isSettled(one))
    ? alone
    : track([yield* lookBack(1), now], floor);
}

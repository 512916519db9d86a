import { radians } from '../../channel/multipath';
import { distance, type Point } from '../../channel/room';
import { groupBy, indices, sum } from '../../core/collections';
import { cholesky, inverse, solve, unitVector, zeros, type Rows } from '../../dsp/cholesky';
import { pointOf, type Evidence, type Residual, type Sighting, type State } from './evidence';

/** One person, and the evidence that is of them. */
export interface Hypothesis {
  state: State;
  covariance: Rows;
  evidence: Evidence[];
  /** The logarithm of the odds of this against chance. */
  score: number;
}

/** The standard deviation of each part of a person's velocity. */
const USUAL_SPEED_MPS = 0.7;

/** Errors follow Student's t with so many degrees of freedom, so that one bad value does not decide all. */
const FREEDOM = 8;

/** How sharply the floor ends. */
const EDGE_M = 0.05;

/** A line of antennas cannot tell its back from its front, but is set up to face the people. */
const COST_OF_BEHIND = 3;

const BEARINGS = 144;
const ROUGH_GATE = 9;
const STARTS = 4;

/** Two breathers' rates that differ by more are of two people. */
const SAME_RATE_PER_MIN = 1.5;

export const chanceOn = (floor: Point) => -Math.log(floor.x * floor.y * 2 * Math.PI * USUAL_SPEED_MPS ** 2);

const costOf = (residuals: Residual[]) =>
  sum(residuals.map(({ misfit }) => ((FREEDOM + 1) / 2) * Math.log1p(misfit ** 2 / FREEDOM)));

const outside = (value: number, size: number) => Math.min(0, value) + Math.max(0, value - size);

/** The normal equations of a state's step, and its cost. */
function weigh(state: State, evidence: Evidence[], floor: Point) {
  const [information, gradient] = [zeros(4), [0, 0, 0, 0]];
  // Few people are fast, but a runner is still a person.
  const speeds = [2, 3].map((axis) => ({
    misfit: -state[axis] / USUAL_SPEED_MPS,
    slopes: unitVector(4, axis).map((slope) => slope / USUAL_SPEED_MPS),
  }));
  const residuals = [...speeds, ...evidence.flatMap((one) => one.residuals(state))];
  let cost = costOf(residuals);
  for (const { misfit, slopes } of residuals) {
    const weight = Math.min(1, (FREEDOM + 1) / (FREEDOM + misfit ** 2));
    for (let row = 0; row < 4; row++) {
      gradient[row] += weight * slopes[row] * misfit;
      for (let column = 0; column <= row; column++)
        information[row][column] += weight * slopes[row] * slopes[column];
    }
  }
  [floor.x, floor.y].forEach((size, axis) => {
    const past = outside(state[axis], size);
    information[axis][axis] += 12 / size ** 2 + (past ? 1 / EDGE_M ** 2 : 0);
    gradient[axis] -= past / EDGE_M ** 2;
    cost += (past / EDGE_M) ** 2 / 2;
  });
  return { state, lower: cholesky(information), gradient, cost };
}

const isBehind = ({ link: { rx }, sine }: Sighting, { x, y }: Point) =>
  sine !== null &&
  (x - rx.x) * Math.cos(radians(rx.headingDeg)) + (y - rx.y) * Math.sin(radians(rx.headingDeg)) < 0;

/** The state that best fits some evidence, by Gauss-Newton steps. */
function fitted(start: State, evidence: Evidence[], floor: Point): Hypothesis {
  let best = weigh(start, evidence, floor);
  for (let [count, share] = [0, 1]; count < 20 && share > 0.01; count++) {
    const { state, lower, gradient } = best;
    const step = solve(lower, gradient);
    if (sum(step.map((by, n) => by * gradient[n])) < 0.02) break;
    const tried = weigh(
      state.map((value, n) => value + share * step[n]),
      evidence,
      floor,
    );
    if (tried.cost < best.cost) [best, share] = [tried, Math.min(1, 2 * share)];
    else share /= 3;
  }
  const { state, lower, cost } = best;
  // Laplace's approximation of the integral over all states.
  const volume = sum(lower.map((row, n) => Math.log(Math.sqrt(2 * Math.PI) / row[n])));
  const behind = evidence.some(({ sighting }) => sighting && isBehind(sighting, pointOf(state)))
    ? COST_OF_BEHIND
    : 0;
  const score = sum(evidence.map(({ worth }) => worth)) + chanceOn(floor) + volume - cost - behind;
  return { state, covariance: inverse(lower), evidence, score };
}

/** The places on the floor at a sighting's range that best suit it and `others`, which are by source. */
function startsOf(
  seed: Evidence,
  { link: { tx, rx }, rangeM }: Sighting,
  others: Evidence[][],
  floor: Point,
) {
  const baseM = distance(tx, rx);
  const pathM = Math.max(2 * rangeM, baseM + 0.005);
  const [along, across] = [pathM / 2, Math.sqrt(pathM ** 2 - baseM ** 2) / 2];
  const [cos, sin] = baseM ? [(tx.x - rx.x) / baseM, (tx.y - rx.y) / baseM] : [1, 0];
  const slackM = 0.02 + (Math.PI * along) / BEARINGS;
  const places = indices(BEARINGS).map((n) => {
    const u = along * Math.cos((2 * Math.PI * n) / BEARINGS);
    const v = across * Math.sin((2 * Math.PI * n) / BEARINGS);
    const point = { x: (tx.x + rx.x) / 2 + u * cos - v * sin, y: (tx.y + rx.y) / 2 + u * sin + v * cos };
    const own =
      seed.roughMisfit(point, slackM) +
      (outside(point.x, floor.x) ** 2 + outside(point.y, floor.y) ** 2) / slackM ** 2;
    if (own > 2 * ROUGH_GATE) return { point, misfit: Infinity };
    let misfit = own;
    for (const some of others)
      misfit += some.reduce((least, one) => Math.min(least, one.roughMisfit(point, slackM)), ROUGH_GATE);
    return { point, misfit };
  });
  const misfitAt = (n: number) => places[n % BEARINGS].misfit;
  return places
    .filter(({ misfit }, n) => misfit < misfitAt(n + BEARINGS - 1) && misfit <= misfitAt(n + 1))
    .sort((a, b) => a.misfit - b.misfit)
    .slice(0, STARTS)
    .map(({ point }) => ({ point, slackM }));
}

const breatheAlike = (a: Evidence, b: Evidence) =>
  !(Math.abs(Number(a.sighting?.perMin) - Number(b.sighting?.perMin)) > SAME_RATE_PER_MIN);

/** The people that one sighting may be of. Each takes from every other source what makes it likelier. */
export function hypothesesOf(seed: Evidence, all: Evidence[], floor: Point): Hypothesis[] {
  if (!seed.sighting) return [];
  const others = groupBy(
    all.filter(({ source }) => source !== seed.source),
    ({ source }) => source,
  );
  return startsOf(seed, seed.sighting, others, floor).map(({ point, slackM }) => {
    const misfitOf = (one: Evidence) => one.roughMisfit(point, slackM);
    const nearby = others
      .map((some) => some.filter((one) => misfitOf(one) < 2 * ROUGH_GATE))
      .filter((some) => some.length)
      .sort((a, b) => Math.min(...a.map(misfitOf)) - Math.min(...b.map(misfitOf)));
    return nearby.reduce(
      (best, some) =>
        some
          .filter((one) => best.evidence.every((taken) => breatheAlike(one, taken)))
          .map((one) => fitted(best.state, [...best.evidence, one], floor))
          .reduce((a, b) => (b.score > a.score ? b : a), best),
      fitted([point.x, point.y, 0, 0], [seed], floor),
    );
  });
}

import { radians } from '../../channel/multipath';
import { distance, rangeOf, type Device, type Link, type Point } from '../../channel/room';
import { cholesky, unitVector, whiten, type Rows } from '../../dsp/cholesky';

/** What one link says about one echo, with standard deviations. */
export interface Sighting {
  link: Link;
  /** Half the length of the path. */
  rangeM: number;
  rangeSigmaM: number;
  rateMps: number;
  rateSigmaMps: number;
  /** Of the angle from the broadside of `link.rx`, `sineAgeS` ago. */
  sine: number | null;
  sineSigma: number;
  sineAgeS: number;
  /** Only if it was found by its breathing. */
  perMin?: number;
}

/** x and y in metres, and their rates. */
export type State = number[];

export const pointOf = ([x, y]: State): Point => ({ x, y });

/** One measured value against a state, in units of its error. */
export interface Residual {
  misfit: number;
  slopes: number[];
}

/** A sighting, or where an earlier look expects a person. */
export interface Evidence {
  /** A person has at most one of each source. */
  source: string;
  sighting?: Sighting;
  /** The logarithm of how much likelier it is of a person whom it fits than by chance. */
  worth: number;
  residuals(state: State): Residual[];
  /** A quick sum of squared misfits for a place alone, with the errors widened by `slackM`. */
  roughMisfit(point: Point, slackM: number): number;
}

/** Over what an echo's range, rate and sine are spread by chance. */
const SPAN = { rangeM: 6, rateMps: 2.5, sine: 2 };

/** Few echoes are of nobody, and a link misses few people. */
const [WORTH_OF_AN_ECHO, WORTH_OF_A_RHYTHM] = [4, 2];

const worthOf = (span: number, sigma: number) => Math.max(0, Math.log(span / sigma / Math.sqrt(2 * Math.PI)));

function towards(from: Point, point: Point) {
  const metres = Math.max(0.05, distance(from, point));
  return { x: (point.x - from.x) / metres, y: (point.y - from.y) / metres, metres };
}

/** The sine of a point's angle from a device's broadside, and its derivatives by x and y. */
export function sineSeenBy(device: Device) {
  const [leftX, leftY] = [-Math.sin(radians(device.headingDeg)), Math.cos(radians(device.headingDeg))];
  return (point: Point) => {
    const { x, y, metres } = towards(device, point);
    const sine = x * leftX + y * leftY;
    return { sine, byX: (leftX - sine * x) / metres, byY: (leftY - sine * y) / metres, metres };
  };
}

/** Antennas half a wavelength apart see a sine of 1 as one of -1. */
export const sineGap = (a: number, b: number) => a - b - 2 * Math.round((a - b) / 2);

/** The derivatives of a link's range by x and y. */
export function rangeSlope({ tx, rx }: Link, point: Point): Point {
  const [out, back] = [towards(tx, point), towards(rx, point)];
  return { x: (out.x + back.x) / 2, y: (out.y + back.y) / 2 };
}

export function evidenceOf(sighting: Sighting, source: string): Evidence {
  const { link, rangeM, rangeSigmaM, rateMps, rateSigmaMps, sine, sineSigma, sineAgeS } = sighting;
  const sineAt = sineSeenBy(link.rx);
  const scaled = (misfit: number, sigma: number, ...slopes: number[]) => ({
    misfit: misfit / sigma,
    slopes: slopes.map((slope) => slope / sigma),
  });
  return {
    source,
    sighting,
    worth:
      (sighting.perMin
        ? WORTH_OF_A_RHYTHM + 2 * worthOf(SPAN.rateMps, rateSigmaMps)
        : WORTH_OF_AN_ECHO + worthOf(SPAN.rateMps, rateSigmaMps)) +
      worthOf(SPAN.rangeM, rangeSigmaM) +
      (sine === null ? 0 : worthOf(SPAN.sine, sineSigma)),
    residuals([x, y, vx, vy]) {
      const point = { x, y };
      const slope = rangeSlope(link, point);
      let [rateByX, rateByY] = [0, 0];
      for (const end of [towards(link.tx, point), towards(link.rx, point)]) {
        const away = end.x * vx + end.y * vy;
        rateByX += (vx - away * end.x) / end.metres / 2;
        rateByY += (vy - away * end.y) / end.metres / 2;
      }
      const residuals = [
        scaled(rangeM - rangeOf(link, point), rangeSigmaM, slope.x, slope.y, 0, 0),
        // A breather stands still, also across the link.
        ...(sighting.perMin
          ? [scaled(-vx, rateSigmaMps, 0, 0, 1, 0), scaled(-vy, rateSigmaMps, 0, 0, 0, 1)]
          : [
              scaled(rateMps - slope.x * vx - slope.y * vy, rateSigmaMps, rateByX, rateByY, slope.x, slope.y),
            ]),
      ];
      if (sine === null) return residuals;
      const { sine: then, byX, byY } = sineAt({ x: x - vx * sineAgeS, y: y - vy * sineAgeS });
      return [
        ...residuals,
        scaled(sineGap(sine, then), sineSigma, byX, byY, -byX * sineAgeS, -byY * sineAgeS),
      ];
    },
    roughMisfit(point, slackM) {
      const range = ((rangeM - rangeOf(link, point)) / (rangeSigmaM + slackM)) ** 2;
      if (sine === null || range > 50) return range;
      const seen = sineAt(point);
      return (
        range + (sineGap(sine, seen.sine) / (sineSigma + (slackM + Math.abs(sineAgeS)) / seen.metres)) ** 2
      );
    },
  };
}

/** `chance` is the logarithm of the density of a state for a person of whom nothing is known. */
export function expectation(state: State, covariance: Rows, chance: number): Evidence {
  const lower = cholesky(covariance);
  const columns = state.map((_, axis) => whiten(lower, unitVector(state.length, axis)));
  const spreadM = Math.sqrt(covariance[0][0] + covariance[1][1]);
  return {
    source: 'earlier look',
    worth: lower.reduce((worth, row, n) => worth - Math.log(row[n] * Math.sqrt(2 * Math.PI)), 1 - chance),
    residuals: (at) =>
      whiten(
        lower,
        state.map((value, n) => value - at[n]),
      ).map((misfit, row) => ({ misfit, slopes: columns.map((column) => column[row]) })),
    roughMisfit: (point, slackM) => (distance(point, pointOf(state)) / (spreadM + slackM)) ** 2,
  };
}

import { mod } from '../core/collections';
import { dbOfPower } from '../dsp/decibel';
import { LIGHT_M_PER_NS, radians, type Path } from './multipath';

/** In metres, seen from above. */
export interface Point {
  x: number;
  y: number;
}

/** `headingDeg` is the broadside of its antennas, counter-clockwise from the x axis. */
export interface Device extends Point {
  headingDeg: number;
}

export interface Wall {
  x1: number;
  y1: number;
  x2: number;
  y2: number;
  reflectionDb: number;
  throughDb: number;
}

export interface Scatterer extends Point {
  rcsDbsm: number;
}

export interface Target extends Scatterer {
  motion: 'walking' | 'breathing';
  directionDeg: number;
  speedMps: number;
  walkM: number;
  breathsPerMin: number;
  chestMm: number;
}

/** A transmitter and a receiver. They are the same device in mono-static sensing. */
export interface Link {
  tx: Device;
  rx: Device;
}

/** Nearer than this, the far-field laws would give more than was sent. */
const NEAR_FIELD_M = 0.25;

export const distance = (a: Point, b: Point) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** Half the length of the path over a point. For one device it is the distance. */
export const rangeOf = ({ tx, rx }: Link, point: Point) => (distance(tx, point) + distance(point, rx)) / 2;

/** From the broadside, counter-clockwise. A line of antennas cannot tell its back from its front. */
export function angleAt(rx: Device, point: Point): number {
  const fromBroadside = Math.atan2(point.y - rx.y, point.x - rx.x) - radians(rx.headingDeg);
  return Math.asin(Math.sin(fromBroadside)) / radians(1);
}

/** A walker goes back and forth around its place; a chest swings around it. */
export function targetAt(target: Target, timeS: number): Scatterer {
  const { walkM, speedMps, chestMm, breathsPerMin } = target;
  const alongM =
    target.motion === 'walking'
      ? walkM / 2 - Math.abs(mod(speedMps * timeS + walkM / 2, 2 * walkM) - walkM)
      : (chestMm / 2000) * Math.sin((2 * Math.PI * breathsPerMin * timeS) / 60);
  const direction = radians(target.directionDeg);
  return {
    x: target.x + alongM * Math.cos(direction),
    y: target.y + alongM * Math.sin(direction),
    rcsDbsm: target.rcsDbsm,
  };
}

/** How quickly a target's range grows, just before a time. */
export const rateOf = (link: Link, target: Target, timeS: number) =>
  (rangeOf(link, targetAt(target, timeS)) - rangeOf(link, targetAt(target, timeS - 1e-4))) / 1e-4;

/** Where the line from a to b meets a wall, if it does. */
function crossing(a: Point, b: Point, { x1, y1, x2, y2 }: Wall): Point | undefined {
  const determinant = (b.x - a.x) * (y2 - y1) - (b.y - a.y) * (x2 - x1);
  const alongLine = ((x1 - a.x) * (y2 - y1) - (y1 - a.y) * (x2 - x1)) / determinant;
  if (!(alongLine > 1e-9 && alongLine < 1 - 1e-9)) return undefined;
  const alongWall = ((x1 - a.x) * (b.y - a.y) - (y1 - a.y) * (b.x - a.x)) / determinant;
  const meets = alongWall >= 0 && alongWall <= 1;
  return meets ? { x: a.x + alongLine * (b.x - a.x), y: a.y + alongLine * (b.y - a.y) } : undefined;
}

function mirrored(point: Point, { x1, y1, x2, y2 }: Wall): Point {
  const along = ((point.x - x1) * (x2 - x1) + (point.y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2);
  return { x: 2 * (x1 + along * (x2 - x1)) - point.x, y: 2 * (y1 + along * (y2 - y1)) - point.y };
}

/** Traces one link at one carrier. Gains are relative to free space over 1 m, and antennas are isotropic. */
export function tracer(link: Link, walls: readonly Wall[], carrierMhz: number) {
  const { tx, rx } = link;
  const spreadingDb = (metres: number) => -dbOfPower(Math.max(metres, NEAR_FIELD_M) ** 2);
  const throughDb = (a: Point, b: Point) =>
    walls.reduce((db, wall) => db + (crossing(a, b, wall) ? wall.throughDb : 0), 0);

  const pathVia = (point: Point, gainDb: number): Path => {
    const delayNs = (2 * rangeOf(link, point)) / LIGHT_M_PER_NS;
    const phaseDeg = -360 * mod((delayNs * carrierMhz) / 1000, 1);
    return {
      delayNs,
      phaseDeg,
      gainDb: gainDb + throughDb(tx, point) + throughDb(point, rx),
      angleDeg: angleAt(rx, point),
    };
  };

  return {
    /** `leakageDb` is what a device hears of itself. */
    direct: (leakageDb: number) => pathVia(tx, tx === rx ? leakageDb : spreadingDb(distance(tx, rx))),

    /** One mirror reflection from each wall that has one. */
    walls: () =>
      walls.flatMap((wall) => {
        const bounce = crossing(mirrored(tx, wall), rx, wall);
        return bounce ? [pathVia(bounce, wall.reflectionDb + spreadingDb(2 * rangeOf(link, bounce)))] : [];
      }),

    /** The radar equation: the cross-section over 4π and both distances squared. */
    scattered: (point: Scatterer) =>
      pathVia(
        point,
        point.rcsDbsm -
          dbOfPower(4 * Math.PI) +
          spreadingDb(distance(tx, point)) +
          spreadingDb(distance(point, rx)),
      ),
  };
}

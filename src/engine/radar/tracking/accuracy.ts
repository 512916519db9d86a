import type { Link, Point, Wall } from '../../channel/room';
import { indices, steps, sum } from '../../core/collections';
import { stage } from '../../core/stage';
import { powerOfDb } from '../../dsp/decibel';
import { echoOn, isOnDirectPath, lookGain, type Budget } from '../budget';
import { boundsOf, type Sensor } from '../sensor';
import { majorOf } from './ellipse';
import { rangeSlope, sineSeenBy } from './evidence';

const CELLS = 32;

/** The bounds are worked out for this many sines to each side. */
const SINES = 20;

/** As many as a room has. */
const MOST_LINKS = 8;

const gridOf = (floor: Point) =>
  [floor.x, floor.y].map((size) => Math.ceil((CELLS * size) / Math.max(floor.x, floor.y)));

const unitBoundsOf = stage((sensor: Sensor) =>
  steps(-SINES, 1, SINES).map((n) => boundsOf(sensor, 1, n / SINES)),
);

/** For each cell, how a link sees a person there at an SNR of 0 dB. Neither the people nor the SNR change it. */
const viewsOf = stage((floor: Point, link: Link, walls: Wall[], sensor: Sensor) => {
  const [columns, rows] = gridOf(floor);
  const [seer, bounds] = [sineSeenBy(link.rx), unitBoundsOf(sensor)];
  return indices(columns * rows).map((n) => {
    const point = {
      x: (((n % columns) + 0.5) * floor.x) / columns,
      y: ((Math.floor(n / columns) + 0.5) * floor.y) / rows,
      rcsDbsm: 0,
    };
    const echo = echoOn({ link, sensor, walls, snrDb: 0 }, point);
    const unit = bounds[SINES + Math.round(SINES * echo.sine)];
    return { echo, unit, slope: rangeSlope(link, point), seen: seer(point) };
  });
}, MOST_LINKS);

/** Adds what a link tells of a person in each cell, where it sees them, to the cell's xx, xy and yy. */
function addInformation(information: Float64Array, floor: Point, budget: Budget): void {
  const { link, walls, sensor, frames, rangeFloorM, sineFloor } = budget;
  const pulseEnergy =
    sum(steps(-sensor.halfPulseTaps, 1, sensor.halfPulseTaps).map((tap) => sensor.pulseAt(tap) ** 2)) /
    sensor.pulseAt(0) ** 2;
  const [gain, least] = [powerOfDb(budget.snrDb), powerOfDb(budget.thresholdDb) / lookGain(budget)];
  const add = (cell: number, x: number, y: number, variance: number) => {
    information[3 * cell] += (x * x) / variance;
    information[3 * cell + 1] += (x * y) / variance;
    information[3 * cell + 2] += (y * y) / variance;
  };
  viewsOf(floor, link, walls, sensor).forEach(({ echo, unit, slope, seen }, cell) => {
    const snr = gain * echo.snr;
    if (snr < least || !budget.isReported(echo.rangeM) || isOnDirectPath(budget, echo.rangeM, 0.25)) return;
    const energy = snr * echo.antennas * frames * pulseEnergy;
    add(cell, slope.x, slope.y, unit.rangeSigmaM ** 2 / energy + rangeFloorM ** 2);
    add(cell, seen.byX, seen.byY, unit.sineSigma ** 2 / energy + sineFloor ** 2);
  });
}

/** By row from y = 0, then column: the major semi-axis of the ellipse that one look gives a lone walker of 1 m² there at best, in metres. */
export interface Accuracy {
  columns: number;
  rows: number;
  majorM: Float32Array;
}

export function accuracyOn(floor: Point, budgets: Budget[]): Accuracy {
  const [columns, rows] = gridOf(floor);
  const information = new Float64Array(3 * columns * rows);
  for (const budget of budgets) addInformation(information, floor, budget);
  const majorM = new Float32Array(columns * rows).map((_, cell) => {
    const xx = information[3 * cell] + 12 / floor.x ** 2;
    const xy = information[3 * cell + 1];
    const yy = information[3 * cell + 2] + 12 / floor.y ** 2;
    const determinant = xx * yy - xy * xy;
    return majorOf(yy / determinant, -xy / determinant, xx / determinant);
  });
  return { columns, rows, majorM };
}

import type { Point } from '../../channel/room';
import { indices, memoize, steps, sum } from '../../core/collections';
import { powerOfDb } from '../../dsp/decibel';
import { echoOn, isOnDirectPath, lookGain, type Budget } from '../budget';
import { boundsOf } from '../sensor';
import { ellipseOf } from './ellipse';
import { rangeSlope, sineSeenBy } from './evidence';

const CELLS = 32;

/** The standard deviations of what a link tells of a person at a place, if it sees them. */
function sightOf(budget: Budget) {
  const { sensor, frames, rangeFloorM, sineFloor } = budget;
  const unitBounds = memoize((sine: number) => boundsOf(sensor, 1, sine));
  const pulseEnergy =
    sum(steps(-sensor.halfPulseTaps, 1, sensor.halfPulseTaps).map((tap) => sensor.pulseAt(tap) ** 2)) /
    sensor.pulseAt(0) ** 2;
  return (point: Point) => {
    const { snr, sine, antennas, rangeM } = echoOn(budget, { ...point, rcsDbsm: 0 });
    if (
      !budget.isReported(rangeM) ||
      isOnDirectPath(budget, rangeM, 0.25) ||
      snr * lookGain(budget) < powerOfDb(budget.thresholdDb)
    )
      return undefined;
    const { rangeSigmaM, sineSigma } = unitBounds(Math.round(20 * sine) / 20);
    const amplitude = Math.sqrt(snr * antennas * frames * pulseEnergy);
    return {
      rangeSigmaM: Math.hypot(rangeSigmaM / amplitude, rangeFloorM),
      sineSigma: Math.hypot(sineSigma / amplitude, sineFloor),
    };
  };
}

/** By row from y = 0, then column: the major semi-axis of the ellipse that one look gives a lone walker of 1 m² there at best, in metres. */
export interface Accuracy {
  columns: number;
  rows: number;
  majorM: Float32Array;
}

export function accuracyOn(floor: Point, budgets: Budget[]): Accuracy {
  const links = budgets.map((budget) => ({ link: budget.link, sight: sightOf(budget) }));
  const [columns, rows] = [floor.x, floor.y].map((size) =>
    Math.ceil((CELLS * size) / Math.max(floor.x, floor.y)),
  );
  const seers = links.map(({ link }) => sineSeenBy(link.rx));
  const majorM = Float32Array.from(indices(columns * rows), (n) => {
    const point = {
      x: (((n % columns) + 0.5) * floor.x) / columns,
      y: ((Math.floor(n / columns) + 0.5) * floor.y) / rows,
    };
    let [xx, xy, yy] = [12 / floor.x ** 2, 0, 12 / floor.y ** 2];
    const add = (x: number, y: number, sigma: number) => {
      xx += (x * x) / sigma ** 2;
      xy += (x * y) / sigma ** 2;
      yy += (y * y) / sigma ** 2;
    };
    links.forEach(({ link, sight }, k) => {
      const seen = sight(point);
      if (!seen) return;
      const [slope, { byX, byY }] = [rangeSlope(link, point), seers[k](point)];
      add(slope.x, slope.y, seen.rangeSigmaM);
      add(byX, byY, seen.sineSigma);
    });
    const determinant = xx * yy - xy * xy;
    return ellipseOf([
      [yy / determinant, -xy / determinant],
      [-xy / determinant, xx / determinant],
    ]).majorM;
  });
  return { columns, rows, majorM };
}

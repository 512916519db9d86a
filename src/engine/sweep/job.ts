import { indices } from '../core/collections';
import { InputError } from '../core/input-error';
import type { Job } from '../core/job';
import type { Lab, OpenedFile, Runner } from '../core/lab';
import { finish, within, type Work } from '../core/work';
import { attempt } from './attempt';
import { notesOf, type Points } from './notes';
import { configAt, pointCount, variesOnlyNumbers, type Plan } from './plan';
import { lackOf, pointOf, sampleOf, type Lack, type Point, type Sample } from './point';
import { rowsOf } from './rows';

/** A point, and for each figure that none of its runs had, what they had instead. */
export interface Measured {
  point: Point;
  lacks: (Lack | undefined)[];
}

function* measure(lab: Lab, runner: Runner, plan: Plan, number: number, file?: OpenedFile): Work<Measured> {
  const samples: Sample[] = [];
  let result: unknown;
  for (const nth of indices(plan.seeds)) {
    const config = configAt(lab, plan, number, nth);
    const ran = yield* within(nth / plan.seeds, (nth + 1) / plan.seeds, attempt(runner, config, file));
    samples.push(sampleOf(ran, plan.show, config.seed));
    result = ran.result ?? result;
    yield (nth + 1) / plan.seeds;
  }
  const lacks = plan.show.map((path, n) =>
    result === undefined || samples.some(({ readings }) => readings[n]) ? undefined : lackOf(result, path),
  );
  return { point: pointOf(samples, plan), lacks };
}

/** Some points of a sweep, each a part. */
export const jobOf = (
  lab: Lab,
  runner: Runner,
  plan: Plan,
  numbers: number[],
  file?: OpenedFile,
): Job<Measured, Measured[]> => ({
  parts: numbers.map((number) => () => measure(lab, runner, plan, number, file)),
  combine: (measured) => measured,
});

/** What some points have told of a figure: that one has it, or what the first that lacks it has instead. */
export type Sighting = 'found' | (Lack & { point: number }) | null;

export function bothSightings(a: Sighting, b: Sighting): Sighting {
  if (a === 'found' || b === 'found') return 'found';
  return a && b ? (a.point < b.point ? a : b) : (a ?? b);
}

/** Once all points are in. A figure that merely never came does not cost the others. */
export function refuseIfEmpty(points: Points, sightings: Sighting[]): void {
  if (points.every((point) => point?.isRefused)) throw new InputError(points[0]?.gap);
  for (const lack of sightings)
    if (lack && lack !== 'found' && !(lack.mayCome && sightings.includes('found')))
      throw new InputError(lack.message);
}

/** Collects the points of a sweep, and refuses a figure that is unknown as soon as that is certain. */
export class Collector {
  readonly points: Points;
  /** For each figure. */
  readonly sightings: Sighting[];
  /** How deep a result's keys are the same at all points. A choice may bring others, and so may a decoded word. */
  private readonly fixedDepth: number;

  constructor(lab: Lab, { job, sweep }: Runner, plan: Plan) {
    this.points = indices(pointCount(plan)).map(() => undefined);
    this.sightings = plan.show.map(() => null);
    this.fixedDepth = job || sweep ? Infinity : Number(variesOnlyNumbers(lab, plan));
  }

  add(number: number, { point, lacks }: Measured): void {
    this.points[number] = point;
    if (point.isRefused) return;
    lacks.forEach((lack, n) => {
      if (lack && !lack.mayCome && lack.depth < this.fixedDepth) throw new InputError(lack.message);
      this.sightings[n] = bothSightings(this.sightings[n], lack ? { ...lack, point: number } : 'found');
    });
  }
}

/** What `ppdu sweep` prints. */
export const reportOf = (lab: Lab, plan: Plan, points: Points, hasFile = false) => ({
  lab: lab.id,
  ...plan,
  rows: rowsOf(plan, points),
  findings: notesOf(lab, plan, points, hasFile),
});

/** The whole sweep on this thread. */
export function sweepHere(lab: Lab, runner: Runner, plan: Plan, file?: OpenedFile) {
  const collector = new Collector(lab, runner, plan);
  for (const number of indices(pointCount(plan)))
    collector.add(number, finish(measure(lab, runner, plan, number, file)));
  refuseIfEmpty(collector.points, collector.sightings);
  return reportOf(lab, plan, collector.points, file !== undefined);
}

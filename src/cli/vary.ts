import { setImmediate as breathe } from 'node:timers/promises';
import { getAt, indices, isRecord, sameJson } from '../engine/core/collections';
import { hasError, type Finding } from '../engine/core/finding';
import { InputError, unlessRefused } from '../engine/core/input-error';
import { handOn, runJob, type PartHand, type PartStep } from '../engine/core/job';
import type { Lab } from '../engine/core/lab';
import { flagsOf } from '../engine/files/options';
import { namesLab, readSavedConfig } from '../engine/files/saved-config';
import { csvOfRows } from '../engine/files/table-text';
import { labById } from '../engine/labs';
import {
  bothSightings,
  Collector,
  jobOf,
  refuseIfEmpty,
  reportOf,
  type Measured,
  type Sighting,
} from '../engine/sweep/job';
import type { Points } from '../engine/sweep/notes';
import { planOf, pointCount, splitVaried, type Plan } from '../engine/sweep/plan';
import type { Point } from '../engine/sweep/point';
import { tableOf } from '../engine/sweep/rows';
import { buildConfig } from './config';
import { fingerprintOf, nameOf, readJson } from './input';
import { inputFor, type FileOptions } from './open';
import { failure, findingLine, print, table } from './output';
import { readOptionsOf } from './read-flags';
import { lackingShards, parseShard, pointsIn, refuseIfMisfit, WHOLE, type Shard } from './sweep';
import { OWN_SLICE_MS, parseWorkers, showStatus, withThreads } from './threads';

interface Options extends FileOptions {
  vary?: string[];
  show?: string[];
  seeds?: string;
  csv?: boolean;
  file?: string;
  shard?: string;
  workers?: string;
}

interface Printing {
  hasFile: boolean;
  csv?: boolean;
  /** What kept it from being whole. */
  problem?: string;
  shard?: Shard & { sightings: Sighting[]; input?: string };
}

function printSweep(lab: Lab, plan: Plan, points: Points, { hasFile, csv, problem, shard }: Printing): void {
  const report = reportOf(lab, plan, points, hasFile);
  const findings: Finding[] = [...report.findings, ...(problem ? [failure(problem)] : [])];
  const { head, rows } = tableOf(plan, report.rows);
  if (!csv) {
    const extra = shard && { shard: { ...shard, hasFile, points: { ...points } } };
    return print({ ...report, findings, ...extra }, () => table(head, rows), findings);
  }
  process.stdout.write(csvOfRows([head, ...rows]));
  for (const finding of findings) console.error(findingLine(finding));
  if (hasError(findings)) process.exitCode = 1;
}

/** The file and how it is read, so that shards of different inputs are not merged. */
const inputOf = (options: Options) =>
  options.file && [fingerprintOf(options.file), ...flagsOf(readOptionsOf(options))].join(' ');

/** Runs a lab at each point, on this thread and on others too if it proves long. Ctrl-C ends it with the points so far. */
export async function sweepLab(id: string, path: string | undefined, options: Options) {
  const lab = labById(id);
  const config = buildConfig(lab, await readJson(path), options.set ?? []);
  if (!options.vary)
    throw new InputError('Give a key to vary, as --vary KEY=a,b,c or --vary KEY=FROM:TO:STEP.');
  const runner = await lab.load();
  // Without --show, the refusal lists what there is to show.
  const show = options.show?.flatMap((paths) => paths.split(',')) ?? [''];
  const wanted = { vary: options.vary.map(splitVaried), show, seeds: options.seeds };
  const plan = planOf(lab, config, wanted, runner.ownLists?.(config));
  const shard = options.shard === undefined ? undefined : parseShard(options.shard);
  const workers = parseWorkers(options.workers);
  const file = await inputFor(lab, options);

  const numbers = pointsIn(plan, shard ?? WHOLE);
  const job = jobOf(lab, runner, plan, numbers, file);
  const collector = new Collector(lab, runner, plan);
  const collecting =
    (hand: PartHand): PartHand =>
    async (part) => {
      const step = await hand(part);
      if (step.done) collector.add(numbers[part], step.value as Measured);
      return step.done ? { done: true, value: undefined } : step;
    };
  const here = handOn(job, OWN_SLICE_MS);
  let isInterrupted = false;
  const interrupt = () => (isInterrupted = true);
  process.once('SIGINT', interrupt);
  await withThreads((start) => {
    const onThread = (): PartHand => {
      const thread = start();
      const ready = thread.takePoints(lab.id, plan, numbers);
      return (part) => ready.then<PartStep>(() => thread.advancePoint(part));
    };
    // A run may take a while without a pause, so once there are threads, this one only hands out points.
    let relief: PartHand | undefined;
    let begun: number | undefined;
    return runJob(job, {
      own: collecting((part) =>
        relief && part !== begun ? relief(part) : breathe().then(() => here((begun = part))),
      ),
      hire(most) {
        // Only this thread holds the file.
        if (file || workers === 1) return [];
        relief = onThread();
        return Array.from({ length: Math.min(most, workers - 1) }, () => collecting(onThread()));
      },
      goesOn(share) {
        showStatus(`${Math.floor(100 * share)}% of the points`);
        return !isInterrupted;
      },
    });
  }).finally(() => process.off('SIGINT', interrupt));

  const isWhole = numbers.every((number) => collector.points[number]);
  if (isWhole && numbers.length === pointCount(plan)) refuseIfEmpty(collector.points, collector.sightings);
  const problem = isWhole ? undefined : 'The sweep was interrupted. The rows are the points so far.';
  printSweep(lab, plan, collector.points, {
    hasFile: file !== undefined,
    csv: options.csv,
    problem,
    shard: shard && { ...shard, sightings: collector.sightings, input: inputOf(options) },
  });
}

const isFigure = (value: unknown) => value === null || ['number', 'boolean'].includes(typeof value);

const isPoint = (plan: Plan, point: unknown): point is Point =>
  isRecord(point) &&
  Array.isArray(point.readings) &&
  point.readings.length === plan.show.length &&
  point.readings.every((one) => isRecord(one) && 'value' in one && Object.values(one).every(isFigure)) &&
  Array.isArray(point.findings) &&
  point.findings.every((one) => typeof getAt(one, 'message') === 'string');

function readShard(path: string, json: unknown) {
  const refusal = new InputError(`${nameOf(path)} is not the output of \`ppdu sweep --shard\`.`);
  const [vary, show, seeds, shard] = ['vary', 'show', 'seeds', 'shard'].map((key) => getAt(json, key));
  if (!namesLab(json) || !Array.isArray(vary) || !Array.isArray(show) || !isRecord(shard)) throw refusal;
  const { lab: id, config } = readSavedConfig(json);
  const lab = labById(id);
  const axes = vary.map(
    (axis) => [String(getAt(axis, 'key')), getAt(axis, 'values') ?? []] as [string, unknown[]],
  );
  const plan = unlessRefused(() => planOf(lab, config, { vary: axes, show, seeds: Number(seeds) }));
  const part = unlessRefused(() => parseShard(`${shard.index}/${shard.count}`));
  if (!plan || !part || !isRecord(shard.points) || !Array.isArray(shard.sightings)) throw refusal;
  if (!Object.values(shard.points).every((point) => isPoint(plan, point))) throw refusal;
  return {
    path,
    lab,
    plan,
    shard: part,
    hasFile: shard.hasFile === true,
    input: shard.input ?? null,
    sightings: shard.sightings as Sighting[],
    points: shard.points as Record<number, Point>,
  };
}

/** All the shards together give what one sweep would have. */
export function mergeSweeps(paths: string[], jsons: unknown[], csv?: boolean): void {
  const files = paths.map((path, n) => readShard(path, jsons[n]));
  const [first] = files;
  const points: Points = indices(pointCount(first.plan)).map(() => undefined);
  const partsOf = ({
    lab,
    plan: { config, vary, show, seeds },
    input,
  }: typeof first): Record<string, unknown> => ({
    ...{ 'the lab': lab.id, '--vary': vary, '--show': show, '--seeds': seeds, '--file': input },
    ...config,
  });
  for (const file of files) {
    const { path, shard } = file;
    const [own, wanted] = [partsOf(file), partsOf(first)];
    const differing = Object.keys(own).find((key) => !sameJson(own[key], wanted[key]));
    if (differing)
      throw new InputError(`${path} is of another sweep than ${first.path}: ${differing} differs.`);
    refuseIfMisfit(file, files);
    for (const number of pointsIn(first.plan, shard)) points[number] = file.points[number];
  }
  const total = first.shard.count;
  const lacking = [
    ...new Set(points.flatMap((point, number) => (point ? [] : number % total || total))),
  ].sort((a, b) => a - b);
  const sightings = first.plan.show.map((_, n) =>
    files.map((file) => file.sightings[n] ?? null).reduce(bothSightings),
  );
  if (!lacking.length) refuseIfEmpty(points, sightings);
  const problem = lacking.length
    ? `${lackingShards(lacking, total)} The rows are the other points.`
    : undefined;
  printSweep(first.lab, first.plan, points, { hasFile: first.hasFile, csv, problem });
}

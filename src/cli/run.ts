import { getAt, indices, isRecord, sameJson } from '../engine/core/collections';
import type { Finding } from '../engine/core/finding';
import { InputError } from '../engine/core/input-error';
import type { Lab, Outcome } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import { freshProgress, isFinished, planOf, type Progress, type Strand } from '../engine/core/sweep';
import { namesLab, readSavedConfig } from '../engine/files/saved-config';
import { labById } from '../engine/labs';
import { buildConfig } from './config';
import { nameOf, readJson } from './input';
import { inputFor, type FileOptions } from './open';
import { failure, print, resultTables } from './output';
import { lackingShards, parseShard, refuseIfMisfit, runTrials, unitsIn, WHOLE, type Shard } from './sweep';
import { runParts } from './threads';
import { mergeSweeps } from './vary';

function printOutcome(
  lab: Lab,
  config: Config,
  { result, findings }: Outcome,
  more: Finding[] = [],
  extra = {},
): void {
  const all = [...findings, ...more];
  print({ lab: lab.id, config, result, findings: all, ...extra }, () => resultTables(result as object), all);
}

export async function runLab(
  id: string,
  path: string | undefined,
  options: FileOptions & { file?: string; shard?: string; workers?: string },
) {
  const lab = labById(id);
  const config = buildConfig(lab, await readJson(path), options.set ?? []);
  const file = await inputFor(lab, options);
  const { run, job, sweep } = await lab.load();
  if (!sweep && options.shard !== undefined)
    throw new InputError(`${lab.id} runs no trials, so it has no shards.`);
  if (job) return printOutcome(lab, config, await runParts(lab.id, config, job(config), options.workers));
  if (!sweep) return printOutcome(lab, config, run(config, { file }));

  const shard = options.shard === undefined ? WHOLE : parseShard(options.shard);
  const plan = planOf(sweep(config));
  const progress = await runTrials(lab.id, config, plan, shard, options.workers);
  const isWhole = unitsIn(plan, shard).every((unit) => isFinished(plan, unit, progress.strands[unit]));
  const more = isWhole ? [] : [failure('The run was interrupted. The points hold the trials so far.')];
  printOutcome(
    lab,
    config,
    run(config, { progress }),
    more,
    options.shard === undefined ? {} : { shard: { ...shard, strands: progress.strands } },
  );
}

const isCount = (value: unknown) => Number.isSafeInteger(value) && Number(value) >= 0;
const isStrand = (value: unknown): value is Strand =>
  isRecord(value) &&
  Object.values(value).every(isCount) &&
  isCount(value.batches) &&
  Number(value.errors) <= Number(value.trials);

function readShard(path: string, json: unknown) {
  const [index, total, strands] = ['index', 'count', 'strands'].map((key) => getAt(json, `shard.${key}`));
  const isSound =
    Array.isArray(strands) &&
    strands.every((strand) => strand === null || isStrand(strand)) &&
    isCount(index) &&
    Number(index) < Number(total);
  if (!namesLab(json) || !isSound)
    throw new InputError(`${nameOf(path)} is not the output of \`ppdu run --shard\`.`);
  return {
    path,
    ...readSavedConfig(json),
    shard: { index, count: total } as Shard,
    strands: strands as Progress['strands'],
  };
}

/** All the shards together give what one run would have. */
export async function mergeShards(paths: string[], { csv }: { csv?: boolean }) {
  const jsons = await Promise.all(paths.map((path) => readJson(path)));
  if (getAt(jsons[0], 'rows')) return mergeSweeps(paths, jsons, csv);
  const files = paths.map((path, n) => readShard(path, jsons[n]));
  if (csv) throw new InputError('--csv is for the shards of `ppdu sweep`.');
  const [first] = files;
  const lab = labById(first.lab);
  const { run, sweep } = await lab.load();
  if (!sweep) throw new InputError(`${lab.id} runs no trials, so it has no shards.`);
  const plan = planOf(sweep(first.config));
  const progress = freshProgress(plan);
  for (const file of files) {
    const { path, lab: id, config, shard, strands } = file;
    const differing = Object.keys(config).find((key) => !sameJson(config[key], first.config[key]));
    if (id !== first.lab || differing)
      throw new InputError(
        `${path} is of another sweep than ${first.path}: ${id === first.lab ? differing : 'the lab'} differs.`,
      );
    refuseIfMisfit(file, files);
    for (const unit of unitsIn(plan, shard)) progress.strands[unit] = strands[unit] ?? null;
  }
  const { count: total } = first.shard;
  const lacking = indices(Math.min(total, progress.strands.length))
    .filter((index) =>
      unitsIn(plan, { index, count: total }).some((unit) => !isFinished(plan, unit, progress.strands[unit])),
    )
    .map((index) => index || total);
  const message = `${lackingShards(lacking, total)} The points hold the other trials.`;
  printOutcome(lab, first.config, run(first.config, { progress }), lacking.length ? [failure(message)] : []);
}

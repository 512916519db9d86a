import type { Finding } from '../core/finding';
import { isInputError, messageOf } from '../core/input-error';
import { workOf } from '../core/job';
import type { OpenedFile, Outcome, Runner } from '../core/lab';
import type { Config } from '../core/param';
import { advance, freshProgress, isFinished, unitsOf } from '../core/sweep';
import type { Work } from '../core/work';

/** What a sweep keeps of one run. */
export interface Ran {
  result?: unknown;
  findings: Finding[];
  /** Why there is no result. */
  refused?: string;
}

/** A whole run on this thread, with all its Monte Carlo trials. */
export function* wholeRun(
  { run, work, job, sweep }: Runner,
  config: Config,
  file?: OpenedFile,
): Work<Outcome> {
  if (job) return yield* workOf(job(config));
  if (!sweep) return work ? yield* work(config, { file }) : run(config, { file });
  const trials = sweep(config);
  const progress = freshProgress(trials);
  const { strands } = progress;
  for (const unit of unitsOf(trials)) {
    do {
      strands[unit] = advance(trials, unit, strands[unit], () => false);
      yield unit / strands.length;
    } while (!isFinished(trials, unit, strands[unit]));
  }
  return run(config, { progress });
}

/** One point that fails must not cost the others. */
export function* attempt(runner: Runner, config: Config, file?: OpenedFile): Work<Ran> {
  try {
    const { result, findings } = yield* wholeRun(runner, config, file);
    return { result, findings: findings.filter(({ severity }) => severity !== 'info') };
  } catch (thrown) {
    const refused = isInputError(thrown) ? thrown.message : `A fault in the program: ${messageOf(thrown)}.`;
    return { findings: [], refused };
  }
}

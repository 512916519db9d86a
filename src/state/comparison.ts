import { changedKeys } from '../engine/core/config';
import type { Outcome } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import { freshProgress } from '../engine/core/sweep';

import { call, runAside, runnerOf } from '../workers/host';
import { sweepOnPool } from '../workers/pool';
import { commit, stepView } from './actions';
import { readPin } from './address';
import { labById } from './labs';
import { placeOf, until, useStore, whileBusy, type Request } from './store';
import { progressOf } from './sweeps';

/** As the view holds config A: JSON of the keys that differ from the defaults. */
export const pinOf = (lab: string, config: Config) =>
  JSON.stringify(
    Object.fromEntries(changedKeys(labById(lab).config, config).map((key) => [key, config[key]])),
  );

export function pin(): void {
  const { lab, config } = placeOf(useStore.getState());
  stepView({ pin: pinOf(lab, config) });
}

export const unpin = () => stepView({ pin: undefined });

export function swap(): void {
  const { lab, config, view } = placeOf(useStore.getState());
  commit({ lab, config: readPin(lab, view.pin), view: { ...view, pin: pinOf(lab, config) } });
}

async function compute({ lab: id, config, file }: Request, isAskedFor?: () => boolean): Promise<Outcome> {
  const lab = labById(id);
  const isWanted = () => {
    const { lab: open, view } = placeOf(useStore.getState());
    return open === id && (view.pin ?? view.lesson) !== undefined;
  };
  const outcome = await runAside(lab, config, file !== undefined, isAskedFor ?? isWanted);
  if (!outcome) throw new Error('it was no longer asked for');
  const plan = outcome.sweep;
  if (!plan) return outcome;
  // The trials of the picture go first, and may be the same ones.
  const counted = () => (progressOf(id)?.key === plan.key ? structuredClone(progressOf(id)) : undefined);
  const early = counted();
  await until(({ sweep }) => !sweep?.isRunning);
  const progress = counted() ?? early ?? freshProgress(plan);
  const goesOn = isAskedFor ?? (() => useStore.getState().lab === id);
  await sweepOnPool(lab, config, plan, progress, goesOn);
  if (!goesOn()) throw new Error('another lab was opened');
  return call((api) => api.run(runnerOf(lab), config, file?.kind, progress));
}

const KEPT = 3;
let kept: { key: string; file: Request['file']; outcome: Promise<Outcome> }[] = [];

/** The whole outcome of another config than the one that is shown, with all its trials. `isAskedFor` keeps it going in any lab. */
export function outcomeOf(request: Request, isAskedFor?: () => boolean): Promise<Outcome> {
  const key = request.lab + JSON.stringify(request.config);
  const known = kept.find((one) => one.key === key && one.file === request.file);
  if (known) return whileBusy(known.outcome);
  const entry = { key, file: request.file, outcome: compute(request, isAskedFor) };
  kept = [entry, ...kept].slice(0, KEPT);
  entry.outcome.catch(() => (kept = kept.filter((one) => one !== entry)));
  return whileBusy(entry.outcome);
}

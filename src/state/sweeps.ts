import { messageOf } from '../engine/core/input-error';
import { freshProgress, shareDone, type Progress, type SweepPlan } from '../engine/core/sweep';
import { labById } from './labs';
import { dismissPool, sweepOnPool } from '../workers/pool';
import { isPointerDown } from './pointer';
import { notify, untilDrawn, useStore, type Request } from './store';

/** A redraw takes a core from the trials for about 100 ms. */
const REDRAW_MS = 600;

/** A drag or a held key passes through many configs. Only one that stays is worth its trials. */
const SETTLE_MS = 120;

interface Job {
  request: Request;
  plan: SweepPlan;
  progress: Progress;
  /** Asks for the result again, with the trials so far. */
  refresh(): Promise<void>;
}

/** By lab, so that a curve is still there after a look at another lab. */
const jobs = new Map<string, Job>();
let running: object | undefined;
let startedAtMs = 0;

export const progressOf = (lab: string) => jobs.get(lab)?.progress;

const show = ({ plan, progress }: Job, isRunning: boolean) =>
  useStore.setState({ sweep: { isRunning, share: shareDone(plan, progress) } });

async function work(job: Job): Promise<void> {
  const { request, plan, progress } = job;
  const turn = (running = {});
  const isInHaste = isPointerDown() || Date.now() - startedAtMs < 2 * SETTLE_MS;
  startedAtMs = Date.now();
  let drawnAt = startedAtMs;
  const goesOn = () => {
    if (running === turn && Date.now() - drawnAt > REDRAW_MS) {
      drawnAt = Date.now();
      show(job, true);
      void job.refresh();
    }
    return running === turn;
  };
  show(job, true);
  if (isInHaste) await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  await untilDrawn(request.lab);
  if (running !== turn) return;
  try {
    await sweepOnPool(labById(request.lab), request.config, plan, progress, goesOn);
  } catch (thrown) {
    dismissPool();
    if (running === turn) notify('error', `The trials stopped: ${messageOf(thrown)}. Those so far are kept.`);
  }
  if (running === turn) await stopSweep();
}

/** Keeps what has been counted, and shows all of it. */
export async function stopSweep(): Promise<void> {
  const job = jobs.get(useStore.getState().lab);
  const turn = (running = {});
  await job?.refresh();
  if (job && running === turn) show(job, false);
}

export function resumeSweep(): void {
  const job = jobs.get(useStore.getState().lab);
  if (job) void work(job);
}

let followed: Job | undefined;

/** Starts the trials that a result waits for, and drops any that are for another. */
export function followSweep(request: Request, plan: SweepPlan | undefined, refresh: Job['refresh']): void {
  const known = jobs.get(request.lab);
  const job =
    plan &&
    (known?.plan.key === plan.key ? known : { request, plan, progress: freshProgress(plan), refresh });
  if (job === followed) return;
  followed = job;
  running = undefined;
  if (!job) return useStore.setState({ sweep: undefined });
  jobs.set(request.lab, job);
  void work(job);
}

import { proxy, wrap, type Remote } from 'comlink';
import { memoize } from '../engine/core/collections';
import { isInputError } from '../engine/core/input-error';
import type { Lab } from '../engine/core/lab';
import { isOutline, type Outcome } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import type { Progress } from '../engine/core/sweep';
import type { ReadOptions, Sketch } from '../engine/files/options';
import type { Queries } from './captures';
import type { Begun, EngineApi } from './engine.worker';
import { firstStepOf } from './first-step';
import { latestWins } from './latest';
import type { Asks, Chosen } from './open';
import { Placement } from './placement';
import { withHelp } from './pool';
import { runnerOf, startWorker } from './start';

export { runnerOf };

/** Rejects the calls that a cancelled worker was working on. */
export class Cancelled extends Error {}

interface Connection {
  worker: Worker;
  api: Remote<EngineApi>;
  /** Settles once the worker holds the data files again. */
  ready: Promise<unknown>;
  pending: Set<(reason: Error) => void>;
}

let connection: Connection | undefined;
let [lastTurn, cancelledTurn] = [0, 0];
const dataFiles = new Map<string, Chosen>();

function stop(reason: Error): void {
  connection?.worker.terminate();
  connection?.pending.forEach((reject) => reject(reason));
  connection = undefined;
}

function connect(): Connection {
  const worker = startWorker();
  worker.addEventListener('error', (event) => {
    if (connection?.worker === worker) stop(new Error(event.message || 'its script did not load'));
  });
  const api = wrap<EngineApi>(worker);
  // If a file is gone by now, the first run that needs it says so.
  const ready = Promise.allSettled([...dataFiles.values()].map((file) => api.open(file)));
  return { worker, api, ready, pending: new Set() };
}

/** Calls the worker, and starts one if there is none. If the worker dies, the call is rejected. */
export function call<T>(request: (api: Remote<EngineApi>) => Promise<T>): Promise<T> {
  const { api, ready, pending } = (connection ??= connect());
  return new Promise((resolve, reject) => {
    pending.add(reject);
    ready
      .then(() => request(api))
      .then(resolve, reject)
      .finally(() => pending.delete(reject));
  });
}

/** Stops whatever the worker is doing. The next call gets a new one. */
export const cancel = () => stop(new Cancelled());

/** For a step of a run. After a fault it tries once more, in a new worker. Undefined if the run was cancelled. */
function callTwice<T>(turn: number, request: (api: Remote<EngineApi>) => Promise<T>): Promise<T | undefined> {
  const first = call(request);
  const tried = connection;
  return first.catch((thrown: Error) => {
    if (isInputError(thrown)) throw thrown;
    if (connection === tried) stop(thrown);
    if (turn <= cancelledTurn) return undefined;
    return call(request);
  });
}

// Each stage has its own queue, so that outlines follow a drag while a whole outcome is worked out.
const [beginInTurn, finishInTurn] = [latestWins(), latestWins()];

const placementOf = memoize<[runner: string], Placement>(() => new Placement());

type Job = readonly [turn: number, runner: string, config: Config, fileKind: Lab['opens']];

/** Undefined if the worker has to take the step. It also repeats one that has a fault, and reports it. */
async function beginOnPage([turn, runner, config, fileKind]: Job, progress?: Progress) {
  const placement = placementOf(runner);
  const step = !fileKind && placement.isOnPage ? await firstStepOf(runner) : undefined;
  if (!step) return undefined;
  if (connection?.pending.size) void connection.api.supersede(turn);
  const startMs = performance.now();
  try {
    return step(config, { progress });
  } catch (thrown) {
    if (isInputError(thrown)) throw thrown;
    return undefined;
  } finally {
    placement.tookOnPage(performance.now() - startMs);
  }
}

async function beginInWorker(job: Job, progress?: Progress) {
  const [turn, runner, , fileKind] = job;
  const begun = await callTwice<Begun>(turn, (api) => api.begin(...job, progress));
  if (begun && !fileKind) placementOf(runner).tookInWorker(begun.tookMs);
  return begun?.outcome;
}

interface Listener {
  onOutline(outline: Outcome): void;
  /** Only work that takes a while reports its share. */
  onShare(share: number): void;
  /** Set until the lab has drawn, so that its first picture does not share the network with the rest of its code. */
  untilDrawn?(): Promise<void>;
}

/** The whole outcome. Undefined if a later run took its place, or its work was cancelled. */
export async function run(
  lab: Lab,
  config: Config,
  withFile: boolean,
  progress: Progress | undefined,
  { onOutline, onShare, untilDrawn }: Listener,
): Promise<Outcome | undefined> {
  const job: Job = [++lastTurn, runnerOf(lab, config), config, withFile ? lab.opens : undefined];
  const begun = await beginInTurn(async () => ({
    outcome: (await beginOnPage(job, progress)) ?? (await beginInWorker(job, progress)),
  }));
  if (!begun) return undefined;
  const { outcome } = begun;
  if (outcome && !isOutline(outcome)) return outcome;
  const finish = () =>
    finishInTurn(async () =>
      job[0] > cancelledTurn
        ? withHelp(job[1], config, (helpers, help) =>
            callTwice<Outcome | undefined>(job[0], (api) =>
              api.finish(...job, proxy(onShare), helpers, proxy(help)),
            ),
          )
        : undefined,
    );
  // The worker starts first, so that it runs while the page draws.
  const whole = outcome && untilDrawn ? untilDrawn().then(finish) : finish();
  if (outcome) onOutline(outcome);
  return whole;
}

/** The outcome of another config than the current one. Undefined if it is a job, and is no longer wanted. */
export const runAside = (lab: Lab, config: Config, withFile: boolean, isWanted: () => boolean) =>
  withHelp(runnerOf(lab), config, (helpers, help) =>
    call<Outcome | undefined>((api) =>
      api.runAside(
        runnerOf(lab),
        config,
        withFile ? lab.opens : undefined,
        proxy(isWanted),
        helpers,
        proxy(help),
      ),
    ),
  );

/** A worker that pauses between slices answers well within this. */
const ANSWER_MS = 500;

/** Drops the work of every run so far. The worker stays, with its caches, unless it is in a step that does not pause and holds no file. */
export function cancelWork(): void {
  cancelledTurn = lastTurn;
  const asked = connection;
  if (!asked) return;
  const timer = setTimeout(() => connection === asked && !dataFiles.size && stop(new Cancelled()), ANSWER_MS);
  void asked.api.cancelWork(lastTurn).then(() => clearTimeout(timer));
}

export async function open(file: Chosen, asks: Asks, onProgress: (share: number) => void) {
  const opened = await call<Awaited<ReturnType<EngineApi['open']>>>((api) =>
    api.open(file, asks, proxy(onProgress)),
  );
  if (
    !('config' in opened) &&
    opened.kind !== 'question' &&
    opened.kind !== 'library' &&
    opened.kind !== 'lesson'
  )
    dataFiles.set(opened.kind, file);
  return opened;
}

const captures = memoize(() => import('./captures'));

/** The example is small and its lab runs on the page, so it needs no worker. */
export const askCapture = async (name: keyof Queries, fileKind: Lab['opens'], args: unknown[]) =>
  fileKind
    ? call((api) => api.askCapture(name, fileKind, args))
    : (await captures()).answer(name, undefined, args);

const sketchInTurn = latestWins();

/** Undefined if a later call took its place. */
export const sketch = (file: Chosen, options: ReadOptions) =>
  sketchInTurn(() => call<Sketch[]>((api) => api.sketch(file, options)));

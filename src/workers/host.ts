import { proxy, wrap, type Remote } from 'comlink';
import { isInputError } from '../engine/core/input-error';
import type { Lab } from '../engine/core/lab';
import { isOutline, type Outcome } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import type { Progress } from '../engine/core/sweep';
import type { ReadOptions, Sketch } from '../engine/files/options';
import type { EngineApi } from './engine.worker';
import { latestWins } from './latest';
import type { Asks, Chosen } from './open';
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

/** After a fault it tries once more, in a new worker. */
function callTwice<T>(request: (api: Remote<EngineApi>) => Promise<T>): Promise<T> {
  const first = call(request);
  const tried = connection;
  return first.catch((thrown: Error) => {
    if (isInputError(thrown)) throw thrown;
    if (connection === tried) stop(thrown);
    return call(request);
  });
}

// Each stage has its own queue, so that outlines follow a drag while a whole outcome is worked out.
const [beginInTurn, finishInTurn] = [latestWins(), latestWins()];
let lastTurn = 0;

interface Listener {
  onOutline(outline: Outcome): void;
  /** Only work that takes a while reports its share. */
  onShare(share: number): void;
}

/** The whole outcome. Undefined if a later run took its place, or its work was cancelled. */
export async function run(
  lab: Lab,
  config: Config,
  withFile: boolean,
  progress: Progress | undefined,
  { onOutline, onShare }: Listener,
): Promise<Outcome | undefined> {
  const job = [++lastTurn, runnerOf(lab, config), config, withFile ? lab.opens : undefined] as const;
  const begun = await beginInTurn(async () => ({
    outcome: await callTwice<Outcome | undefined>((api) => api.begin(...job, progress)),
  }));
  if (!begun) return undefined;
  if (begun.outcome && !isOutline(begun.outcome)) return begun.outcome;
  const whole = finishInTurn(() =>
    withHelp(job[1], config, (helpers, help) =>
      callTwice<Outcome | undefined>((api) => api.finish(...job, proxy(onShare), helpers, proxy(help))),
    ),
  );
  if (begun.outcome) onOutline(begun.outcome);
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

/** Drops the work of every run so far, and keeps the worker with its file and caches. */
export const cancelWork = () => void connection?.api.cancelWork(lastTurn);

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

const sketchInTurn = latestWins();

/** Undefined if a later call took its place. */
export const sketch = (file: Chosen, options: ReadOptions) =>
  sketchInTurn(() => call<Sketch[]>((api) => api.sketch(file, options)));

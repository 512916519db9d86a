import { expose, transfer } from 'comlink';
import { memoize } from '../engine/core/collections';
import { InputError } from '../engine/core/input-error';
import type { Job, PartHand, PartStep } from '../engine/core/job';
import type { OpenedFile, Outcome, RunContext, Runner } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import type { Progress, Strand } from '../engine/core/sweep';
import { finish } from '../engine/core/work';
import type { Capture } from '../engine/files/capture/pages';
import type { ReadOptions } from '../engine/files/options';
import type { TracedFrame } from '../engine/mac/lab/frame-bits';
import type { DruConfig } from '../engine/wifi/labs/dru/params';
import { packed } from './buffers';
import type { Queries } from './captures';
import { carryApi } from './carry';
import type { ExportFormat } from './exports';
import type { Asks, Chosen } from './open';
import { breathe, SLICE_MS, Turns } from './turns';

// Everything loads when it is first asked for, so that a lab costs only its own code.
const RUNNERS = import.meta.glob<Runner>('../engine/**/run.ts');
const OUTLINES = import.meta.glob<Runner['run']>('../engine/**/outline.ts', { import: 'outline' });

// An import goes by way of the page's thread even if its module is loaded, so each is asked for once.
const runnerAt = memoize((runner: string) => RUNNERS[runner]());
const outlineAt = memoize((runner: string) => OUTLINES[runner.replace(/run\.ts$/, 'outline.ts')]?.());
const slices = memoize(() => import('../engine/core/sweep-slice'));
const words = () => import('../engine/sig/words');
const jobs = memoize(() => import('../engine/core/job'));

type Words = Awaited<ReturnType<typeof words>>;

type Kind = OpenedFile['kind'] | undefined;

const held = new Map<Kind, OpenedFile>();

function heldAs<File extends OpenedFile>(kind: Kind): File | undefined {
  if (kind && !held.has(kind)) throw new InputError('The opened file can no longer be read. Open it again.');
  return held.get(kind) as File | undefined;
}

function sent(outcome: Outcome): Outcome {
  const { copy, buffers } = packed(outcome.plot);
  return transfer({ ...outcome, plot: copy }, buffers);
}

const moved = (outcome?: Outcome) => outcome && sent(outcome);

/** What there is at once: the outcome, its outline, or nothing. */
export interface Begun {
  outcome?: Outcome;
  tookMs: number;
}

async function firstStepOf(runner: string, context: RunContext): Promise<Runner['run'] | undefined> {
  const { file } = context;
  const ofFile = file && (await runnerAt(runner)).outlineOfFile;
  if (ofFile) return (config) => ofFile(config, file);
  const outline = outlineAt(runner);
  if (outline) return outline;
  const { run, work, job } = await runnerAt(runner);
  return work || job ? undefined : run;
}

const turns = new Turns();

/** Has one of the pool's workers go on with a part of the job. */
export type Help = (helper: number, part: number) => Promise<PartStep>;

async function lead(job: Job, helpers: number, help: Help, goesOn: (share: number) => boolean) {
  const { handOn, runJob } = await jobs();
  const own = handOn(job, SLICE_MS);
  return runJob(job, {
    own: (part) => breathe().then(() => own(part)),
    hire: (most) => Array.from({ length: Math.min(most, helpers) }, (_, n) => (part) => help(n, part)),
    goesOn,
  });
}

/** In a worker of the pool, for each job that it helps with. */
const hands = new Map<number, Promise<PartHand>>();

/** The points of a sweep of settings have turns of their own. */
const pointTurns = new Turns();

let lastStrand: Promise<unknown> = Promise.resolve();
const droppedSweeps = new Set<number>();

const api = {
  /** `runner` is the path of a `run.ts`. The config has been checked against its lab. */
  async run(runner: string, config: Config, fileKind: Kind, progress?: Progress) {
    const outcome = (await runnerAt(runner)).run(config, { file: heldAs(fileKind), progress });
    return sent(outcome);
  },

  /** It supersedes the work of earlier turns. */
  async begin(
    turn: number,
    runner: string,
    config: Config,
    fileKind: Kind,
    progress?: Progress,
  ): Promise<Begun> {
    turns.begin(turn);
    const context = { file: heldAs(fileKind), progress };
    const step = await firstStepOf(runner, context);
    if (!step) return { tookMs: Infinity };
    const startMs = performance.now();
    const outcome = step(config, context);
    const tookMs = performance.now() - startMs;
    const { copy, buffers } = packed(outcome.plot);
    return transfer({ outcome: { ...outcome, plot: copy }, tookMs }, buffers);
  },

  /** For a turn that the page has begun by itself. */
  supersede: (turn: number) => turns.begin(turn),

  /** The whole outcome, where `begin` did not give it. Undefined if it is dropped. */
  async finish(
    turn: number,
    runner: string,
    config: Config,
    fileKind: Kind,
    onShare: (share: number) => void,
    helpers: number,
    help: Help,
  ) {
    const { run, work, job } = await runnerAt(runner);
    if (job) return moved(await lead(job(config), helpers, help, turns.watch(turn, onShare)));
    const context = { file: heldAs(fileKind) };
    return moved(work ? await turns.drive(turn, work(config, context), onShare) : run(config, context));
  },

  /** Like `run`, but a job takes turns with other work, until `isWanted` says no. Undefined then. */
  async runAside(
    runner: string,
    config: Config,
    fileKind: Kind,
    isWanted: () => boolean | Promise<boolean>,
    helpers: number,
    help: Help,
  ) {
    const { run, job } = await runnerAt(runner);
    if (!job) return moved(run(config, { file: heldAs(fileKind) }));
    const aside = new Turns();
    const ask = async () => void ((await isWanted()) || aside.cancel(1));
    return moved(
      await lead(
        job(config),
        helpers,
        help,
        aside.watch(1, () => void ask()),
      ),
    );
  },

  async advancePart(ticket: number, runner: string, config: Config, part: number) {
    const hand =
      hands.get(ticket) ?? runnerAt(runner).then(async (loaded) => (await jobs()).helperOf(loaded, config));
    hands.set(ticket, hand);
    return (await hand)(part);
  },

  forgetJob: (ticket: number) => void hands.delete(ticket),

  cancelWork: (turn: number) => turns.cancel(turn),

  /** Strands wait here, so that a busy page does not leave the worker idle. One of a dropped sweep comes back as it was. */
  advance(ticket: number, runner: string, config: Config, key: string, unit: number, strand: Strand | null) {
    const advanced = lastStrand.then(breathe).then(async () => {
      const [loaded, { advanceStrand }] = await Promise.all([runnerAt(runner), slices()]);
      return droppedSweeps.has(ticket) ? strand : advanceStrand(loaded, config, key, unit, strand);
    });
    lastStrand = advanced.catch(() => undefined);
    return advanced;
  },

  /** Every strand of it has been sent by now. */
  async dropSweep(ticket: number) {
    droppedSweeps.add(ticket);
    await lastStrand;
    droppedSweeps.delete(ticket);
  },

  /** One run of a sweep of settings, as JSON. Undefined if it is dropped. */
  async runPoint(turn: number, runner: string, config: Config, fileKind: Kind) {
    const { attempt } = await import('../engine/sweep/attempt');
    const work = attempt(await runnerAt(runner), config, heldAs(fileKind));
    // Runs on a file share what has been decoded of it, so this one does not pause.
    const ran = fileKind ? finish(work) : await pointTurns.drive(turn, work, () => undefined);
    return ran && JSON.stringify(ran);
  },

  dropPoints: (turn: number) => pointTurns.cancel(turn),

  ownLists: async (runner: string, config: Config) => (await runnerAt(runner)).ownLists?.(config),

  exportFile: async (runner: string, config: Config, name: string, format: ExportFormat, fileKind: Kind) =>
    (await import('./exports')).exportOf(await runnerAt(runner), config, name, format, heldAs(fileKind)),

  /** A config or a question comes back whole. Data stays here, and only its kind comes back. */
  async open(chosen: Chosen, asks?: Asks, onProgress?: (share: number) => void) {
    const opened = await (await import('./open')).openChosen(chosen, asks, onProgress);
    if (
      'config' in opened ||
      opened.kind === 'question' ||
      opened.kind === 'library' ||
      opened.kind === 'lesson'
    )
      return opened;
    held.set(opened.kind, opened);
    return { kind: opened.kind };
  },

  sketch: async (chosen: Chosen, options: ReadOptions) => (await import('./open')).sketch(chosen, options),

  askCapture: async (name: keyof Queries, fileKind: Kind, args: unknown[]) =>
    (await import('./captures')).answer(name, heldAs<Capture>(fileKind), args),

  ...carryApi(heldAs),
  catalogue: async () => (await import('../engine/reference/catalogue')).catalogue(),
  allocationOf: async (text: string, config: DruConfig) =>
    (await import('../engine/wifi/labs/dru/uplink/pasted-trigger')).allocationOf(text, config),
  frameBits: async (frame: TracedFrame) => (await import('../engine/mac/lab/frame-bits')).frameBits(frame),
  readWord: async (...args: Parameters<Words['readWord']>) => (await words()).readWord(...args),
  editWord: async (...args: Parameters<Words['editWord']>) => (await words()).editWord(...args),
};

export type EngineApi = typeof api;

// WebKit runs this module again when a chunk imports what the build has put into it. That copy holds no files, and must not answer.
if (!Reflect.has(globalThis, 'isExposed')) expose(api);
Reflect.set(globalThis, 'isExposed', true);

import { create } from 'zustand';
import { indices } from '../engine/core/collections';
import { InputError, isInputError, messageOf, quote } from '../engine/core/input-error';
import type { Lab } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import { commandLine, quoteWord } from '../engine/files/command-line';
import { firstCurve } from '../engine/sweep/first';
import type { Points } from '../engine/sweep/notes';
import { configAt, planOf, pointCount, variesOnlyNumbers, type Plan } from '../engine/sweep/plan';
import { lackOf, pointOf, sampleOf, withoutRms, type Sample } from '../engine/sweep/point';
import { ownListsOf, runPoints, stopPoints } from '../workers/points';
import { commit, setView } from './actions';
import { readPin, type View } from './address';
import {
  configOf,
  fileOf,
  notify,
  placeOf,
  useStore,
  viewOf,
  whileBusy,
  type DataFile,
  type State,
} from './store';
import { axesIn, takesSeeds, usualSeeds, wantedIn } from './sweep-view';

// The sweep of settings that the view asks for. The trials of a Monte Carlo lab are in `sweeps.ts`.

export interface Side {
  plan: Plan;
  points: Points;
}

interface Sweeping {
  /** Of the current config, and then of A if one is pinned. They stay until a later sweep has a point to show. */
  sides: Side[];
  isStale: boolean;
  isRunning: boolean;
  share: number;
  ownLists: Config;
  problem?: string;
}

const IDLE: Sweeping = {
  sides: [],
  isStale: false,
  isRunning: false,
  share: 0,
  ownLists: {},
  problem: undefined,
};

export const useSweep = create<Sweeping>(() => IDLE);

/** A redraw of 10,000 points takes about 100 ms, and the page must stay free in between. */
const redrawMsOf = (plan: Plan) => 120 + pointCount(plan) / 10;

interface Job {
  /** Equal for sweeps whose runs are the same, as before and after a click on a point. */
  key: string;
  lab: Lab;
  file?: DataFile;
  sides: (Side & { samples: Sample[][] })[];
  isOfLink: boolean;
  hasFigure?: boolean;
  /** Set by a result that has no place for the figure. */
  isLacking?: boolean;
  /** The call of `work` that is under way. */
  turn?: object;
}

let job: Job | undefined;

function refuse(problem: string, isOfLink: boolean): void {
  stopPoints();
  job = undefined;
  useSweep.setState({ sides: [], isRunning: false, problem });
  if (isOfLink)
    useStore.setState({
      notice: { severity: 'error', text: `The sweep of this link cannot be run. ${problem}`, isOfLink },
    });
}

/** Every point has its first seed before any has its second, so that the whole curve is there early. */
function* runsOf({ lab, sides }: Job) {
  for (const nth of indices(sides[0].plan.seeds))
    for (const point of indices(pointCount(sides[0].plan)))
      for (const side of sides)
        if (!side.samples[point][nth])
          yield { side, point, nth, config: configAt(lab, side.plan, point, nth) };
}

function draw({ sides, turn }: Job): void {
  const done = sides.flatMap(({ samples }) => samples.flat()).length;
  useSweep.setState({
    ...((done || !turn) && { sides: sides.map(({ plan, points }) => ({ plan, points: [...points] })) }),
    isStale: !done && turn !== undefined,
    isRunning: turn !== undefined,
    share: done / (sides.length * pointCount(sides[0].plan) * sides[0].plan.seeds),
    problem: undefined,
  });
}

async function work(own: Job): Promise<void> {
  const turn = (own.turn = {});
  const isCurrent = () => job === own && own.turn === turn;
  let isNew = false;
  const timer = setInterval(() => {
    if (isNew && isCurrent()) draw(own);
    isNew = false;
  }, redrawMsOf(own.sides[0].plan));
  draw(own);
  await runPoints(own.lab, own.file, runsOf(own), ({ side, point, nth, config }, ran) => {
    const sample = (side.samples[point][nth] = sampleOf(ran, side.plan.show, config.seed));
    side.points[point] = pointOf(side.samples[point].filter(Boolean), side.plan);
    own.hasFigure ||= sample.readings[0] !== undefined;
    isNew = true;
    if (own.hasFigure || own.isLacking || ran.refused) return;
    const { mayCome, depth } = lackOf(ran.result, side.plan.show[0]);
    own.isLacking = !mayCome;
    // A mistyped figure need not wait for all the points.
    if (!mayCome && !depth && own.sides.length === 1 && variesOnlyNumbers(own.lab, side.plan)) stopPoints();
  }).catch((thrown) =>
    notify('error', `The sweep stopped: ${messageOf(thrown)}. Its points so far are kept.`),
  );
  clearInterval(timer);
  if (!isCurrent()) return;
  own.turn = undefined;
  draw(own);
  if (own.isLacking && !own.hasFigure)
    refuse(`${quote(withoutRms(own.sides[0].plan.show[0]))} is not a figure of the result.`, own.isOfLink);
}

export function cancelSweep(): void {
  stopPoints();
  if (!job) return;
  job.turn = undefined;
  draw(job);
}

export const resumeSweep = () => void (job && whileBusy(work(job)));

/** A that cannot be swept in the same way is left out. */
async function pinnedPlan(lab: Lab, pin: string | undefined, { vary, show, seeds }: Plan): Promise<Plan[]> {
  try {
    if (pin === undefined) return [];
    const config = readPin(lab.id, pin);
    return [
      planOf(
        lab,
        config,
        { vary: vary.map(({ key, values }) => [key, values]), show, seeds },
        await ownListsOf(lab, config),
      ),
    ];
  } catch (thrown) {
    if (isInputError(thrown)) return [];
    throw thrown;
  }
}

let isByHand = false;

/** Changes the sweep from its panel. */
export function setSweep(patch: Partial<View>): void {
  isByHand = true;
  setView(patch);
  isByHand = false;
}

let latest: State | undefined;

async function restart(lab: Lab, state: State, isOfLink: boolean): Promise<void> {
  latest = state;
  const [config, view, file, outcome] = [configOf(state), viewOf(state), fileOf(state), state.whole?.outcome];
  try {
    const ownLists = await ownListsOf(lab, config);
    if (latest !== state || !outcome) return;
    useSweep.setState({ ownLists });
    if (!view.sweep || !view['sweep.show']) {
      const [varied, figure] = firstCurve(lab, config, outcome.result, file !== undefined) ?? [];
      if (!varied)
        throw new InputError(
          `No setting of this lab changes what it reads from ${file?.name ?? 'its input'}, so there is nothing to sweep.`,
        );
      const patch = { sweep: view.sweep || varied, 'sweep.show': view['sweep.show'] || figure };
      return (isOfLink ? setView : setSweep)(patch);
    }
    const seeds = takesSeeds(lab, config, view, file !== undefined) ? usualSeeds(config, outcome) : 1;
    const plan = planOf(lab, config, wantedIn(view, seeds), ownLists);
    const plans = [plan, ...(await pinnedPlan(lab, view.pin, plan))];
    if (latest !== state) return;
    const keys = plans.map((one) => JSON.stringify({ ...one, config: configAt(lab, one, 0) }));
    if (keys[1] === keys[0]) plans.pop();
    const key = keys.slice(0, plans.length).join();
    if (job?.key === key && job.file === file) return;
    const sides = plans.map((one) => {
      const all = indices(pointCount(one));
      return { plan: one, points: all.map(() => undefined), samples: all.map(() => []) };
    });
    await work((job = { key, lab, file, sides, isOfLink }));
  } catch (thrown) {
    if (latest === state) refuse(messageOf(thrown), isOfLink && Boolean(view.sweep));
  }
}

/** Keeps the sweep in step with the config and the view, until what it returns is called. */
export function watchSweep(lab: Lab): () => void {
  let seen: { asked: string; given: unknown[] } | undefined;
  const check = (state: State) => {
    const view = viewOf(state);
    if (state.lab !== lab.id || state.whole?.lab !== lab.id || view.sweep === undefined) return;
    const asked = JSON.stringify(Object.entries(view).filter(([key]) => key.startsWith('sweep')));
    // A first curve waits for the result that it is picked from.
    const given = [configOf(state), fileOf(state), view.pin, !view.sweep && state.whole];
    if (!view.sweep && state.whole.file !== fileOf(state)) return;
    if (asked === seen?.asked && given.every((one, n) => one === seen?.given[n])) return;
    const isOfLink = asked !== seen?.asked && !isByHand;
    seen = { asked, given };
    void whileBusy(restart(lab, state, isOfLink));
  };
  const unsubscribe = useStore.subscribe(() => check(useStore.getState()));
  check(useStore.getState());
  return () => {
    unsubscribe();
    stopPoints();
    job = latest = undefined;
    useSweep.setState(IDLE);
  };
}

/** Opens the config of a point's first run. */
export const openPoint = (lab: Lab, plan: Plan, point: number) =>
  commit({ ...placeOf(useStore.getState()), config: configAt(lab, plan, point) });

/** The call of `ppdu` that gives the same rows. */
export function sweepCommand(lab: Lab, { show, seeds }: Plan): string {
  const state = useStore.getState();
  const file = fileOf(state);
  const flags = [
    ...axesIn(viewOf(state)).flatMap((axis) => ['--vary', axis.join('=')]),
    ...['--show', show[0], ...(seeds > 1 ? ['--seeds', String(seeds)] : []), '--csv'],
  ];
  const run = commandLine(
    lab,
    configOf(state),
    file && { name: file.name, options: file.chosen.options ?? {} },
  );
  return [run.replace('ppdu run', 'ppdu sweep'), ...flags.map(quoteWord)].join(' ');
}

import { create } from 'zustand';
import type { OpenedFile, Outcome } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import type { Question } from '../engine/files/options';
import { LAB_NAMES } from '../engine/lab-names';
import type { Chosen } from '../workers/open';
import type { Place, View } from './address';
import { afterPaint } from './frames';
import { keptConfig } from './kept';
import { fetchLab, labById } from './labs';

/** What the engine is asked for. Two requests are the same if their members are. */
export interface Request {
  lab: string;
  config: Config;
  /** Set if the lab takes its input from the opened file. */
  file?: DataFile;
}

export interface DataFile {
  name: string;
  kind: OpenedFile['kind'];
  chosen: Chosen;
  /** What the user was asked about it. */
  question?: Question;
}

/** A file that waits for the user to say how it is read. */
export interface Asking {
  chosen: Chosen;
  question: Question;
  /** Why the last answer did not do. */
  problem?: string;
}

export interface Notice {
  severity: 'error' | 'info';
  text: string;
  /** The picture is then not the one that the link asked for, so the status is `error` while this is shown. */
  isOfLink?: boolean;
}

export type Page = 'start' | 'reference';

export interface State {
  /** Set while a page is shown in place of the lab. */
  page?: Page;
  lab: string;
  /** By lab, so that each keeps its own while another is open. */
  configs: Record<string, Config>;
  views: Record<string, View>;
  past: Place[];
  future: Place[];
  /** Counts the steps that get their own entry in the browser's history. */
  step: number;
  /** The last result. It may be an outline, and of an earlier request than the current one. */
  shown?: Request & { outcome: Outcome };
  /** The last result that is no outline. */
  whole?: Request & { outcome: Outcome };
  /** The lab whose views are on the page, or have failed to load. */
  mounted?: string;
  /** Set once the current request has taken a while. Work that does not pause has no share. */
  work?: { share?: number; isCancelled: boolean };
  /** The request that the engine could not run. */
  failed?: Request & { reason: string };
  /** The last of each kind, so that a recording is still there after a look at its frames. */
  files: Partial<Record<DataFile['kind'], DataFile>>;
  opening?: { name: string; share: number };
  asking?: Asking;
  /** Edits that the worker is still working out, and charts that are being drawn. */
  pending: number;
  /** The Monte Carlo trials of the shown result. */
  sweep?: { isRunning: boolean; share: number };
  notice?: Notice;
  /** Set once a newer release is ready. It reloads the page with that. */
  update?(): void;
}

export const useStore = create<State>(() => ({
  lab: LAB_NAMES[0].id,
  configs: {},
  views: {},
  files: {},
  past: [],
  future: [],
  step: 0,
  pending: 0,
}));

export const configOf = (state: State) => state.configs[state.lab];
export const viewOf = (state: State) => state.views[state.lab];
export const placeOf = (state: State, lab = state.lab): Place => ({
  lab,
  config: state.configs[lab],
  view: state.views[lab],
});

/** The view names the file, so that Back and undo switch between it and the simulation. */
export function fileOf(state: State): DataFile | undefined {
  const { opens } = labById(state.lab);
  const file = opens && state.files[opens];
  return file?.name === viewOf(state).file ? file : undefined;
}

export const requestOf = (state: State): Request => ({
  lab: state.lab,
  config: configOf(state),
  file: fileOf(state),
});

export const sameRequest = (a: Request, b?: Request) =>
  a.lab === b?.lab && a.config === b.config && a.file === b.file;

/** Whether a whole outcome is still to come. */
export const isWorking = (state: State) =>
  !(state.shown === state.whole && sameRequest(requestOf(state), state.whole)) &&
  !sameRequest(requestOf(state), state.failed) &&
  !state.work?.isCancelled;

export function statusOf(state: State): 'busy' | 'ready' | 'error' {
  if (sameRequest(requestOf(state), state.failed)) return 'error';
  if (isWorking(state) || state.opening || state.pending || state.sweep?.isRunning) return 'busy';
  return state.notice?.isOfLink ? 'error' : 'ready';
}

/** Keeps the status busy until the work is done. */
export function whileBusy<T>(work: Promise<T>): Promise<T> {
  const count = (by: number) => useStore.setState((state) => ({ pending: state.pending + by }));
  count(1);
  return work.finally(() => count(-1));
}

export const until = (holds: (state: State) => boolean) =>
  new Promise<void>((resolve) => {
    if (holds(useStore.getState())) return resolve();
    const stop = useStore.subscribe((state) => holds(state) && (stop(), resolve()));
  });

export const hasDrawn = ({ mounted, shown }: State, lab: string) => mounted === lab && shown?.lab === lab;

/** Waits for the first picture of a lab, unless that is no longer to come. */
export async function untilDrawn(lab: string): Promise<void> {
  if (hasDrawn(useStore.getState(), lab)) return;
  await until((state) => hasDrawn(state, lab) || state.lab !== lab || state.page !== undefined);
  await afterPaint();
}

/** It must have settled before the state moves to the lab. */
export async function prepareLab(id: unknown): Promise<void> {
  const { id: lab } = await whileBusy(fetchLab(id));
  useStore.setState(({ configs, views }) =>
    lab in configs ? {} : { configs: { ...configs, [lab]: keptConfig(lab) }, views: { ...views, [lab]: {} } },
  );
}

export const notify = (severity: Notice['severity'], text: string) =>
  useStore.setState({ notice: { severity, text } });
export const dismissNotice = () => useStore.setState({ notice: undefined });

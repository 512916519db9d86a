import type { Capture } from '../files/capture/pages';
import type { Packets } from '../files/capture/write';
import type { CirLog } from '../files/cir/log';
import type { Recording } from '../files/iq/recording';
import type { Waveform } from '../files/iq/sigmf-write';
import type { QdChannel } from '../files/qd-channel';
import type { Finding } from './finding';
import type { Job } from './job';
import { record, type Config, type ConfigOf, type Param, type Params } from './param';
import type { Source } from './source';
import type { Progress, Sweep, SweepPlan } from './sweep';
import type { Work } from './work';

export interface Outcome<Result = unknown, Plot = unknown> {
  /** Plain JSON. The command prints it, so its keys are a public contract. */
  result: Result;
  /** What only the views need. The page gets copies of its typed arrays, so a stage may keep them. */
  plot: Plot;
  findings: Finding[];
  /** Set if the result fills in as Monte Carlo trials are run. */
  sweep?: SweepPlan;
}

/** An outline is the quick part of an outcome, which the page paints while the rest is worked out. */
export const isOutline = ({ plot }: Outcome) => (plot as { isOutline?: boolean }).isOutline === true;

export type OpenedFile = CirLog | Recording | QdChannel | Capture;

export interface RunContext<File = OpenedFile> {
  file?: File;
  /** The trials so far. */
  progress?: Progress;
}

/** What a lab's `run.ts`, beside its `lab.ts`, exports. */
export interface Runner<C = Config, File = OpenedFile> {
  run(config: C, context: RunContext<File>): Outcome;
  /** The same outcome, in steps. An `outline.ts` beside `run.ts` may export an `outline` of it, with the arguments of `run`. */
  work?(config: C, context: RunContext<File>): Work<Outcome>;
  /** Stands in for `outline` on a file, so that the page, which holds no files, loads none of the code for them. */
  outlineOfFile?(config: C, file: File): Outcome;
  /** The same outcome, in parts that several threads can share. Each thread builds the job from the config. */
  job?(config: C): Job;
  /** The trials of a Monte Carlo lab. */
  sweep?(config: C): Sweep;
  /** What stands in for the lists that the config leaves empty, so that a sweep can vary one of their entries. */
  ownLists?(config: C): Partial<C>;
  /** What goes on the air, and the rules that it breaks. */
  transmit?(config: C): { waveform: Waveform; findings: Finding[] };
  /** The frames that it builds, for a capture file. It may load the code for that first. */
  frames?(config: C, context: RunContext<File>): Promise<Packets & { findings: Finding[] }>;
}

export interface Preset<C> {
  title: string;
  config: Partial<C>;
}

export interface Section<C> {
  title: string;
  keys: (keyof C & string)[];
  folded?: boolean;
}

/** A key, perhaps with `=values`, and the path of a figure. */
export type Curve = [varied: string, figure: string];

interface LabSpec<C, File = OpenedFile> {
  id: string;
  /** Its one name, short enough for the rail. */
  title: string;
  standard: string;
  summary: string;
  sections: Section<C>[];
  /** The first is the default config. */
  presets: Preset<C>[];
  /** What a sweep opens with: the first that a config has. Failing that, the first setting and figure that are numbers. */
  firstCurves?: Curve[];
  assumptions: Source[];
  /** The kind of file that the lab can take its input from. */
  opens?: OpenedFile['kind'];
  /** Keys that have no effect on this config. Their controls are hidden. */
  unused?(config: C, hasFile: boolean): (keyof C & string)[];
  /** What else changes when the user moves the control for `key`. Links and files never go through it. */
  follow?(config: C, key: string, before: C): Partial<C>;
  /** A subfolder whose `run.ts` gives the same for this config with less code, which the worker then loads instead. */
  partFor?(config: C): string | undefined;
  /** Loaded on demand, so that the page never downloads code that only the worker runs. */
  load(): Promise<Runner<C, File>>;
}

export interface Lab<C = Config> extends LabSpec<C> {
  config: Param<C>;
}

export function defineLab<P extends Params>(params: P, spec: LabSpec<ConfigOf<P>, never>): Lab {
  const config = record({ label: spec.id, help: spec.summary, params });
  // Past this point a config only reaches the lab through parseConfig, which restores its type.
  // Likewise, it only gets the kind of file that it `opens`.
  return { ...spec, config } as unknown as Lab;
}

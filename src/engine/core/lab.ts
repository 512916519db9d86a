import type { CirLog } from '../files/cir-log';
import type { Finding } from './finding';
import { record, type Config, type ConfigOf, type Param, type Params } from './param';
import type { Source } from './source';

export interface Outcome<Result = unknown, Plot = unknown> {
  /** Plain JSON. The command prints it, so its keys are a public contract. */
  result: Result;
  /** What only the views need. Its typed arrays are transferred, so they must be the run's own. */
  plot: Plot;
  findings: Finding[];
}

export type OpenedFile = CirLog;

export interface RunContext {
  file?: OpenedFile;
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

interface LabSpec<C> {
  id: string;
  title: string;
  /** For the rail. */
  shortTitle: string;
  standard: string;
  summary: string;
  sections: Section<C>[];
  /** The first is the default config. */
  presets: Preset<C>[];
  assumptions: Source[];
  /** The kind of file that the lab can take its input from. */
  opens?: OpenedFile['kind'];
  /** Keys that have no effect on this config. Their controls are hidden. */
  unused?(config: C, hasFile: boolean): (keyof C & string)[];
  /** What else changes when the user moves the control for `key`. Links and files never go through it. */
  follow?(config: C, key: string, before: C): Partial<C>;
  /** Loaded on demand, so that the page never downloads code that only the worker runs. */
  load(): Promise<{ run(config: C, context: RunContext): Outcome }>;
}

export interface Lab<C = Config> extends LabSpec<C> {
  config: Param<C>;
}

export function defineLab<P extends Params>(params: P, spec: LabSpec<ConfigOf<P>>): Lab {
  const config = record({ label: spec.id, help: spec.summary, params });
  // Past this point a config only reaches the lab through parseConfig, which restores its type.
  return { ...spec, config } as unknown as Lab;
}

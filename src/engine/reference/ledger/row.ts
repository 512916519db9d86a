import type { Config } from '../../core/param';
import type { Entry } from '../entry';

/** Names an entry of the catalogue that shows an item, but cites something else. */
export interface ToEntry {
  to: 'entry';
  fits(entry: Entry): boolean;
}

/** Names a value that a lab computes, by its path in the outcome of a run. */
export interface ToResult {
  to: 'result';
  lab: string;
  path: string;
  label: string;
  /** The title of a preset, or what differs from the defaults. */
  given: string | Config;
}

/** Names a config that draws a finding which cites the item, where the search for rules has not met one. */
export interface ToFinding {
  to: 'finding';
  lab: string;
  config: Config;
  label: string;
}

export type Pointer = ToEntry | ToResult | ToFinding;

export type Note = Pointer | { leftOut: string } | { missing: string } | { cites: string[] };

/** A motion by its number, or a section by its name. Where it shows follows from what cites it, and from its pointers. */
export type Row = [id: number | string, summary: string, ...notes: Note[]];

export interface Topic {
  title: string;
  /** What is simplified throughout it. */
  limits?: string;
  rows: Row[];
}

export const leftOut = (reason: string) => ({ leftOut: reason });
export const missing = (part: string) => ({ missing: part });

/** The clauses by which sources name the item, beside its own name. */
export const cites = (...clauses: string[]) => ({ cites: clauses });

const toEntry = (fits: ToEntry['fits']): ToEntry => ({ to: 'entry', fits });

export const field = (format: string, key: string, variant = '') =>
  toEntry(
    (entry) =>
      entry.kind === 'field' &&
      entry.target.config?.format === format &&
      entry.key === key &&
      entry.within.includes(variant),
  );

export const setting = (lab: string, key: string) =>
  toEntry((entry) => entry.kind === 'setting' && entry.target.lab === lab && entry.key === key);

/** A field of a PPDU on a lab's timeline. */
export const span = (lab: string, name: string) =>
  toEntry((entry) => entry.kind === 'shown' && entry.target.lab === lab && entry.label === name);

export const rule = (lab: string, words: string) =>
  toEntry((entry) => entry.kind === 'rule' && entry.target.lab === lab && entry.label.includes(words));

export const result = (
  lab: string,
  path: string,
  label: string,
  given: ToResult['given'] = {},
): ToResult => ({
  to: 'result',
  lab,
  path,
  label,
  given,
});

export const finding = (lab: string, config: Config, label: string): ToFinding => ({
  to: 'finding',
  lab,
  config,
  label,
});

import { InputError, quote } from '../engine/core/input-error';
import type { Lab, Outcome } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import { listed } from '../engine/core/words';
import { isRandom, splitVaried, type Wanted } from '../engine/sweep/plan';
import type { View } from './address';

// A view holds a sweep as `sweep` and `sweep.by` (each `key=values`), `sweep.show`, `sweep.seeds`, and these two.
const LOOKS = { 'sweep.log': ['x', 'y', 'xy'], 'sweep.as': ['curves', 'map'] };

export const SWEEP_KEYS = ['sweep', 'sweep.by', 'sweep.show', 'sweep.seeds', ...Object.keys(LOOKS)];

const USUAL_SEEDS = 5;

export const axesIn = (view: View) => [view.sweep, view['sweep.by']].filter(Boolean).map(splitVaried);

/** Whether another seed gives another run, and the sweep does not vary it itself. */
export const takesSeeds = (lab: Lab, config: Config, view: View, hasFile: boolean) =>
  isRandom(lab) &&
  !lab.unused?.(config, hasFile).includes('seed') &&
  !axesIn(view).some(([key]) => key === 'seed');

/** A lab that counts trials, or has `seeds` of its own, gives intervals from one run. */
export const usualSeeds = (config: Config, outcome: Outcome) =>
  outcome.sweep || 'seeds' in config ? 1 : USUAL_SEEDS;

export function wantedIn(view: View, seeds: number): Wanted {
  const stray = Object.keys(view).find((key) => key.startsWith('sweep.') && !SWEEP_KEYS.includes(key));
  if (stray)
    throw new InputError(
      `${quote(stray)} is not a key of a sweep; the keys are ${listed(SWEEP_KEYS, 'and')}.`,
    );
  for (const [key, allowed] of Object.entries(LOOKS))
    if (key in view && !allowed.includes(view[key]))
      throw new InputError(`${key} is ${quote(view[key])}; it must be ${listed(allowed)}.`);
  return { vary: axesIn(view), show: [view['sweep.show']], seeds: view['sweep.seeds'] ?? seeds };
}

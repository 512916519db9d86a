import { integer, seed } from './param';

/** What every Monte Carlo lab has. `noun` is what a trial sends. */
export const sweepParams = (noun: string, maxErrors: number) => ({
  maxErrors: integer({
    label: 'Errors to count',
    help: `A point ends after about so many wrong ${noun}s. With 100, its rate is known to ±20%.`,
    min: 8,
    max: 100_000,
    default: maxErrors,
  }),
  seed: seed('The same seed gives the same counts, with any number of workers or shards.'),
});

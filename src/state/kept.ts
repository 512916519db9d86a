import type { Config } from '../engine/core/param';
import { salvageAddress, writeAddress } from './address';
import { labById } from './labs';
import { withStorage } from './storage';

/** A lab's settings are stored as its address, so they are read, and migrated, as links are. */
const PREFIX = 'ppdu-explorer.lab.';

export function keptAddress(lab: string): string {
  const address = withStorage((storage) => storage.getItem(PREFIX + lab));
  return address?.startsWith(`#/${lab}?`) ? address : `#/${lab}`;
}

/** The settings that a loaded lab was left with, as far as they can be read. */
export function keptConfig(lab: string): Config {
  try {
    return salvageAddress(keptAddress(lab)).place.config;
  } catch {
    return labById(lab).config.default;
  }
}

export function keepConfig(lab: string, config: Config): void {
  withStorage((storage) => storage.setItem(PREFIX + lab, writeAddress({ lab, config, view: {} })));
}

/** Configs that are shown, but do not take the place of the kept ones. */
export const passing = new WeakSet<Config>();

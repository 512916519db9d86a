import type { MacConfig } from './params';
import { saturation, SCENARIOS } from './scenarios';
import { SECOND_CASES } from './second-cases';

/** The config's scenario, with the lists that the config replaces. */
export function scenarioOf(config: MacConfig) {
  if (config.scenario === 'saturation')
    return { ...saturation(config.stations, config.rateMbps), decides: undefined };
  const second = SECOND_CASES[config.scenario];
  const own = {
    ...SCENARIOS[config.scenario],
    ...(config.variant === 2 && second),
    decides: second.decides as string | undefined,
  };
  // Once the APs are given, so is all the rest, even if a list is empty.
  const pick = <K extends 'aps' | 'clients' | 'flows'>(key: K) =>
    config.aps.length || config[key].length ? config[key] : own[key];
  return { ...own, aps: pick('aps'), clients: pick('clients'), flows: pick('flows') };
}

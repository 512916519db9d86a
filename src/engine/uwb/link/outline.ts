import { packetRules } from '../profile/packet-rules';
import { DATA_ONLY, type LinkConfig } from './lab';

export const strongestPath = ({ paths }: LinkConfig) => paths.toSorted((a, b) => b.gainDb - a.gainDb).at(0);

/** What needs no samples. */
export function outline(config: LinkConfig) {
  const strongest = strongestPath(config);
  /** For comparison only. The arrival is that of the strongest path. */
  const truth = {
    arrivalNs: strongest ? config.startNs + strongest.delayNs : null,
    offsetPpm: config.offsetPpm,
  };
  return {
    result: { truth },
    plot: { isOutline: true as const },
    findings: config.format === DATA_ONLY ? [] : packetRules(config),
  };
}

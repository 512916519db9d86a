import { blockRstu } from './control';
import type { SessionConfig } from './lab';
import { configRules } from './rules';
import { loadOf, run } from './run';

/** A session that makes no more than this fits in a frame. */
const QUICK = { cirs: 16, octets: 6000 };

/** What is known without running a session. */
export const outlineOfConfig = (config: SessionConfig) => ({
  result: { blockRstu: blockRstu(config) },
  plot: { isOutline: true as const },
  findings: [...configRules(config)],
});

export function outline(config: SessionConfig) {
  const { cirs, octets } = loadOf(config);
  return cirs > QUICK.cirs || octets > QUICK.octets ? outlineOfConfig(config) : run(config);
}

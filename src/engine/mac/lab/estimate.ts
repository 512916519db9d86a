import type { Estimate } from '../../core/estimate';
import type { Metric } from './summary';

export { estimateOf, type Estimate } from '../../core/estimate';

export const isHigherBetter = (metric: Metric) => metric.endsWith('Mbps');

/** With one run there is no interval, and so no verdict. */
export type Verdict = 'helps' | 'hurts' | 'no clear change' | null;

export function verdictOf(metric: Metric, change: Estimate | null): Verdict {
  if (!change || change.within === null) return null;
  if (Math.abs(change.mean) <= change.within) return 'no clear change';
  return change.mean > 0 === isHigherBetter(metric) ? 'helps' : 'hurts';
}

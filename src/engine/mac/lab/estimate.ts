import { sum } from '../../core/collections';
import type { Metric } from './summary';

/** Student's t for 95%, by the degrees of freedom from 1. */
const T_95 = [
  12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.2, 2.18, 2.16, 2.14, 2.13, 2.12, 2.11, 2.1,
  2.09,
];

export interface Estimate {
  mean: number;
  /** Half of the 95% interval. Null with one run. */
  within: number | null;
}

export function estimateOf(all: (number | null)[]): Estimate | null {
  const values = all.filter((value) => value !== null);
  if (!values.length) return null;
  const mean = sum(values) / values.length;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1);
  return {
    mean,
    within: values.length > 1 ? T_95[values.length - 2] * Math.sqrt(variance / values.length) : null,
  };
}

export const isHigherBetter = (metric: Metric) => metric.endsWith('Mbps');

/** With one run there is no interval, and so no verdict. */
export type Verdict = 'helps' | 'hurts' | 'no clear change' | null;

export function verdictOf(metric: Metric, change: Estimate | null): Verdict {
  if (!change || change.within === null) return null;
  if (Math.abs(change.mean) <= change.within) return 'no clear change';
  return change.mean > 0 === isHigherBetter(metric) ? 'helps' : 'hurts';
}

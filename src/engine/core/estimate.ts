import { sum } from './collections';

/** Student's t for 95%, by the degrees of freedom from 1. */
const T_95 = [
  12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23, 2.2, 2.18, 2.16, 2.14, 2.13, 2.12, 2.11, 2.1,
  2.09,
];

/** Past the table, its series in the degrees of freedom is as exact. */
const studentT = (degrees: number) => T_95[degrees - 1] ?? 1.96 + 2.372 / degrees + 2.82 / degrees ** 2;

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
    within: values.length > 1 ? studentT(values.length - 1) * Math.sqrt(variance / values.length) : null,
  };
}

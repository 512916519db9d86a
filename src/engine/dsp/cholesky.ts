import { indices } from '../core/collections';

/** A small real matrix, by rows. */
export type Rows = number[][];

export const zeros = (size: number): Rows => indices(size).map(() => indices(size).fill(0));

/** The lower triangle L of a positive definite matrix L Lᵀ, of which only the lower triangle is read. */
export function cholesky(matrix: Rows): Rows {
  const lower = zeros(matrix.length);
  for (let row = 0; row < matrix.length; row++)
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row][column];
      for (let k = 0; k < column; k++) rest -= lower[row][k] * lower[column][k];
      // Rounding may leave nothing of a direction that the data hardly tell.
      lower[row][column] =
        row === column ? Math.sqrt(Math.max(rest, 1e-7 * matrix[row][row])) : rest / lower[column][column];
    }
  return lower;
}

/** Solves L x = values. If L Lᵀ is the covariance of the values, those of x are independent, with variance 1. */
export function whiten(lower: Rows, values: number[]): number[] {
  const x = [...values];
  for (let row = 0; row < x.length; row++) {
    for (let k = 0; k < row; k++) x[row] -= lower[row][k] * x[k];
    x[row] /= lower[row][row];
  }
  return x;
}

/** Solves L Lᵀ x = values. */
export function solve(lower: Rows, values: number[]): number[] {
  const x = whiten(lower, values);
  for (let row = x.length - 1; row >= 0; row--) {
    for (let k = row + 1; k < x.length; k++) x[row] -= lower[k][row] * x[k];
    x[row] /= lower[row][row];
  }
  return x;
}

export const unitVector = (size: number, axis: number) => indices(size).map((n) => Number(n === axis));

/** The inverse of L Lᵀ. */
export const inverse = (lower: Rows): Rows => lower.map((_, n) => solve(lower, unitVector(lower.length, n)));

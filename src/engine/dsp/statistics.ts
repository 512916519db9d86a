export function total(values: Float32Array): number {
  let sum = 0;
  for (let n = 0; n < values.length; n++) sum += values[n];
  return sum;
}

/** The earliest of equal maxima. */
export function indexOfMax(values: Float32Array): number {
  let best = 0;
  for (let n = 1; n < values.length; n++) if (values[n] > values[best]) best = n;
  return best;
}

export const median = (values: Float32Array) => values.toSorted()[values.length >> 1];

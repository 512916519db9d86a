export function total(values: Float32Array): number {
  // Two sums, so that neither waits for the other.
  let even = values.length % 2 ? values[values.length - 1] : 0;
  let odd = 0;
  for (let n = 1; n < values.length; n += 2) {
    even += values[n - 1];
    odd += values[n];
  }
  return even + odd;
}

/** The earliest of equal maxima. */
export function indexOfMax(values: Float32Array): number {
  let best = 0;
  for (let n = 1; n < values.length; n++) if (values[n] > values[best]) best = n;
  return best;
}

/** Short lists are many, and a sorted copy of each would cost more than finding its middle. */
const SHORT = new Float64Array(1024);

/** The upper one of an even count. */
export function median(values: Float32Array | Float64Array): number {
  const middle = values.length >> 1;
  if (!values.length || values.length > SHORT.length) return values.toSorted()[middle];
  SHORT.set(values);
  // Hoare's selection.
  for (let from = 0, to = values.length - 1; from < to;) {
    const pivot = SHORT[middle];
    let low = from;
    let high = to;
    while (low <= high) {
      while (SHORT[low] < pivot) low++;
      while (SHORT[high] > pivot) high--;
      if (low > high) break;
      const swapped = SHORT[low];
      SHORT[low++] = SHORT[high];
      SHORT[high--] = swapped;
    }
    if (high < middle) from = low;
    if (low > middle) to = high;
  }
  return SHORT[middle];
}

/** Where a bell-shaped peak of power lies, from -0.5 to 0.5 around the middle of three samples. */
function peakOffset(before = 0, at: number, after = 0): number {
  const [a, b, c] = [before, at, after].map(Math.log);
  const offset = (a - c) / (2 * (a - 2 * b + c));
  return Number.isFinite(offset) ? Math.max(-0.5, Math.min(0.5, offset)) : 0;
}

/** The position of a peak, between samples. */
export const finePeak = (power: ArrayLike<number>, n: number) =>
  n + peakOffset(power[n - 1], power[n], power[n + 1]);

/** The Hann window at sample n of `length`, without its two zeros. */
export const hann = (n: number, length: number) => Math.sin((Math.PI * (n + 0.5)) / length) ** 2;

/** Where a function with one dip is least, by golden sections. */
export function minimize(
  valueAt: (x: number) => number,
  from: number,
  to: number,
  tolerance: number,
): number {
  const share = (3 - Math.sqrt(5)) / 2;
  let [near, far] = [from, to];
  let best = near + share * (far - near);
  let least = valueAt(best);
  while (Math.abs(far - near) > tolerance) {
    const trial = best + share * (far - best);
    const value = valueAt(trial);
    if (value < least) [near, best, least] = [best, trial, value];
    else [near, far] = [trial, near];
  }
  return best;
}

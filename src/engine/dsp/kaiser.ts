function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** The Kaiser window over x from -1 to 1, with a peak of 1. */
export function kaiser(beta: number): (x: number) => number {
  const peak = besselI0(beta);
  return (x) => (Math.abs(x) <= 1 ? besselI0(beta * Math.sqrt(1 - x * x)) / peak : 0);
}

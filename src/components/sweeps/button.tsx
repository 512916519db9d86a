/** Opens and closes the sweep of the current lab. */
export function SweepButton() {
  return null;
}

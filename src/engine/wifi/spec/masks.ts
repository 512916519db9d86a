import type { Bandwidth } from './band';

/** The limit on a transmitter's spectrum, as corners of [MHz from the centre, dBr]. It stays at the last beyond them. */
export function maskOf(isNonHt: boolean, bandwidth: Bandwidth): [mhz: number, dbr: number][] {
  const [inside, outside] = isNonHt ? [1, 1] : [bandwidth === 20 ? 0.25 : 0.5, 0.5];
  return [
    [bandwidth / 2 - inside, 0],
    [bandwidth / 2 + outside, -20],
    [bandwidth, -28],
    [1.5 * bandwidth, -40],
  ];
}

export function maskAt(corners: [number, number][], mhz: number): number {
  const next = corners.findIndex(([at]) => at > Math.abs(mhz));
  if (next <= 0) return next ? corners[corners.length - 1][1] : 0;
  const [[from, high], [to, low]] = corners.slice(next - 1);
  return high + ((low - high) * (Math.abs(mhz) - from)) / (to - from);
}

export const FLATNESS_DB = { above: 4, belowInner: -4, belowOuter: -6 };

/** Whether a tone is in the inner two thirds of the band. */
export const isInnerTone = (bandwidth: Bandwidth, mhz: number) => Math.abs(mhz) <= 0.33 * bandwidth;

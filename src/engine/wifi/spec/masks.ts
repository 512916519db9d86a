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
  const [from, high] = corners[next - 1];
  const [to, low] = corners[next];
  return high + ((low - high) * (Math.abs(mhz) - from)) / (to - from);
}

export const FLATNESS_DB = { above: 4, belowInner: -4, belowOuter: -6 };

/** Whether a tone is in the inner two thirds of the band. */
export const isInnerTone = (bandwidth: Bandwidth, mhz: number) => Math.abs(mhz) <= 0.33 * bandwidth;

/** Inside a punctured channel, from this far from any channel that is sent. */
export const HOLE = { marginMhz: 0.5, limitDbr: -20 };

/** Where that limit holds, in MHz from the centre. */
export function holesOf(bandwidth: Bandwidth, punctured: number[]): [from: number, to: number][] {
  const edgeOf = (channel: number) => 20 * channel - bandwidth / 2;
  const isSent = (channel: number) =>
    channel >= 0 && channel < bandwidth / 20 && !punctured.includes(channel);
  return punctured.map((channel) => [
    edgeOf(channel) + (isSent(channel - 1) ? HOLE.marginMhz : 0),
    edgeOf(channel + 1) - (isSent(channel + 1) ? HOLE.marginMhz : 0),
  ]);
}

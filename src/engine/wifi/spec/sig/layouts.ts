import { BANDWIDTHS, type Bandwidth } from '../band';
import type { Phy } from './spatial';

/** What the bits of an EHT-SIG or UHR-SIG content channel do not say about themselves. */
export interface SigLayout {
  phy: Phy;
  kind: 'non-ofdma' | 'ofdma' | 'ndp';
  /** 20 for SU and NDP, which have one content channel at any bandwidth. */
  bandwidth: Bandwidth;
  /** 1 or 2. */
  contentChannel: number;
}

export function nameOfLayout({ phy, kind, bandwidth, contentChannel }: SigLayout): {
  id: string;
  title: string;
} {
  const [number, channel] = bandwidth === 20 ? ['', ''] : [`-${contentChannel}`, `, CC ${contentChannel}`];
  const [id, title] = {
    ndp: ['-ndp', 'NDP'],
    'non-ofdma': bandwidth === 20 ? ['', 'SU, or MU-MIMO 20 MHz'] : [`-mu${number}`, `MU-MIMO${channel}`],
    ofdma: [`-ofdma-${bandwidth}${number}`, `OFDMA ${bandwidth} MHz${channel}`],
  }[kind];
  return { id: `${phy.toLowerCase()}-sig${id}`, title: `${phy}-SIG: ${title}` };
}

const layoutsOf = (phy: Phy, kind: SigLayout['kind'], bandwidths: readonly Bandwidth[]) =>
  bandwidths.flatMap((bandwidth) =>
    (bandwidth === 20 ? [1] : [1, 2]).map((contentChannel): SigLayout => ({
      phy,
      kind,
      bandwidth,
      contentChannel,
    })),
  );

/** Each is a format of its own. */
export const SIG_LAYOUTS = (['EHT', 'UHR'] as const).flatMap((phy) => [
  ...layoutsOf(phy, 'non-ofdma', [20, 40]),
  ...(phy === 'EHT' ? layoutsOf(phy, 'ndp', [20]) : []),
  ...layoutsOf(phy, 'ofdma', BANDWIDTHS),
]);

/** The layout of each content channel of a PPDU with this PPDU Type And Compression Mode. */
export function layoutsFor(phy: Phy, ppduType: number, bandwidth: Bandwidth, isNdp: boolean): SigLayout[] {
  if (ppduType === 1) return layoutsOf(phy, isNdp ? 'ndp' : 'non-ofdma', [20]);
  return layoutsOf(phy, ppduType === 0 ? 'ofdma' : 'non-ofdma', [bandwidth]);
}

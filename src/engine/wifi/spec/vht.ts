import { TAIL_BITS } from '../../coding/convolutional';
import { infoBitsOf, MCS } from './mcs';
import { SERVICE_BITS } from './padding';
import { LEGACY_NS, LEGACY_SYMBOL_NS, ltfCountFor } from './timing';

// IEEE 802.11, 21.4.3: the length of a VHT SU PPDU with the long GI and one BCC encoder.

export const DATA_TONES: Record<number, number> = { 20: 52, 40: 108, 80: 234, 160: 468 };

export const LAST_VHT_MCS = 9;

/** VHT-SIG-A has two symbols, and the STF and VHT-SIG-B one each. */
export const vhtPreambleNs = (streams: number) => LEGACY_NS + (4 + ltfCountFor(streams)) * LEGACY_SYMBOL_NS;

export function vhtTiming(bandwidth: number, mcs: number, streams: number) {
  const { bitsPerTone, rate } = MCS[mcs];
  const bitsInSymbol = infoBitsOf(DATA_TONES[bandwidth] * bitsPerTone * streams, rate);
  const preambleNs = vhtPreambleNs(streams);
  return {
    txtimeNs: (octets: number) =>
      preambleNs + Math.ceil((SERVICE_BITS + 8 * octets + TAIL_BITS) / bitsInSymbol) * LEGACY_SYMBOL_NS,
    octetsIn: (ns: number) =>
      Math.max(
        0,
        (Math.floor((ns - preambleNs) / LEGACY_SYMBOL_NS) * bitsInSymbol - SERVICE_BITS - TAIL_BITS) >> 3,
      ),
  };
}

import type { Bits } from '../../bits/bits';
import { indices } from '../../core/collections';
import type { Bandwidth } from '../spec/band';
import {
  EDGE_TONES,
  EDGE_VALUES,
  L_LTF,
  L_LTF_TONES,
  L_STF,
  LEGACY_PILOTS,
  PILOT_PATTERN,
  polarity,
} from '../spec/ofdm/legacy';
import { mapSymbol, type Mapping } from '../spec/ofdm/mapping';
import type { Sequence } from '../spec/ofdm/training';
import type { SigContent } from '../spec/sig/sent';
import { LEGACY_FFT_NS, LEGACY_GI_NS, LEGACY_SYMBOL_NS } from '../spec/timing';
import { Chain, inChannel, realOn, type SymbolShape, type ToneValues } from './writer';

// The fields before the STF, which every 20 MHz channel carries by itself.

/** Where and how one transmit chain sends them. */
export interface Carrier {
  bandwidth: Bandwidth;
  channels: number[];
  shiftNs: number;
  /** From HE on, L-SIG has four more tones than the 52 of non-HT. */
  hasEdgeTones: boolean;
}

export const trainingOn = (tones: number[], sequence: Sequence) => realOn(tones, tones.map(sequence));

/** At an amplitude of 1, the tones of L-SIG make a power of 1. */
function writeSymbol(
  chain: Chain,
  { bandwidth, channels, shiftNs, hasEdgeTones }: Carrier,
  partsIn: (channel: number) => ToneValues[],
  shape: Omit<SymbolShape, 'fftNs'>,
): void {
  const parts = channels.flatMap((channel) =>
    partsIn(channel).map((part) => inChannel(bandwidth, channel, part, shiftNs)),
  );
  const amplitude = shape.amplitude / Math.sqrt((hasEdgeTones ? 56 : 52) * channels.length);
  chain.write(parts, { ...shape, fftNs: LEGACY_FFT_NS, amplitude });
}

/** L-STF and L-LTF. The tones of L-LTF and L-SIG are equally strong. */
export function writeLegacyTraining(chain: Chain, carrier: Carrier, boost = 1): void {
  const stf = [{ ...trainingOn(L_LTF_TONES, L_STF), phase: Math.PI / 4 }];
  const ltf = [trainingOn(L_LTF_TONES, L_LTF)];
  writeSymbol(chain, carrier, () => stf, {
    giNs: 0,
    durationNs: 8000,
    amplitude: boost * Math.sqrt(52 / 12),
  });
  writeSymbol(chain, carrier, () => ltf, { giNs: 2 * LEGACY_GI_NS, durationNs: 8000, amplitude: boost });
}

/** All the tones of one 20 MHz of a SIG symbol. Symbols count from L-SIG. */
export const sigTones = (
  symbol: number,
  mapping: Mapping,
  coded: Bits,
  hasEdgeTones = true,
): ToneValues[] => [
  { tones: mapping.tones, values: mapSymbol(mapping, coded) },
  realOn(
    LEGACY_PILOTS,
    PILOT_PATTERN.map((value) => value * polarity(symbol)),
  ),
  ...(symbol < 2 && hasEdgeTones ? [realOn(EDGE_TONES, EDGE_VALUES)] : []),
];

/** A field whose content may differ from channel to channel. */
export function writeSig(chain: Chain, carrier: Carrier, contents: SigContent[]): void {
  for (const n of indices(contents[0]?.mappings.length ?? 0)) {
    const tones = contents.map(({ firstSymbol, mappings, coded }) =>
      sigTones(firstSymbol + n, mappings[n], coded, carrier.hasEdgeTones),
    );
    const partsIn = (channel: number) =>
      tones[contents.findIndex(({ channels }) => channels.includes(channel))];
    writeSymbol(chain, carrier, partsIn, { giNs: LEGACY_GI_NS, durationNs: LEGACY_SYMBOL_NS, amplitude: 1 });
  }
}

import type { Bits } from '../../bits/bits';
import { indices } from '../../core/collections';
import type { ComplexBuffer } from '../../dsp/complex';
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
import { ltfPhase, stfSequence, type Sequence } from '../spec/ofdm/training';
import type { SigContent } from '../spec/sig/sent';
import {
  DATA_FFT_NS,
  LEGACY_FFT_NS,
  LEGACY_GI_NS,
  LEGACY_SYMBOL_NS,
  ltfSymbolNs,
  stfNs,
  type GiLtf,
} from '../spec/timing';
import { inChannel, ofdmSymbol, realOn, type ToneValues } from './writer';

/** Where and how one transmit chain sends the fields before the STF. */
export interface Carrier {
  bandwidth: Bandwidth;
  channels: number[];
  rateMhz: number;
  shiftNs: number;
}

const SIG_TONES = 56;
const trainingOn = (tones: number[], sequence: Sequence) => realOn(tones, tones.map(sequence));

/** At an amplitude of 1, 56 tones in each channel make a power of 1. */
function legacySymbol(
  carrier: Carrier,
  partsIn: (channel: number) => ToneValues[],
  giNs: number,
  durationNs: number,
  amplitude = 1,
) {
  const { bandwidth, channels, rateMhz, shiftNs } = carrier;
  const parts = channels.flatMap((channel) =>
    partsIn(channel).map((part) => inChannel(bandwidth, channel, part, shiftNs)),
  );
  const shape = {
    fftNs: LEGACY_FFT_NS,
    giNs,
    durationNs,
    amplitude: amplitude / Math.sqrt(SIG_TONES * channels.length),
  };
  return ofdmSymbol(parts, shape, rateMhz);
}

/** L-STF and L-LTF. Both have 52/56 of the power of L-SIG, so that the tones of L-LTF and L-SIG are equally strong. */
export const legacyTraining = (carrier: Carrier, gain = 1): ComplexBuffer[] => [
  legacySymbol(
    carrier,
    () => [{ ...trainingOn(L_LTF_TONES, L_STF), phase: Math.PI / 4 }],
    0,
    8000,
    gain * Math.sqrt(52 / 12),
  ),
  legacySymbol(carrier, () => [trainingOn(L_LTF_TONES, L_LTF)], 2 * LEGACY_GI_NS, 8000, gain),
];

/** All the tones of one 20 MHz of a SIG symbol. Symbols count from L-SIG. */
export const sigTones = (symbol: number, mapping: Mapping, coded: Bits): ToneValues[] => [
  { tones: mapping.tones, values: mapSymbol(mapping, coded) },
  realOn(
    LEGACY_PILOTS,
    PILOT_PATTERN.map((value) => value * polarity(symbol)),
  ),
  ...(symbol < 2 ? [realOn(EDGE_TONES, EDGE_VALUES)] : []),
];

/** The symbols of a field whose content may differ from channel to channel. */
export function sigSymbols(carrier: Carrier, contents: SigContent[]): ComplexBuffer[] {
  return indices(contents[0]?.mappings.length ?? 0).map((n) => {
    const tones = contents.map(({ firstSymbol, mappings, coded }) =>
      sigTones(firstSymbol + n, mappings[n], coded),
    );
    const partsIn = (channel: number) =>
      tones[contents.findIndex(({ channels }) => channels.includes(channel))];
    return legacySymbol(carrier, partsIn, LEGACY_GI_NS, LEGACY_SYMBOL_NS);
  });
}

/** One stream on some tones, from the STF on. */
export interface StreamTones {
  tones: number[];
  pilots: number[];
  /** From 0. */
  stream: number;
  shiftNs: number;
}

const usedTones = (parts: ToneValues[]) =>
  parts.reduce((total, { values }) => total + values.re.filter(Boolean).length, 0);

/** At a power of `gain` squared. */
function trainingSymbol(
  parts: ToneValues[],
  giNs: number,
  durationNs: number,
  rateMhz: number,
  gain: number,
) {
  const amplitude = gain / Math.sqrt(usedTones(parts) || 1);
  return ofdmSymbol(parts, { fftNs: DATA_FFT_NS, giNs, durationNs, amplitude }, rateMhz);
}

export function stfSymbol(
  { bandwidth, rateMhz }: Pick<Carrier, 'bandwidth' | 'rateMhz'>,
  streams: StreamTones[],
  isTriggerBased: boolean,
  gain = 1,
): ComplexBuffer {
  const sequence = stfSequence(bandwidth, isTriggerBased ? 8 : 16);
  const parts = streams.map(({ tones, shiftNs }) => ({
    ...trainingOn(tones.filter(sequence), sequence),
    phase: Math.PI / 4,
    shiftNs,
  }));
  return trainingSymbol(parts, 0, stfNs(isTriggerBased), rateMhz, gain);
}

export interface LtfPlan {
  giLtf: GiLtf;
  count: number;
  sequence: Sequence;
}

/** Pilots take the first row of the P matrix on every stream. */
export function ltfSymbols(
  { giLtf, count, sequence }: LtfPlan,
  streams: StreamTones[],
  rateMhz: number,
  gain = 1,
): ComplexBuffer[] {
  const rows = streams.flatMap(({ tones, pilots, stream, shiftNs }) => {
    const pilotSet = new Set(pilots);
    return [
      {
        ...trainingOn(
          tones.filter((tone) => !pilotSet.has(tone)),
          sequence,
        ),
        shiftNs,
        stream,
      },
      { ...trainingOn(pilots, sequence), shiftNs, stream: 0 },
    ];
  });
  return indices(count).map((n) => {
    const parts = rows.map((row) => ({ ...row, phase: ltfPhase(row.stream, n, count) }));
    return trainingSymbol(parts, giLtf.giNs, ltfSymbolNs(giLtf), rateMhz, gain);
  });
}

import { bitsOfWords, hexOf } from '../../../bits/bits';
import { decode } from '../../../bits/decode';
import { ascending, indices } from '../../../core/collections';
import { hasError } from '../../../core/finding';
import { accumulate, complexBuffer, joined, type ComplexBuffer } from '../../../dsp/complex';
import { dbOfPower } from '../../../dsp/decibel';
import { match, picked, smoothChannel, tonesAt } from '../../rx/estimate';
import { decodeTerminated } from '../../rx/symbols';
import { PilotTracker } from '../../rx/tracker';
import { DataCodec, errorShare } from '../../spec/data/codec';
import {
  BOOST,
  COPIES,
  DATA_TONES,
  ELR_LTF,
  elrLoad,
  FIELDS_BEFORE_DATA,
  FIELDS_BEFORE_LTF,
  pilotsOf,
  SIG_MAPPINGS,
  SIG_SYMBOLS,
  SYMBOL_NS,
} from '../../spec/elr/structure';
import { durationOf, TICK_NS } from '../../spec/fields';
import { demapField } from '../../spec/ofdm/mapping';
import { combine, equalized, matchedBuffer, type Matched } from '../../spec/ofdm/qam';
import { ltfPhase } from '../../spec/ofdm/training';
import { wholeSymbols } from '../../spec/padding';
import { ELR_SIG } from '../../spec/sig/elr-sig';
import { ltfSymbolNs } from '../../spec/timing';

const FFT = 256;
const SYMBOL = SYMBOL_NS / TICK_NS;
const LTF_SYMBOL = ltfSymbolNs(ELR_LTF.giLtf) / TICK_NS;
const LTF_START = durationOf(FIELDS_BEFORE_LTF) / TICK_NS;
export const DATA_START = durationOf(FIELDS_BEFORE_DATA) / TICK_NS;

/** Leaves room for the clock to drift either way during the longest PPDU. */
const BACK_OFF = 10;

const TONES = ascending(COPIES.flatMap(({ tones }) => tones));
const LTF_TONES = TONES.filter(ELR_LTF.sequence);
const positionsOf = (tones: number[]) => tones.map((tone) => TONES.indexOf(tone));
const DATA_POSITIONS = COPIES.map(({ dataTones }) => positionsOf(dataTones));
const PILOT_POSITIONS = positionsOf(COPIES.flatMap(({ pilots }) => pilots));

/** The PPDU at 20 MS/s from its start, without its frequency offset. */
export interface ElrSamples {
  read(length: number): ComplexBuffer;
  available: number;
  /** Of one sample. */
  noise: number;
  /** Of the frequency offset that is left, in radians a µs. */
  rateVariance: number;
}

function estimateChannel(samples: ComplexBuffer, noise: number): ComplexBuffer {
  const estimate = complexBuffer(LTF_TONES.length);
  // Half the tones at a boosted power are twice as strong as a data tone.
  const gain = BOOST * Math.SQRT2;
  for (const n of indices(ELR_LTF.count)) {
    const start = LTF_START + (n + 1) * LTF_SYMBOL - FFT / 2 - BACK_OFF;
    const values = tonesAt(
      samples,
      start,
      FFT / 2,
      LTF_TONES.map((tone) => tone / 2),
    );
    accumulate(estimate, values, Math.cos(ltfPhase(0, n, ELR_LTF.count)) / ELR_LTF.count / gain);
  }
  LTF_TONES.forEach((tone, k) => {
    estimate.re[k] *= ELR_LTF.sequence(tone);
    estimate.im[k] *= ELR_LTF.sequence(tone);
  });
  return smoothChannel(LTF_TONES, estimate, noise / (FFT / 2) / ELR_LTF.count / gain ** 2, TONES);
}

/** Each RU's data tones of one symbol, with the phase rotation undone. */
export const copiesIn = (symbol: Matched) =>
  COPIES.map(({ signs }, copy) =>
    combine(matchedBuffer(DATA_TONES), picked(symbol, DATA_POSITIONS[copy]), signs),
  );

export const combined = (copies: Matched[]) =>
  copies.reduce((total, copy) => combine(total, copy), matchedBuffer(DATA_TONES));

/** `symbols` has the four copies of each. The SNRs are measured against what was decoded. */
function readData(symbols: Matched[][], codec: DataCodec) {
  const all = symbols.map((copies) => [combined(copies)]);
  const single = (copy: number) => symbols.map((copies) => [copies[copy]]);
  const bits = codec.demodulate(all);
  const decided = codec.modulate(bits);
  const snrDbOf = (some: Matched[][]) => -dbOfPower(errorShare(some, decided, true));
  const payload = bitsOfWords(codec.psduOf(bits), 8);
  return {
    payload,
    payloadHex: hexOf(payload),
    /** What the lowest RU alone gives. */
    decodeFirstCopy: () => bitsOfWords(codec.psduOf(codec.demodulate(single(0))), 8),
    copySnrsDb: COPIES.map((_, copy) => snrDbOf(single(copy))),
    combinedSnrDb: snrDbOf(all),
    constellations: () =>
      Object.entries({ 'One copy': single(0), 'Four combined': all }).map(([name, some]) => ({
        name,
        points: joined(some.slice(0, 12).flat().map(equalized)),
      })),
  };
}

/** From ELR-LTF on. The data is left out if ELR-SIG fails, or if the samples end before it does. */
export function receiveElr({ read, available, noise, rateVariance }: ElrSamples) {
  let samples = read(DATA_START);
  const channel = estimateChannel(samples, noise);
  const tracker = new PilotTracker(TONES, PILOT_POSITIONS, 20 / FFT, rateVariance);
  const symbolAt = (n: number) => {
    const received = tonesAt(
      samples,
      DATA_START + (n + 1 - SIG_SYMBOLS) * SYMBOL - FFT - BACK_OFF,
      FFT,
      TONES,
    );
    const pilots = COPIES.flatMap(() => pilotsOf(n));
    return copiesIn(tracker.follow(match(received, channel, noise / FFT), pilots, SYMBOL_NS / 1000));
  };

  const halves = indices(SIG_SYMBOLS).flatMap((n) => [
    ...decodeTerminated(demapField(SIG_MAPPINGS.slice(0, 1), [combined(symbolAt(n))])),
  ]);
  const sig = decode(ELR_SIG, Uint8Array.from(halves));
  const { mcs, symbols, ldpc, ldpcExtra } = sig.values as Record<string, number>;
  const end = DATA_START + symbols * SYMBOL;
  if (hasError(sig.findings) || end - BACK_OFF > available) return { sig };
  samples = read(end);
  return {
    sig,
    data: readData(
      indices(symbols).map((n) => symbolAt(SIG_SYMBOLS + n)),
      new DataCodec(elrLoad(mcs, ldpc === 1, 0, 1), wholeSymbols(symbols, ldpc === 1 && ldpcExtra === 1)),
    ),
  };
}

import { hexOf, type Bits } from '../../bits/bits';
import { decode } from '../../bits/decode';
import { TAIL_BITS } from '../../coding/convolutional';
import { ascending, indices } from '../../core/collections';
import { hasError } from '../../core/finding';
import { accumulate, complexBuffer, joined, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { durationOf, TICK_NS } from '../fields';
import { match, picked, smoothChannel, tonesAt } from '../ofdm/estimate';
import { demapField, mapSymbol, type Mapping } from '../ofdm/mapping';
import { combine, equalized, matchedBuffer, type Matched } from '../ofdm/qam';
import { descramble } from '../ofdm/scrambler';
import { PilotTracker } from '../ofdm/tracker';
import { ltfPhase } from '../ofdm/training';
import { SERVICE_BITS } from '../padding';
import { decodeTerminated } from '../receiver/symbols';
import { ELR_SIG } from '../sig/elr-sig';
import { encodeSig } from '../sig/mappings';
import { ltfSymbolNs } from '../timing';
import {
  bccMappings,
  BOOST,
  COPIES,
  DATA_TONES,
  ELR_LTF,
  FIELDS_BEFORE_DATA,
  FIELDS_BEFORE_LTF,
  pilotsOf,
  SIG_SYMBOLS,
  SYMBOL_NS,
} from './structure';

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

/** The SNR of the symbols, from their distance to the points that `coded` gives. */
export function measuredSnrDb(symbols: Matched[], mappings: Mapping[], coded: Bits): number {
  let [weight, error] = [0, 0];
  symbols.forEach((symbol, n) => {
    const [got, wanted] = [equalized(symbol), mapSymbol(mappings[n], coded)];
    symbol.weights.forEach((w, k) => {
      // Weighting keeps a faded tone, whose equalised noise is huge, from hiding all the others.
      weight += w;
      error += w * ((got.re[k] - wanted.re[k]) ** 2 + (got.im[k] - wanted.im[k]) ** 2);
    });
  });
  return dbOfPower(weight / error);
}

/** The whole octets between SERVICE and the tail: the PSDU and its padding. */
function payloadIn(bits: Bits): Bits {
  const octets = Math.max(0, Math.floor((bits.length - SERVICE_BITS - TAIL_BITS) / 8));
  return descramble(bits).subarray(SERVICE_BITS, SERVICE_BITS + 8 * octets);
}

function readData(symbols: Matched[][], mcs: number) {
  const mappings = bccMappings(mcs, symbols.length);
  const all = symbols.map(combined);
  const single = (copy: number) => symbols.map((copies) => copies[copy]);
  const bits = decodeTerminated(demapField(mappings, all));
  const coded = encodeSig(bits);
  const payload = payloadIn(bits);
  return {
    payload,
    payloadHex: hexOf(payload),
    /** What the lowest RU alone gives. */
    decodeFirstCopy: () => payloadIn(decodeTerminated(demapField(mappings, single(0)))),
    copySnrsDb: COPIES.map((_, copy) => measuredSnrDb(single(copy), mappings, coded)),
    combinedSnrDb: measuredSnrDb(all, mappings, coded),
    constellations: () =>
      Object.entries({ 'One copy': single(0), 'Four combined': all }).map(([name, some]) => ({
        name,
        points: joined(some.slice(0, 12).map(equalized)),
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
    ...decodeTerminated(demapField(bccMappings(0, 1), [combined(symbolAt(n))])),
  ]);
  const sig = decode(ELR_SIG, Uint8Array.from(halves));
  const { mcs, symbols, ldpc } = sig.values as Record<string, number>;
  const end = DATA_START + symbols * SYMBOL;
  if (hasError(sig.findings) || ldpc || end - BACK_OFF > available) return { sig };
  samples = read(end);
  return {
    sig,
    data: readData(
      indices(symbols).map((n) => symbolAt(SIG_SYMBOLS + n)),
      mcs,
    ),
  };
}

import { mod, perObject } from '../../core/collections';
import { carrierOf } from '../spec/data/segments';
import { DRU_LTF } from '../spec/dru/ltf-sequences';
import { BOOST, COPIES, pilotsOf, SIG_SYMBOLS } from '../spec/elr/structure';
import { heTones } from '../spec/he-tones';
import { dataTonesOf, ruFilling, rusOf, type Ru } from '../spec/mru';
import {
  L_LTF,
  L_LTF_TONES,
  L_SIG_DATA_TONES,
  LEGACY_FFT,
  LEGACY_PILOTS,
  legacyCentre,
  movingPilots,
  PILOT_PATTERN,
  polarity,
} from '../spec/ofdm/legacy';
import { ltfPhase, ltfSequence, type Sequence } from '../spec/ofdm/training';
import { DATA_FFT_NS, LEGACY_FFT_NS, LEGACY_GI_NS, ltfSymbolNs } from '../spec/timing';
import type { PlannedUser } from './loads';
import type { Plan } from './plan';
import { isHe } from './vector';

/** When the symbols lie that a user's channel is learnt from and that carry its data. Times count from the PPDU's start. */
export interface SymbolGrid {
  fftNs: number;
  giNs: number;
  /** Of the first symbol after the LTF. In ELR, ELR-SIG takes the first `leadSymbols`. */
  firstNs: number;
  leadSymbols: number;
  ltf: {
    firstNs: number;
    stepNs: number;
    fftNs: number;
    giNs: number;
    count: number;
    /** In amplitude. The L-STF, L-LTF and STF have it too. */
    boost: number;
    phaseOf(stream: number, symbol: number): number;
  };
}

export function gridOf({ vector: { ppdu }, giLtf, ltfCount, preambleNs, symbolNs }: Plan): SymbolGrid {
  if (ppdu === 'non-ht') {
    const shape = { fftNs: LEGACY_FFT_NS, giNs: LEGACY_GI_NS };
    // Its LTF is the L-LTF, whose two periods share one guard interval.
    const ltf = {
      ...shape,
      firstNs: 8000 + LEGACY_GI_NS,
      stepNs: LEGACY_FFT_NS,
      count: 2,
      boost: 1,
      phaseOf: () => 0,
    };
    return { ...shape, firstNs: preambleNs, leadSymbols: 0, ltf };
  }
  const leadSymbols = ppdu === 'elr' ? SIG_SYMBOLS : 0;
  const firstNs = preambleNs - leadSymbols * symbolNs;
  const ltf = {
    firstNs: firstNs - ltfCount * ltfSymbolNs(giLtf),
    fftNs: (giLtf.size * DATA_FFT_NS) / 4,
    giNs: giLtf.giNs,
    stepNs: ltfSymbolNs(giLtf),
    count: ltfCount,
    phaseOf: (stream: number, symbol: number) => ltfPhase(stream, symbol, ltfCount),
    boost: ppdu === 'elr' || ppdu === 'he-er-su' ? BOOST : 1,
  };
  return { fftNs: DATA_FFT_NS, giNs: giLtf.giNs, firstNs, leadSymbols, ltf };
}

/** How one RU's tones are used from the STF on. All lists ascend. */
export interface RuTones {
  tones: number[];
  dataTones: number[];
  pilots: number[];
  /** The value of each pilot. Symbols count from the first after the LTF. */
  pilotsAt(symbol: number): number[];
  ltf: Sequence;
  stfTones: number[];
}

/** IEEE 802.11be, by the number of pilots; more than six repeat the last. */
const PILOT_PATTERNS: Record<number, number[] | undefined> = {
  2: [1, -1],
  4: PILOT_PATTERN,
  6: [1, 1, 1, -1, -1, 1],
};
const LONG_PATTERN = [1, 1, 1, -1, -1, 1, 1, 1];

function nonHtTones({ vector: { bandwidth }, channels }: Plan): RuTones {
  const copied = (tones: number[]) =>
    channels.flatMap((channel) => tones.map((tone) => tone + legacyCentre(bandwidth, channel)));
  return {
    tones: copied(L_LTF_TONES),
    dataTones: copied(L_SIG_DATA_TONES),
    pilots: copied(LEGACY_PILOTS),
    pilotsAt: (symbol) => channels.flatMap(() => PILOT_PATTERN.map((value) => value * polarity(symbol + 1))),
    ltf: (tone) =>
      L_LTF(mod(tone - legacyCentre(bandwidth, 0) + LEGACY_FFT / 2, LEGACY_FFT) - LEGACY_FFT / 2),
    stfTones: [],
  };
}

function druLtfOf({ dbw, shift }: NonNullable<Ru['dru']>): Sequence {
  const { firstTone, values } = DRU_LTF[dbw];
  return (tone) => values[tone - shift - firstTone];
}

function workOutTones({ ru, load }: PlannedUser, plan: Plan): RuTones {
  const { ppdu, bandwidth } = plan.vector;
  if (ppdu === 'non-ht') return nonHtTones(plan);
  // MCS 14 at 80 MHz is on two 484-tone RUs, whose tones are not those of one of 996.
  const isTwin = ru.size === '996' && carrierOf(load) !== ru.size;
  const parts = isTwin
    ? rusOf(bandwidth, '484').filter(({ channels }) => ru.channels.includes(channels[0]))
    : [isHe(plan.vector) && bandwidth >= 80 ? heTones(ru, bandwidth, true) : ru];
  const [tones, pilots] = [parts.flatMap((part) => part.tones), parts.flatMap((part) => part.pilots)];
  const pattern =
    PILOT_PATTERNS[pilots.length] ?? pilots.map((_, m) => LONG_PATTERN[m % LONG_PATTERN.length]);
  // The polarity has moved on with each symbol from L-SIG to the last SIG field.
  const before = (ppdu === 'he-er-su' ? 6 : 4) + plan.sigSymbols;
  return {
    tones,
    pilots,
    dataTones: dataTonesOf({ tones, pilots }),
    pilotsAt: (symbol) =>
      ppdu === 'elr'
        ? COPIES.flatMap(() => pilotsOf(symbol))
        : movingPilots(pattern, symbol, polarity(symbol + before)),
    ltf: ru.dru ? druLtfOf(ru.dru) : ltfSequence(bandwidth, plan.giLtf.size),
    // Motions #19 and #323: a DRU's STF is as wide as its DBW.
    stfTones: (ru.dru && ruFilling(bandwidth, ru.channels)?.tones) || tones,
  };
}

const keptTones = perObject(workOutTones);

/** For one of the plan's own users. */
export const tonesOf = (plan: Plan, user: PlannedUser): RuTones => ({ ...keptTones(user, plan) });

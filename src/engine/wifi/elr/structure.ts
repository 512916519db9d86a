import { indices } from '../../core/collections';
import { field, LEGACY_FIELDS, type PpduField } from '../fields';
import { dataTonesOf, rusOf } from '../mru';
import { bccInterleaver } from '../ofdm/interleaver';
import { movingPilots, PILOT_PATTERN, polarity } from '../ofdm/legacy';
import type { Mapping } from '../ofdm/mapping';
import type { LtfPlan } from '../ofdm/preamble';
import { ltfSequence } from '../ofdm/training';
import { dataSymbolNs, GI_LTF, ltfSymbolNs } from '../timing';

export const DATA_TONES = 48;
export const SIG_SYMBOLS = 2;

/** 3 dB, on L-STF, L-LTF, ELR-STF and ELR-LTF (Motions #75 and #82). */
export const BOOST = Math.SQRT2;

export const ELR_LTF: LtfPlan = { giLtf: GI_LTF[1], count: 2, sequence: ltfSequence(20, 2) };
export const SYMBOL_NS = dataSymbolNs(ELR_LTF.giLtf);

/** Motions #93 and #77: the four 52-tone RUs. The lower half of the third and the upper half of the fourth are negated. */
export const COPIES = rusOf(20, '52').map((ru, copy) => ({
  ...ru,
  dataTones: dataTonesOf(ru),
  signs: indices(DATA_TONES).map((k) => (copy === (k < DATA_TONES / 2 ? 2 : 3) ? -1 : 1)),
}));

export const bitsPerToneOf = (mcs: number) => mcs + 1;
export const infoBitsPerSymbol = (mcs: number) => (DATA_TONES * bitsPerToneOf(mcs)) / 2;

/** Of one copy. */
export const bccMappings = (mcs: number, symbols: number): Mapping[] =>
  indices(symbols).map((n) => ({
    firstCoded: n * DATA_TONES * bitsPerToneOf(mcs),
    destinations: bccInterleaver(DATA_TONES, 16, bitsPerToneOf(mcs)),
    bitsPerTone: bitsPerToneOf(mcs),
    tones: COPIES[0].dataTones,
  }));

/** Of each RU. Symbols count from ELR-SIG, and six come before it from L-SIG on. */
export const pilotsOf = (symbol: number) => movingPilots(PILOT_PATTERN, symbol, polarity(symbol + 6));

export const FIELDS_BEFORE_LTF: PpduField[] = [
  ...LEGACY_FIELDS,
  field('RL-SIG', 1),
  field('U-SIG', 2),
  field('ELR-Mark', 2),
  field('ELR-STF', 1),
];

export const FIELDS_BEFORE_DATA: PpduField[] = [
  ...FIELDS_BEFORE_LTF,
  field('ELR-LTF', ELR_LTF.count, ltfSymbolNs(ELR_LTF.giLtf)),
  field('ELR-SIG', SIG_SYMBOLS, SYMBOL_NS),
];

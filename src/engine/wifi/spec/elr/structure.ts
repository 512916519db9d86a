import { TAIL_BITS } from '../../../coding/convolutional';
import { indices } from '../../../core/collections';
import { field, LEGACY_FIELDS, type PpduField } from '../fields';
import { needsExtraSegment } from '../ldpc/plan';
import { MCS } from '../mcs';
import { dataTonesOf, rusOf, type Ru } from '../mru';
import { bccInterleaver } from '../ofdm/interleaver';
import { movingPilots, PILOT_PATTERN, polarity } from '../ofdm/legacy';
import type { Mapping } from '../ofdm/mapping';
import { wholeSymbols } from '../padding';

import { ltfSequence } from '../ofdm/training';
import { codewordsOf, SERVICE_BITS, type DataLength, type Load } from '../padding';
import { dataSymbolNs, GI_LTF, ltfSymbolNs } from '../timing';

export const DATA_TONES = 48;
export const SIG_SYMBOLS = 2;

/** 3 dB, on L-STF, L-LTF, ELR-STF and ELR-LTF (Motions #75 and #82). */
export const BOOST = Math.SQRT2;

export const ELR_LTF = { giLtf: GI_LTF[1], count: 2, sequence: ltfSequence(20, 2) };
export const SYMBOL_NS = dataSymbolNs(ELR_LTF.giLtf);

/** Motions #93 and #77: the four 52-tone RUs. The lower half of the third and the upper half of the fourth are negated. */
export const COPIES = rusOf(20, '52').map((ru, copy) => ({
  ...ru,
  dataTones: dataTonesOf(ru),
  signs: indices(DATA_TONES).map((k) => (copy === (k < DATA_TONES / 2 ? 2 : 3) ? -1 : 1)),
}));

/** ELR-SIG is like a data symbol of MCS 0 with BCC. Of one copy. */
export const SIG_MAPPINGS = indices(SIG_SYMBOLS).map((n): Mapping => ({
  firstCoded: n * DATA_TONES,
  destinations: bccInterleaver(DATA_TONES, 16, 1),
  bitsPerTone: 1,
  tones: COPIES[0].dataTones,
}));

export const infoBitsPerSymbol = (mcs: number) => (DATA_TONES * MCS[mcs].bitsPerTone) / 2;

/** On the first `copies` RUs, each with its rotation. */
export const elrLoad = (mcs: number, isLdpc: boolean, payloadOctets = 0, copies = COPIES.length): Load => ({
  size: '52',
  mcs: MCS[mcs],
  streamBits: [MCS[mcs].bitsPerTone],
  coding: isLdpc ? 'ldpc' : 'bcc',
  payloadOctets,
  copies: COPIES.slice(0, copies).map(({ signs }) => signs),
});

/** Motion #94: as in 802.11ac, the data fills whole symbols, and LDPC may take a whole one more. */
export function elrLengthOf(load: Load): DataLength {
  const isLdpc = load.coding !== 'bcc';
  const bits = SERVICE_BITS + 8 * load.payloadOctets + (isLdpc ? 0 : TAIL_BITS);
  const symbols = Math.ceil(bits / infoBitsPerSymbol(load.mcs.index));
  const hasExtra = isLdpc && needsExtraSegment(codewordsOf(load, { symbols, segments: 4 }), '1/2');
  return wholeSymbols(symbols + Number(hasExtra), hasExtra);
}

/** The four RUs as one. */
export const ELR_RU: Ru = {
  ...rusOf(20, '52')[0],
  tones: COPIES.flatMap(({ tones }) => tones),
  pilots: COPIES.flatMap(({ pilots }) => pilots),
};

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

/** What the Length field of ELR-SIG can count. */
export const MAX_ELR_SYMBOLS = 512;

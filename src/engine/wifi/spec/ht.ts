import { TAIL_BITS } from '../../coding/convolutional';
import { steps } from '../../core/collections';
import { needsExtraSegment, planCodewords } from './ldpc/plan';
import { MCS, RATES, type Rate } from './mcs';
import { SERVICE_BITS } from './padding';
import { LEGACY_NS, LEGACY_SYMBOL_NS, ltfCountFor } from './timing';
import { DATA_TONES, LAST_VHT_MCS, vhtPreambleNs } from './vht';

// IEEE 802.11, 19.4.3 and 21.4.3: the length of an HT PPDU and of a VHT SU PPDU, without any signal extension.

export interface HtMode {
  bandwidth: number;
  mcs: number;
  isShortGi: boolean;
  isLdpc: boolean;
  /** The space-time streams that STBC adds. */
  stbc: number;
}

const SHORT_SYMBOL_NS = 3600;
const HT_DUPLICATE_MCS = 32;

/** What one BCC encoder takes in a symbol: 300 and 600 Mb/s with the short GI. */
const ENCODER_BITS = { ht: 1080, vht: 2160 };

/** STBC sends symbols in pairs. */
const stepOf = ({ stbc }: HtMode) => (stbc ? 2 : 1);

const symbolsFor = (bits: number, bitsInSymbol: number, mode: HtMode) =>
  stepOf(mode) * Math.ceil(bits / (stepOf(mode) * bitsInSymbol));

const ldpcSymbols = (symbols: number, payloadBits: number, codedBits: number, rate: Rate, mode: HtMode) =>
  symbols +
  (needsExtraSegment(planCodewords(payloadBits, symbols * codedBits, rate, false), rate) ? stepOf(mode) : 0);

const dataNsOf = (symbols: number, { isShortGi }: HtMode) =>
  symbols * (isShortGi ? SHORT_SYMBOL_NS : LEGACY_SYMBOL_NS);

/** After a legacy preamble, short symbols count up to a whole long one. */
const roundedUp = (ns: number) => LEGACY_SYMBOL_NS * Math.ceil(ns / LEGACY_SYMBOL_NS);

/** Undefined for an MCS with unequal modulations, and for a mode that HT does not have. */
export function htLength(octets: number, mode: HtMode, isGreenfield = false, extensionStreams = 0) {
  const isDuplicate = mode.mcs === HT_DUPLICATE_MCS;
  const streams = isDuplicate ? 1 : 1 + (mode.mcs >> 3);
  if (mode.mcs > HT_DUPLICATE_MCS || mode.stbc > streams || streams + mode.stbc + extensionStreams > 4)
    return undefined;
  const { bitsPerTone, rate } = MCS[mode.mcs % 8];
  const codedBits = (isDuplicate ? 48 : DATA_TONES[mode.bandwidth]) * bitsPerTone * streams;
  const infoBits = Math.round(codedBits * RATES[rate]);
  const bits = SERVICE_BITS + 8 * octets;
  const symbols = mode.isLdpc
    ? ldpcSymbols(symbolsFor(bits, infoBits, mode), bits, codedBits, rate, mode)
    : symbolsFor(bits + TAIL_BITS * Math.ceil(infoBits / ENCODER_BITS.ht), infoBits, mode);
  const ltfs = ltfCountFor(streams + mode.stbc) + (extensionStreams && ltfCountFor(extensionStreams));
  // Greenfield has an STF, a first LTF and HT-SIG of 8 µs each. Mixed has HT-SIG and one symbol of STF after L-SIG.
  const preambleNs = LEGACY_NS + (isGreenfield ? ltfs : 3 + ltfs) * LEGACY_SYMBOL_NS;
  const dataNs = dataNsOf(symbols, mode);
  return { preambleNs, ppduNs: preambleNs + (isGreenfield ? dataNs : roundedUp(dataNs)) };
}

/** Undefined for a mode that VHT does not have. */
export function vhtLength(octets: number, mode: HtMode, streams: number) {
  if (mode.mcs > LAST_VHT_MCS || streams + mode.stbc > 8) return undefined;
  const { bitsPerTone, rate } = MCS[mode.mcs];
  const codedBits = DATA_TONES[mode.bandwidth] * bitsPerTone * streams;
  const infoBits = Math.round(codedBits * RATES[rate]);
  // The tables of 21.5 have the fewest encoders that are fast enough and share a symbol evenly.
  const encoders = steps(Math.ceil(infoBits / ENCODER_BITS.vht), 1, 12).find(
    (n) => infoBits % n === 0 && codedBits % n === 0,
  );
  if (!encoders || Math.abs(infoBits - codedBits * RATES[rate]) > 0.1) return undefined;
  const bits = SERVICE_BITS + 8 * octets + (mode.isLdpc ? 0 : TAIL_BITS * encoders);
  const filled = symbolsFor(bits, infoBits, mode);
  const symbols = mode.isLdpc ? ldpcSymbols(filled, filled * infoBits, codedBits, rate, mode) : filled;
  const preambleNs = vhtPreambleNs(streams + mode.stbc);
  return { preambleNs, ppduNs: preambleNs + roundedUp(dataNsOf(symbols, mode)) };
}

import { bitsOfWords, type Bits } from '../../bits/bits';
import { encode } from '../../bits/encode';
import { TAIL_BITS } from '../../coding/convolutional';
import { complexBuffer } from '../../dsp/complex';
import { durationOf, field } from '../fields';
import { mapSymbol, type Mapping } from '../ofdm/mapping';
import { legacyTraining, ltfSymbols, sigSymbols, stfSymbol, type Carrier } from '../ofdm/preamble';
import { scramble, SEED_BITS } from '../ofdm/scrambler';
import { ofdmSymbol, realOn } from '../ofdm/writer';
import { SERVICE_BITS } from '../padding';
import { sent, sentLSig } from '../preamble/plan';
import { waveformOf } from '../preamble/transmit';
import { ELR_SIG } from '../sig/elr-sig';
import { encodeSig, FIRST_SIG_SYMBOL, FIRST_U_SIG_SYMBOL, U_SIG_MAPPINGS } from '../sig/mappings';
import { DATA_FFT_NS } from '../timing';
import { U_SIG } from '../u-sig/formats';
import type { ElrConfig } from './lab';
import { MARK_MAPPINGS, markBits } from './mark';
import {
  bccMappings,
  BOOST,
  COPIES,
  ELR_LTF,
  FIELDS_BEFORE_DATA,
  infoBitsPerSymbol,
  pilotsOf,
  SIG_SYMBOLS,
  SYMBOL_NS,
} from './structure';

/** The text, repeated to the payload's length. Without text, zeros. */
export const payloadOf = ({ message, payloadOctets }: ElrConfig) =>
  Uint8Array.from({ length: payloadOctets }, (_, n) => message.charCodeAt(n % message.length) || 0);

function dataBits(config: ElrConfig): Bits {
  const perSymbol = infoBitsPerSymbol(config.mcs);
  const symbols = Math.ceil((SERVICE_BITS + 8 * config.payloadOctets + TAIL_BITS) / perSymbol);
  const bits = new Uint8Array(symbols * perSymbol);
  bits.set(bitsOfWords(payloadOf(config), 8), SERVICE_BITS);
  return scramble(bits, bitsOfWords([config.scramblerSeed], SEED_BITS)).fill(0, -TAIL_BITS);
}

/** The same points on all four RUs. `symbol` counts from ELR-SIG. */
function repeatedSymbol(symbol: number, mapping: Mapping, coded: Bits, rateMhz: number) {
  const parts = COPIES.flatMap(({ dataTones, pilots, signs }) => [
    { tones: dataTones, values: mapSymbol({ ...mapping, signs }, coded) },
    realOn(pilots, pilotsOf(symbol)),
  ]);
  const shape = {
    fftNs: DATA_FFT_NS,
    giNs: ELR_LTF.giLtf.giNs,
    durationNs: SYMBOL_NS,
    amplitude: 1 / Math.sqrt(4 * 52),
  };
  return ofdmSymbol(parts, shape, rateMhz);
}

export function transmitElr(config: ElrConfig) {
  const { bssColor, staId, txop, mcs } = config;
  const rateMhz = 20 * config.oversampling;
  const carrier: Carrier = { bandwidth: 20, channels: [0], rateMhz, shiftNs: 0 };
  const bits = dataBits(config);
  const symbols = bits.length / infoBitsPerSymbol(mcs);
  const fields = [
    ...FIELDS_BEFORE_DATA,
    field('Data', symbols, SYMBOL_NS),
    field('PE', 1, 1000 * config.extensionUs),
  ].filter(({ durationNs }) => durationNs > 0);

  const ulDl = Number(config.uplink);
  const lSig = sentLSig(durationOf(fields), [0]);
  const uSig = sent(
    'U-SIG',
    encode(U_SIG, { phyVersion: 1, ppduType: 3, ulDl, bssColor, txop, staId }),
    FIRST_U_SIG_SYMBOL,
    U_SIG_MAPPINGS,
    [0],
  );
  const mark = {
    name: 'ELR-Mark',
    firstSymbol: FIRST_SIG_SYMBOL,
    mappings: MARK_MAPPINGS,
    coded: markBits(bssColor),
    channels: [0],
  };
  const elrSig = sent(
    'ELR-SIG',
    encode(ELR_SIG, { ulDl, mcs, symbolsMinus1: symbols - 1, staId }),
    0,
    bccMappings(0, SIG_SYMBOLS),
    [0],
  );
  const streams = COPIES.map(({ tones, pilots }) => ({ tones, pilots, stream: 0, shiftNs: 0 }));
  const coded = encodeSig(bits);
  const samples = [
    ...legacyTraining(carrier, BOOST),
    ...[lSig, uSig, mark].flatMap((content) => sigSymbols(carrier, [content])),
    stfSymbol(carrier, streams, false, BOOST),
    ...ltfSymbols(ELR_LTF, streams, rateMhz, BOOST),
    ...elrSig.mappings.map((mapping, n) => repeatedSymbol(n, mapping, elrSig.coded, rateMhz)),
    ...bccMappings(mcs, symbols).map((mapping, n) =>
      repeatedSymbol(SIG_SYMBOLS + n, mapping, coded, rateMhz),
    ),
    complexBuffer(config.extensionUs * rateMhz),
  ];
  const waveform = waveformOf(
    samples,
    rateMhz,
    fields,
    `UHR ELR PPDU, 20 MHz, MCS ${mcs}, BSS color ${bssColor}`,
  );
  return { waveform, fields, symbols, words: [lSig, uSig, elrSig] };
}

import { encode } from '../../../bits/encode';
import { complexBuffer, joined, type ComplexBuffer } from '../../../dsp/complex';
import { DataCodec } from '../../spec/data/codec';
import { MARK_MAPPINGS, markBits } from '../../spec/elr/mark';
import {
  BOOST,
  COPIES,
  ELR_LTF,
  elrLengthOf,
  elrLoad,
  FIELDS_BEFORE_DATA,
  pilotsOf,
  SIG_MAPPINGS,
  SYMBOL_NS,
} from '../../spec/elr/structure';
import { durationOf, field } from '../../spec/fields';
import { mapSymbol } from '../../spec/ofdm/mapping';
import { ELR_SIG } from '../../spec/sig/elr-sig';
import { FIRST_SIG_SYMBOL, FIRST_U_SIG_SYMBOL, U_SIG_MAPPINGS } from '../../spec/sig/mappings';
import { sent, sentLSig } from '../../spec/sig/sent';
import { DATA_FFT_NS } from '../../spec/timing';
import { U_SIG } from '../../spec/u-sig/formats';
import { legacyTraining, ltfSymbols, sigSymbols, stfSymbol, type Carrier } from '../../tx/preamble';
import { ofdmSymbol, realOn } from '../../tx/writer';
import { waveformOf } from '../waveform';
import type { ElrConfig } from './lab';

/** The text, repeated to the payload's length. Without text, zeros. */
export const payloadOf = ({ message, payloadOctets }: ElrConfig) =>
  Uint8Array.from({ length: payloadOctets }, (_, n) => message.charCodeAt(n % message.length) || 0);

/** `values` has the data tones of all four RUs. `symbol` counts from ELR-SIG. */
function repeatedSymbol(symbol: number, values: ComplexBuffer, rateMhz: number) {
  const parts = [
    { tones: COPIES.flatMap(({ dataTones }) => dataTones), values },
    ...COPIES.map(({ pilots }) => realOn(pilots, pilotsOf(symbol))),
  ];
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
  const isLdpc = config.coding === 'ldpc';
  const length = elrLengthOf(elrLoad(mcs, isLdpc, config.payloadOctets));
  const { symbols, hasExtraSegment } = length;
  const codec = new DataCodec(elrLoad(mcs, isLdpc), length);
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
    encode(ELR_SIG, {
      ulDl,
      mcs,
      ldpc: Number(isLdpc),
      symbolsMinus1: symbols - 1,
      ldpcExtra: Number(hasExtraSegment),
      staId,
    }),
    0,
    SIG_MAPPINGS,
    [0],
  );
  const streams = COPIES.map(({ tones, pilots }) => ({ tones, pilots, stream: 0, shiftNs: 0 }));
  const data = codec.modulate(codec.frame(payloadOf(config), config.scramblerSeed));
  const sigTones = SIG_MAPPINGS.map((mapping) =>
    joined(COPIES.map(({ signs }) => mapSymbol({ ...mapping, signs }, elrSig.coded))),
  );
  const samples = [
    ...legacyTraining(carrier, BOOST),
    ...[lSig, uSig, mark].flatMap((content) => sigSymbols(carrier, [content])),
    stfSymbol(carrier, streams, false, BOOST),
    ...ltfSymbols(ELR_LTF, streams, rateMhz, BOOST),
    ...[...sigTones, ...data.flat()].map((values, n) => repeatedSymbol(n, values, rateMhz)),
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

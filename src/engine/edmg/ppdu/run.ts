import { encode } from '../../bits/encode';
import { indices } from '../../core/collections';
import { summarizeFields, totalTicks } from '../../core/timeline';
import { HEADER_A, SEQUENCE_LENGTH_BY_CODE, trnNByCode, TRN_P_BY_CODE } from '../header-a';
import { CEF_BLOCKS, coefficientMatrix, golayPairOf, padBlocks, SYNC_BLOCKS } from '../sync';
import type { EdmgConfig } from './lab';
import { ppduRules } from './rules';
import { buildPpdu, DUPLICATED_FIELDS, GUARD_TC, SC_BLOCK_TC, sweepSubfields, TC_NS } from './structure';

const CODEWORD_BITS = 672;
const CHANNEL_MHZ = 2160;
const CHANNEL_1_MHZ = 58320;

/** The MCS and PSDU Length from which a receiver computes this many data blocks. Both MCSs have rate 1/2. */
function pretendedData(blocks: number, bonding: number) {
  const options = [2, 7].map((baseMcs, i) => {
    const blockBits = (SC_BLOCK_TC - GUARD_TC) * bonding * (i + 1);
    const codewords = Math.floor((blocks * blockBits) / CODEWORD_BITS);
    const isExact = Math.ceil((codewords * CODEWORD_BITS) / blockBits) === blocks;
    return { isExact, fields: { baseMcs, psduLength: (codewords * CODEWORD_BITS) / 2 / 8 } };
  });
  return (options.find((option) => option.isExact) ?? options[1]).fields;
}

function buildHeader(config: EdmgConfig, dataBlocks: number) {
  const { bonding, channel, trnM, trnN } = config;
  const nCode = trnNByCode(trnM).indexOf(trnN);
  return encode(HEADER_A, {
    bw: ((2 ** bonding - 1) << (channel - 1)) & 0xff,
    primaryChannelMinus1: channel - 1,
    ...pretendedData(Math.ceil(dataBlocks), bonding),
    multiStaticSensing: 1,
    multiStaticNsta: config.stations % 8,
    trnLength: config.trnUnits,
    rxTrnUnitsPerTx: config.unitsPerBeam - 1,
    trnUnitP: TRN_P_BY_CODE.indexOf(config.trnP),
    trnUnitM: trnM - 1,
    trnUnitN: nCode < 0 ? 2 : nCode,
    trnSequenceLength: SEQUENCE_LENGTH_BY_CODE.indexOf(config.sequenceLength),
  });
}

export function run(config: EdmgConfig) {
  const { stations, bonding, sequenceLength, trnUnits, unitsPerBeam } = config;
  const timeline = buildPpdu(config);
  const matrix = coefficientMatrix(config.matrix);
  const pad = padBlocks(stations, bonding);
  const syncTc = (SYNC_BLOCKS * stations + pad) * sequenceLength;
  const dataBlocks = (syncTc - (bonding > 1 ? CEF_BLOCKS * 128 : 0)) / SC_BLOCK_TC;
  const header = buildHeader(config, dataBlocks);
  const sweep = Math.max(0, sweepSubfields(config));

  const result = {
    fields: summarizeFields(timeline).map((field) => {
      const lengthTc = field.chips / bonding;
      return { ...field, chips: DUPLICATED_FIELDS.includes(field.name) ? lengthTc : field.chips, lengthTc };
    }),
    txTimeNs: (totalTicks(timeline.spans) / bonding) * TC_NS,
    sync: indices(stations).map((row) => ({
      station: row + 1,
      golayPair: golayPairOf(row + 1),
      coefficients: matrix[row],
    })),
    padSequences: pad,
    golayLength: sequenceLength * bonding,
    trn: {
      type: unitsPerBeam > 1 ? 'BRP-RX/TX' : 'BRP-TX',
      sweepSubfields: sweep,
      beams:
        unitsPerBeam > 1 && sweep
          ? Math.ceil(trnUnits / unitsPerBeam)
          : trnUnits * Math.ceil(sweep / config.trnN),
    },
    centerMhz: CHANNEL_1_MHZ + CHANNEL_MHZ * (config.channel - 1 + (bonding - 1) / 2),
    bandwidthMhz: CHANNEL_MHZ * bonding,
    headerA: { bits: header.bits, hex: header.hex, values: header.values },
  };
  return { result, plot: { timeline, matrix, header }, findings: [...ppduRules(config, dataBlocks)] };
}

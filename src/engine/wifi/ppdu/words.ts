import { encode } from '../../bits/encode';
import type { Values } from '../../bits/format';
import { clamp, indices, sum } from '../../core/collections';
import { BANDWIDTHS, channelCount, subblockCount, subblockOf } from '../spec/band';
import { MAX_ELR_SYMBOLS, SIG_MAPPINGS } from '../spec/elr/structure';
import { rateCodeOf } from '../spec/non-ht';
import { ELR_SIG } from '../spec/sig/elr-sig';
import { L_SIG } from '../spec/sig/l-sig';
import { ER_U_SIG_MAPPINGS, FIRST_U_SIG_SYMBOL, L_SIG_MAPPINGS, U_SIG_MAPPINGS } from '../spec/sig/mappings';
import { HE_SIG_A, heGiLtfFields } from '../spec/sig/older';
import { sent, type SentWord } from '../spec/sig/sent';
import { lSigLengthOf } from '../spec/timing';
import { PHY_NAMES, SIG_MCS } from '../spec/u-sig/fields';
import { U_SIG, U_SIG_ER } from '../spec/u-sig/formats';
import { nonOfdmaPatterns } from '../spec/u-sig/puncturing';
import { PPDU_TYPES, type Signalled } from './signalling';
import { isCoordinated, type TxVector } from './vector';

function uSigValues(vector: TxVector, channels: number[], subblock: number, sigSymbols: number): Values {
  const { ppdu, bandwidth, bssColor, txop } = vector;
  const common = {
    phyVersion: PHY_NAMES.indexOf(vector.phy),
    bandwidth: BANDWIDTHS.indexOf(bandwidth) + (bandwidth === 320 ? vector.channelization - 1 : 0),
    ulDl: Number(ppdu === 'tb' || (vector.uplink && ppdu !== 'ofdma' && ppdu !== 'mu-mimo')),
    bssColor,
    txop,
  };
  if (ppdu === 'er') return common;
  if (ppdu === 'elr') return { ...common, phyVersion: 1, ppduType: 3, staId: vector.users.at(0)?.staId ?? 1 };
  if (ppdu === 'tb')
    return {
      ...common,
      ppduType: 0,
      spatialReuse1: vector.spatialReuse,
      spatialReuse2: vector.spatialReuse2,
    };
  const isOn = (channel: number) => channel >= channelCount(bandwidth) || channels.includes(channel);
  const puncturedInfo =
    ppdu === 'ofdma'
      ? 16 + sum(indices(4).map((n) => Number(isOn(4 * subblock + n)) << n))
      : nonOfdmaPatterns(bandwidth).findIndex((row) =>
          row.every((bit, channel) => bit === Number(isOn(channel))),
        );
  return {
    ...common,
    ppduType: PPDU_TYPES[ppdu],
    puncturedInfo,
    sigMcs: SIG_MCS.indexOf(vector.sigMcs),
    sigSymbolsMinus1: sigSymbols - 1,
    ...(isCoordinated(vector) && { coBfCoSrOff: 0, bssColor2: vector.bssColor2 }),
  };
}

export function sentUSigs(vector: TxVector, channels: number[], sigSymbols: number): SentWord[] {
  const [format, mappings] = vector.ppdu === 'er' ? [U_SIG_ER, ER_U_SIG_MAPPINGS] : [U_SIG, U_SIG_MAPPINGS];
  const differs = vector.ppdu === 'ofdma' && vector.bandwidth > 80;
  return indices(differs ? subblockCount(vector.bandwidth) : 1).flatMap((subblock) => {
    const own = channels.filter((channel) => !differs || subblockOf(channel) === subblock);
    const word = encode(format, uSigValues(vector, channels, subblock, sigSymbols));
    return own.length
      ? [sent(differs ? `U-SIG, 80 MHz ${subblock}` : 'U-SIG', word, FIRST_U_SIG_SYMBOL, mappings, own)]
      : [];
  });
}

/** In HE, the length modulo 3 tells the SU PPDU from the ER one. */
export function sentLSigOf(
  { ppdu, rateMbps }: TxVector,
  ppduNs: number,
  { users, channels }: Signalled,
): SentWord {
  const isNonHt = ppdu === 'non-ht';
  const length = isNonHt
    ? users[0].load.payloadOctets
    : Math.min(4095, lSigLengthOf(ppduNs)) - (ppdu === 'he-su' ? 2 : Number(ppdu === 'he-er-su'));
  const word = encode(L_SIG, { rate: rateCodeOf(isNonHt ? rateMbps : 6), length });
  return sent('L-SIG', word, 0, L_SIG_MAPPINGS.slice(0, isNonHt ? 1 : 2), channels);
}

export function sentElrSig({ uplink }: TxVector, { users: [{ user, load }], data }: Signalled): SentWord {
  const word = encode(ELR_SIG, {
    ulDl: Number(uplink),
    mcs: load.mcs.index,
    ldpc: Number(load.coding !== 'bcc'),
    symbolsMinus1: clamp(data?.symbols ?? 1, 1, MAX_ELR_SYMBOLS) - 1,
    ldpcExtra: Number(data?.hasExtraSegment),
    staId: user.staId,
  });
  return sent('ELR-SIG', word, 0, SIG_MAPPINGS, [0]);
}

export function sentHeSigA(vector: TxVector, signalled: Signalled): SentWord {
  const {
    users: [{ user, load }],
    data,
    peDisambiguity,
    channels,
  } = signalled;
  const isEr = vector.ppdu === 'he-er-su';
  const word = encode(HE_SIG_A, {
    ulDl: Number(vector.uplink),
    mcs: user.mcs,
    bssColor: vector.bssColor,
    spatialReuse: vector.spatialReuse,
    bandwidth: isEr ? Number(load.size === '106') : BANDWIDTHS.indexOf(vector.bandwidth),
    ...heGiLtfFields(vector.giLtf, user.dcm),
    nstsMinus1: user.streams - 1,
    txop: vector.txop,
    ldpc: Number(load.coding !== 'bcc'),
    ldpcExtra: Number(load.coding === 'bcc' || data?.hasExtraSegment),
    beamformed: Number(user.beamformed),
    preFecPadding: (data?.segments ?? 0) % 4,
    peDisambiguity: Number(peDisambiguity),
  });
  return sent('HE-SIG-A', word, FIRST_U_SIG_SYMBOL, isEr ? ER_U_SIG_MAPPINGS : U_SIG_MAPPINGS, channels);
}

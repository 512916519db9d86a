import { encode } from '../../bits/encode';
import type { Values } from '../../bits/format';
import { clamp, indices, sum } from '../../core/collections';
import { BANDWIDTHS, channelCount, subblockCount, subblockOf } from '../spec/band';
import { durationOf, field, LEGACY_FIELDS, type PpduField } from '../spec/fields';
import { LAST_EHT_MCS, MCS, streamBits } from '../spec/mcs';
import { wholeBand } from '../spec/mru';
import { stfNs } from '../tx/preamble';
import { dataLengthOf, extensionUsOf, type DataLength, type Load } from '../spec/padding';
import * as sig from '../spec/sig/mappings';
import { contentChannelOf } from '../spec/sig/ru-allocation';
import { sent, sentLSig, type SentWord } from '../spec/sig/sent';
import { MAX_STREAMS } from '../spec/sig/spatial';
import * as timing from '../spec/timing';
import { PHY_NAMES, SIG_MCS } from '../spec/u-sig/fields';
import { U_SIG, U_SIG_ER } from '../spec/u-sig/formats';
import { nonOfdmaPatterns } from '../spec/u-sig/puncturing';
import { hasData, hasRus, hasSig, isCoordinated, user, type PreambleConfig } from '../labs/preamble/params';
import { filledRu, seat, unpunctured, type Seated } from './seating';
import { contentChannels, PPDU_TYPES } from './signalling';

export interface PlannedUser extends Seated {
  load: Load;
  /** The users of its RU in the order of their streams, itself among them. */
  sharers: Seated[];
}

function planUsers(config: PreambleConfig, seated: Seated[]): PlannedUser[] {
  return seated.map((one) => {
    const { mcs, streams, ueqmPattern, coding, payloadOctets } = one.user;
    const isUhr = config.phy === 'UHR';
    const sharers = seated.filter(({ ru }) => ru === one.ru);
    // What the User field cannot say is not sent; a finding says so.
    const pattern = isUhr && sharers.length === 1 && coding !== 'bcc' ? ueqmPattern : null;
    const sentMcs = MCS[isUhr || mcs <= LAST_EHT_MCS ? mcs : 0];
    const load: Load = {
      size: one.ru.size,
      mcs: sentMcs,
      streamBits: streamBits(sentMcs, streams, pattern),
      coding: !isUhr && coding === '2xldpc' ? 'ldpc' : coding,
      payloadOctets,
      hasImPilots: isUhr && config.interferenceMitigation && !hasRus(config),
    };
    return { ...one, load, sharers };
  });
}

function sentChannels(config: PreambleConfig, users: PlannedUser[]): number[] {
  const all = indices(channelCount(config.bandwidth));
  if (config.ppdu === 'tb') return users[0]?.ru.channels ?? all;
  if (config.ppdu !== 'ofdma' && config.ppdu !== 'er') return filledRu(config)?.channels ?? all;
  return unpunctured(config).length ? unpunctured(config) : all;
}

function uSigValues(
  config: PreambleConfig,
  channels: number[],
  subblock: number,
  sigSymbols: number,
): Values {
  const { ppdu, bandwidth, bssColor, txop } = config;
  const common = {
    phyVersion: PHY_NAMES.indexOf(config.phy),
    bandwidth: BANDWIDTHS.indexOf(bandwidth) + (bandwidth === 320 ? config.channelization - 1 : 0),
    ulDl: Number(ppdu === 'tb' || (config.uplink && ppdu !== 'ofdma' && ppdu !== 'mu-mimo')),
    bssColor,
    txop,
  };
  if (ppdu === 'er') return common;
  if (ppdu === 'tb')
    return {
      ...common,
      ppduType: 0,
      spatialReuse1: config.spatialReuse,
      spatialReuse2: config.spatialReuse2,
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
    sigMcs: SIG_MCS.indexOf(config.sigMcs),
    sigSymbolsMinus1: sigSymbols - 1,
    ...(isCoordinated(config) && { coBfCoSrOff: 0, bssColor2: config.bssColor2 }),
  };
}

function sentUSigs(config: PreambleConfig, channels: number[], sigSymbols: number): SentWord[] {
  const [format, mappings] =
    config.ppdu === 'er' ? [U_SIG_ER, sig.ER_U_SIG_MAPPINGS] : [U_SIG, sig.U_SIG_MAPPINGS];
  const differs = config.ppdu === 'ofdma' && config.bandwidth > 80;
  return indices(differs ? subblockCount(config.bandwidth) : 1).flatMap((subblock) => {
    const own = channels.filter((channel) => !differs || subblockOf(channel) === subblock);
    const word = encode(format, uSigValues(config, channels, subblock, sigSymbols));
    return own.length
      ? [sent(differs ? `U-SIG, 80 MHz ${subblock}` : 'U-SIG', word, sig.FIRST_U_SIG_SYMBOL, mappings, own)]
      : [];
  });
}

function extensionUsFor(config: PreambleConfig, data?: DataLength): number {
  if (config.ppdu === 'ndp') return config.bandwidth === 320 ? 8 : 4;
  return data ? extensionUsOf(config.nominalPaddingUs, data) : 0;
}

/** Everything about the PPDU but its samples. */
export function planPpdu(given: PreambleConfig) {
  const { phy, ppdu } = given;
  // An NDP is known by its one EHT-SIG symbol at MCS 0.
  const config: PreambleConfig = ppdu === 'ndp' ? { ...given, sigMcs: 0, extraSigSymbols: 0 } : given;
  const { seated, refused } = seat(config);
  const needsStandIn = !seated.length && !hasRus(config);
  const standIn = { user: user({}), position: -1, ru: filledRu(config) ?? wholeBand(config.bandwidth) };
  const users = ppdu === 'er' ? [] : planUsers(config, needsStandIn ? [standIn] : seated);
  const channels = sentChannels(config, users);
  const streams = Math.max(1, ...users.map(({ sharers }) => sum(sharers.map((one) => one.user.streams))));
  const ltfCount = config.ltfSymbols ?? timing.ltfCountFor(streams);
  const giLtf = timing.GI_LTF[config.giLtf];
  const data = hasData(config)
    ? dataLengthOf(
        users.map(({ load }) => load),
        isCoordinated(config) ? config.coordination : 'none',
      )
    : undefined;
  const extensionNs = 1000 * extensionUsFor(config, data);
  const dataSymbolNs = timing.dataSymbolNs(giLtf);

  const afterSig: PpduField[] =
    ppdu === 'er'
      ? [{ name: 'Undefined', durationNs: 1000 * config.restUs }]
      : [
          field(`${phy}-STF`, 1, stfNs(ppdu === 'tb')),
          field(`${phy}-LTF`, ltfCount, timing.ltfSymbolNs(giLtf)),
          field('Data', data?.symbols ?? 0, dataSymbolNs),
          field('PE', 1, extensionNs),
        ];
  // All fields before these last whole multiples of 4 µs, so they do not bear on the rounding of L-SIG.
  const peDisambiguity = timing.isAmbiguous(durationOf(afterSig), extensionNs, dataSymbolNs);
  const { words, allocation } = hasSig(config)
    ? contentChannels(config, { users, channels, ltfCount, data, peDisambiguity })
    : { words: [], allocation: undefined };
  const fewestSigSymbols = Math.ceil(
    Math.max(0, ...words.map(({ bits }) => bits.length)) / sig.sigBitsPerSymbol(config.sigMcs),
  );
  const sigSymbols = words.length && clamp(fewestSigSymbols + config.extraSigSymbols, 1, sig.MAX_SIG_SYMBOLS);
  const fields = [
    ...LEGACY_FIELDS,
    field('RL-SIG', 1),
    field('U-SIG', ppdu === 'er' ? 4 : 2),
    field(`${phy}-SIG`, sigSymbols),
    ...afterSig,
  ].filter(({ durationNs }) => durationNs > 0);

  const sigs = words.map((word, n) => {
    const own = channels.filter((channel) => words.length === 1 || contentChannelOf(channel) === n + 1);
    const name = `${phy}-SIG${words.length > 1 ? `, CC ${n + 1}` : ''}`;
    return sent(name, word, sig.FIRST_SIG_SYMBOL, sig.sigMappings(config.sigMcs, sigSymbols), own);
  });
  return {
    ...{ users, refused, channels, allocation, streams, giLtf, ltfCount, data, extensionNs, peDisambiguity },
    ...{ fields, fewestSigSymbols, sigSymbols, sigs },
    chains: Math.min(streams, MAX_STREAMS),
    lSig: sentLSig(durationOf(fields), channels),
    uSigs: sentUSigs(config, channels, sigSymbols),
  };
}

export type Plan = ReturnType<typeof planPpdu>;

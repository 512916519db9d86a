import { encode } from '../../bits/encode';
import type { Decoded, Values } from '../../bits/format';
import { indices, sum } from '../../core/collections';
import { BANDWIDTHS, CHANNELS_PER_SUBBLOCK, type Bandwidth } from '../spec/band';
import type { Dbw } from '../spec/dru/tables';
import { AP_ADDRESS } from '../spec/frames/build';
import { MCS } from '../spec/mcs';
import { nonHtNs } from '../spec/non-ht';
import { codewordsOf, type Coding } from '../spec/padding';
import type { RuSize } from '../spec/ru-sizes';
import { MAX_STREAMS, type Phy } from '../spec/sig/spatial';
import { UNUSED_STA_ID } from '../spec/sig/user-field';
import {
  isAmbiguous,
  lSigLengthOf,
  LTF_COUNTS,
  MAX_PPDU_NS,
  sifsNs,
  signalExtensionNs,
} from '../spec/timing';
import { triggerFormat } from '../spec/trigger/format';
import { DBW_CODES } from '../spec/trigger/ru-codes';
import { givesNoRus, MU_RTS } from '../spec/trigger/types';
import { PHY_NAMES } from '../spec/u-sig/fields';
import { preambleFields, splitAfter } from './duration';
import type { PlannedUser } from './loads';
import { codeAmong, hasDrusIn, LAST_AID, MOST_STREAMS, placeOfCode, primarySubblockOf } from './naming';
import type { Plan } from './plan';
import { txUser, txVector, type TxUser, type TxVector } from './vector';

// A TB PPDU and the Trigger that asks for it, each from the other.

/** By the GI And LTF Type, an index of `ALL_GI_LTF`. */
export const GI_LTF_CODES = [5, 1, 3];

function userInfoOf(
  { vector, data }: Plan,
  { user, ru, load, firstStream }: PlannedUser,
  code: Values,
): Values {
  const streams = Math.min(user.streams, MOST_STREAMS[ru.dru ? 'dru' : 'rru']);
  const isBcc = load.coding === 'bcc';
  const common = {
    aid12: user.staId,
    ...code,
    ldpc: Number(!isBcc),
    mcs: load.mcs.index,
    targetRxPower: 127,
  };
  if (vector.phy === 'EHT') return { ...common, startStreamMinus1: firstStream, nssMinus1: streams - 1 };
  return {
    ...common,
    ldpc2x: Number(isBcc || (data !== undefined && codewordsOf(load, data.initial).length === 3888)),
    ...(ru.dru ? { dbw: DBW_CODES.indexOf(ru.dru.dbw) } : { startStream: firstStream }),
    nss: streams - 1,
  };
}

/**
 * The Basic Trigger that asks for a TB PPDU, and the users that it names. It cannot name one twice, one past the eighth
 * stream, or one whose kind of RU is not that of the first in its 80 MHz. It asks for at most what L-SIG can cover.
 */
export function triggerOf(plan: Plan): { trigger: Decoded; named: PlannedUser[] } {
  const { vector, users, data, giLtf } = plan;
  const { bandwidth, phy } = vector;
  const primary = primarySubblockOf(vector);
  const isDruIn = (subblock: number) => hasDrusIn(plan, subblock);
  const entries = users.flatMap((one) => {
    const { user, ru, firstStream } = one;
    const code = codeAmong(plan, ru);
    const isNameable =
      code &&
      user.staId <= LAST_AID &&
      users.find((other) => other.user.staId === user.staId) === one &&
      firstStream + Math.min(user.streams, MOST_STREAMS.rru) <= MAX_STREAMS;
    return isNameable ? [{ one, values: userInfoOf(plan, one, code) }] : [];
  });
  const ppduNs = Math.min(MAX_PPDU_NS, plan.ppduNs);
  const trigger = encode(triggerFormat(primary), {
    duration: Math.ceil((sifsNs(vector.band) + signalExtensionNs(vector.band) + ppduNs) / 1000),
    ta: AP_ADDRESS,
    ulLength: lSigLengthOf(ppduNs) - 2,
    ulBw: Math.min(3, BANDWIDTHS.indexOf(bandwidth)),
    ulBwExtension:
      Math.max(0, BANDWIDTHS.indexOf(bandwidth) - 2) + (bandwidth === 320 ? vector.channelization - 1 : 0),
    giLtfOrTxopSharing: Math.log2(giLtf.size),
    ltfSymbols: LTF_COUNTS.findIndex((count) => count === plan.ltfCount),
    ldpcExtra: Number(data?.hasExtraSegment ?? 0),
    apTxPower: 40,
    preFecPadding: (data?.segments ?? 0) % 4,
    peDisambiguity: Number(isAmbiguous(ppduNs, plan.extensionNs, plan.symbolNs)),
    phyVersion: PHY_NAMES.indexOf(phy),
    spatialReuse1: vector.spatialReuse,
    spatialReuse2: vector.spatialReuse2,
    ...(phy === 'UHR' && {
      druRru: sum(indices(4).map((subblock) => Number(!isDruIn(subblock)) << subblock)),
    }),
    ...(entries.length > 0 && { users: entries.map(({ values }) => values) }),
  });
  return { trigger, named: entries.map(({ one }) => one) };
}

/** The user that a decoded User Info field describes. Undefined if it gives no RU or no MCS. */
export function userOfInfo(info: Values): TxUser | undefined {
  const { aid12, mcs, streams, firstStream, index, subblock, blockInSubblock } = info as Record<
    string,
    number
  >;
  if (!info.size || !(mcs in MCS)) return undefined;
  const coded = { size: String(info.size) as RuSize, index, block: blockInSubblock };
  return txUser({
    staId: aid12,
    ...placeOfCode(coded, subblock, info.dbwMhz as Dbw | null),
    mcs,
    streams,
    firstStream: firstStream - 1,
    coding: info.coding as Coding,
    payloadOctets: 0,
  });
}

/**
 * The EHT or UHR TB PPDU that a decoded Trigger asks for. Undefined if it asks
 * for none. `primary` is the 80 MHz that it was decoded with. A Trigger says nothing of band, puncturing, color or TXOP.
 */
export function vectorOfTrigger(values: Values, primary = 0): TxVector | undefined {
  const common = values as Record<string, number>;
  const giLtf = GI_LTF_CODES.at(common.giLtfOrTxopSharing);
  const ltfSymbols = LTF_COUNTS.at(common.ltfSymbols);
  const asksForNone = values.variant === 'HE' || common.triggerType === MU_RTS || givesNoRus(common);
  if (asksForNone || !common.bandwidthMhz || giLtf === undefined || !ltfSymbols) return undefined;
  const users = (values.users as Values[]).flatMap((info) =>
    info.variant === 'HE' || info.aid12 === UNUSED_STA_ID ? [] : (userOfInfo(info) ?? []),
  );
  const vector = txVector({
    phy: values.variant as Phy,
    ppdu: 'tb',
    uplink: true,
    bandwidth: common.bandwidthMhz as Bandwidth,
    channelization: common.ulBwExtension === 3 ? 2 : 1,
    primary: primary ? CHANNELS_PER_SUBBLOCK * primary : null,
    spatialReuse: common.spatialReuse1,
    spatialReuse2: common.spatialReuse2,
    giLtf,
    ltfSymbols,
    paddingFactor: common.preFecPadding || 4,
    ldpcExtra: common.ldpcExtra === 1,
    users,
  });
  // L-SIG has UL Length + 2. Some generators write the L-SIG's own length, which lasts as long.
  const length = splitAfter(
    vector,
    preambleFields(vector, 0, ltfSymbols),
    nonHtNs(common.ulLength, 6),
    common.peDisambiguity,
  );
  return { ...vector, ...length };
}

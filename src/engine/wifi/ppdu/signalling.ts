import { encode } from '../../bits/encode';
import type { Values } from '../../bits/format';
import { indices } from '../../core/collections';
import { channelCount } from '../spec/band';
import type { DataLength } from '../spec/padding';
import { allocationName, contentChannelFormat, usersInContent } from '../spec/sig/content-channel';
import { layoutsFor } from '../spec/sig/layouts';
import { allocate, channelsOfContent, seatsOf } from '../spec/sig/ru-allocation';
import { spatialCodeOf } from '../spec/sig/spatial';
import { UNUSED_STA_ID } from '../spec/sig/user-field';
import { GI_LTF, LTF_COUNTS } from '../spec/timing';
import type { PlannedUser } from './loads';
import { isCoBf, type TxVector } from './vector';

/** The PPDU Type And Compression Mode of U-SIG. */
export const PPDU_TYPES: Record<string, number> = { ofdma: 0, su: 1, ndp: 1, 'mu-mimo': 2 };

/** What the SIG fields tell of a plan. */
export interface Signalled {
  users: PlannedUser[];
  channels: number[];
  ltfCount: number;
  data?: DataLength;
  peDisambiguity: boolean;
}

function userValues(vector: TxVector, { user, load, sharers }: PlannedUser): Values {
  const { phy } = vector;
  const ldpc = Number(load.coding !== 'bcc');
  const common = {
    staId: user.staId,
    mcs: load.mcs.index,
    ...(phy === 'UHR' && { ldpc2x: Number(load.coding !== 'ldpc') }),
  };
  if (sharers.length > 1) {
    const spatialConfig = Math.max(
      0,
      spatialCodeOf(
        phy,
        sharers.map((one) => one.user.streams),
      ),
    );
    if (phy === 'EHT') return { ...common, spatialConfig, ldpc };
    return { ...common, spatialConfig, ldpcOrBssColorIndication: isCoBf(vector) ? user.bss - 1 : ldpc };
  }
  const single = { ...common, nssMinus1: user.streams - 1 };
  if (phy === 'UHR' && ldpc && user.ueqmPattern !== null)
    return { ...single, ueqm: 1, ueqmPattern: user.ueqmPattern };
  return { ...single, beamformed: Number(user.beamformed), ldpc };
}

function commonValues(vector: TxVector, { users, ltfCount, data, peDisambiguity }: Signalled): Values {
  const training = {
    spatialReuse: vector.spatialReuse,
    giLtf: vector.giLtf % GI_LTF.length,
    ltfSymbols: LTF_COUNTS.findIndex((n) => n === ltfCount),
  };
  if (!data)
    return {
      ...training,
      nssMinus1: users[0].user.streams - 1,
      beamformed: Number(users[0].user.beamformed),
    };
  return {
    ...training,
    ldpcExtra: Number(data.hasExtraSegment),
    preFecPadding: data.segments % 4,
    peDisambiguity: Number(peDisambiguity),
    ...(vector.ppdu !== 'ofdma' && {
      usersMinus1: users.length - 1,
      ...(vector.phy === 'UHR' && { interferenceMitigationOff: Number(!vector.interferenceMitigation) }),
    }),
  };
}

/** The word of each content channel, and for OFDMA the RU Allocation value of each 20 MHz channel. */
export function contentChannels(vector: TxVector, signalled: Signalled) {
  const { phy, ppdu, bandwidth } = vector;
  const { users, channels } = signalled;
  const punctured = indices(channelCount(bandwidth)).filter((channel) => !channels.includes(channel));
  const allocation =
    ppdu === 'ofdma'
      ? allocate(
          bandwidth,
          punctured,
          users.map(({ ru }) => ru),
        )
      : undefined;
  const seats = allocation && seatsOf(bandwidth, allocation);

  const ownValues = (contentChannel: number): Values => {
    if (ppdu === 'ndp') return {};
    if (!allocation || !seats) {
      const listed = usersInContent(users.length, bandwidth, contentChannel);
      const own = contentChannel === 1 ? users.slice(0, listed) : users.slice(-listed);
      return { users: own.map((one) => userValues(vector, one)) };
    }
    const codes = channelsOfContent(bandwidth, contentChannel).map((channel, n) => [
      allocationName(n),
      allocation[channel],
    ]);
    const listed = seats[contentChannel - 1].map(({ ru, rank }) => {
      const one = users.filter((candidate) => candidate.ru === ru).at(rank);
      return one ? userValues(vector, one) : { staId: UNUSED_STA_ID };
    });
    return { ...Object.fromEntries(codes), ...(listed.length > 0 && { users: listed }) };
  };
  const words = layoutsFor(phy, PPDU_TYPES[ppdu], bandwidth, ppdu === 'ndp').map((layout) =>
    encode(contentChannelFormat({ ...layout, isCoBf: isCoBf(vector), otherValues: allocation }), {
      ...commonValues(vector, signalled),
      ...ownValues(layout.contentChannel),
    }),
  );
  return { words, allocation };
}

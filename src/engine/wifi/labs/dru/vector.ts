import { placeOfCode } from '../../ppdu/naming';
import { txVector, type TxVector } from '../../ppdu/vector';
import { FCS_OCTETS } from '../../spec/frames/a-mpdu';
import { sizeName } from '../../spec/ru';
import type { RuSize } from '../../spec/ru-sizes';
import type { DruConfig, User } from './params';

/** The least A-MPDU that holds a data frame. */
const LEAST_OCTETS = 34;

export const aidOf = ({ aid }: User, position: number) => aid || position + 1;

/** The TB PPDU of the lab's allocation. Users keep their positions. */
export const vectorOf = ({ bandwidth, punctured, primary, users, payloadOctets }: DruConfig): TxVector =>
  txVector({
    ppdu: 'tb',
    uplink: true,
    bandwidth,
    punctured,
    primary,
    giLtf: 3,
    users: users.map((user, position) => {
      const { type, dbw, block, index, mcs, streams, coding } = user;
      const size = sizeName(user.size) as RuSize;
      return {
        ...(type === 'dru'
          ? { size, index, dbw, block }
          : placeOfCode({ size, index, block: 0 }, block, null)),
        staId: aidOf(user, position),
        ...{ mcs, streams, coding, payloadOctets: Math.max(LEAST_OCTETS, payloadOctets + FCS_OCTETS) },
      };
    }),
  });

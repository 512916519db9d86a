// What a User field means where it stands.
import type { Scope, Values } from '../../../bits/format';
import { indices, sum } from '../../../core/collections';
import type { Ru } from '../mru';
import { usersInContent, type SigContext } from './content-channel';
import { MAX_MU_MIMO_USERS, type Seat } from './ru-allocation';
import { spatialConfigurations, type Phy } from './spatial';
import { codingOf } from './user-field';

/** The streams of each user of an RU with MU-MIMO. Undefined if the code is reserved. */
export const sharesOf = (phy: Phy, sharers: number, spatialConfig = -1) =>
  sharers > 1
    ? (spatialConfigurations(phy, Math.min(MAX_MU_MIMO_USERS, sharers))[spatialConfig] ?? undefined)
    : undefined;

/** `firstStream` counts from 0, on the user's RU. */
export function userIn(fields: Scope, { phy, isCoBf }: SigContext, { sharers, rank }: Seat) {
  const shares = sharesOf(phy, sharers, fields.spatialConfig);
  const isLdpc = isCoBf || fields.ueqm || (fields.ldpc ?? fields.ldpcOrBssColorIndication);

  return {
    streams: sharers > 1 ? shares?.[rank] : fields.nssMinus1 + 1,
    firstStream: sum(shares?.slice(0, rank) ?? []),
    coding: codingOf(isLdpc, fields.ldpc2x),
  };
}

/** From the first User field of a content channel on. `ru` is the one that fills the PPDU. */
export function nonOfdmaSeats(values: Values, { bandwidth, contentChannel }: SigContext, ru?: Ru): Seat[] {
  const sharers = Number(values.usersMinus1 ?? 0) + 1;
  const before = contentChannel === 1 ? 0 : usersInContent(sharers, bandwidth, 1);
  return indices(sharers).map((n) => ({ ru, sharers, rank: before + n }));
}

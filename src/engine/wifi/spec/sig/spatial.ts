import { indices, memoize, sum } from '../../../core/collections';

export type Phy = 'EHT' | 'UHR';

export const MAX_STREAMS = 8;
export const MAX_STREAMS_IN_MU_MIMO = 4;

/** Streams that never rise from user to user. The first user's count changes fastest. */
function orderings(users: number, least: number): number[][] {
  if (!users) return [[]];
  return indices(MAX_STREAMS_IN_MU_MIMO + 1)
    .slice(least)
    .flatMap((last) => orderings(users - 1, last).map((others) => [...others, last]));
}

/**
 * The streams of each user, by Spatial Configuration code. UHR takes the table of IEEE 802.11ax-2021, Table 27-30.
 * That of 802.11be, Table 36-42, was numbered for 16 streams, so it has holes.
 */
export const spatialConfigurations = memoize((phy: Phy, users: number): (number[] | null)[] => {
  const rows = orderings(users, 1).filter((streams) => sum(streams) <= (phy === 'EHT' ? 16 : MAX_STREAMS));
  const allowed = rows.map((streams) => (sum(streams) <= MAX_STREAMS ? streams : null));
  return allowed.slice(0, allowed.findLastIndex(Boolean) + 1);
});

/** -1 if no code has these streams in this order. */
export const spatialCodeOf = (phy: Phy, streams: number[]) =>
  spatialConfigurations(phy, streams.length).findIndex((row) => row?.join() === streams.join());

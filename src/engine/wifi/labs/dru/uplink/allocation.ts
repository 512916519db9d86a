import type { Values } from '../../../../bits/format';
import { MCS } from '../../../spec/mcs';
import { MRU_SIZE } from '../../../spec/ru';
import { RU_SIZES_OF_LAB, user, type User } from '../params';

const blocksIn = (dbw: number) => Math.floor(80 / dbw);

/** The RU and rate that one decoded User Info field gives. Undefined if it is no RU that the lab has. */
export function userOf(values: Values): User | undefined {
  const size = RU_SIZES_OF_LAB.find(
    (candidate) => candidate === (values.size === '484+242' ? MRU_SIZE : values.size),
  );
  const { aid12, type, dbwMhz, subblock, blockInSubblock, index, streams, mcs, coding } =
    values as unknown as User & Record<string, number>;
  if (!size || !(mcs in MCS)) return undefined;
  const dbw = (dbwMhz ?? 80) as User['dbw'];
  return user({
    aid: aid12,
    type,
    dbw,
    block: subblock * blocksIn(dbw) + blockInSubblock,
    size,
    index,
    streams,
    mcs,
    coding,
  });
}

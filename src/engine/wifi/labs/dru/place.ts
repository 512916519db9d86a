import { channelOfTone, subblockCentre, subblockCount, subblockOf, type Bandwidth } from '../../spec/band';
import { regularUnits, sizeName, type Unit } from '../../spec/ru';
import type { User } from './params';
import { blockCount, firstChannelOf } from '../../spec/dru/modes';
import { constantShift, drus } from '../../spec/dru/plan';

/** A user's RU at its place in the PPDU. */
export interface Placed {
  user: User;
  /** The position in the config's users. */
  position: number;
  unit: Unit;
  shift: number;
  tones: number[];
  subblock: number;
  /** The 20 MHz channels that hold its tones. */
  channels: number[];
}

/** Where a user's RU is taken from: a DBW block, or the regular RUs of a subblock. */
export type Slot = Pick<User, 'type' | 'dbw' | 'block'>;

export const subblockOfSlot = (slot: Slot) =>
  slot.type === 'rru' ? slot.block : subblockOf(firstChannelOf(slot));

export const unitName = ({ type, size, index }: User) =>
  `${sizeName(size)}-tone ${type.toUpperCase()} ${index}`;

export const blocksFor = (bandwidth: Bandwidth, { type, dbw }: Slot) =>
  type === 'dru' ? blockCount(bandwidth, dbw) : subblockCount(bandwidth);

export const unitsFor = (bandwidth: Bandwidth, { type, dbw }: Slot, size: number): Unit[] =>
  type === 'dru' ? drus(dbw, size) : regularUnits(Math.min(bandwidth, 80), size);

/** Undefined if the PPDU has no such block, size or index. */
export function place(bandwidth: Bandwidth, user: User, position: number): Placed | undefined {
  const unit = unitsFor(bandwidth, user, user.size).find(({ index }) => index === user.index);
  if (!unit || user.block >= blocksFor(bandwidth, user)) return undefined;
  const isDru = user.type === 'dru';
  const shift = isDru
    ? constantShift(bandwidth, user.dbw, user.block)
    : subblockCentre(bandwidth, user.block);
  const tones = unit.tones.map((tone) => tone + shift);
  const channels = [...new Set(tones.map((tone) => channelOfTone(bandwidth, tone)))];
  return {
    user,
    position,
    unit,
    shift,
    tones,
    channels,
    subblock: subblockOfSlot(user),
  };
}

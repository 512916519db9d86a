import { indices } from '../../../core/collections';
import { subblockCount, type Bandwidth } from '../../spec/band';
import { modesOf, sameBlock } from '../../spec/dru/modes';
import type { DruConfig, User } from './params';
import { place, subblockOfSlot, unitsFor, type Slot } from './place';

/** A way to use a subblock. */
export interface Layout {
  name: string;
  slots: Slot[];
}

const SIZES_FROM_LARGEST = [996, 484, 242, 106, 52, 26] as const;

export const inSlot = (user: Slot, slot: Slot) =>
  user.type === slot.type && (slot.type === 'rru' ? user.block === slot.block : sameBlock(user, slot));

const inLayout = (user: Slot, { slots }: Layout) => slots.some((slot) => inSlot(user, slot));

export const usersIn = ({ users }: DruConfig, subblock: number) =>
  users.filter((user) => subblockOfSlot(user) === subblock);

/** The DBW modes that the motions allow in a subblock, then regular RUs. */
export function layoutsOf(config: DruConfig, subblock: number): Layout[] {
  const distributed = modesOf(config, subblock).modes.map(({ name, blocks }) => ({
    name: `DBW ${name}`,
    slots: blocks.map((block): Slot => ({ type: 'dru', ...block })),
  }));
  return [...distributed, { name: 'Regular RUs', slots: [{ type: 'rru', dbw: 80, block: subblock }] }];
}

/** The layouts that hold all of a subblock's users where they are. */
export const fittingLayouts = (config: DruConfig, subblock: number) =>
  layoutsOf(config, subblock).filter((layout) =>
    usersIn(config, subblock).every((user) => inLayout(user, layout)),
  );

/** Hands out free RUs, each as close to the wanted size as it can. */
function usher({ bandwidth, punctured }: DruConfig, slots: Slot[], seated: User[]) {
  const taken = new Set(seated.flatMap((user) => place(bandwidth, user, 0)?.tones ?? []));
  return (user: User, wantedSize: number): User | undefined => {
    const [smaller, larger] = [true, false].map((fits) =>
      SIZES_FROM_LARGEST.filter((size) => size <= wantedSize === fits),
    );
    for (const size of [...smaller, ...larger.reverse()]) {
      for (const candidate of candidatesOf(bandwidth, slots, user, size)) {
        const placed = place(bandwidth, candidate, 0);
        if (
          !placed ||
          placed.tones.some((tone) => taken.has(tone)) ||
          placed.channels.some((channel) => punctured.includes(channel))
        )
          continue;
        for (const tone of placed.tones) taken.add(tone);
        return candidate;
      }
    }
    return undefined;
  };
}

const candidatesOf = (bandwidth: Bandwidth, slots: Slot[], user: User, size: User['size']): User[] =>
  slots.flatMap((slot) =>
    unitsFor(bandwidth, slot, size).map(({ index }) => ({ ...user, ...slot, size, index })),
  );

/**
 * All users, after those for which `moves` holds have gone to free RUs in `slots`. They shrink as little as lets
 * them all in; any that still find no room are left out.
 */
function reseat(config: DruConfig, slots: Slot[], moves: (user: User) => boolean): User[] {
  const moving = config.users.filter(moves).sort((a, b) => b.size - a.size);
  const staying = config.users.filter((user) => !moves(user));
  let seats = new Map<User, User | undefined>();
  for (const largest of SIZES_FROM_LARGEST) {
    const seat = usher(config, slots, staying);
    seats = new Map(moving.map((user) => [user, seat(user, Math.min(user.size, largest))]));
    if ([...seats.values()].every(Boolean)) break;
  }
  return config.users.flatMap((user) => (seats.has(user) ? (seats.get(user) ?? []) : user));
}

export const moveToLayout = (config: DruConfig, subblock: number, layout: Layout) =>
  reseat(config, layout.slots, (user) => subblockOfSlot(user) === subblock && !inLayout(user, layout));

const slotsInUse = (config: DruConfig) =>
  indices(subblockCount(config.bandwidth)).flatMap(
    (subblock) => (fittingLayouts(config, subblock)[0] ?? layoutsOf(config, subblock)[0]).slots,
  );

/** `user` on a free RU, beside the others. Regular RUs are asked for at 242 tones, which is legal beside DRUs. */
export function seatNewUser(config: DruConfig, user: User): User | undefined {
  const slots = slotsInUse(config);
  const seatIn = (type: User['type'], size: number) =>
    usher(
      config,
      slots.filter((slot) => slot.type === type),
      config.users,
    )(user, size);
  return seatIn('dru', user.size) ?? seatIn('rru', 242);
}

/** Moves the users that have no legal place at this bandwidth. */
export function fitToBand(config: DruConfig): User[] {
  const slots = slotsInUse({
    ...config,
    users: config.users.filter((user) => config.bandwidth > 80 || user.type === 'dru'),
  });
  return reseat(
    config,
    slots,
    (user) => !slots.some((slot) => inSlot(user, slot)) || !place(config.bandwidth, user, 0),
  );
}

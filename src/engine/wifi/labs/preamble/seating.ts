import { indices } from '../../../core/collections';
import { freeRuFor, seat } from '../../ppdu/seating';
import { hasManyUsers, hasRus, isCoSr, txVector } from '../../ppdu/vector';
import { RU_SIZES } from '../../spec/ru-sizes';
import { MAX_MU_MIMO_USERS } from '../../spec/sig/ru-allocation';
import type { PreambleConfig } from './params';
import { user, type User } from './user-params';

/** Seating does not go by the payloads, so they are not read. */
const placesOf = (config: PreambleConfig) => txVector(config);

/** A new user with an unused STA-ID, and in OFDMA with a free RU. */
export function seatNewUser(config: PreambleConfig, fresh: User): User | undefined {
  const staId = indices(2046).find((id) => id && !config.users.some((other) => other.staId === id));
  const wish = { ...fresh, staId: staId ?? 1 };
  if (hasRus(config)) return freeRuFor(placesOf(config), wish, seat(placesOf(config)).seated);
  if (isCoSr(config)) return config.users.length < 2 ? { ...wish, bss: 2 } : undefined;
  return config.users.length < MAX_MU_MIMO_USERS ? wish : undefined;
}

/** Users that suit a new kind of PPDU or band, as close to the old ones as can be. */
export function refit(config: PreambleConfig): User[] {
  const users =
    config.users.length > 1 || !hasManyUsers(config) || config.ppdu === 'tb'
      ? config.users
      : [...config.users, user({ staId: 7 })];
  if (!hasRus(config)) return users;
  const { refused } = seat(placesOf({ ...config, users }));
  const isHomeless = (one: User, position: number) =>
    refused.has(position) || (users.length > 1 && one.size === 'all');
  if (!users.some(isHomeless)) return users;
  const largest = RU_SIZES.toReversed().filter((size) => !size.includes('+'));
  for (const limit of largest) {
    const moved: User[] = [];
    for (const one of users) {
      const size =
        one.size === 'all' || RU_SIZES.indexOf(one.size) > RU_SIZES.indexOf(limit) ? limit : one.size;
      const placed = freeRuFor(
        placesOf(config),
        { ...one, size, dbw: null },
        seat(placesOf({ ...config, users: moved })).seated,
      );
      if (!placed) break;
      moved.push(placed);
    }
    if (moved.length === users.length) return moved;
  }
  return users;
}

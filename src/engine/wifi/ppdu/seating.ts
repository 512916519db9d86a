import { indices } from '../../core/collections';
import { channelCount } from '../spec/band';
import { overlap, ruAt, ruFilling, ruName, rusOf, wholeBand, type Ru } from '../spec/mru';
import { isLarge, RU_SIZES } from '../spec/ru-sizes';
import { largeValueFor, MAX_MU_MIMO_USERS, smallValueFor } from '../spec/sig/ru-allocation';
import { hasManyUsers, hasRus, user, type PreambleConfig, type User } from '../labs/preamble/params';

/** A user that is sent, with its position in the config. */
export interface Seated {
  user: User;
  position: number;
  ru: Ru;
}

export const unpunctured = ({ bandwidth, punctured }: PreambleConfig) =>
  indices(channelCount(bandwidth)).filter((channel) => !punctured.includes(channel));

/** The RU of a non-OFDMA PPDU. Undefined if the puncturing is not one that U-SIG can signal. */
export function filledRu(config: PreambleConfig): Ru | undefined {
  const ru = ruFilling(config.bandwidth, unpunctured(config));
  // What is left must need the whole bandwidth.
  return ru && ru.channels.length > channelCount(config.bandwidth) / 2 ? ru : undefined;
}

/** Why a user cannot have an RU beside the others, to follow the RU's name. */
function objection(config: PreambleConfig, ru: Ru, others: Seated[]): string | undefined {
  const { bandwidth, punctured } = config;
  const hole = ru.channels.find((channel) => punctured.includes(channel));
  if (hole !== undefined && unpunctured(config).length) return `lies in channel ${hole}, which is punctured`;
  if (config.ppdu === 'tb') return undefined;
  const rival = others.find((other) => (other.ru !== ru || !isLarge(ru.size)) && overlap(ru, other.ru));
  if (rival)
    return rival.ru === ru
      ? `is also that of user ${rival.position + 1}, and MU-MIMO takes 242 tones or more`
      : `overlaps the RU of user ${rival.position + 1}`;
  if (others.filter((other) => other.ru === ru).length >= MAX_MU_MIMO_USERS) return 'already has eight users';
  if (isLarge(ru.size))
    return largeValueFor(ru) === undefined
      ? 'has no RU Allocation value, as it is for non-OFDMA PPDUs'
      : undefined;
  const neighbours = others.map((other) => other.ru).filter((other) => other.channels[0] === ru.channels[0]);
  if (smallValueFor(bandwidth, ru.channels[0], [...neighbours, ru]) !== undefined) return undefined;
  return 'is in no RU Allocation value together with the other RUs of its channel';
}

const ruOfUser = (config: PreambleConfig, { size, index }: User) =>
  size === 'all' || !hasRus(config)
    ? (filledRu(config) ?? wholeBand(config.bandwidth))
    : ruAt(config.bandwidth, size, index);

/** Gives each user its RU, in turn. Those that cannot have theirs are left out, with the reason. */
export function seat(config: PreambleConfig): { seated: Seated[]; refused: Map<number, string> } {
  const seated: Seated[] = [];
  const refused = new Map<number, string>();
  const most = config.ppdu === 'ofdma' ? Infinity : hasManyUsers(config) ? MAX_MU_MIMO_USERS : 1;
  config.users.slice(0, most).forEach((user, position) => {
    const ru = ruOfUser(config, user);
    const problem = ru && hasRus(config) ? objection(config, ru, seated) : undefined;
    if (!ru)
      refused.set(position, `${config.bandwidth} MHz has no ${user.size}-tone RU with index ${user.index}`);
    else if (problem) refused.set(position, `Its RU, ${ruName(ru)}, ${problem}`);
    else seated.push({ user, position, ru });
  });
  return { seated, refused };
}

/** The largest free RU of at most the user's size. */
export function freeRuFor(config: PreambleConfig, wish: User, others: Seated[]): User | undefined {
  const largest = wish.size === 'all' ? '242' : wish.size;
  for (const size of RU_SIZES.slice(0, RU_SIZES.indexOf(largest) + 1).reverse()) {
    if (size !== largest && size.includes('+')) continue;
    const isFree = (ru: Ru) => !others.some((other) => other.ru === ru) && !objection(config, ru, others);
    const ru = rusOf(config.bandwidth, size).find(isFree);
    if (ru) return { ...wish, size, index: ru.index };
  }
  return undefined;
}

/** A new user with an unused STA-ID, and in OFDMA with a free RU. */
export function seatNewUser(config: PreambleConfig, fresh: User): User | undefined {
  const staId = indices(2046).find((id) => id && !config.users.some((other) => other.staId === id));
  const wish = { ...fresh, staId: staId ?? 1 };
  if (config.ppdu === 'ofdma') return freeRuFor(config, wish, seat(config).seated);
  return config.users.length < MAX_MU_MIMO_USERS ? wish : undefined;
}

/** Users that suit a new kind of PPDU or band, as close to the old ones as can be. */
export function refit(config: PreambleConfig): User[] {
  const users =
    config.users.length > 1 || !hasManyUsers(config) ? config.users : [...config.users, user({ staId: 7 })];
  if (!hasRus(config)) return users;
  const { refused } = seat({ ...config, users });
  const isHomeless = (one: User, position: number) =>
    refused.has(position) || (config.ppdu === 'ofdma' && one.size === 'all');
  if (!users.some(isHomeless)) return users;
  const largest = RU_SIZES.toReversed().filter((size) => !size.includes('+'));
  for (const limit of largest) {
    const moved: User[] = [];
    for (const one of users) {
      const size =
        one.size === 'all' || RU_SIZES.indexOf(one.size) > RU_SIZES.indexOf(limit) ? limit : one.size;
      const placed = freeRuFor(config, { ...one, size }, seat({ ...config, users: moved }).seated);
      if (!placed) break;
      moved.push(placed);
    }
    if (moved.length === users.length) return moved;
  }
  return users;
}

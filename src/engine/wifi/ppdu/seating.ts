import { indices } from '../../core/collections';
import { channelCount } from '../spec/band';
import { druAt } from '../spec/dru/plan';
import { ELR_RU } from '../spec/elr/structure';
import { overlap, ruAt, ruFilling, ruName, rusOf, wholeBand, type Ru } from '../spec/mru';
import { isLarge, RU_SIZES } from '../spec/ru-sizes';
import { largeValueFor, MAX_MU_MIMO_USERS, smallValueFor } from '../spec/sig/ru-allocation';
import { hasManyUsers, hasRus, isCoSr, type TxUser, type TxVector } from './vector';

/** A user that is sent, with its position in the vector. */
export interface Seated {
  user: TxUser;
  position: number;
  ru: Ru;
}

export const unpunctured = ({ bandwidth, punctured }: TxVector) =>
  indices(channelCount(bandwidth)).filter((channel) => !punctured.includes(channel));

/** The RU of a non-OFDMA PPDU. Undefined if the puncturing is not one that U-SIG can signal. */
export function filledRu(vector: TxVector): Ru | undefined {
  const ru = ruFilling(vector.bandwidth, unpunctured(vector));
  // What is left must need the whole bandwidth.
  return ru && ru.channels.length > channelCount(vector.bandwidth) / 2 ? ru : undefined;
}

/** Why a user cannot have an RU beside the others, to follow the RU's name. */
function objection(vector: TxVector, ru: Ru, others: Seated[]): string | undefined {
  const { bandwidth, punctured } = vector;
  const hole = ru.channels.find((channel) => punctured.includes(channel));
  if (hole !== undefined && unpunctured(vector).length) return `lies in channel ${hole}, which is punctured`;
  // Stations send whatever a Trigger asks, even on each other's tones.
  if (vector.ppdu !== 'ofdma') return undefined;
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

/** Undefined if the PPDU has no such RU. Only a TB PPDU has DRUs. */
export function ruOfUser(vector: TxVector, { size, index, dbw, block }: TxUser): Ru | undefined {
  if (vector.ppdu === 'elr') return ELR_RU;
  if (size === 'all' || !hasRus(vector)) return filledRu(vector) ?? wholeBand(vector.bandwidth);
  return dbw && vector.ppdu === 'tb'
    ? druAt(vector.bandwidth, dbw, block, size, index)
    : ruAt(vector.bandwidth, size, index);
}

/** The positions of the users that this kind of PPDU has room for. In Co-SR a second one may be the shared AP's. */
export function admitted(vector: TxVector): number[] {
  const all = indices(vector.users.length);
  if (isCoSr(vector)) return all.filter((n) => n === 0 || (n === 1 && vector.users[n].bss === 2));
  return all.slice(0, !hasManyUsers(vector) ? 1 : vector.ppdu === 'mu-mimo' ? MAX_MU_MIMO_USERS : undefined);
}

/** Gives each user its RU, in turn. Those that cannot have theirs are left out, with the reason. */
export function seat(vector: TxVector): { seated: Seated[]; refused: Map<number, string> } {
  const seated: Seated[] = [];
  const refused = new Map<number, string>();
  for (const position of admitted(vector)) {
    const user = vector.users[position];
    const ru = ruOfUser(vector, user);
    const problem = ru && hasRus(vector) ? objection(vector, ru, seated) : undefined;
    const kind = user.dbw && vector.ppdu === 'tb' ? `DRU in block ${user.block} of DBW ${user.dbw}` : 'RU';
    if (!ru)
      refused.set(
        position,
        `${vector.bandwidth} MHz has no ${user.size}-tone ${kind} with index ${user.index}`,
      );
    else if (problem) refused.set(position, `Its RU, ${ruName(ru)}, ${problem}`);
    else seated.push({ user, position, ru });
  }
  return { seated, refused };
}

/** The largest free RU of at most the user's size. */
export function freeRuFor<U extends Pick<TxUser, 'size'>>(
  vector: TxVector,
  wish: U,
  others: Seated[],
): (U & { index: number }) | undefined {
  const largest = wish.size === 'all' ? '242' : wish.size;
  for (const size of RU_SIZES.slice(0, RU_SIZES.indexOf(largest) + 1).reverse()) {
    if (size !== largest && size.includes('+')) continue;
    const isFree = (ru: Ru) =>
      !others.some((other) => overlap(other.ru, ru)) && !objection(vector, ru, others);
    const ru = rusOf(vector.bandwidth, size).find(isFree);
    if (ru) return { ...wish, size, index: ru.index };
  }
  return undefined;
}

import { error, warning, type Finding, type Fix } from '../../../core/finding';
import type { Source } from '../../../core/source';
import { count } from '../../../core/words';
import { LDPC_2X_ABOVE_BITS } from '../../spec/ldpc/plan';
import { LAST_EHT_MCS } from '../../spec/mcs';
import { ruName } from '../../spec/mru';
import { capacityOf } from '../../spec/padding';
import { EHT_SIG, RU_ALLOCATION } from '../../spec/sig/sources';
import { UNUSED_STA_ID } from '../../spec/sig/user-field';
import { motion } from '../../spec/sources';
import type { PlannedUser } from '../loads';
import type { Plan } from '../plan';
import { admitted, freeRuFor } from '../seating';
import { ASSUMED } from '../sources';
import { hasData, isCoBf, type TxUser, type TxVector } from '../vector';
import { objectionFinding, rateObjections, USE_EQUAL, USE_LDPC, type Objection } from './rate';

/** An error about one user, with a fix that changes that user. */
export const userError = (position: number, ...objection: [string, Source, string?, Partial<TxUser>?]) =>
  objectionFinding(`users.${position}`, `User ${position + 1}`, objection);

function* objections(vector: TxVector, plan: Plan, planned: PlannedUser): Generator<Objection> {
  const { user, ru, load, sharers } = planned;
  if (vector.phy === 'EHT') {
    if (user.mcs > LAST_EHT_MCS)
      yield [`EHT has no MCS ${user.mcs}, so MCS 0 is sent`, motion(195), 'Use MCS 7', { mcs: 7 }];
    if (user.coding === '2xldpc') yield ['EHT has no 2xLDPC', motion(174), ...USE_LDPC];
    if (user.ueqmPattern !== null) yield ['EHT has no unequal modulation', motion(23), ...USE_EQUAL];
  }
  const availableBits = plan.data ? capacityOf(load, plan.data.initial).codedBits : Infinity;
  if (load.coding === '2xldpc' && availableBits <= LDPC_2X_ABOVE_BITS)
    yield [
      `2xLDPC takes more than ${LDPC_2X_ABOVE_BITS} coded bits, and there are ${availableBits}`,
      motion(55),
      ...USE_LDPC,
    ];
  const isAlone =
    vector.ppdu === 'su' && vector.bandwidth >= 80 && ru.channels.length === vector.bandwidth / 20;
  const choice = { ...user, size: ru.size, ueqmPattern: vector.phy === 'EHT' ? null : user.ueqmPattern };
  yield* rateObjections(choice, { isAlone, isMuPpdu: vector.ppdu !== 'tb', isMuMimo: sharers.length > 1 });
}

/** The small MRUs that exist in each 80 MHz. */
const SMALL_MRUS: Record<string, { of: number; indices: number[] } | undefined> = {
  '52+26': { of: 12, indices: [2, 3, 4, 5, 8, 9, 10, 11] },
  '106+26': { of: 8, indices: [1, 4, 5, 8] },
};

function* countRules(vector: TxVector): Generator<Finding> {
  const { users, ppdu } = vector;
  const positions = admitted(vector);
  const most = positions.length;
  if (!users.length) yield error('users', 'The PPDU has no user.', EHT_SIG);
  if (ppdu === 'mu-mimo' && users.length === 1) {
    const fix: Fix = { label: 'Send it as SU', patch: { ppdu: 'su' } };
    yield error('users', 'MU-MIMO takes at least two users.', EHT_SIG, fix);
  }
  if (users.length > most) {
    const fix =
      ppdu === 'su'
        ? { label: 'Send them by MU-MIMO', patch: { ppdu: 'mu-mimo' } }
        : { label: 'Remove the others', patch: { users: users.slice(0, most) } };
    yield warning(
      'users',
      `This PPDU has room for ${count(most, 'user')}; the others are not sent.`,
      EHT_SIG,
      fix,
    );
  }
}

export function* userRules(vector: TxVector, plan: Plan): Generator<Finding> {
  if (vector.ppdu === 'er') return;
  yield* countRules(vector);
  for (const [position, reason] of plan.refused) {
    const moved = freeRuFor(vector, vector.users[position], plan.users);
    const message = `${reason.replace(/^I/, 'i')}. It is not sent`;
    yield userError(
      position,
      message,
      RU_ALLOCATION,
      moved && 'Move it to a free RU',
      moved && { size: moved.size, index: moved.index },
    );
  }
  for (const planned of hasData(vector) ? plan.users.filter(({ position }) => position >= 0) : []) {
    const { position, user, ru } = planned;
    for (const objection of objections(vector, plan, planned)) yield userError(position, ...objection);
    const path = `users.${position}`;
    const small = SMALL_MRUS[ru.size];
    if (small && vector.bandwidth >= 80 && !small.indices.includes(((ru.index - 1) % small.of) + 1))
      yield warning(
        path,
        `User ${position + 1}: from 80 MHz up there is no ${ruName(ru)}.`,
        ASSUMED.smallMrus,
      );
    const twin = plan.users.find(
      (other) => other.user.staId === user.staId && (!isCoBf(vector) || other.user.bss === user.bss),
    );
    if (twin && twin !== planned)
      yield warning(path, `User ${position + 1} has the STA-ID of user ${twin.position + 1}.`, EHT_SIG);
    if (user.staId === UNUSED_STA_ID)
      yield warning(path, `User ${position + 1}: STA-ID ${UNUSED_STA_ID} marks an unused RU.`, EHT_SIG);
  }
}

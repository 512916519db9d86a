import { error, warning, type Finding, type Fix } from '../../core/finding';
import type { Source } from '../../core/source';
import { count } from '../../core/words';
import { LDPC_2X_ABOVE_BITS } from '../ldpc/plan';
import { DUPLICATE_MCS, LAST_EHT_MCS, MCS, modulationName, UEQM_PATTERNS } from '../mcs';
import { ruName } from '../mru';
import { capacityOf } from '../padding';
import { dataToneCount } from '../ru-sizes';
import { MAX_MU_MIMO_USERS } from '../sig/ru-allocation';
import { EHT_SIG, RU_ALLOCATION } from '../sig/sources';
import { UNUSED_STA_ID } from '../sig/user-field';
import { BE_BASE, motion } from '../sources';
import { hasData, hasManyUsers, type PreambleConfig, type User } from './params';
import type { Plan, PlannedUser } from './plan';
import { freeRuFor } from './seating';
import { ASSUMED } from './sources';

const EHT_MCS = BE_BASE.at('EHT-MCSs');

/** An error about one user, with a fix that changes that user. */
export function userError(
  position: number,
  message: string,
  source: Source,
  label?: string,
  changes: Partial<User> = {},
): Finding {
  const patch = Object.fromEntries(
    Object.entries(changes).map(([key, value]) => [`users.${position}.${key}`, value]),
  );
  return error(
    `users.${position}`,
    `User ${position + 1}: ${message}.`,
    source,
    label ? { label, patch } : undefined,
  );
}

type Objection = [message: string, source: Source, label?: string, changes?: Partial<User>];

const USE_LDPC = ['Use LDPC', { coding: 'ldpc' }] as const;
const USE_EQUAL = ['Use equal modulation', { ueqmPattern: null }] as const;

function* unequalObjections(
  { phy, ppdu }: PreambleConfig,
  { user, sharers }: PlannedUser,
): Generator<Objection> {
  if (user.ueqmPattern === null) return;
  const patterns = UEQM_PATTERNS[user.streams];
  const drops = patterns?.[user.ueqmPattern];
  if (phy === 'EHT') yield ['EHT has no unequal modulation', motion(23), ...USE_EQUAL];
  else if (sharers.length > 1 || ppdu === 'tb')
    yield ['unequal modulation is for MU PPDUs, and not for MU-MIMO', motion(117), ...USE_EQUAL];
  else if (user.coding === 'bcc') yield ['unequal modulation needs LDPC', motion(53), ...USE_LDPC];
  else if (!patterns)
    yield [`unequal modulation takes 2 to 4 streams, not ${user.streams}`, motion(117), ...USE_EQUAL];
  else if (!drops)
    yield [
      `pattern ${user.ueqmPattern} is reserved for ${user.streams} streams`,
      motion(169),
      'Use pattern 0',
      { ueqmPattern: 0 },
    ];
  else if (MCS[user.mcs].bitsPerTone - 2 * Math.max(...drops) < 2)
    yield [
      `from ${modulationName(MCS[user.mcs].bitsPerTone)}, this pattern goes below QPSK`,
      motion(199),
      ...USE_EQUAL,
    ];
}

function* objections(config: PreambleConfig, plan: Plan, planned: PlannedUser): Generator<Objection> {
  const { user, ru, load, sharers } = planned;
  if (config.phy === 'EHT') {
    if (user.mcs > LAST_EHT_MCS)
      yield [`EHT has no MCS ${user.mcs}, so MCS 0 is sent`, motion(195), 'Use MCS 7', { mcs: 7 }];
    if (user.coding === '2xldpc') yield ['EHT has no 2xLDPC', motion(174), ...USE_LDPC];
  }
  const availableBits = plan.data ? capacityOf(load, plan.data.initial).codedBits : Infinity;
  if (load.coding === '2xldpc' && availableBits <= LDPC_2X_ABOVE_BITS)
    yield [
      `2xLDPC takes more than ${LDPC_2X_ABOVE_BITS} coded bits, and there are ${availableBits}`,
      motion(55),
      ...USE_LDPC,
    ];
  if (
    load.coding === 'bcc' &&
    (dataToneCount(ru.size) > dataToneCount('242') || load.mcs.bitsPerTone > 8 || user.streams > 4)
  )
    yield ['BCC is for at most 242 tones, 256-QAM and four streams', EHT_MCS, ...USE_LDPC];
  if (load.mcs.isDcm && (user.streams > 1 || sharers.length > 1))
    yield [`MCS ${user.mcs} is for one stream, without MU-MIMO`, EHT_MCS, 'Use MCS 0', { mcs: 0 }];
  else if (
    user.mcs === DUPLICATE_MCS &&
    (config.ppdu !== 'su' || config.bandwidth < 80 || ru.channels.length < config.bandwidth / 20)
  )
    yield ['MCS 14 is for an unpunctured SU PPDU of 80 MHz or more', EHT_MCS, 'Use MCS 15', { mcs: 15 }];
  yield* unequalObjections(config, planned);
}

/** The small MRUs that exist in each 80 MHz. */
const SMALL_MRUS: Record<string, { of: number; indices: number[] } | undefined> = {
  '52+26': { of: 12, indices: [2, 3, 4, 5, 8, 9, 10, 11] },
  '106+26': { of: 8, indices: [1, 4, 5, 8] },
};

function* countRules(config: PreambleConfig): Generator<Finding> {
  const { users, ppdu } = config;
  const most = ppdu === 'ofdma' ? Infinity : hasManyUsers(config) ? MAX_MU_MIMO_USERS : 1;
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

export function* userRules(config: PreambleConfig, plan: Plan): Generator<Finding> {
  if (config.ppdu === 'er') return;
  yield* countRules(config);
  for (const [position, reason] of plan.refused) {
    const moved = freeRuFor(config, config.users[position], plan.users);
    const message = `${reason.replace(/^I/, 'i')}. It is not sent`;
    yield userError(
      position,
      message,
      RU_ALLOCATION,
      moved && 'Move it to a free RU',
      moved && { size: moved.size, index: moved.index },
    );
  }
  for (const planned of hasData(config) ? plan.users.filter(({ position }) => position >= 0) : []) {
    const { position, user, ru } = planned;
    for (const objection of objections(config, plan, planned)) yield userError(position, ...objection);
    const path = `users.${position}`;
    const small = SMALL_MRUS[ru.size];
    if (small && config.bandwidth >= 80 && !small.indices.includes(((ru.index - 1) % small.of) + 1))
      yield warning(
        path,
        `User ${position + 1}: from 80 MHz up there is no ${ruName(ru)}.`,
        ASSUMED.smallMrus,
      );
    const twin = plan.users.find((other) => other.user.staId === user.staId && other.user.bss === user.bss);
    if (twin && twin !== planned)
      yield warning(path, `User ${position + 1} has the STA-ID of user ${twin.position + 1}.`, EHT_SIG);
    if (user.staId === UNUSED_STA_ID)
      yield warning(path, `User ${position + 1}: STA-ID ${UNUSED_STA_ID} marks an unused RU.`, EHT_SIG);
  }
}

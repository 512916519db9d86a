import { error, warning, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import { ruName } from '../../spec/mru';
import { EHT_SIG, RU_ALLOCATION } from '../../spec/sig/sources';
import { MAX_STREAMS } from '../../spec/sig/spatial';
import { UNUSED_STA_ID } from '../../spec/sig/user-field';
import { BE_BASE } from '../../spec/sources';
import type { PlannedUser } from '../loads';
import { admitted, freeRuFor } from '../seating';
import { ASSUMED } from '../sources';
import { formatOf, hasData, hasRus, hasSig, isCoBf, isCoSr, type TxUser } from '../vector';
import { ifSent, setting, userError, userFinding, type Case, type Objection } from './case';
import { ehtObjections, elrObjections, heObjections, rateObjections, type RateChoice } from './rate';

/** The small MRUs that exist in each 80 MHz. */
const SMALL_MRUS: Record<string, { of: number; indices: number[] } | undefined> = {
  '52+26': { of: 12, indices: [2, 3, 4, 5, 8, 9, 10, 11] },
  '106+26': { of: 8, indices: [1, 4, 5, 8] },
};

/** Several RUs may be for all stations. */
const BROADCAST_IDS = [0, 2045, 2047];

function choiceOf({ vector, knows, knowsOf }: Case, position: number, planned?: PlannedUser): RateChoice {
  const user = vector.users[position];
  const known = <K extends keyof TxUser>(key: K) => (knowsOf(position, key) ? user[key] : undefined);
  const size = hasRus(vector) ? known('size') : 'all';
  return {
    mcs: known('mcs'),
    streams: known('streams'),
    coding: known('coding'),
    ueqmPattern: known('ueqmPattern'),
    dcm: known('dcm'),
    size: size !== 'all' ? size : knows('bandwidth') ? planned?.ru.size : undefined,
  };
}

function objections(of: Case, position: number, planned?: PlannedUser): Iterable<Objection> {
  const { vector, plan, knows } = of;
  const { ppdu, bandwidth } = vector;
  const choice = choiceOf(of, position, planned);
  const isWholeBand = bandwidth >= 80 && (!knows('punctured') || plan.channels.length === bandwidth / 20);
  const sharing = {
    isAlone: ppdu === 'su' && (!knows('bandwidth') || isWholeBand),
    isMuPpdu: ppdu !== 'tb',
    isMuMimo: (planned?.sharers.length ?? 1) > 1,
  };
  switch (formatOf(vector)) {
    case 'non-HT':
      return [];
    case 'HE':
      return heObjections(choice, ppdu === 'he-su' ? 'su' : 'er');
    case 'ELR':
      return elrObjections(choice);
    case 'EHT':
      return ehtObjections(choice, sharing);
    case 'UHR':
      return rateObjections(choice, sharing);
  }
}

function* countRules({ vector }: Case): Generator<Finding> {
  const { users, ppdu } = vector;
  const positions = admitted(vector);
  // An empty allocation is where the work on one starts.
  if (!users.length && ppdu !== 'tb') yield error('users', 'The PPDU has no user.', EHT_SIG);
  if (ppdu === 'mu-mimo' && users.length === 1)
    yield error(
      'users',
      'MU-MIMO takes at least two users.',
      EHT_SIG,
      setting('Send it as SU', { ppdu: 'su' }),
    );
  if (users.length > positions.length)
    yield warning(
      'users',
      `This PPDU has room for ${count(positions.length, 'user')}; the others are not sent.`,
      EHT_SIG,
      ppdu === 'su'
        ? setting('Send them by MU-MIMO', { ppdu: 'mu-mimo' })
        : setting('Remove the others', { users: users.slice(0, positions.length) }),
    );
}

/** A TB PPDU has rules of its own for this. */
function* refusals(of: Case): Generator<Finding> {
  const { vector, plan } = of;
  for (const [position, reason] of plan.refused) {
    if (!of.knowsOf(position, 'size', 'index')) continue;
    const moved = freeRuFor(vector, vector.users[position], plan.users);
    yield userError(
      position,
      `${reason.replace(/^I/, 'i')}${ifSent(of, '. It is not sent')}`,
      RU_ALLOCATION,
      moved && 'Move it to a free RU',
      moved && { size: moved.size, index: moved.index },
    );
  }
}

function* idRules(
  { vector, plan, knows, knowsOf }: Case,
  { position, user }: PlannedUser,
): Generator<Finding> {
  const path = `users.${position}`;
  const mayBeTwoBsss = isCoBf(vector) || isCoSr(vector) || !knows('coordination');
  const inOneBss = (other: PlannedUser) =>
    !mayBeTwoBsss ||
    (knows('coordination') &&
      knowsOf(position, 'bss') &&
      knowsOf(other.position, 'bss') &&
      other.user.bss === user.bss);
  const twin = plan.users.find(
    (other) =>
      other.position < position &&
      knowsOf(other.position, 'staId') &&
      other.user.staId === user.staId &&
      inOneBss(other),
  );
  if (twin && !BROADCAST_IDS.includes(user.staId))
    yield warning(path, `User ${position + 1} has the STA-ID of user ${twin.position + 1}.`, EHT_SIG);
  if (user.staId === UNUSED_STA_ID)
    yield userFinding(warning, position, `STA-ID ${UNUSED_STA_ID} marks an unused RU`, EHT_SIG);
}

/** Each user by itself: its place, its rate and its name. */
export function* userRules(of: Case): Generator<Finding> {
  const { vector, plan, knowsOf } = of;
  if (vector.ppdu === 'er') return;
  if (of.knows('users')) yield* countRules(of);
  if (vector.ppdu !== 'tb') yield* refusals(of);
  for (const position of admitted(vector)) {
    const { streams } = vector.users[position];
    if (hasSig(vector) && knowsOf(position, 'streams') && streams > MAX_STREAMS)
      yield userError(
        position,
        `a PPDU has at most ${MAX_STREAMS} streams, not ${streams}`,
        BE_BASE.at('EHT-SIG'),
        'Use eight',
        {
          streams: MAX_STREAMS,
        },
      );
    if (!hasData(vector)) continue;
    const planned = plan.users.find((one) => one.position === position);
    for (const objection of objections(of, position, planned)) yield userError(position, ...objection);
    if (!planned) continue;
    const { ru } = planned;
    const small = SMALL_MRUS[ru.size];
    if (small && vector.bandwidth >= 80 && !small.indices.includes(((ru.index - 1) % small.of) + 1))
      yield userFinding(warning, position, `from 80 MHz up there is no ${ruName(ru)}`, ASSUMED.smallMrus);
    if (hasSig(vector) && knowsOf(position, 'staId')) yield* idRules(of, planned);
  }
}

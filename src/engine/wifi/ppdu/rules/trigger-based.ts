import type { Finding } from '../../../core/finding';
import { subblockOf } from '../../spec/band';
import { rusOf, type Ru } from '../../spec/mru';
import { isLarge } from '../../spec/ru-sizes';
import { BN, motion, REGULAR_PLAN, TONE_PLAN_MOTIONS } from '../../spec/sources';
import { ASSUMED as TRIGGER, TRIGGER_FRAME } from '../../spec/trigger/sources';
import { codeAmong, LAST_AID, MOST_STREAMS } from '../naming';
import { asksForDru } from '../outline';
import { ruOfUser, type Seated } from '../seating';
import type { TxUser, TxVector } from '../vector';
import { userError, type Case, type Objection } from './case';
import { PUNCTURING } from './channels';
import { straysOf, whyNoDru } from './dru';

const subblocksOf = ({ channels }: Ru) => [...new Set(channels.map(subblockOf))];
const isWideMru = ({ size }: Ru) => size.includes('996') && /\+|3x/.test(size);
const nameOf = ({ size, dru }: Ru) => `${size}-tone ${dru ? 'DRU' : 'RU'}`;

/** Whether it is known where two RUs lie against each other. */
export const areComparable = ({ knows }: Case, a: Ru, b: Ru) =>
  isWideMru(a) === isWideMru(b) || knows('wideMrus');

/** The users whose RU exists, even if it is punctured. */
export const placedUsers = ({ vector, knowsOf }: Case): Seated[] =>
  vector.users.flatMap((user, position) => {
    const ru = knowsOf(position, 'size', 'index', 'dbw', 'block') ? ruOfUser(vector, user) : undefined;
    return ru ? [{ user, position, ru }] : [];
  });

function whyNoRu(vector: TxVector, user: TxUser): Objection {
  const { bandwidth } = vector;
  const { size, index, dbw } = user;
  if (dbw) return whyNoDru(vector, user, dbw);
  const last = size === 'all' ? undefined : rusOf(bandwidth, size).at(-1);
  const why = last ? `, whose index is ${index}; the last is ${last.index}` : '';
  return [`a PPDU of ${bandwidth} MHz has no room for this ${size}-tone RU${why}`, REGULAR_PLAN];
}

function* userInfoObjections({ vector, knowsOf }: Case, position: number): Generator<Objection> {
  const { users, phy } = vector;
  const { streams, staId } = users[position];
  const isDru = knowsOf(position, 'dbw') && asksForDru(users[position]);
  const most = MOST_STREAMS[isDru ? 'dru' : 'rru'];
  if (knowsOf(position, 'streams') && streams > most)
    yield [
      `a user of a ${isDru ? 'DRU' : 'regular RU'} has at most ${most} streams, not ${streams}`,
      isDru ? motion(38) : phy === 'UHR' ? BN.at('Motion #188, Figure 4-2') : TRIGGER_FRAME,
      `Use ${most} streams`,
      { streams: most },
    ];
  if (!knowsOf(position, 'staId')) return;
  const first = users.findIndex((other, n) => other.staId === staId && knowsOf(n, 'staId'));
  if (staId <= LAST_AID && first === position) return;
  let free = 1;
  while (users.some((other) => other.staId === free)) free++;
  yield [
    staId > LAST_AID
      ? `a Trigger names stations by AIDs up to ${LAST_AID}, not ${staId}`
      : `it has AID ${staId}, as user ${first + 1} does`,
    TRIGGER_FRAME,
    `Use AID ${free}`,
    { staId: free },
  ];
}

function regularObjection(of: Case, ru: Ru, drus: Ru[]): Objection | undefined {
  const { vector, plan } = of;
  const subblocks = subblocksOf(ru);
  const hole = ru.channels.find((channel) => vector.punctured.includes(channel));
  if (drus.some((dru) => areComparable(of, ru, dru) && subblocks.includes(subblockOf(dru.channels[0]))))
    return [
      vector.bandwidth > 80
        ? 'an 80 MHz subblock holds either DRUs or regular RUs'
        : 'DRUs and regular RUs mix only above 80 MHz',
      motion(66),
    ];
  if (drus.length && !isLarge(ru.size))
    return [`beside DRUs, a regular RU has at least 242 tones, not ${ru.size}`, motion(63)];
  if (hole !== undefined) return [`its ${nameOf(ru)} lies in punctured channel ${hole}`, PUNCTURING];
  // The codes of wide MRUs borrow PS160 and B0, which may then point at an 80 MHz of DRUs.
  if (!of.isDecoded && subblocks.length > 1 && !codeAmong(plan, ru))
    return [`a Trigger has no code for its ${nameOf(ru)} beside these DRUs`, TRIGGER.baseline];
  return undefined;
}

/** Tones that two users of one kind share. Users of different kinds that meet break a mode or the hybrid rule. */
function* overlapRules(of: Case, placed: Seated[]): Generator<Finding> {
  const owners = new Map<string, Map<number, Seated>>();
  for (const current of placed) {
    const { ru, position } = current;
    const kind = `${ru.dru?.dbw} ${!of.knows('wideMrus') && isWideMru(ru)}`;
    const taken = owners.get(kind) ?? new Map<number, Seated>();
    owners.set(kind, taken);
    const other = taken.get(ru.tones.find((tone) => taken.has(tone)) ?? NaN);
    if (!other) for (const tone of ru.tones) taken.set(tone, current);
    else if (other.ru !== ru)
      yield userError(
        position,
        `its ${nameOf(ru)} shares tones with the ${nameOf(other.ru)} of user ${other.position + 1}`,
        ru.dru ? motion(TONE_PLAN_MOTIONS[ru.dru.dbw]) : REGULAR_PLAN,
      );
    else if (ru.dru)
      yield userError(
        position,
        `user ${other.position + 1} has the same DRU, and a DRU cannot carry MU-MIMO`,
        motion(37),
      );
  }
}

/** What a Trigger can ask for. Every user that it cannot name breaks one of these, or a rule of MU-MIMO. */
export function* triggerBasedRules(of: Case): Generator<Finding> {
  const { vector, knowsOf } = of;
  if (vector.ppdu !== 'tb') return;
  const placed = placedUsers(of);
  for (const [position, user] of vector.users.entries()) {
    if (knowsOf(position, 'size', 'index', 'dbw', 'block') && !ruOfUser(vector, user))
      yield userError(position, ...whyNoRu(vector, user));
    for (const objection of userInfoObjections(of, position)) yield userError(position, ...objection);
  }
  for (const { position, objection } of straysOf(of, placed)) yield userError(position, ...objection);
  const drus = placed.map(({ ru }) => ru).filter(({ dru }) => dru);
  for (const { ru, position } of placed) {
    const objection = ru.dru ? undefined : regularObjection(of, ru, drus);
    if (objection) yield userError(position, ...objection);
  }
  yield* overlapRules(of, placed);
}

import { sum } from '../../../core/collections';
import { error, info, type Finding } from '../../../core/finding';
import { motion } from '../../spec/sources';
import type { Plan } from '../plan';
import { hasSig, isCoordinated, type TxUser, type TxVector } from '../vector';
import { userError } from './users';

const NAMES = { none: '', 'co-bf': 'Co-BF', 'co-sr': 'Co-SR' };
const MAX_STREAMS = 4;

type Fixed = [key: keyof TxVector, value: number | boolean, what: string, motion: number];

/** What each scheme fixes. */
export const FIXED_VALUES: Record<string, Fixed[]> = {
  'co-bf': [
    ['sigMcs', 0, 'the UHR-SIG MCS at 0', 433],
    ['spatialReuse', 15, 'Spatial Reuse at 15, which prohibits it', 433],
    ['extraSigSymbols', 0, 'UHR-SIG at its fewest symbols', 436],
    ['interferenceMitigation', false, 'interference mitigation at off', 437],
    ['nominalPaddingUs', 20, 'the packet extension at 20 µs', 308],
  ],
  'co-sr': [
    ['spatialReuse', 15, 'Spatial Reuse at 15, which prohibits it', 414],
    ['nominalPaddingUs', 20, 'the packet extension at 20 µs', 308],
  ],
};

/** Each BSS together, with more streams first. The sharing BSS leads wherever the streams allow it. */
function inCoBfOrder(users: TxUser[]): TxUser[] {
  const [sharing, shared] = [1, 2].map((bss) =>
    users.filter((user) => user.bss === bss).sort((a, b) => b.streams - a.streams),
  );
  const sharingFirst = [...sharing, ...shared];
  const sharedFirst = [...shared, ...sharing];
  const neverRises = (order: TxUser[]) =>
    order.every((user, n) => !n || user.streams <= order[n - 1].streams);
  if (neverRises(sharingFirst)) return sharingFirst;
  return neverRises(sharedFirst) || shared[0].streams > sharing[0].streams ? sharedFirst : sharingFirst;
}

function* orderRules(vector: TxVector, users: TxUser[]): Generator<Finding> {
  const ordered = inCoBfOrder(users);
  if (ordered.every((user, n) => user === users[n])) return;
  const fix = {
    label: 'Sort the users',
    patch: { users: [...ordered, ...vector.users.slice(users.length)] },
  };
  const changesOfBss = users.filter((user, n) => n && user.bss !== users[n - 1].bss).length;
  if (changesOfBss > 1)
    yield error('users', 'In Co-BF, the users of one BSS stand together.', motion(172), fix);
  else if (ordered.every((user, n) => user.streams === users[n].streams))
    yield error(
      'users',
      'Where the streams allow either order, the users of the sharing BSS come first.',
      motion(305),
      fix,
    );
  else
    yield error(
      'users',
      'In Co-BF, the BSS whose user has the most streams comes first, and in a BSS the user with more.',
      motion(315),
      fix,
    );
}

function* coBfRules(vector: TxVector, plan: Plan): Generator<Finding> {
  const users = plan.users.map(({ user }) => user);
  for (const { user, position } of plan.users)
    if (user.streams > 2)
      yield userError(position, 'Co-BF gives a user at most two streams', motion(114), 'Use two', {
        streams: 2,
      });
  const streams = sum(users.map((user) => user.streams));
  if (streams > MAX_STREAMS)
    yield error('users', `Co-BF carries at most ${MAX_STREAMS} streams in all, not ${streams}.`, motion(115));
  if (new Set(users.map(({ bss }) => bss)).size < 2)
    yield error(
      'users',
      'Co-BF serves two BSSs, but all users are in one.',
      motion(220),
      users.length > 1
        ? {
            label: 'Move the last to the other',
            patch: { [`users.${vector.users.length - 1}.bss`]: 3 - users[0].bss },
          }
        : undefined,
    );
  yield* orderRules(vector, users);
  if (plan.giLtf.size === 4 && plan.giLtf.giNs === 800)
    yield error('giLtf', 'The 4x LTF with a 0.8 µs GI is not one of those of Co-BF.', motion(304), {
      label: 'Use 3.2 µs',
      patch: { giLtf: 3 },
    });
  yield info(
    'coordination',
    'Co-BF fixes LDPC Extra Symbol Segment and PE Disambiguity at 1, so the Data field is padded to suit.',
    motion(433),
  );
}

export function* coordinationRules(vector: TxVector, plan: Plan): Generator<Finding> {
  const { coordination, phy } = vector;
  if (coordination === 'none' || !hasSig(vector)) return;
  const name = NAMES[coordination];
  const path = 'coordination';
  if (!isCoordinated(vector)) {
    const off = { label: 'Turn it off', patch: { coordination: 'none' } };
    const where = coordination === 'co-bf' ? 'downlink non-OFDMA MU-MIMO' : 'downlink SU';
    if (phy === 'UHR')
      yield error(path, `${name} is for ${where} only, so U-SIG does not announce it.`, motion(206), off);
    else if (coordination === 'co-sr' && vector.ppdu === 'su' && !vector.uplink)
      yield info(
        path,
        'An EHT PPDU can take part in Co-SR mode 1, which only makes L-SIG equal. Its U-SIG does not say so.',
        motion(252),
      );
    else yield error(path, `An EHT PPDU of this kind cannot take part in ${name}.`, motion(206), off);
    return;
  }
  for (const [key, value, what, number] of FIXED_VALUES[coordination]) {
    if (vector[key] !== value)
      yield error(key, `${name} fixes ${what}.`, motion(number), {
        label: 'Set it',
        patch: { [key]: value },
      });
  }
  if (vector.bssColor === vector.bssColor2) {
    const fix = { label: 'Take another', patch: { bssColor2: (vector.bssColor % 63) + 1 } };
    yield error(
      'bssColor2',
      `${name} names the sharing and the shared AP by two BSS colors, but they are equal.`,
      motion(307),
      fix,
    );
  }
  if (coordination === 'co-bf') yield* coBfRules(vector, plan);
  else if (plan.streams > MAX_STREAMS)
    yield userError(0, `in Co-SR an AP sends at most ${MAX_STREAMS} streams`, motion(217), 'Use four', {
      streams: MAX_STREAMS,
    });
}

import { sum } from '../../../core/collections';
import { error, info, type Finding } from '../../../core/finding';
import { motion } from '../../spec/sources';
import { ALL_GI_LTF } from '../../spec/timing';
import { isCoordinated, isCoSr, type TxUser, type TxVector } from '../vector';
import { knowsOfAll, setting, userError, type Case } from './case';

const NAMES = { none: '', 'co-bf': 'Co-BF', 'co-sr': 'Co-SR' };
const MAX_STREAMS = 4;

type Fixed = [key: keyof TxVector, value: number | boolean, what: string, motion: number];

/** What each scheme fixes. */
const FIXED_VALUES: Record<string, Fixed[]> = {
  'co-bf': [
    ['sigMcs', 0, 'the UHR-SIG MCS at 0', 433],
    ['spatialReuse', 15, 'Spatial Reuse at 15, which prohibits it', 433],
    ['extraSigSymbols', 0, 'UHR-SIG at its fewest symbols', 436],
    ['interferenceMitigation', false, 'interference mitigation at off', 437],
  ],
  'co-sr': [['spatialReuse', 15, 'Spatial Reuse at 15, which prohibits it', 414]],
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

function* coBfRules(of: Case): Generator<Finding> {
  const { vector, plan, knows, knowsOf } = of;
  const users = plan.users.map(({ user }) => user);
  const counted = plan.users.filter(({ position }) => knowsOf(position, 'streams'));
  for (const { user, position } of counted)
    if (user.streams > 2)
      yield userError(position, 'Co-BF gives a user at most two streams', motion(114), 'Use two', {
        streams: 2,
      });
  const streams = sum(counted.map(({ user }) => user.streams));
  if (streams > MAX_STREAMS)
    yield error('users', `Co-BF carries at most ${MAX_STREAMS} streams in all, not ${streams}.`, motion(115));
  const knowsBsss = knows('users') && knowsOfAll(of, plan.users, 'bss');
  if (knowsBsss && new Set(users.map(({ bss }) => bss)).size < 2)
    yield error(
      'users',
      'Co-BF serves two BSSs, but all users are in one.',
      motion(220),
      users.length > 1
        ? {
            label: 'Move the last to the other',
            patch: { [`users.${users.length - 1}.bss`]: 3 - users[0].bss },
          }
        : undefined,
    );
  if (knowsBsss && counted.length === users.length) yield* orderRules(vector, users);
  const { size, giNs } = ALL_GI_LTF[vector.giLtf];
  if (knows('giLtf') && size === 4 && giNs === 800)
    yield error(
      'giLtf',
      'The 4x LTF with a 0.8 µs GI is not one of those of Co-BF.',
      motion(304),
      setting('Use 3.2 µs', { giLtf: 3 }),
    );
  if (!of.isDecoded && vector.dataSymbols === null)
    yield info(
      'coordination',
      'Co-BF fixes LDPC Extra Symbol Segment and PE Disambiguity at 1, so the Data field is padded to suit.',
      motion(433),
    );
}

/** The lengths are fixed through whichever keys give them. */
function fixedLengths({ vector, plan, isDecoded }: Case): Fixed[] {
  const isCoBf = vector.coordination === 'co-bf';
  const fixed: Fixed[] = [
    [
      vector.extensionUs === null ? 'nominalPaddingUs' : 'extensionUs',
      20,
      'the packet extension at 20 µs',
      308,
    ],
  ];
  if (isDecoded || vector.dataSymbols !== null) {
    fixed.push(['paddingFactor', 4, 'the pre-FEC padding factor at 4', 308]);
    if (isCoBf) fixed.push(['ldpcExtra', true, 'LDPC Extra Symbol Segment at 1', 433]);
  }
  if (isCoBf && vector.sigSymbols !== null && plan.fewestSigSymbols)
    fixed.push(['sigSymbols', plan.fewestSigSymbols, 'UHR-SIG at its fewest symbols', 436]);
  return fixed;
}

function* announcedRules(of: Case): Generator<Finding> {
  const { vector, knows } = of;
  const name = NAMES[vector.coordination];
  for (const [key, value, what, number] of [...FIXED_VALUES[vector.coordination], ...fixedLengths(of)])
    if (knows(key) && vector[key] !== value)
      yield error(key, `${name} fixes ${what}.`, motion(number), setting('Set it', { [key]: value }));
  if (knows('bssColor', 'bssColor2') && vector.bssColor === vector.bssColor2)
    yield error(
      'bssColor2',
      `${name} names the sharing and the shared AP by two BSS colors, but they are equal.`,
      motion(307),
      setting('Take another', { bssColor2: (vector.bssColor % 63) + 1 }),
    );
}

export function* coordinationRules(of: Case): Generator<Finding> {
  const { vector, plan, knows } = of;
  const { coordination } = vector;
  const path = 'coordination';
  if (coordination === 'none' || !knows(path, 'uplink')) return;
  if (isCoordinated(vector)) yield* announcedRules(of);
  else if (isCoSr(vector))
    yield info(
      path,
      'An EHT PPDU can take part in Co-SR mode 1, which only makes L-SIG equal. Its U-SIG does not say so.',
      motion(252),
    );
  else {
    const where = coordination === 'co-bf' ? 'UHR downlink non-OFDMA MU-MIMO' : 'downlink SU';
    const message = `${NAMES[coordination]} is for ${where} only, so this PPDU does not take part in it.`;
    return yield error(path, message, motion(206), setting('Turn it off', { coordination: 'none' }));
  }
  if (coordination === 'co-bf') return yield* coBfRules(of);
  for (const { user, position } of plan.users)
    if (of.knowsOf(position, 'streams') && user.streams > MAX_STREAMS)
      yield userError(
        position,
        `in Co-SR an AP sends at most ${MAX_STREAMS} streams`,
        motion(217),
        'Use four',
        {
          streams: MAX_STREAMS,
        },
      );
}

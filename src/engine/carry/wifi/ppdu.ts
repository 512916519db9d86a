// A Wi-Fi PPDU on its way from one lab to another.
import type { Decoded } from '../../bits/format';
import { clamp, indices } from '../../core/collections';
import { defined, type Known } from '../../wifi/ppdu/decoded/known';
import { outlinePpdu } from '../../wifi/ppdu/outline';
import { planPpdu, type Plan } from '../../wifi/ppdu/plan';
import { freeRuFor, seat } from '../../wifi/ppdu/seating';
import {
  hasRus,
  isCoBf,
  isCoordinated,
  txUser,
  txVector,
  type TxUser,
  type TxVector,
} from '../../wifi/ppdu/vector';
import type { User } from '../../wifi/labs/preamble/user-params';
import { MAX_NON_HT_OCTETS, nonHtNs } from '../../wifi/spec/non-ht';
import { psduOctetsOf } from '../../wifi/spec/padding';

export type Payload = Partial<Pick<User, 'payload' | 'content' | 'scramblerSeed'>>;

export interface Ppdu {
  title: string;
  known: Known;
  /** Better guesses than the defaults for some of what is not known. */
  likely?: Partial<Omit<TxVector, 'users'>>;
  /** A format that the vector's keys do not name. */
  format?: 'HE' | 'VHT' | 'HT' | 'DSSS';
  /** Without any signal extension. It may have been rounded up by less than `slackNs`. */
  lastsNs?: number;
  slackNs?: number;
  /** By user, what was sent in its Data field. */
  payloads?: (Payload | undefined)[];
  /** The words that it was read from. The first is the one for the workbench. */
  words?: Decoded[];
  /** The names of what it has and no vector holds. */
  extras?: string[];
  cautions?: string[];
  /** Why nothing but its words can be carried. */
  problem?: string;
}

/** All of a plan, with nothing left to be worked out. */
export function knownOfPlan({ vector, users, data, sigSymbols, ltfCount, extensionNs }: Plan): Known {
  return {
    ...vector,
    sigSymbols,
    ltfSymbols: ltfCount,
    extensionUs: extensionNs / 1000,
    ...(data && { dataSymbols: data.symbols, paddingFactor: data.segments, ldpcExtra: data.hasExtraSegment }),
    hasAllUsers: true,
    users: vector.users.map((user, n) => {
      const planned = users.find(({ position }) => position === n);
      if (!planned) return user;
      const { load, firstStream } = planned;
      return {
        ...user,
        ...(!hasRus(vector) && { size: 'all' as const }),
        firstStream,
        payloadOctets: user.payloadOctets || (data ? psduOctetsOf(load, data) : 0),
      };
    }),
  };
}

export const ppduOfPlan = (title: string, plan: Plan, open: Known = {}): Ppdu => ({
  title,
  known: { ...knownOfPlan(plan), ...open },
  likely: { nominalPaddingUs: plan.vector.nominalPaddingUs },
  lastsNs: plan.ppduNs,
});

/** On the smallest RU at the lowest rate, a longer one would outlast any PPDU. */
const SHORT_OCTETS = 200;
const LEAST_SYMBOLS = 4;
const LONGEST_EXTENSION_NS = 20_000;

function likelyOf({
  ppdu,
  uplink,
  coordination = 'none',
  phy = 'UHR',
}: Known): Partial<Omit<TxVector, 'users'>> {
  const isShared = isCoordinated({ phy, ppdu: ppdu ?? 'su', uplink: uplink ?? false, coordination });
  return {
    ...(ppdu === 'tb' && { uplink: true }),
    ...(ppdu === 'elr' && { uplink: true, ...(uplink === false && { band: 2.4 }) }),
    ...(isShared && { nominalPaddingUs: 20, bssColor2: 2 }),
  };
}

/** Those that the source does not name are as few as the kind of PPDU takes, and each gets a free RU. */
function usersFor(shape: TxVector, { users: given = [], hasAllUsers }: Known, octets: number): TxUser[] {
  const least = shape.ppdu === 'mu-mimo' && !hasAllUsers ? 2 : 1;
  const freeIds = indices(2 * given.length + 3).filter(
    (id) => id && !given.some(({ staId }) => staId === id),
  );
  const users = indices(Math.max(least, given.length)).map((n) =>
    txUser({
      ...{ staId: freeIds[n], payloadOctets: octets },
      ...(shape.ppdu === 'elr' && { mcs: 0 }),
      ...(shape.ppdu === 'non-ht' && { coding: 'bcc' }),
      ...(isCoBf(shape) && n === Math.max(least, given.length) - 1 && { bss: 2 }),
      ...defined(given[n] ?? {}),
    }),
  );
  if (shape.ppdu !== 'ofdma' && shape.ppdu !== 'tb') return users;
  const isPlaced = users.map((_, n) => given[n]?.size !== undefined && given[n].index !== undefined);
  users.forEach((user, n) => {
    if (isPlaced[n]) return;
    const others = seat({ ...shape, users: users.filter((_, m) => isPlaced[m]) }).seated;
    const size = given[n]?.size ?? (users.length > 1 ? '52' : '996');
    users[n] = freeRuFor(shape, { ...user, size }, others) ?? user;
    isPlaced[n] = true;
  });
  return users;
}

/** The length of the Data field that the source's figures leave. Undefined if the payloads may set it. */
function lengthFor({ known, lastsNs, slackNs = 1 }: Ppdu, free: Plan): Partial<TxVector> | undefined {
  const { data, preambleNs, symbolNs, ppduNs } = free;
  if (!data || typeof known.dataSymbols === 'number') return undefined;
  const fitsNs = lastsNs === undefined || (ppduNs <= lastsNs && ppduNs > lastsNs - slackNs);
  if (fitsNs && known.paddingFactor === undefined) return undefined;
  const padding = {
    paddingFactor: known.paddingFactor ?? data.segments,
    ldpcExtra: known.ldpcExtra ?? data.hasExtraSegment,
  };
  // A given padding may leave nothing of the last symbol, and the extra segment nothing of the one before.
  if (fitsNs)
    return { ...padding, dataSymbols: Math.max(data.symbols, lastsNs === undefined ? LEAST_SYMBOLS : 1) };
  const restNs = lastsNs - preambleNs;
  // Co-BF and Co-SR fix the packet extension, so only whole symbols can be added.
  if (isCoordinated(free.vector)) {
    const dataSymbols = Math.max(1, Math.floor((restNs - free.extensionNs) / symbolNs));
    return { ...padding, dataSymbols };
  }
  const extensionNs = (symbols: number) => restNs - symbols * symbolNs;
  const isOwn = extensionNs(data.symbols) >= 0 && extensionNs(data.symbols) < LONGEST_EXTENSION_NS + slackNs;
  const dataSymbols = isOwn ? data.symbols : Math.max(1, Math.floor(restNs / symbolNs));
  const length = { dataSymbols, extensionUs: clamp(4 * Math.floor(extensionNs(dataSymbols) / 4000), 0, 20) };
  return {
    ...padding,
    ...(!isOwn && known.paddingFactor === undefined && { paddingFactor: 4, ldpcExtra: false }),
    ...length,
  };
}

/** The plan of a PPDU whose open parts are filled in. */
export function completed(ppdu: Ppdu): Plan {
  const { known, likely, lastsNs } = ppdu;
  const shape = txVector({ ...likelyOf(known), ...likely, ...defined(known), users: [] });
  const isTimed = lastsNs !== undefined || shape.dataSymbols !== null;
  const nonHtOctets = () =>
    indices(MAX_NON_HT_OCTETS + 1).findLast((octets) => nonHtNs(octets, shape.rateMbps) <= Number(lastsNs)) ||
    1;
  const usual = hasRus(shape) || shape.ppdu === 'elr' ? SHORT_OCTETS : txUser().payloadOctets;
  const isNonHt = shape.ppdu === 'non-ht';
  const free = { ...shape, users: usersFor(shape, known, !isTimed ? usual : isNonHt ? nonHtOctets() : 0) };
  if (isNonHt) return planPpdu(free);
  const vector = { ...free, ...lengthFor(ppdu, planPpdu(free)) };
  if (vector.dataSymbols === null && !isTimed) return planPpdu(vector);
  // A payload that is not known fills the length that is.
  const { users, data } = outlinePpdu(vector);
  for (const { user, load, position } of users)
    if (data && known.users?.[position]?.payloadOctets === undefined)
      user.payloadOctets = Math.max(1, psduOctetsOf(load, data));
  return planPpdu(vector);
}

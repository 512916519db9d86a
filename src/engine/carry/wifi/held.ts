// What each Wi-Fi lab's config holds of a PPDU. It serves the lab as a source, and as a target to check what arrived.
import type { Decoded } from '../../bits/format';
import type { DruConfig } from '../../wifi/labs/dru/params';
import { vectorOf as vectorOfDru } from '../../wifi/labs/dru/vector';
import type { ElrConfig } from '../../wifi/labs/elr/lab';
import { vectorOf as vectorOfElr } from '../../wifi/labs/elr/vector';
import type { LinkConfig } from '../../wifi/labs/link/lab';
import { vectorOf as vectorOfCurve } from '../../wifi/labs/link/scheme';
import { contentOf } from '../../wifi/labs/preamble/content';
import type { PreambleConfig } from '../../wifi/labs/preamble/params';
import { vectorOf as vectorOfBuilder } from '../../wifi/labs/preamble/vector';
import { planPpdu, type Plan } from '../../wifi/ppdu/plan';
import { GI_LTF_CODES } from '../../wifi/ppdu/trigger';
import type { Side } from './facts';
import { knownOfPlan } from './ppdu';

/** `words` are those that the lab sends. */
export type Held = Side & { words?: Decoded[] };

const pick = <T extends object, K extends keyof T>(from: T, ...keys: K[]) =>
  Object.fromEntries(keys.map((key) => [key, from[key]])) as Pick<T, K>;

const whole = (plan: Plan): Held => ({
  vector: plan.vector,
  known: knownOfPlan(plan),
  lastsNs: plan.ppduNs,
  words: [plan.lSig, ...plan.uSigs, ...plan.sigs].map(({ word }) => word),
});

export const heldByBuilder = (config: PreambleConfig): Held => ({
  ...whole(planPpdu(vectorOfBuilder(config))),
  payloads: config.users.map((user) =>
    user.payload === 'random' || contentOf(config, user).problem
      ? undefined
      : pick(user, 'payload', 'content', 'scramblerSeed'),
  ),
});

export const heldByElr = (config: ElrConfig) => whole(planPpdu(vectorOfElr(config)));

/** The lab has an allocation, and no one length. */
export function heldByDru(config: DruConfig): Held {
  const plan = planPpdu(vectorOfDru(config));
  const known = knownOfPlan(plan);
  return {
    vector: plan.vector,
    known: {
      ...pick(known, 'phy', 'ppdu', 'bandwidth', 'punctured', 'primary', 'hasAllUsers'),
      ...(config.ppdu === 'mu' && { ppdu: 'ofdma' }),
      giLtf: GI_LTF_CODES[Math.log2(config.ltf)],
      users: known.users?.map((user) => ({ ...user, payloadOctets: undefined })),
    },
  };
}

/** A curve is of one user's Data field. `curves` has that of each user, or -1. */
export function heldByCurves(config: LinkConfig, curves: number[]): Held {
  const plans = config.curves.map((curve) => planPpdu(vectorOfCurve(config, curve)));
  const knowns = plans.map(knownOfPlan);
  const [plan] = plans;
  return {
    vector: plan.vector,
    known: {
      ...pick(knowns[0], 'phy', 'bandwidth', 'punctured', 'giLtf', 'interferenceMitigation'),
      ...(curves.length === 1 && pick(knowns[0], 'ppdu')),
      users: curves.map((n) => {
        const user = knowns[n]?.users?.[0];
        return user
          ? pick(user, 'size', 'dbw', 'mcs', 'dcm', 'streams', 'ueqmPattern', 'coding', 'payloadOctets')
          : {};
      }),
    },
  };
}

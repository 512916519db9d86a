import { hexOfOctets } from '../../../bits/bits';
import { clamp, indices, sameJson } from '../../../core/collections';
import { extensionNsFor } from '../../ppdu/duration';
import { planPpdu, type Plan } from '../../ppdu/plan';
import { isCoordinated, isHe, txVector, type TxUser } from '../../ppdu/vector';
import type { PpduData } from '../../rx/data';
import { extensionUsOf, psduOctetsOf } from '../../spec/padding';
import { MAX_SIG_SYMBOLS } from '../../spec/sig/mappings';
import { ltfCountFor } from '../../spec/timing';
import { contentOf } from './content';
import { params, type PreambleConfig } from './params';
import { unused, unusedOfUser } from './unused';
import { MAX_PSDU_OCTETS, user, type User } from './user-params';
import { vectorOf } from './vector';

const NOMINAL_PADDINGS_US = [16, 20, 8, 0] as const;
/** With more, the config would be too long for a link or a saved file. */
export const MAX_CARRIED_OCTETS = 2 ** 17;

/** The keys that a config takes over from the vector, and those that are worked out to give the same lengths. */
// prettier-ignore
const SIGNALLED = [
  'phy', 'ppdu', 'bandwidth', 'channelization', 'punctured', 'primary', 'rateMbps', 'coordination', 'uplink', 'bssColor',
  'bssColor2', 'txop', 'spatialReuse', 'spatialReuse2', 'sigMcs', 'interferenceMitigation', 'giLtf',
];
// prettier-ignore
const FOUND = ['extraSigSymbols', 'ltfSymbols', 'nominalPaddingUs', 'extensionUs', 'dataSymbols', 'paddingFactor', 'ldpcExtra'];
// prettier-ignore
const SIGNALLED_OF_USER = ['staId', 'size', 'index', 'dbw', 'block', 'mcs', 'streams', 'ueqmPattern', 'coding', 'beamformed', 'bss'];

const defaults = () =>
  Object.fromEntries(Object.entries(params).map(([key, param]) => [key, param.default])) as PreambleConfig;

const pick = <T extends object>(from: T, keys: string[]) =>
  Object.fromEntries(Object.entries(from).filter(([key]) => keys.includes(key)));

/** What a received user's Data field held: its PSDU if `carriesPsdus`, and otherwise only that length. */
export function payloadOf(
  { plan: { data }, users }: PpduData,
  position: number,
  carriesPsdus: boolean,
): Partial<User> {
  const { planned, reception } = users[position] ?? {};
  const octets = planned && data ? psduOctetsOf(planned.load, data) : 0;
  return {
    ...(reception && octets && carriesPsdus
      ? { payload: 'psdu', content: hexOfOctets(reception.psdu) }
      : { payloadOctets: clamp(octets, 1, MAX_PSDU_OCTETS) }),
    scramblerSeed: reception?.codec.seedOf(reception.bits) ?? 0,
  };
}

/**
 * The config that builds a received PPDU again. Null for HE and the 1x LTF, which the lab does not send.
 * The band is not on the air, and keeps its default.
 */
export const configOf = (received: PpduData, carriesPsdus: boolean) =>
  isHe(received.plan.vector) || received.plan.giLtf.size === 1
    ? null
    : configOfPlan(received.plan, (_, position) => payloadOf(received, position, carriesPsdus));

/** The keys that give a plan's SIG fields and lengths, whatever the payloads are. */
export function configOfPlan(
  plan: Plan,
  payloadFor: (one: TxUser, position: number) => Partial<User>,
): Partial<PreambleConfig> {
  const { vector, data } = plan;
  const withPayload = (one: TxUser, position: number) =>
    user({ ...pick(one, SIGNALLED_OF_USER), ...payloadFor(one, position) });
  // The streams of an RU follow the order of its users.
  const order = indices(vector.users.length).sort((a, b) =>
    vector.ppdu === 'tb' ? Number(vector.users[a].firstStream) - Number(vector.users[b].firstStream) : 0,
  );
  const nominalPaddingUs = NOMINAL_PADDINGS_US.find(
    (us) => data && extensionUsOf(us, data) === plan.extensionNs / 1000,
  );
  const config: PreambleConfig = {
    ...defaults(),
    ...pick(vector, SIGNALLED),
    ...(vector.ppdu === 'elr' && !vector.uplink && { band: 2.4 }),
    users: order.map((position) => withPayload(vector.users[position], position)),
    extraSigSymbols: 0,
    ltfSymbols: plan.ltfCount === ltfCountFor(plan.streams) ? null : plan.ltfCount,
    nominalPaddingUs: isCoordinated(vector) ? 20 : (nominalPaddingUs ?? 16),
  };
  // Only the length of a payload bears on the plan, which is then kept from one PPDU to the next.
  const byLength = (one: User): User => ({
    ...one,
    payload: 'random',
    content: '',
    payloadOctets: contentOf(config, one).octets,
  });
  const free = planPpdu(vectorOf({ ...config, users: config.users.map(byLength) }));
  config.extraSigSymbols = clamp(plan.sigSymbols - free.sigSymbols, 0, MAX_SIG_SYMBOLS);
  if (data && !sameJson(free.data, data))
    Object.assign(config, {
      dataSymbols: data.symbols,
      paddingFactor: data.segments,
      ldpcExtra: data.hasExtraSegment,
    });
  if (extensionNsFor(txVector({ ...config, dataSymbols: null }), data) !== plan.extensionNs)
    config.extensionUs = plan.extensionNs / 1000;

  const idle: string[] = unused(config, false);
  const keys = [...SIGNALLED, ...FOUND].filter((key) => !idle.includes(key));
  const brief = (one: User) => {
    const own: string[] = unusedOfUser(config, one);
    return pick(
      one,
      Object.keys(one).filter((key) => !own.includes(key)),
    );
  };
  return {
    ...pick(config, keys),
    ...(config.band === 2.4 && { band: 2.4 }),
    users: config.users.map(brief) as User[],
  };
}

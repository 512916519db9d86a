import { spatialCodeOf } from '../../wifi/spec/sig/spatial';
import { ALL_GI_LTF, giLtfName, lSigLengthOf } from '../../wifi/spec/timing';
import { puncturesOf } from '../core/format';
import type { Plan } from '../core/hooks';
import type { PlannedShape } from '../core/ppdus';
import type { Says } from '../core/trace';
import { countOf, spanOf } from '../core/units';
import type { World } from '../core/world';
import type { Pair, Side } from './concurrent';

// What the Invite, the Response and the Sync of Co-BF say. Their bits are TBD.

/** Motion #308. */
const EXTENSION_NS = 20_000;

export const symbolsIn = ({ airtime }: PlannedShape, us: number) =>
  Math.floor((1000 * us - airtime.aroundNs - EXTENSION_NS) / airtime.symbolNs);

export const usOfSymbols = ({ airtime }: PlannedShape, symbols: number) =>
  Math.ceil((airtime.aroundNs + symbols * airtime.symbolNs + EXTENSION_NS) / 1000);

const each = <T>(items: T[], value: (item: T, n: number) => number | string) => items.map(value).join(', ');

/** Motions #438 and #439: the Invite and the Sync agree in these. */
const commonOf = ({ format }: World, { channels }: Plan): Says => ({
  phyVersion: 'UHR',
  bandwidthMhz: 20 * countOf(spanOf(channels)),
  punctured: puncturesOf(channels).join(', ') || 'None',
  giLtf: giLtfName(ALL_GI_LTF[format.giLtf]),
});

const usersOf = (plans: Plan[]): Says => ({
  users: plans.length,
  staIds: each(plans, ({ peer }) => peer.device.aid),
});

/** Motion #327. */
export const inviteOf = (
  world: World,
  plans: Plan[],
  minSymbols: number,
  maxSymbols: number,
  maxSharedStreams: number,
): Says => ({
  minSymbols,
  maxSymbols,
  ...commonOf(world, plans[0]),
  maxSharedStreams,
  ...usersOf(plans),
  streams: each(plans, ({ streams }) => streams),
});

/** Motion #328. */
export const responseOf = ({ plans, mcss }: Side, suggestedSymbols: number): Says => ({
  accepts: true,
  suggestedSymbols,
  phyVersion: 'UHR',
  extraLtfAllowed: false,
  ...usersOf(plans),
  mcs: mcss.join(', '),
  streams: each(plans, ({ streams }) => streams),
  ldpc2x: each(plans, () => 0),
});

/** Motions #311 and #316: the users are in the order of UHR-SIG. */
export function syncOf(world: World, { sides, shape, users, afterUs }: Pair, durationUs: number): Says {
  const [own, other] = sides.map(({ plans }) => plans[0]);
  const seats = shape.vector.users;
  return {
    length: lSigLengthOf(1000 * durationUs),
    ...commonOf(world, own),
    bssColor: own.txop.radio.device.color,
    bssColor2: other.txop.radio.device.color,
    txopUs: afterUs,
    sigSymbols: shape.plan.sigSymbols,
    ltfSymbols: shape.plan.ltfCount,
    ...usersOf(users),
    bssColorIndications: each(seats, ({ bss }) => bss - 1),
    mcs: each(seats, ({ mcs }) => mcs),
    spatialConfiguration: spatialCodeOf(
      'UHR',
      seats.map(({ streams }) => streams),
    ),
    ldpc2x: each(seats, () => 0),
  };
}

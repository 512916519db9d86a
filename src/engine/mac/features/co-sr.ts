import { sum } from '../../core/collections';
import type { Process } from '../../core/processes';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { BN, motion } from '../../wifi/spec/sources';
import { mayAnswer, solicit } from '../core/control';
import type { Feature, Plan } from '../core/hooks';
import { carries, NOISE_MW, PREAMBLE_SINR, TX_MW } from '../core/phy';
import { mcsAt, mcsOf } from '../core/plan';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { countOf, SIFS_US } from '../core/units';
import {
  bitsOfPlan,
  goAlone,
  hasTimeToInvite,
  mostUsFor,
  neededUs,
  offersOf,
  pairOf,
  sendTogether,
  sharedWith,
  type Side,
} from './concurrent';
import { coordinationFor, NO_PARTNER } from './multi-ap';

const LEAST_POWER_DBM = 0;

const INVITES = why(
  motion(455),
  'It invites another AP to send at the same time, and names the PHY version of its PPDU.',
);
const ANSWERS = why(
  motion(455),
  'In a Multi-STA BlockAck, it accepts and names the PHY version of its own PPDU, or declines.',
);
const STARTS = why(
  BN.at('Motions #429 and #254'),
  "It gives the PPDUs' length, its own power, and the most power that the shared AP may use.",
);
const SENDS = why(motion(253), 'Both APs send, SIFS after the Trigger and for the same time.');
const MIXES = why(
  motion(456),
  "It gives the PPDUs' length, the powers, and the PHY version of each PPDU. An EHT one has none of the new MCSs.",
);
const TOO_CLOSE = why(
  motion(429),
  "The power limit would be below the shared AP's least power, or at the SINRs that are left the two PPDUs would carry less than one alone.",
);

const versionOf = ({ peer }: Plan) => (peer.device.isUhr ? 'UHR' : 'EHT');

export const coSr: Feature = (world, firing) => {
  firing.unless(
    NO_PARTNER,
    'no AP won a TXOP for a client that may take part: one of Wi-Fi 8 in mode 2, and none that needs an MU-RTS or a BSRP first',
    'the invited AP had nothing to send to such a client on the same channels',
    'the clients stand too near the other AP for a power limit to help, or to carry a fixed MCS',
  );
  const { air, settings } = world;
  const coordination = coordinationFor(world, 'Co-SR', firing);
  /** Motion #252: only mode 1 has room for an EHT client. */
  const isAble = (plan: Plan) =>
    (!plan.icf || plan.icf.name === 'RTS') && (settings.cosrMode === 1 || plan.peer.device.isUhr);

  const sinrOf = (
    { txop: { radio }, peer, channels, streams }: Plan,
    mw: number,
    other: Radio,
    otherMw: number,
  ) =>
    (mw * air.gain(radio.device, peer.device)) /
    streams /
    (NOISE_MW * countOf(channels) + otherMw * air.gain(other.device, peer.device));

  function* reuse(first: Plan, partner: Radio): Process<boolean> {
    const plan = sharedWith(first, partner);
    const { txop, peer } = plan;
    const { radio, mw } = txop;
    const allowedMw =
      (mw * air.gain(radio.device, peer.device)) /
      powerOfDb(settings.cosrSinrDb) /
      air.gain(partner.device, peer.device);
    const limitDbm = Math.floor(dbOfPower(Math.min(TX_MW, allowedMw)));
    const limitMw = powerOfDb(limitDbm);
    let offer = undefined as Plan | undefined;
    const given = {
      name: 'Co-SR Invite',
      to: [partner],
      why: INVITES,
      says: { mode: settings.cosrMode, phyVersion: versionOf(plan) },
    };
    const answers = yield* solicit(world, { radio, channels: plan.channels }, given, () => {
      if (!mayAnswer(world, partner)) return undefined;
      const sinr = (one: Plan) => sinrOf(one, limitMw, radio, mw);
      [offer] = offersOf(world, partner, txop, plan)
        .filter(isAble)
        .sort((a, b) => sinr(b) - sinr(a));
      return {
        name: 'Co-SR Response',
        why: ANSWERS,
        says: {
          accepts: !!offer,
          ...(offer && { phyVersion: versionOf(offer), leastPowerDbm: LEAST_POWER_DBM }),
        },
      };
    });
    // Without an answer it has no TXOP to go on in.
    if (!answers.size) return false;
    if (!offer) return yield* goAlone(world, first);
    firing.meets(3);
    const plans = [plan, offer];
    const sinrs = [sinrOf(plan, mw, partner, limitMw), sinrOf(offer, limitMw, radio, mw)];
    const mcss = plans.map((one, n) => mcsAt(world, one, sinrs[n]));
    const isWorse =
      sum(plans.map((one, n) => bitsOfPlan(one, mcss[n]))) <= bitsOfPlan(first, mcsOf(world, first));
    if (
      limitDbm < LEAST_POWER_DBM ||
      sinrs[1] < PREAMBLE_SINR ||
      !mcss.every((mcs, n) => carries(sinrs[n], mcs)) ||
      isWorse
    ) {
      radio.note('No Co-SR', TOO_CLOSE, { limitDbm });
      return yield* goAlone(world, first);
    }
    const powersDbm = [Math.round(dbOfPower(mw)), limitDbm];
    const sides = plans.map((one, n): Side => {
      const says = { powerDbm: powersDbm[n], phyVersion: versionOf(one), spatialReuse: 'Prohibited' };
      return { plans: [one], mcss: [mcss[n]], send: () => ({ totalMw: n ? limitMw : mw, why: SENDS, says }) };
    });
    const pair = pairOf(world, 'co-sr', sides);
    const versions = plans.map(versionOf);
    const says = { sharingPowerDbm: powersDbm[0], limitDbm, phyVersions: versions.join(', ') };
    for (;;) {
      yield world.now + SIFS_US;
      const [ownUs, otherUs] = [0, 1].map((side) => neededUs(world, pair, side, mostUsFor(world, pair)));
      if (!ownUs || !otherUs) return yield* goAlone(world, first);
      firing.fire();
      const reason = versions.includes('EHT') ? MIXES : STARTS;
      if (!(yield* sendTogether(world, pair, Math.max(ownUs, otherUs), 'Co-SR Trigger', reason, says)))
        return false;
    }
  }

  let turn = 0;
  return {
    takeTxop(plan) {
      const partners = coordination.partnersOf(plan.txop.radio);

      return firing.meets(2, partners.length && hasTimeToInvite(world, plan) && isAble(plan))
        ? reuse(plan, partners[turn++ % partners.length])
        : undefined;
    },
  };
};

import type { Process } from '../../core/processes';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { motion } from '../../wifi/spec/sources';
import { mayAnswer, solicit } from '../core/control';
import type { Feature, Plan } from '../core/hooks';
import { mcsFor, NEEDED_SINR, NOISE_MW, TX_MW } from '../core/phy';
import { leastUs } from '../core/plan';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { countOf, SIFS_US } from '../core/units';
import { durationFor, goAlone, offersOf, pairOf, sendTogether, type Side } from './concurrent';
import { coordinationFor } from './multi-ap';

const LEAST_POWER_DBM = 0;
const HANDSHAKE_US = 150;

const INVITES = why(
  motion(455),
  'It invites another AP to send at the same time, and names the PHY version of its PPDU.',
);
const STARTS = why(
  motion(429),
  "It gives the PPDUs' length, its own power, and the most power that the shared AP may use.",
);
const SENDS = why(motion(253), 'Both APs send, SIFS after the Trigger and for the same time.');
const TOO_CLOSE = why(
  motion(429),
  "The power limit would be below the shared AP's least power, or leave its client too little SINR.",
);

const versionOf = ({ peer }: Plan) => (peer.device.isUhr ? 'UHR' : 'EHT');

export const coSr: Feature = (world) => {
  const { air, settings } = world;
  const coordination = coordinationFor(world, 'Co-SR');
  /** Motion #252: only mode 1 has room for an EHT client. */
  const isAble = (plan: Plan) =>
    (!plan.icf || plan.icf.name === 'RTS') && (settings.cosrMode === 1 || plan.peer.device.isUhr);

  const sinrOf = ({ txop: { radio }, peer, channels }: Plan, mw: number, other: Radio, otherMw: number) =>
    (mw * air.gain(radio.device, peer.device)) /
    (NOISE_MW * countOf(channels) + otherMw * air.gain(other.device, peer.device));

  function* reuse(plan: Plan, partner: Radio): Process<boolean> {
    const { txop, peer } = plan;
    const { radio } = txop;
    const allowedMw =
      (TX_MW * air.gain(radio.device, peer.device)) /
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
      const sinr = (one: Plan) => sinrOf(one, limitMw, radio, TX_MW);
      [offer] = offersOf(world, partner, txop, plan)
        .filter(isAble)
        .sort((a, b) => sinr(b) - sinr(a));
      return {
        name: 'Multi-STA BlockAck',
        says: {
          accepts: !!offer,
          ...(offer && { phyVersion: versionOf(offer), leastPowerDbm: LEAST_POWER_DBM }),
        },
      };
    });
    if (!offer || !answers.size) return yield* goAlone(world, plan);
    const sinrs = [sinrOf(plan, TX_MW, partner, limitMw), sinrOf(offer, limitMw, radio, TX_MW)];
    if (limitDbm < LEAST_POWER_DBM || sinrs[1] < 2 * NEEDED_SINR[0]) {
      radio.note('No Co-SR', TOO_CLOSE, { limitDbm });
      return yield* goAlone(world, plan);
    }
    const sides = [plan, offer].map((one, n): Side => {
      const powerDbm = n ? limitDbm : dbOfPower(TX_MW);
      const options = () => ({ totalMw: powerOfDb(powerDbm), why: SENDS, says: { powerDbm } });
      return { plan: one, mcs: Math.min(one.maxMcs, mcsFor(sinrs[n])), options };
    });
    const pair = pairOf('co-sr', sides);
    const says = {
      sharingPowerDbm: dbOfPower(TX_MW),
      limitDbm,
      phyVersions: `${versionOf(plan)}, ${versionOf(offer)}`,
    };
    for (;;) {
      yield world.now + SIFS_US;
      const durationUs = durationFor(world, pair);
      if (!durationUs) return txop.isUnderWay || (yield* goAlone(world, plan));
      if (!(yield* sendTogether(world, pair, durationUs, 'Co-SR Trigger', STARTS, says))) return false;
    }
  }

  let turn = 0;
  return {
    takeTxop(plan) {
      const partners = coordination.partnersOf(plan.txop.radio);
      const fits = world.now + HANDSHAKE_US + leastUs(world, plan) < Math.min(plan.until, plan.txop.until);
      return partners.length && fits && isAble(plan)
        ? reuse(plan, partners[turn++ % partners.length])
        : undefined;
    },
  };
};

import type { Process } from '../../core/processes';
import { dbOfPower } from '../../dsp/decibel';
import { motion } from '../../wifi/spec/sources';
import { mayAnswer, open, release, solicit } from '../core/control';
import type { Feature, Plan } from '../core/hooks';
import { mcsFor, NEEDED_SINR } from '../core/phy';
import { leastUs, openingUs } from '../core/plan';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { countOf, SIFS_US, TIMEOUT_US } from '../core/units';
import { keepSounding, type Csi, type Knowledge } from './co-bf-sounding';
import { durationFor, goAlone, offersOf, pairOf, sendTogether, type Pair, type Side } from './concurrent';
import { ANTENNAS, channelAt, gainOf, leakageOf, nullingWeights } from './mimo';
import { coordinationFor } from './multi-ap';

const [CORRECTED_HZ, UNCORRECTED_HZ] = [350, 20_000];
const HANDSHAKE_US = 150;

const INVITES = why(
  motion(327),
  'It invites the other AP, and names its own client, the bandwidth and the length.',
);
const SYNCS = why(
  motion(301),
  'The last frame before the PPDUs. The shared AP corrects its frequency to it.',
);
const SENDS = why(motion(99), "Both APs send. Each steers a null onto the other's client.");
const TIMES_OUT = why(
  motion(445),
  'Nothing came for it within the default timeout, so it goes back to listening before the PPDU starts.',
);

export const coBf: Feature = (world) => {
  const { air, settings } = world;
  const coordination = coordinationFor(world, 'Co-BF');
  const csi: Csi = new Map();
  const leakage = leakageOf(settings.cobfPrecorrection ? CORRECTED_HZ : UNCORRECTED_HZ) / ANTENNAS;
  coordination.onAgreed.push((own, partner) =>
    world.clock.spawn(
      keepSounding(
        world,
        own,
        partner,
        csi,
        () => coordination.partnersOf(own).includes(partner) || own.channel !== own.primary,
      ),
    ),
  );
  const isKnown = (aps: Radio[], { peer }: Plan) => aps.every((ap) => csi.get(ap)?.has(peer));

  /** The MCSs follow from the reports alone. What the PPDUs meet is the channel as it is by then. */
  function pairFor(plans: [Plan, Plan]): Pair | undefined {
    const known = (n: number, m: number) => csi.get(plans[n].txop.radio)?.get(plans[m].peer) as Knowledge;
    const snr = (n: number, m: number) =>
      air.snr(plans[n].txop.radio.device, plans[m].peer.device, plans[m].channels);
    const weights = [0, 1].map((n) => nullingWeights(known(n, n).channel, known(n, 1 - n).channel));
    const sinrs = [0, 1].map((n) => {
      const { at, snr: measured } = known(1 - n, n);
      const aged = ((Math.PI / 2) * ((world.now - at) / 1000 + 4)) / settings.cobfCoherenceMs;
      const leak = (aged ** 2 + 1 / measured) / ANTENNAS + leakage;
      return (snr(n, n) * gainOf(known(n, n).channel, weights[n])) / (1 + 2 * snr(1 - n, n) * leak);
    });
    if (Math.min(...sinrs) < 2 * NEEDED_SINR[0]) return undefined;
    const sides = plans.map((plan, n): Side => {
      const options = () => {
        const gainAt = ({ peer }: Plan) =>
          gainOf(channelAt(world, plan.txop.radio.device, peer.device), weights[n]);
        const nulled = gainAt(plans[1 - n]) + leakage;
        const gains = new Map([
          [plan.peer, gainAt(plan)],
          [plans[1 - n].peer, nulled],
        ]);
        return { gains, why: SENDS, says: { nullDb: Math.round(dbOfPower(nulled)) } };
      };
      return { plan, mcs: Math.min(plan.maxMcs, mcsFor(sinrs[n])), options };
    });
    return pairOf('co-bf', sides);
  }

  /** For an eMLSR client or one in dynamic power save. RTS cannot carry the timeout (Motion #446). */
  function* wake(plan: Plan): Process<boolean> {
    if (!plan.icf || plan.icf.name === 'RTS') return true;
    const extendedTimeoutUs = settings.cobfExtendedTimeout ? (plan.txop.until - world.now) & ~3 : 0;
    const ready = yield* open(
      world,
      [plan],
      { ...plan.icf, says: { ...plan.icf.says, extendedTimeoutUs } },
      0,
    );
    if (!extendedTimeoutUs && plan.icf.paddingUs)
      world.clock.at(world.now + TIMEOUT_US, () => {
        plan.peer.note('Timeout', TIMES_OUT);
        release(world, plan.txop);
      });
    yield world.now + SIFS_US;
    return ready.length > 0;
  }

  function* beamform(plan: Plan, partner: Radio): Process<boolean> {
    const { txop } = plan;
    const aps = [txop.radio, partner];
    let offer = undefined as Plan | undefined;
    const given = {
      name: 'Co-BF Invite',
      to: [partner],
      why: INVITES,
      says: {
        staId: plan.peer.device.aid,
        streams: 1,
        bandwidthMhz: 20 * countOf(plan.channels),
        longestPpduUs: plan.maxPpduUs,
      },
    };
    const answers = yield* solicit(world, { radio: txop.radio, channels: plan.channels }, given, () => {
      if (!mayAnswer(world, partner)) return undefined;
      const offers = offersOf(world, partner, txop, plan).filter((one) => isKnown(aps, one));
      offer = offers.at(turn % offers.length);
      return {
        name: 'Multi-STA BlockAck',
        says: { accepts: !!offer, ...(offer && { staId: offer.peer.device.aid, streams: 1 }) },
      };
    });
    const pair = offer && answers.size ? pairFor([plan, offer]) : undefined;
    const wakingUs = [plan, offer].reduce((sum, one) => sum + (one ? openingUs(one.icf, [one]) : 0), SIFS_US);
    if (!offer || !pair || !durationFor(world, pair, wakingUs)) return yield* goAlone(world, plan);
    yield world.now + SIFS_US;
    let succeeded = (yield* wake(plan)) && (yield* wake(offer));
    const says = {
      mcs: pair.sides.map(({ mcs }) => mcs).join(', '),
      isPrecorrected: settings.cobfPrecorrection,
    };
    for (let durationUs; succeeded && (durationUs = durationFor(world, pair)); yield world.now + SIFS_US)
      succeeded = yield* sendTogether(world, pair, durationUs, 'Co-BF Sync', SYNCS, says);
    release(world, offer.txop);
    return succeeded;
  }

  let turn = 0;
  return {
    takeTxop(plan) {
      const { radio, until } = plan.txop;
      const partners = coordination.partnersOf(radio).filter((partner) => isKnown([radio, partner], plan));
      const fits = world.now + HANDSHAKE_US + leastUs(world, plan) < Math.min(plan.until, until);
      return partners.length && fits ? beamform(plan, partners[turn++ % partners.length]) : undefined;
    },
  };
};

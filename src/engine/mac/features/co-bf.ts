import { sum } from '../../core/collections';
import type { Process } from '../../core/processes';
import { dbOfPower } from '../../dsp/decibel';
import { BN, motion } from '../../wifi/spec/sources';
import type { Ppdu } from '../core/air';
import { mayAnswer, open, release, solicit } from '../core/control';
import type { Feature, Plan } from '../core/hooks';
import { ANTENNAS, carries, TX_MW } from '../core/phy';
import { firstOctetsOf, mcsAt, mcsOf, openingUs, plansAfter } from '../core/plan';
import { triggerUs } from '../core/ppdus';
import type { Queue } from '../core/queue';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { serve } from '../core/txop';
import { SIFS_US, TIMEOUT_US } from '../core/units';
import { ASSUMED } from '../sources';
import { inviteOf, responseOf, symbolsIn, syncOf, usOfSymbols } from './co-bf-frames';
import { keepSoundingWith } from './co-bf-sounding';
import { SyncPair } from './co-bf-sync';
import {
  bitsOfPlan,
  goAlone,
  HANDSHAKE_US,
  hasTimeToInvite,
  mostUsFor,
  neededUs,
  offersOf,
  pairOf,
  sendTogether,
  sharedWith,
  type Pair,
  type Side,
} from './concurrent';
import { leakageOf, mimoOf, streamsOf } from './mimo';
import { coordinationFor, NO_PARTNER } from './multi-ap';

/** Motion #114. */
const MOST_STREAMS = 2;
/** What an AP reckons with: Motion #299 gives the first as an example. */
const [CORRECTED_HZ, UNCORRECTED_HZ] = [350, 40_000];

const INVITES = why(
  motion(327),
  'It invites the other AP, and names its own clients, the band, and how long the PPDUs may be.',
);
const NARROWS = why(
  motion(438),
  'It invites the other AP on a narrower band, in which both have the same puncturing.',
);
const ORDERS = why(
  motion(312),
  'It invites the other AP, and names its own clients, those with more streams first.',
);
const ACCEPTS = why(motion(328), 'It accepts, names its own clients with their MCSs, and suggests a length.');
const DECLINES = why(motion(448), 'It has nothing to send to a client that both APs have sounded.');
const SYNCS = why(
  BN.at('Motions #311 and #300'),
  'The last frame before the PPDUs. It has all that their common preamble needs.',
);
const LENGTHENS = why(
  motion(371),
  'The last frame before the PPDUs. It makes them as long as the shared AP suggested.',
);
const LISTS = why(
  motion(316),
  'The last frame before the PPDUs. It lists all their users in the order of UHR-SIG.',
);
const SENDS = why(motion(99), "Both APs send. Each steers nulls onto the other's clients.");
const FOLLOWS = why(
  motion(301),
  "The shared AP sets its frequency by the Sync, and steers nulls onto the other's clients.",
);
const WAKES = why(
  BN.at('Motions #446 and #449'),
  'It wakes a client for Co-BF, and says how long that is to wait for the PPDU. Meanwhile no other link calls it.',
);
const TOO_SLOW = why(ASSUMED.cobf, 'With the nulls, the two PPDUs would carry less than its own alone.');
const TIMES_OUT = why(
  motion(445),
  'Nothing came for it within the default timeout, so it goes back to listening before the PPDU starts.',
);

const bitsOf = ({ plans, mcss, isTooFast }: Side) =>
  isTooFast ? 0 : sum(plans.map((plan, n) => bitsOfPlan(plan, mcss[n])));
const needsWaking = ({ icf }: Plan) => !!icf && icf.name !== 'RTS';

/** The first plan alone, then with each next that fits in so many streams. Motion #312: those with more streams come first. */
function choicesOf(plans: Plan[], mostStreams: number): Plan[][] {
  const choices: Plan[][] = [];
  for (const plan of plans) {
    const chosen = choices.at(-1) ?? [];
    const streams = Math.min(plan.streams, MOST_STREAMS, mostStreams - streamsOf(chosen));
    if (
      streams > 0 &&
      (!chosen.length || (!needsWaking(plan) && chosen.every(({ peer }) => peer !== plan.peer)))
    )
      choices.push([...chosen, { ...plan, streams }].sort((a, b) => b.streams - a.streams));
  }
  return choices;
}

export const coBf: Feature = (world, firing) => {
  firing.unless(
    NO_PARTNER,
    'no AP won a TXOP for a Wi-Fi 8 client that both APs had sounded',
    'the invited AP had nothing to send to such a client on the same channels',
    'with the nulls, two PPDUs would have carried less than one alone',
  );
  const { air, settings } = world;
  const mimo = world.share(mimoOf);
  const coordination = coordinationFor(world, 'Co-BF', firing);
  Object.assign(coordination.terms, {
    reportsStored: settings.cobfReports,
    jointReportsStored: settings.cobfReports,
  });
  const syncs: SyncPair[] = [];
  const syncFor = (...aps: Radio[]) =>
    syncs.find(({ reference, follower }) => aps.includes(reference) && aps.includes(follower)) as SyncPair;
  coordination.onAgreed.push((own, partner, asked) => {
    if (asked) syncs.push(new SyncPair(world, own, partner));
    const isAgreed = () => coordination.partnersOf(own).includes(partner) || own.channel !== own.primary;
    world.clock.spawn(keepSoundingWith(world, own, partner, syncFor(own, partner), isAgreed));
  });
  const isKnown = (aps: Radio[], { peer, streams }: Plan) =>
    aps.every((ap) => mimo.knows(ap, { peer, streams: Math.min(streams, MOST_STREAMS) }));
  const expectedSpread = leakageOf(settings.cobfPrecorrection ? CORRECTED_HZ : UNCORRECTED_HZ) / ANTENNAS;

  /** An AP picks its MCSs from the reports alone. What its PPDU meets is the channel as it is by then. */
  function sideOf(plans: Plan[], nulled: Plan[], other: Radio, offsetOf: (sync: Ppdu) => number): Side {
    const { radio } = plans[0].txop;
    const beams = mimo.steer(radio, plans, nulled);
    const sinrs = plans.map((plan, n) => {
      const snrFrom = ({ device }: Radio) => air.snr(device, plan.peer.device, plan.channels);
      const ownLeak = plans.length > 1 ? snrFrom(radio) * mimo.expectedLeak(radio, plan.peer) : 0;
      const otherLeak = snrFrom(other) * (mimo.expectedLeak(other, plan.peer) + 2 * expectedSpread);
      return (snrFrom(radio) * beams.expected[n]) / (1 + ownLeak + otherLeak);
    });
    const mcss = plans.map((plan, n) => mcsAt(world, plan, sinrs[n]));
    const send = (sync: Ppdu) => {
      const offsetHz = offsetOf(sync);
      const gains = new Map(
        nulled.map((plan) => [plan.peer, mimo.beamAt(beams, plan).leak + leakageOf(offsetHz) / ANTENNAS]),
      );
      const says = {
        nullDb: Math.round(dbOfPower(Math.max(...gains.values()))),
        spatialReuse: 'Prohibited',
        ...(sync.from !== radio && { offsetHz: Math.round(offsetHz) }),
      };
      const why = sync.from === radio || !settings.cobfPrecorrection ? SENDS : FOLLOWS;
      return { gains, totalMw: TX_MW, beams: plans.map((plan) => mimo.beamAt(beams, plan)), why, says };
    };
    return { plans, mcss, send, isTooFast: !mcss.every((mcs, n) => carries(sinrs[n], mcs)) };
  }

  /** For an eMLSR client or one in dynamic power save. RTS cannot carry the timeout (Motion #446). */
  function* wake(plan: Plan): Process<boolean> {
    if (!plan.icf || !needsWaking(plan)) return true;
    const extendedTimeoutUs = settings.cobfExtendedTimeout ? (plan.txop.until - world.now) & ~3 : 0;
    const ready = yield* open(
      world,
      [plan],
      { ...plan.icf, why: WAKES, says: { ...plan.icf.says, extendedTimeoutUs } },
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

  function* beamform(first: Plan, partner: Radio): Process<boolean> {
    const { txop } = first;
    const { radio } = txop;
    const { channels } = sharedWith(first, partner);
    const isAble = (plan: Plan) => isKnown([radio, partner], plan) && !(channels & ~plan.channels);
    const able = plansAfter(world, first, ANTENNAS).filter(isAble);
    const own = choicesOf(
      able.map((plan) => ({ ...plan, channels })),
      ANTENNAS / 2,
    ).at(-1) as Plan[];
    const offsetAt = (sync: Ppdu) => syncFor(radio, partner).offsetAfter(sync);
    const pairWith = (shared: Side) =>
      pairOf(world, 'co-bf', [sideOf(own, shared.plans, partner, offsetAt), shared]);

    // Until the Response, one user at MCS 0 stands for the shared AP's.
    const alone = sideOf(own, [], partner, offsetAt);
    const sketch = pairOf(world, 'co-bf', [
      alone,
      { ...alone, plans: [{ ...own[0], streams: 1 }], mcss: [0] },
    ]);
    const maxSymbols = symbolsIn(sketch.shape, mostUsFor(world, sketch, HANDSHAKE_US));
    const leastOwnUs = Math.max(
      ...own.map(({ queue }, n) => sketch.shape.usOf(firstOctetsOf(queue as Queue), n)),
    );
    const minSymbols = symbolsIn(sketch.shape, leastOwnUs);
    if (minSymbols > maxSymbols) return yield* serve(world, first);
    const maxSharedStreams = ANTENNAS - streamsOf(own);

    let pair = undefined as Pair | undefined;
    const given = {
      name: 'Co-BF Invite',
      to: [partner],
      durationUs: triggerUs(own.length + 1),
      why:
        channels !== first.channels && radio.punctured !== partner.punctured
          ? NARROWS
          : own.length > 1
            ? ORDERS
            : INVITES,
      says: inviteOf(world, own, minSymbols, maxSymbols, maxSharedStreams),
    };
    const answers = yield* solicit(world, { radio, channels }, given, () => {
      if (!mayAnswer(world, partner)) return undefined;
      const offers = offersOf(world, partner, txop, own[0]).filter(isAble);
      const inTurn = offers.map((_, n) => offers[(n + turn) % offers.length]);
      const sides = choicesOf(inTurn, maxSharedStreams).map((plans) => sideOf(plans, own, radio, offsetAt));
      const shared = sides.sort((a, b) => bitsOf(b) - bitsOf(a)).at(0);
      pair = shared && pairWith(shared);
      const wantsUs = pair && neededUs(world, pair, 1, usOfSymbols(pair.shape, maxSymbols));
      if (!pair || !shared || !wantsUs)
        return { name: 'Co-BF Response', why: DECLINES, says: { accepts: false } };
      return {
        name: 'Co-BF Response',
        why: ACCEPTS,
        says: responseOf(shared, Math.max(minSymbols, symbolsIn(pair.shape, wantsUs))),
      };
    });
    const response = answers.get(partner);
    // Without an answer it has no TXOP to go on in.
    if (!response) return false;
    if (!pair || !firing.meets(3, response.accepts)) return yield* goAlone(world, first);
    if (!pair.sides.every(bitsOf) || sum(pair.sides.map(bitsOf)) <= bitsOfPlan(first, mcsOf(world, first))) {
      radio.note('No Co-BF', TOO_SLOW);
      return yield* goAlone(world, first);
    }
    return yield* transmit(first, pair, Number(response.suggestedSymbols));
  }

  function* transmit(first: Plan, pair: Pair, suggestedSymbols: number): Process<boolean> {
    const { shape, users, sides } = pair;
    const wakingUs = sum(users.map((plan) => (needsWaking(plan) ? openingUs(plan.icf, [plan]) : 0)));
    if (!neededUs(world, pair, 0, mostUsFor(world, pair, SIFS_US + wakingUs)))
      return yield* goAlone(world, first);
    yield world.now + SIFS_US;
    let succeeded = true;
    for (const plan of users) succeeded &&= yield* wake(plan);
    while (succeeded) {
      const mostUs = mostUsFor(world, pair);
      const ownUs = neededUs(world, pair, 0, mostUs);
      if (!ownUs || !neededUs(world, pair, 1, mostUs)) break;
      const durationUs = Math.max(
        ownUs,
        usOfSymbols(shape, Math.min(suggestedSymbols, symbolsIn(shape, mostUs))),
      );
      firing.fire();
      const says = world.trace?.isOpen ? syncOf(world, pair, durationUs) : undefined;
      succeeded = yield* sendTogether(
        world,
        pair,
        durationUs,
        'Co-BF Sync',
        durationUs > ownUs ? LENGTHENS : users.length > 2 ? LISTS : SYNCS,
        says,
      );
      if (succeeded) yield world.now + SIFS_US;
    }
    for (const { txop } of sides[1].plans) release(world, txop);
    return succeeded && (yield* goAlone(world, first));
  }

  let turn = 0;
  return {
    takeTxop(plan) {
      const { radio } = plan.txop;
      const partners = coordination.partnersOf(radio).filter((partner) => isKnown([radio, partner], plan));

      return firing.meets(2, partners.length && hasTimeToInvite(world, plan))
        ? beamform(plan, partners[turn++ % partners.length])
        : undefined;
    },
  };
};

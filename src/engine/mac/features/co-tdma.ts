import { sum } from '../../core/collections';
import type { Process } from '../../core/processes';
import { BN, motion } from '../../wifi/spec/sources';
import { afterSifs, mayAnswer, solicit } from '../core/control';
import type { Feature, Plan, Txop } from '../core/hooks';
import { lend } from '../core/lend';
import { allPlans, leastUs, mcsOf, nextPlan, openingUs, txopFor } from '../core/plan';
import { BLOCK_ACK_US, bsrpReply, equalShares, MOST_USERS_IN_CHANNEL } from '../core/ppdus';
import type { Queue } from '../core/queue';
import type { Radio } from '../core/radio';
import { why, type Says } from '../core/trace';
import { serve } from '../core/txop';
import { ACS, countOf, NEVER, SIFS_US, VI, VO } from '../core/units';
import { coordinationFor, NO_PARTNER } from './multi-ap';

/** The CTS and the return, and room for what arrives meanwhile. */
const SLACK_US = 300;

const POLLS = why(
  BN.at('Motions #156, #135, #268 and #269'),
  'It means to share this TXOP, and asks which APs want a part.',
);
const GIVES = why(motion(159), 'It gives a part of its TXOP to an AP that asked for one.');
const RETURNS = why(motion(160), 'It has no more to send, and gives the rest of the time back.');

const POLLS_ALONE = why(motion(121), 'This AP cannot answer in a TB PPDU, so it is polled by itself.');
const WISHES = why(
  BN.at('Motions #157 and #270'),
  'It says how much time it wants. None, or silence, means that it takes no part.',
);
const KEEPS = why(
  motion(277),
  'It gives a part of its TXOP to an AP that asked for one, and does not ask for the rest back.',
);
const BORROWS = why(motion(46), 'Another AP won the medium, and has given it a part of that TXOP.');

export const coTdma: Feature = (world, firing) => {
  firing.unless(
    NO_PARTNER,
    'no TXOP was long enough to share; with a limit of 0 none is',
    'no polled AP had video or voice that would fit in a part of a TXOP',
  );
  const coordination = coordinationFor(world, 'Co-TDMA', firing);

  function wishOf(peer: Radio, { channels }: Txop, mostUs: number) {
    const usOf = (plan: Plan) => {
      const { packets, octets } = plan.queue as Queue;
      const shape = world.format.su(plan.channels, mcsOf(world, plan), plan.streams);
      return (
        openingUs(plan.icf, [plan]) +
        shape.usOf(octets + world.format.overhead * packets.length) +
        2 * SIFS_US +
        BLOCK_ACK_US
      );
    };
    for (const ac of [VO, VI]) {
      const plans = allPlans(world, txopFor(peer, ac, channels & peer.band, world.now, NEVER));
      const wantsUs = SLACK_US + sum(plans.map(usOf));
      if (plans.length && wantsUs <= 2 * mostUs) return { wantsUs, ac };
    }
    return { wantsUs: 0, ac: 0 };
  }

  /** Undefined if nobody answered the first poll. */
  function* poll(
    txop: Txop,
    partners: Radio[],
    mostUs: number,
    byUs: number,
  ): Process<[Radio, Says][] | undefined> {
    const together = partners
      .filter((partner) => coordination.answerTb.has(partner))
      .slice(0, MOST_USERS_IN_CHANNEL * countOf(txop.channels));
    const alone = partners.filter((partner) => !coordination.answerTb.has(partner));
    const wishes: [Radio, Says][] = [];
    for (const to of [together, ...alone.map((partner) => [partner])].filter(({ length }) => length)) {
      if (txop.isUnderWay && world.now > byUs) break;
      const reply = bsrpReply(equalShares(txop.channels, to.length));
      const given = {
        name: 'BSRP',
        to,
        reply,
        why: to === together ? POLLS : POLLS_ALONE,
        says: { coTdmaPoll: true },
      };
      const answers = yield* solicit(world, txop, given, (peer) =>
        mayAnswer(world, peer)
          ? { name: 'Multi-STA BlockAck', why: WISHES, says: wishOf(peer, txop, mostUs) }
          : undefined,
      );
      if (!answers.size && !txop.isUnderWay) return undefined;
      txop.isUnderWay = true;
      wishes.push(...[...answers].filter(([, { wantsUs }]) => wantsUs));
      yield afterSifs(txop.radio);
    }
    return wishes;
  }

  /** Motion #329: by the limits that it advertises to its clients. */
  const mostSharedUs = ({ ac }: Txop) =>
    Math.min(world.settings.edca.VI.txopLimitUs, world.settings.edca[ACS[ac]].txopLimitUs);

  function* serveOwn(txop: Txop): Process<boolean> {
    const plan = nextPlan(world, txop);
    const succeeded = !plan || (yield* serve(world, plan));
    if (succeeded) yield afterSifs(txop.radio);
    return succeeded;
  }

  function* share(txop: Txop, partners: Radio[], ownUs: number): Process<boolean> {
    const { start, until } = txop;
    let leftUs = Math.min(mostSharedUs(txop), until - start - ownUs);
    const wishes = yield* poll(txop, partners, leftUs, start + ownUs / 2);
    if (!wishes) return false;
    if (!wishes.length) return yield* serveOwn(txop);
    // A NAV for the whole TXOP would silence the BSSs that are to get a part.
    [txop.until, txop.reservesAll] = [start + ownUs, false];
    const succeeded = yield* serveOwn(txop);
    txop.until = until;
    if (!succeeded) return false;
    const mustReturn = world.settings.cotdmaReturn;
    for (const [to, { wantsUs, ac }] of wishes) {
      firing.fire();
      const usedUs = yield* lend(world, txop, {
        to: [{ radio: to, ac: Number(ac) }],
        mostUs: Math.min(leftUs, Number(wantsUs)),
        mustReturn,
        why: mustReturn ? GIVES : KEEPS,
        whySent: BORROWS,
        whyReturned: RETURNS,
      });
      if (usedUs === undefined) return true;
      leftUs -= usedUs;
    }
    txop.reservesAll = true;
    return yield* serveOwn(txop);
  }

  return {
    takeTxop(plan: Plan) {
      const { txop } = plan;
      const partners = coordination.partnersOf(txop.radio);
      const ownUs = Math.round(((txop.until - txop.start) * world.settings.cotdmaOwnPercent) / 100);
      const fits =
        !txop.isSingle &&
        mostSharedUs(txop) > 0 &&
        leastUs(world, plan) + SLACK_US < ownUs &&
        plan.until >= txop.until;
      return firing.meets(2, partners.length && fits) ? share(txop, partners, ownUs) : undefined;
    },
  };
};

import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import { afterSifs, mayAnswer, solicit } from '../core/control';
import type { Feature, Plan, Txop } from '../core/hooks';
import { lend } from '../core/lend';
import { allPlans, leastUs, nextPlan, txopFor } from '../core/plan';
import { bsrpReply, equalShares } from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { plannedUs, serve } from '../core/txop';
import { NEVER, VI, VO } from '../core/units';
import { coordinationFor } from './multi-ap';

/** The CTS and the return, and room for what arrives meanwhile. */
const SLACK_US = 300;

const POLLS = why(motion(156), 'It means to share this TXOP, and asks which APs want a part.');
const GIVES = why(motion(159), 'It gives a part of its TXOP to an AP that asked for one.');
const RETURNS = why(motion(160), 'It has no more to send, and gives the rest of the time back.');

export const coTdma: Feature = (world) => {
  const coordination = coordinationFor(world, 'Co-TDMA');

  function wishOf(peer: Radio, { channels }: Txop, mostUs: number) {
    for (const ac of [VO, VI]) {
      const plans = allPlans(world, txopFor(peer, ac, channels & peer.band, world.now, NEVER));
      const wantsUs = plans.reduce(
        (sum, plan) => sum + plannedUs(world, { ...plan, maxPpduUs: NEVER }),
        SLACK_US,
      );
      if (plans.length && wantsUs <= 2 * mostUs) return { wantsUs, ac };
    }
    return { wantsUs: 0, ac: 0 };
  }

  function* serveOwn(txop: Txop): Process<boolean> {
    const plan = nextPlan(world, txop);
    const succeeded = !plan || (yield* serve(world, plan));
    yield afterSifs(txop.radio);
    return succeeded;
  }

  function* share(txop: Txop, partners: Radio[], ownUs: number): Process<boolean> {
    const { radio, start, until } = txop;
    // Motion #329.
    let leftUs = Math.min(radio.edcafs[VI].limitUs, until - start - ownUs);
    const reply = bsrpReply(equalShares(txop.channels, partners.length));
    const answers = yield* solicit(
      world,
      txop,
      { name: 'BSRP', to: partners, reply, why: POLLS, says: { coTdmaPoll: true } },
      (peer) =>
        mayAnswer(world, peer) ? { name: 'Multi-STA BlockAck', says: wishOf(peer, txop, leftUs) } : undefined,
    );
    const wishes = [...answers].filter(([, { wantsUs }]) => wantsUs);
    txop.isUnderWay = true;
    yield afterSifs(radio);
    if (wishes.length) txop.until = start + ownUs;
    const succeeded = yield* serveOwn(txop);
    txop.until = until;
    if (!succeeded || !wishes.length) return succeeded;
    for (const [to, { wantsUs, ac }] of wishes) {
      const usedUs = yield* lend(world, txop, {
        to,
        ac: Number(ac),
        mostUs: Math.min(leftUs, Number(wantsUs)),
        why: GIVES,
        whyReturned: RETURNS,
      });
      if (usedUs === undefined) return true;
      leftUs -= usedUs;
    }
    return yield* serveOwn(txop);
  }

  return {
    takeTxop(plan: Plan) {
      const { txop } = plan;
      const partners = coordination.partnersOf(txop.radio);
      const ownUs = Math.round(((txop.until - txop.start) * world.settings.cotdmaOwnPercent) / 100);
      const fits = leastUs(world, plan) + SLACK_US < ownUs && plan.until >= txop.until;
      return partners.length && fits ? share(txop, partners, ownUs) : undefined;
    },
  };
};

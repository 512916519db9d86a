import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import { open } from '../core/control';
import { deliver, load, roomUs, type Load } from '../core/data';
import type { Feature, Plan } from '../core/hooks';
import { allPlans, firstOctetsOf, leastUs, mcsOf, planForQueue } from '../core/plan';
import { ofdmaShape, onSubbands, tbReply } from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import type { Queue } from '../core/traffic';
import { plannedUs } from '../core/txop';
import { countOf, lowestOf, partsOf, SIFS_US } from '../core/units';

const MAX_USERS = 4;

const MOVES = why(
  motion(332),
  'It sends narrow clients to other subbands for this TXOP. They switch during the padding.',
);
const AWAY = why(motion(388), 'It is on a DSO subband, outside its own operating bandwidth.');
const RETURNS = why(motion(332), 'The TXOP is over, so it goes back to its primary subband.');
const SERVES = why(motion(332), 'One PPDU serves a client on each subband.');

export const dso: Feature = (world) => {
  const { air, settings } = world;
  const leavers = new Map<Radio, () => void>();

  function move({ peer, channels }: Plan): void {
    if ((channels >> peer.channel) & 1) return;
    peer.pause();
    air.tune(peer, lowestOf(channels));
    leavers.set(peer, peer.enter('DSO', AWAY));
  }

  /** A user whose first packet does not fit is left out, which changes the PPDU for the others. */
  function loadAll(plans: Plan[]): { loads: Load[]; answerUs?: number } {
    if (!plans.length) return { loads: [] };
    const subbands = plans.map(({ channels }) => channels);
    const seats = onSubbands(subbands, 1 << plans[0].txop.radio.channel);
    // The power is spread over all the subbands.
    const channels = subbands.reduce((some, more) => some | more);
    const shape = ofdmaShape(
      seats,
      plans.map((plan) => mcsOf(world, { ...plan, channels })),
    );
    const answerUs = tbReply(seats).us;
    const maxUs = Math.min(...plans.map((plan) => roomUs(world, plan, SIFS_US + answerUs)));
    const fitting = plans.filter(({ queue }, n) => shape.usOf(firstOctetsOf(queue as Queue), n) <= maxUs);
    if (fitting.length < plans.length) return loadAll(fitting);
    return { loads: plans.flatMap((plan, n) => load(world, plan, shape, n, maxUs) ?? []), answerUs };
  }

  function* serveAll(plans: Plan[]): Process<boolean> {
    const says = {
      subbandMhz: 20 * countOf(plans[0].channels),
      subbandsFromChannel: plans.map(({ channels }) => lowestOf(channels)).join(', '),
    };
    const icf = { name: 'BSRP', paddingUs: settings.paddingUs, why: MOVES, says } as const;
    const ready = yield* open(
      world,
      plans,
      icf,
      Math.max(...plans.map((plan) => plannedUs(world, { ...plan, icf }))),
      move,
    );
    while (ready.length) {
      yield world.now + SIFS_US;
      // The answers may have changed what the AP knows.
      const able = ready.flatMap(({ txop, queue, channels }) => {
        const plan = planForQueue(world, txop, queue as Queue);
        return plan ? { ...plan, channels } : [];
      });
      const { loads, answerUs } = loadAll(able);
      // The AP hears the answers by the one on its primary channel.
      const isHeard = loads.some(({ plan }) => plan.peer === plans[0].peer);
      if (loads.length && !(yield* deliver(world, loads, { why: SERVES, answerUs }))) return false;
      if (!isHeard || !plans[0].queue?.packets.length) return true;
    }
    return false;
  }

  return {
    takeTxop(first) {
      const { txop, channels } = first;
      const subbands = partsOf(txop.channels, countOf(txop.channels) / countOf(channels)).filter(
        (part) => part !== channels,
      );
      const isAble = (plan: Plan) =>
        plan.peer.device.isUhr && plan.channels === channels && leastUs(world, plan) < settings.ppduLimitUs;
      if (!txop.radio.device.isAp || !txop.radio.device.isUhr || !subbands.length || !isAble(first))
        return undefined;
      const others = allPlans(world, txop)
        .filter(
          (plan, n, all) =>
            isAble(plan) && plan.peer !== first.peer && all.findIndex(({ peer }) => peer === plan.peer) === n,
        )
        .slice(0, Math.min(MAX_USERS - 1, subbands.length));
      return others.length
        ? serveAll([first, ...others.map((plan, n) => ({ ...plan, channels: subbands[n] }))])
        : undefined;
    },
    release(radio) {
      const leave = leavers.get(radio);
      if (!leave) return;
      leavers.delete(radio);
      leave();
      world.clock.at(world.now + settings.paddingUs, radio.turnOff('Switching', RETURNS));
      air.tune(radio, radio.primary);
      radio.resume();
    },
  };
};

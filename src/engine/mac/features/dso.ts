import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import { open } from '../core/control';
import { bestGoodputOf, goodputOf, roomFor, serveGroup } from '../core/group';
import type { Feature, Group, InitialControl, Plan } from '../core/hooks';
import { allPlans, firstOctetsOf, mcsOf, openingUs, planForQueue } from '../core/plan';
import { onSubbands, tbReply } from '../core/ppdus';
import type { Queue } from '../core/queue';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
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

export const dso: Feature = (world, firing) => {
  firing.unless(
    'no Wi-Fi 8 AP won a TXOP that was wider than the Wi-Fi 8 client it was for',
    'no second such client of the same width had packets then',
    'OFDMA, MU-MIMO or one client at a time was quicker',
  );
  const { air, settings } = world;
  const leavers = new Map<Radio, () => void>();

  function move({ peer, channels }: Plan): void {
    if ((channels >> peer.channel) & 1) return;
    peer.pause();
    air.tune(peer, lowestOf(channels));
    leavers.set(peer, peer.enter('DSO', AWAY));
  }

  /** A user whose first packet does not fit is left out, which changes the PPDU for the others. */
  function groupOf(plans: Plan[]): Group | undefined {
    if (!plans.length) return undefined;
    const subbands = plans.map(({ channels }) => channels);
    const seats = onSubbands(subbands, 1 << plans[0].txop.radio.channel);
    // The power is spread over all the subbands.
    const channels = subbands.reduce((some, more) => some | more);
    const shape = world.format.ofdma(
      seats,
      plans.map((plan) => ({ mcs: mcsOf(world, plan, channels), streams: plan.streams })),
    );
    const answerUs = tbReply(seats).us;
    const maxUs = roomFor(world, { plans, answerUs });
    const fitting = plans.filter(({ queue }, n) => shape.usOf(firstOctetsOf(queue as Queue), n) <= maxUs);
    if (fitting.length < plans.length) return groupOf(fitting);
    return { plans, shape, channels, answerUs, why: SERVES, send: () => void firing.fire() };
  }

  function* serveAll(plans: Plan[], icf: InitialControl): Process<boolean> {
    const navUs = Math.max(...plans.map((plan) => plannedUs(world, { ...plan, icf })));
    const leftUs = plans[0].txop.until - world.now - openingUs(icf, plans) + SIFS_US;
    const ready = yield* open(world, plans, icf, Math.max(0, Math.min(navUs, leftUs)), move);
    while (ready.length) {
      yield world.now + SIFS_US;
      // The answers may have changed what the AP knows.
      const able = ready.flatMap(({ txop, queue, channels }) => {
        const plan = planForQueue(world, txop, queue as Queue);
        return plan ? { ...plan, channels } : [];
      });
      const group = groupOf(able);
      // The AP hears the answers by the one on its primary channel.
      if (!group?.plans.some(({ peer }) => peer === plans[0].peer)) return true;
      if (!(yield* serveGroup(world, group))) return false;
    }
    return false;
  }

  return {
    takeTxop(first) {
      const { txop, channels } = first;
      const { radio } = txop;
      if (!radio.device.isAp || !radio.device.isUhr || countOf(channels) >= countOf(txop.channels))
        return undefined;
      const subbands = partsOf(txop.channels, countOf(txop.channels) / countOf(channels)).filter(
        (part) => part !== channels,
      );
      // Each must still sense the PPDU once its power is spread.
      const isNear = ({ peer }: Plan) => air.senses(radio.device, peer.device, txop.channels, txop.mw);
      const isAble = (plan: Plan) => plan.peer.device.isUhr && plan.channels === channels && isNear(plan);
      if (!firing.meets(1, isAble(first))) return undefined;
      const all = allPlans(world, txop);
      const from = all.findIndex(({ queue }) => queue === first.queue);
      const others = [...all.slice(from), ...all.slice(0, from)]
        .filter(
          (plan, n, inTurn) =>
            isAble(plan) && n > 0 && inTurn.findIndex(({ peer }) => peer === plan.peer) === n,
        )
        .slice(0, Math.min(MAX_USERS - 1, subbands.length));
      if (!firing.meets(2, others.length)) return undefined;
      const plans = [first, ...others.map((plan, n) => ({ ...plan, channels: subbands[n] }))];
      const says = {
        subbandMhz: 20 * countOf(channels),
        subbandsFromChannel: plans.map((plan) => lowestOf(plan.channels)).join(', '),
      };
      const icf = { name: 'BSRP', paddingUs: settings.paddingUs, why: MOVES, says } as const;
      const group = groupOf(plans);
      const isQuicker =
        group && goodputOf(world, group, openingUs(icf, plans)) > bestGoodputOf(world, [first, ...others]);
      return isQuicker && world.now + openingUs(icf, plans) < txop.until ? serveAll(plans, icf) : undefined;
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

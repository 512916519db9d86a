import type { Ru } from '../../wifi/spec/mru';
import { AX } from '../../wifi/spec/sources';
import type { Feature, Group, Plan } from '../core/hooks';
import { MAX_MCS, slowerOf } from '../core/phy';
import { mcsOf } from '../core/plan';
import { equalShares, tbReply } from '../core/ppdus';
import { why } from '../core/trace';
import { countOf, lowestOf, widestIn, type Channels } from '../core/units';

const SERVES = why(AX.at('26.5.1'), 'One PPDU serves several clients, each on an RU of its own.');

const channelsOf = (ru: Ru, block: Channels) =>
  ru.channels.reduce((all, channel) => all | (1 << (channel + lowestOf(block))), 0);

/** Downlink OFDMA on RUs of one size. A client gets only an RU inside its own bandwidth. */
export const ofdma: Feature = (world, firing) => {
  firing.unless('no AP had packets for two clients at once', 'one client at a time was quicker');

  /** Undefined if the first plan, or all others, get no RU. */
  function groupOf(plans: Plan[], block: Channels, users: number): Group | undefined {
    const { channels: width, rus: free } = equalShares(block, users, true);
    const seated = new Map<Ru, Plan>();
    for (const plan of plans
      .slice(0, free.length)
      .sort((a, b) => countOf(a.channels) - countOf(b.channels))) {
      const ru = free.find((one) => !seated.has(one) && !(channelsOf(one, block) & ~plan.channels));
      if (ru) seated.set(ru, plan);
    }
    if (seated.size < 2 || ![...seated.values()].includes(plans[0])) return undefined;
    const rus = free.filter((ru) => seated.has(ru));
    const own = rus.map((ru) => ({ ...(seated.get(ru) as Plan), channels: channelsOf(ru, block) }));
    const seats = { channels: width, rus };
    // 1024-QAM and above are left to RUs of a whole channel.
    const most = rus.length > width || users > width ? 9 : MAX_MCS;
    const rates = own.map((plan) => ({
      mcs: slowerOf(most, mcsOf(world, plan, block)),
      streams: plan.streams,
    }));
    const shape = world.format.ofdma(seats, rates);
    return {
      plans: own,
      shape,
      channels: block,
      answerUs: tbReply(seats).us,
      why: SERVES,
      send: () => void firing.fire(),
    };
  }

  return {
    group(plans) {
      firing.meets(1);
      const { radio, channels } = plans[0].txop;
      // Every user must sense the PPDU, whose power is spread over all its channels.
      const blocks = new Set(plans.map((plan) => widestIn(plan.channels & channels, radio.channel)));
      const groups: Group[] = [];
      for (const block of blocks) {
        const able = plans.filter(({ peer, txop }) =>
          world.air.senses(radio.device, peer.device, block, txop.mw),
        );
        for (
          let users = 2;
          able[0] === plans[0] && users < 2 * able.length && users <= 8 * countOf(block);
          users *= 2
        ) {
          const group = groupOf(able, block, users);
          if (group) groups.push(group);
        }
      }
      return groups;
    },
  };
};

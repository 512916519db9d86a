import type { Process } from '../../core/processes';
import { BE_BASE } from '../../wifi/spec/sources';
import type { Seat } from '../core/format';
import type { Feature, Firing, Group, Plan } from '../core/hooks';
import { ANTENNAS, carries } from '../core/phy';
import { mcsAt } from '../core/plan';
import { equalShares, tbReply } from '../core/ppdus';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import { NEVER } from '../core/units';
import type { World } from '../core/world';
import { mimoOf, streamsOf } from './mimo';
import { backloggedAt, inSteps, sounding } from './sounding';

const MOST_SOUNDED = 8;
const LOOK_US = 2000;

const SERVES = why(
  BE_BASE.at('36.3.3'),
  "One PPDU serves several clients on the same tones. Each one's beam has a null on the others.",
);

/** An AP sounds while packets wait for several clients that could share a PPDU. */
function* keepSounding(world: World, radio: Radio, firing: Firing): Process {
  const mimo = world.share(mimoOf);
  const ageOf = (client: Radio) => world.now - (mimo.of(radio, client)?.at ?? -NEVER);
  for (let at = world.startUs; ;) {
    yield at + LOOK_US;
    const able = backloggedAt(radio).filter(({ device }) => device.streams < ANTENNAS);
    const clients = able
      .filter((client) => ageOf(client) >= 1000 * world.settings.cobfSoundingMs)
      .sort((a, b) => ageOf(b) - ageOf(a))
      .slice(0, MOST_SOUNDED);
    const sounds = firing.meets(1, able.length > 1) && clients.length > 0;
    if (sounds) yield* inSteps(world, radio, [sounding(world, { clients, senders: [radio] })]);
    // A client that does not answer is not asked again at once.
    at = world.now + (sounds ? 250 * world.settings.cobfSoundingMs : 0);
  }
}

/** Downlink MU-MIMO by zero forcing, on the first link. */
export const muMimo: Feature = (world, firing) => {
  firing.unless(
    'no AP had packets for two clients of fewer than four streams at once',
    'no two such clients had reported their channels',
    'one client at a time was quicker',
  );
  const mimo = world.share(mimoOf);
  for (const { radios } of world.aps) world.clock.spawn(keepSounding(world, radios[0], firing));

  /** Undefined if a user would not carry its MCS. */
  function groupOf(users: Plan[]): Group | undefined {
    const [
      {
        txop: { radio, mw },
        channels,
      },
    ] = users;
    const plans = users.map((plan) => ({ ...plan, channels })).sort((a, b) => b.streams - a.streams);
    const beams = mimo.steer(radio, plans);
    const sinrs = plans.map((plan, n) => {
      const snr = world.air.snr(radio.device, plan.peer.device, channels, mw);
      return beams.expected[n] / (1 / snr + mimo.expectedLeak(radio, plan.peer));
    });
    const seats = plans.map((plan, n): Seat => ({
      mcs: mcsAt(world, plan, sinrs[n]),
      streams: plan.streams,
      bss: 1,
    }));
    if (!seats.every(({ mcs }, n) => carries(sinrs[n], mcs))) return undefined;
    return {
      plans,
      shape: world.format.shared('mu-mimo', channels, seats),
      channels,
      answerUs: tbReply(equalShares(channels, plans.length)).us,
      why: SERVES,
      send() {
        firing.fire();
        return plans.map((plan) => mimo.beamAt(beams, plan));
      },
    };
  }

  return {
    group(plans) {
      const [{ txop, channels }] = plans;
      if (!mimo.knows(txop.radio, plans[0])) return [];
      const users: Plan[] = [];
      const groups: Group[] = [];
      for (const plan of plans) {
        const streams = streamsOf(users) + plan.streams;
        if (streams > ANTENNAS || channels & ~plan.channels || !mimo.knows(txop.radio, plan)) continue;
        if (!firing.meets(2, users.push(plan) > 1)) continue;
        const group = groupOf(users);
        if (group) groups.push(group);
      }
      return groups;
    },
  };
};

import type { Process } from '../../core/processes';
import { BE_BASE, motion } from '../../wifi/spec/sources';
import { announce, converse, tell } from '../core/control';
import { avoid, type Feature, type Plan } from '../core/hooks';
import type { Radio } from '../core/radio';
import { stretchAt } from '../core/sleeper';
import { why } from '../core/trace';
import type { Flow } from '../core/traffic';
import type { World } from '../core/world';
import { coordinationFor } from './multi-ap';

const SETS_UP = why(
  BE_BASE.at('35.8'),
  'A service period starts with each burst of its periodic flow. TXOPs of the BSS must end before it.',
);
const REQUESTS = why(motion(362), 'It asks the other AP to protect the starts of its service periods.');
const ADVERTISES = why(
  motion(149),
  "It passes the other BSS's schedule on, so that its own clients end their TXOPs before it too.",
);

/** The watched periodic flows of an AP's clients. */
const scheduleOf = (world: World, ap: Radio) =>
  world.flows.filter(
    ({ spec, client }) => spec.watch && spec.pattern === 'periodic' && client.ap === ap.device,
  );

/** The start of a service period is left to the flows that it is for. */
const HEAD_START_US = 100;

function endBefore(world: World, plan: Plan, flows: Flow[]): void {
  const { txop, queue } = plan;
  for (const flow of flows) {
    const [start, end] = stretchAt(
      { firstUs: flow.firstUs, periodUs: flow.intervalUs, lengthUs: HEAD_START_US },
      txop.start,
    );
    if (txop.start < start) plan.until = Math.min(plan.until, start);
    else if (!flows.some((member) => member.queue === queue)) avoid(plan, world.now, start, end);
  }
}

export const restrictedTwt: Feature = (world) => {
  const agreed: Flow[] = [];
  function* setUp(flow: Flow): Process {
    const says = { targetWakeTimeUs: flow.firstUs, intervalUs: flow.intervalUs, isRestricted: true };
    const { radios, ap } = flow.client;
    if (
      yield* converse(
        world,
        radios[0],
        ap.radios[0],
        ['TWT Setup', SETS_UP, says],
        ['TWT Setup', SETS_UP, says],
      )
    )
      agreed.push(flow);
  }
  for (const { radios } of world.aps)
    for (const flow of scheduleOf(world, radios[0])) world.clock.spawn(setUp(flow));
  return {
    shape(plan) {
      const { device, link } = plan.txop.radio;
      if (!link)
        endBefore(
          world,
          plan,
          agreed.filter(({ client }) => client.ap === device.ap),
        );
    },
  };
};

export const coRtwt: Feature = (world) => {
  const coordination = coordinationFor(world, 'Co-RTWT');
  const duties: { radios: Radio[]; responder: Radio; requester: Radio; flows: Flow[] }[] = [];
  function* extend(requester: Radio, responder: Radio): Process {
    const flows = scheduleOf(world, requester);
    const says = {
      targetWakeTimesUs: flows.map(({ firstUs }) => firstUs).join(', '),
      intervalsUs: flows.map(({ intervalUs }) => intervalUs).join(', '),
    };
    if (!flows.length || !(yield* tell(world, requester, responder, 'Co-RTWT Request', REQUESTS, says)))
      return;
    const duty = { radios: [responder], responder, requester, flows };
    duties.push(duty);
    const clients = world.clientsOf(responder.device).map(({ radios }) => radios[0]);
    for (let beacons = 0; beacons < 3 && clients.some((client) => !duty.radios.includes(client)); beacons++)
      duty.radios.push(
        ...(yield* announce(world, responder, 'Beacon', ADVERTISES, says)).filter((radio) =>
          clients.includes(radio),
        ),
      );
  }
  coordination.onAgreed.push((own, partner) => world.clock.spawn(extend(own, partner)));
  return {
    shape(plan) {
      for (const { radios, responder, requester, flows } of duties)
        if (radios.includes(plan.txop.radio) && coordination.partnersOf(responder).includes(requester))
          endBefore(world, plan, flows);
    },
  };
};

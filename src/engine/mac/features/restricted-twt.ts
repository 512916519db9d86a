import type { Process } from '../../core/processes';
import { BE_BASE, BN, motion } from '../../wifi/spec/sources';
import { avoid, type Feature, type Plan } from '../core/hooks';
import { announce, persist, request, tell } from '../core/management';
import type { Radio } from '../core/radio';
import { stretchAt, type Periodic } from '../core/sleeper';
import { why, type Says } from '../core/trace';
import type { Flow } from '../core/traffic';
import { BEACON_INTERVAL_US, VI } from '../core/units';
import type { World } from '../core/world';
import { coordinationFor, NO_PARTNER } from './multi-ap';

const SETS_UP = why(
  BE_BASE.at('35.8'),
  'A service period starts with each burst of its periodic flow. TXOPs of the BSS must end before it.',
);
const REQUESTS = why(
  BN.at('Motions #362, #48 and #281'),
  'It asks the other AP to protect the starts of its service periods.',
);
const ADVERTISES = why(
  motion(149),
  "It passes the other BSS's schedule on, so that its own clients end their TXOPs before it too.",
);

const LAPSES = why(motion(362), 'The persistence of the schedule has run out, so it no longer protects it.');

/** The start of a service period is left to the flows that it is for. */
const HEAD_START_US = 100;
const DURATION_UNIT_US = 256;
const FOR_GOOD = 255;

const NO_FLOW = 'there is no periodic flow of video or voice';

/** The periodic video and voice of an AP's clients. */
const flowsOf = (world: World, ap: Radio) =>
  world.flows.filter(
    ({ spec, client, ac }) => ac >= VI && spec.pattern === 'periodic' && client.ap === ap.device,
  );

const scheduleOf = ({ firstUs, intervalUs }: Flow): Periodic => ({
  firstUs,
  periodUs: intervalUs,
  lengthUs: HEAD_START_US,
});

function endBefore(world: World, plan: Plan, schedule: Periodic, isMember: boolean): void {
  const [start, end] = stretchAt(schedule, plan.txop.start);
  if (plan.txop.start < start) plan.until = Math.min(plan.until, start);
  else if (!isMember) avoid(plan, world.now, start, end);
}

export const restrictedTwt: Feature = (world, firing) => {
  firing.unless(NO_FLOW, 'no request for a schedule got through');
  const agreed: Flow[] = [];
  function* setUp(flow: Flow): Process {
    const says = { targetWakeTimeUs: flow.firstUs, intervalUs: flow.intervalUs, isRestricted: true };
    firing.meets(1);
    yield* request(world, flow.client.radios[0], ['TWT Setup', SETS_UP, says], ['TWT Setup', SETS_UP, says]);
    firing.fire();
    agreed.push(flow);
  }
  for (const { radios } of world.aps)
    for (const flow of flowsOf(world, radios[0])) world.clock.spawn(setUp(flow));
  return {
    shape(plan) {
      const { device, link } = plan.txop.radio;
      if (link) return;
      const flows = agreed.filter(({ client }) => client.ap === device.ap);
      const isMember = flows.some(({ queue }) => queue === plan.queue);
      for (const flow of flows) endBefore(world, plan, scheduleOf(flow), isMember);
    },
  };
};

/** Motion #362: the fields of a Co-RTWT Parameter Set. The mantissa has 16 bits. */
function parameterSetOf({ settings }: World, { firstUs, intervalUs }: Flow, n: number) {
  const exponent = Math.max(0, Math.ceil(Math.log2((intervalUs + 1) / 2 ** 16)));
  return {
    targetWakeTimeUs: firstUs,
    broadcastTwtId: n + 1,
    persistence: settings.cortwtPersistence,
    mantissa: Math.round(intervalUs / 2 ** exponent),
    exponent,
    wakeDuration: Math.ceil(HEAD_START_US / DURATION_UNIT_US),
  };
}

/** What an AP and the clients that it has told protect for a partner. */
interface Duty {
  radios: Set<Radio>;
  responder: Radio;
  requester: Radio;
  schedules: Periodic[];
  says: Says;
}

export const coRtwt: Feature = (world, firing) => {
  firing.unless(NO_PARTNER, `in their BSSs ${NO_FLOW}`, 'no request for protection got through');
  const coordination = coordinationFor(world, 'Co-RTWT', firing);
  const duties = new Set<Duty>();
  const tellClients = (duty: Duty, readers: Radio[]) =>
    readers.forEach((radio) => radio.device.ap === duty.responder.device && duty.radios.add(radio));

  function* extend(requester: Radio, responder: Radio): Process {
    const sets = flowsOf(world, requester).map((flow, n) => parameterSetOf(world, flow, n));
    if (!firing.meets(2, sets.length)) return;
    const fields = Object.keys(sets[0]) as (keyof (typeof sets)[0])[];
    const says = Object.fromEntries(fields.map((field) => [field, sets.map((set) => set[field]).join(', ')]));
    yield* persist(world, () => tell(world, requester, responder, 'Co-RTWT Request', REQUESTS, says));
    firing.fire();
    // The responder goes by the fields alone.
    const schedules = sets.map(({ targetWakeTimeUs, mantissa, exponent, wakeDuration }) => ({
      firstUs: targetWakeTimeUs,
      periodUs: mantissa * 2 ** exponent,
      lengthUs: wakeDuration * DURATION_UNIT_US,
    }));
    const duty = { radios: new Set([responder]), responder, requester, schedules, says };
    duties.add(duty);
    const lapsesAt = world.now + sets[0].persistence * BEACON_INTERVAL_US;
    if (world.clientsOf(responder.device).length)
      tellClients(duty, yield* announce(world, responder, 'Beacon', ADVERTISES, says));
    if (sets[0].persistence === FOR_GOOD) return;
    yield lapsesAt;
    duties.delete(duty);
    responder.note('Schedule ends', LAPSES);
  }
  coordination.onAgreed.push((own, partner) => world.clock.spawn(extend(own, partner)));
  const isAgreed = ({ responder, requester }: Duty) => coordination.partnersOf(responder).includes(requester);
  return {
    beacon(radio, says) {
      const own = [...duties].filter((duty) => duty.responder === radio && isAgreed(duty));
      if (!own.length) return undefined;
      Object.assign(says, own[0].says);
      return { why: ADVERTISES, onRead: (clients) => own.forEach((duty) => tellClients(duty, clients)) };
    },
    shape(plan) {
      for (const duty of duties)
        if (duty.radios.has(plan.txop.radio) && isAgreed(duty))
          for (const schedule of duty.schedules) endBefore(world, plan, schedule, false);
    },
  };
};

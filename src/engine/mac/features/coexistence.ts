import type { Process } from '../../core/processes';
import { randomStream } from '../../dsp/random';
import { motion } from '../../wifi/spec/sources';
import { converse } from '../core/control';
import { avoid, requireIcf, type Feature } from '../core/hooks';
import type { Radio } from '../core/radio';
import { stretchAt, type Periodic } from '../core/sleeper';
import { why, type Says } from '../core/trace';
import { blockOf, countOf, NEVER, type Channels } from '../core/units';
import type { World } from '../core/world';
import { ASSUMED } from '../sources';

/** Motion #377: both times have 9 bits, in units of 64 µs. */
const [UNIT_US, CODES] = [64, 512];

const TAKEN = why(ASSUMED.coexistence, 'Another radio in the device, such as Bluetooth, has the antenna.');
const JAMMED = why(
  ASSUMED.coexistence,
  'Another radio in the device drowns the half of the band that is away from the primary channel.',
);
const ASKS = why(
  motion(153),
  'The client asked for a BSRP first, so that its answer can say when it will be unavailable.',
);
const TELLS = why(motion(158), 'As the TXOP holder, the client says in a BSRP when it will be unavailable.');
const ANNOUNCES = why(motion(155), 'It announces its periodic unavailability as a peer-to-peer TWT.');
const LIMITS = why(
  motion(137),
  'It asks the AP to keep off the channels that are jammed, and to send shorter PPDUs at a lower MCS.',
);

const patternOf = ({ settings: { coexPeriodUs, coexPercent } }: World, { number }: Radio): Periodic => ({
  firstUs: 1000 + ((997 * number) % coexPeriodUs),
  periodUs: coexPeriodUs,
  lengthUs: Math.round((coexPeriodUs * coexPercent) / 100),
});

const cleanHalfOf = ({ primary, band }: Radio): Channels => blockOf(primary, Math.max(1, countOf(band) / 2));

/** What the other radio has told each client: when it next takes the antenna. */
const bursts = () => new Map<Radio, [start: number, end: number]>();

const radiosWith = (world: World, ...kinds: string[]) =>
  world.clients.flatMap(({ client, radios }) => (kinds.includes(client?.coexistence ?? '') ? radios[0] : []));

const uhrRadiosWith = (world: World, ...kinds: string[]) =>
  radiosWith(world, ...kinds).filter(({ device }) => device.isUhr && device.ap.isUhr);

/** The other radio itself. It is there with any features. */
export const otherRadio: Feature = (world) => {
  function* live(radio: Radio): Process {
    const kind = radio.device.client?.coexistence;
    const pattern = patternOf(world, radio);
    const random = randomStream(world.seed, -2, radio.device.index);
    for (;;) {
      const start =
        kind === 'periodic'
          ? stretchAt(pattern, world.now)[0]
          : world.now + Math.ceil((0.25 + 1.5 * random()) * (pattern.periodUs - pattern.lengthUs));
      const end = start + pattern.lengthUs;
      world.share(bursts).set(radio, [start, end]);
      if (kind !== 'jammer') radio.planAbsence('coexistence', start);
      yield start;
      if (kind === 'jammer') [radio.jammed, radio.jammedUntil] = [radio.band & ~cleanHalfOf(radio), end];
      const leave = kind === 'jammer' ? radio.enter('Jammed', JAMMED) : radio.turnOff('Unavailable', TAKEN);
      radio.planAbsence('coexistence', NEVER);
      yield end;
      leave();
      radio.device.stir();
    }
  }
  for (const radio of radiosWith(world, 'periodic', 'random', 'jammer')) world.clock.start(live(radio));
  return {};
};

export const dynamicUnavailability: Feature = (world) => {
  const radios = uhrRadiosWith(world, 'periodic', 'random');
  /** Motion #143: the AP keeps the newest report of each client. */
  const reports = new Map<Radio, [start: number, end: number]>();

  function reportOf(radio: Radio): Says {
    const [start, end] = world.share(bursts).get(radio) ?? [NEVER, NEVER];
    const first = Math.floor(start / UNIT_US);
    if (start - world.now > (UNIT_US * CODES) / 2)
      return { unavailabilityStart: 0, unavailabilityDuration: 0 };
    return {
      unavailabilityStart: first % CODES,
      unavailabilityDuration: Math.min(CODES - 2, Math.ceil(end / UNIT_US) - first),
    };
  }

  function read(radio: Radio, { unavailabilityStart: code, unavailabilityDuration: units }: Says): void {
    if (units === undefined) return;
    const soon = Math.floor(world.now / UNIT_US) - CODES / 4;
    const start = UNIT_US * (soon + ((Number(code) - soon) & (CODES - 1)));
    reports.set(radio, units ? [start, start + UNIT_US * Number(units)] : [0, 0]);
  }

  return {
    shape(plan) {
      const { radio } = plan.txop;
      const report = reports.get(plan.peer);
      if (report) avoid(plan, world.now, ...report);
      if (!plan.queue) return;
      if (radios.includes(plan.peer)) requireIcf(plan, { name: 'BSRP', paddingUs: 0, why: ASKS });
      else if (radios.includes(radio))
        requireIcf(plan, { name: 'BSRP', paddingUs: 0, why: TELLS, says: reportOf(radio) });
    },
    answer: (responder, says) =>
      void (radios.includes(responder) && Object.assign(says, reportOf(responder))),
    answered: (_, responder, says) => read(responder, says),
    onEnd(ppdu) {
      if (ppdu.name === 'BSRP' && radios.includes(ppdu.from) && world.air.reached(ppdu, ppdu.to[0]))
        read(ppdu.from, ppdu.says ?? {});
    },
  };
};

/** Asks again and again, since the other radio may be in the way. */
function* request(
  world: World,
  radio: Radio,
  name: string,
  reason: typeof LIMITS,
  says: Says,
  accepted: Set<Radio>,
): Process {
  const [ap] = radio.device.ap.radios;
  while (
    !(yield* converse(world, radio, ap, [`${name} Request`, reason, says], [`${name} Response`, reason]))
  )
    yield world.now + 1000;
  accepted.add(radio);
}

export const periodicUnavailability: Feature = (world) => {
  const accepted = new Set<Radio>();
  for (const radio of uhrRadiosWith(world, 'periodic'))
    world.clock.spawn(
      request(world, radio, 'Channel Usage', ANNOUNCES, { ...patternOf(world, radio) }, accepted),
    );
  return {
    shape(plan) {
      if (accepted.has(plan.peer))
        avoid(plan, world.now, ...stretchAt(patternOf(world, plan.peer), world.now));
    },
  };
};

export const limitedOperation: Feature = (world) => {
  const { limitedMcs, limitedPpduUs } = world.settings;
  const accepted = new Set<Radio>();
  for (const radio of uhrRadiosWith(world, 'jammer')) {
    const says = {
      maxMcs: limitedMcs,
      maxPpduUs: limitedPpduUs,
      disabledSubchannels: (radio.band & ~cleanHalfOf(radio)).toString(2),
    };
    world.clock.spawn(request(world, radio, 'Limited Operation', LIMITS, says, accepted));
  }
  return {
    shape(plan) {
      if (!accepted.has(plan.peer)) return;
      plan.channels &= cleanHalfOf(plan.peer);
      plan.maxMcs = Math.min(plan.maxMcs, limitedMcs);
      plan.maxPpduUs = Math.min(plan.maxPpduUs, limitedPpduUs);
    },
  };
};

import type { Process } from '../../core/processes';
import { randomStream } from '../../dsp/random';
import { motion } from '../../wifi/spec/sources';
import { avoid, type Feature, type Firing } from '../core/hooks';
import { request, type Line } from '../core/management';
import { slowerOf } from '../core/phy';
import type { Radio } from '../core/radio';
import { stretchAt, type Periodic } from '../core/sleeper';
import { why } from '../core/trace';
import { blockOf, countOf, NEVER, type Channels } from '../core/units';
import type { World } from '../core/world';
import { ASSUMED } from '../sources';

const TAKEN = why(ASSUMED.coexistence, 'Another radio in the device, such as Bluetooth, has the antenna.');
const JAMMED = why(
  ASSUMED.coexistence,
  'Another radio in the device drowns the half of the band that is away from the primary channel.',
);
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
export const bursts = () => new Map<Radio, [start: number, end: number]>();
/** They are told of each new one. */
export const listeners = (): ((radio: Radio) => void)[] => [];

const radiosWith = (world: World, ...kinds: string[]) =>
  world.clients.flatMap(({ client, radios }) => (kinds.includes(client?.coexistence ?? '') ? radios[0] : []));

export const uhrRadiosWith = (world: World, ...kinds: string[]) =>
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
      for (const listener of world.share(listeners)) listener(radio);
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

function* announceTo(
  world: World,
  radio: Radio,
  [name, reason, says]: Line,
  accepted: Set<Radio>,
  firing: Firing,
): Process {
  yield* request(world, radio, [`${name} Request`, reason, says], [`${name} Response`, reason]);
  accepted.add(radio);
  firing.fire();
}

export const periodicUnavailability: Feature = (world, firing) => {
  firing.unless('no Wi-Fi 8 client of a Wi-Fi 8 AP announced another radio that comes at even times');
  const accepted = new Set<Radio>();
  for (const radio of uhrRadiosWith(world, 'periodic'))
    world.clock.spawn(
      announceTo(
        world,
        radio,
        ['Channel Usage', ANNOUNCES, { ...patternOf(world, radio) }],
        accepted,
        firing,
      ),
    );
  return {
    shape(plan) {
      if (accepted.has(plan.peer))
        avoid(plan, world.now, ...stretchAt(patternOf(world, plan.peer), world.now));
    },
  };
};

export const limitedOperation: Feature = (world, firing) => {
  firing.unless('no Wi-Fi 8 client of a Wi-Fi 8 AP announced another radio that jams it');
  const { limitedMcs, limitedPpduUs } = world.settings;
  const accepted = new Set<Radio>();
  for (const radio of uhrRadiosWith(world, 'jammer')) {
    const says = {
      maxMcs: limitedMcs,
      maxPpduUs: limitedPpduUs,
      disabledSubchannels: (radio.band & ~cleanHalfOf(radio)).toString(2),
    };
    world.clock.spawn(announceTo(world, radio, ['Limited Operation', LIMITS, says], accepted, firing));
  }
  return {
    shape(plan) {
      if (!accepted.has(plan.peer)) return;
      plan.channels &= cleanHalfOf(plan.peer);
      plan.maxMcs = slowerOf(plan.maxMcs, limitedMcs);
      plan.maxPpduUs = Math.min(plan.maxPpduUs, limitedPpduUs);
    },
  };
};

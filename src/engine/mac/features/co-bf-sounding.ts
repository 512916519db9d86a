import type { Process } from '../../core/processes';
import { BN, motion } from '../../wifi/spec/sources';
import { mayAnswer, solicit } from '../core/control';
import { ANTENNAS } from '../core/phy';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import type { World } from '../core/world';
import type { SyncPair } from './co-bf-sync';
import { mimoOf } from './mimo';
import { backloggedAt, inSteps, sounding, type Step } from './sounding';

const INVITES = why(
  BN.at('Motions #450, #306 and #447'),
  'Before any cross-BSS sounding, it makes sure that the other AP can take part.',
);
const FULL = why(motion(421), 'The other AP can store no more reports, so some clients stay out of Co-BF.');

/** An AP has its own clients sounded by both APs, again and again while the agreement lasts. */
export function* keepSoundingWith(
  world: World,
  radio: Radio,
  partner: Radio,
  sync: SyncPair,
  isAgreed: () => boolean,
): Process {
  const { cobfSounding, cobfSoundingMs, cobfReports } = world.settings;
  const sequence = cobfSounding === 'joint' ? [[radio, partner]] : [[radio], [partner]];
  let stored: Radio[] = [];

  const invite: Step = function* (txop) {
    const given = {
      name: 'Sounding Invite',
      to: [partner],
      why: INVITES,
      says: { soundingStreams: ANTENNAS },
    };
    const answers = yield* solicit(world, txop, given, () =>
      mayAnswer(world, partner) ? { name: 'Sounding Response', says: { accepts: true } } : undefined,
    );
    return answers.size > 0;
  };

  const roundOf =
    (clients: Radio[], senders: Radio[]): Step =>
    (txop, next) => {
      if (!senders.includes(partner)) sync.noteOwnNdp(radio);
      const says = { role: sync.roleOf(radio), correctionHz: Math.round(sync.correctionOf(radio)) };
      return sounding(world, { clients, senders, says, align: (ndpa) => sync.align(ndpa) })(txop, next);
    };

  while (isAgreed()) {
    const next = world.now + 1000 * cobfSoundingMs;
    const served = world.flows.flatMap(({ queue: { from, to } }) =>
      from === radio.device ? to.radios[0] : [],
    );
    const able = [...new Set([...backloggedAt(radio), ...served])].filter(({ device }) => device.isUhr);
    const clients = able.slice(0, cobfReports);
    if (able.length > clients.length)
      radio.note('Reports full', FULL, { stored: cobfReports, clients: able.length });
    for (const client of stored) if (!clients.includes(client)) world.share(mimoOf).forget(partner, client);
    stored = clients;
    const steps = [invite, ...sequence.map((senders) => roundOf(clients, senders))];
    const succeeded = !clients.length || (yield* inSteps(world, radio, steps));
    yield succeeded ? next : world.now + 250 * cobfSoundingMs;
  }
}

import type { Process } from '../../core/processes';
import { BN, motion } from '../../wifi/spec/sources';
import type { Device } from '../core/device';
import type { Feature } from '../core/hooks';
import { MANAGEMENT_OCTETS, tell, type Line } from '../core/management';
import type { Radio } from '../core/radio';
import { why, type Says } from '../core/trace';
import { DS_US, SWITCH_US } from '../core/units';
import type { World } from '../core/world';
import { agreeAnew, close, downlinkOf, insist, join, reopen, stopUplink, uplinkOf } from './association';
import { derive, DH_OCTETS, DH_US, keyName, keyPair } from './keys';
import { NO_ROAM, roaming } from './mobility';
import { endDelivery, forward, handOver } from './roaming-context';
import { elementOf, enrol, memberships, SMD_OCTETS, smdIdOf, smdOf, type Membership } from './smd';

const LOOK_US = 100;
/** Of a Per-STA Profile, and of a Neighbor Report element. */
const [PROFILE_OCTETS, NEIGHBOUR_OCTETS] = [60, 15];
/** With `roamEarlyEnd`, how long its own packets may wait for the drain. */
const PATIENCE_US = 1000;

const RECOMMENDS = why(
  motion(364),
  'The AP recommends targets, and says of each whether it is in the same SMD.',
);
const WARNS = why(
  motion(353),
  'The best target is not in this SMD. Its Neighbor Report says so, and names its SMD if it has one.',
);
const DISCOVERS = why(
  motion(333),
  "The client learns the target's parameters through its own AP, without leaving the channel.",
);
const PREPARES = why(
  BN.at('Motions #345 and #336'),
  'It sets up a link with one target beforehand, through the current AP. Data goes on meanwhile.',
);
const ASKS_FOR = why(
  motion(282),
  'It sets up a link with one target beforehand, and asks for only a part of its context.',
);
const PREPARES_MORE = why(motion(368), 'It prepares one more target, in a request of its own.');
const PREPARED = why(
  BN.at('Motions #283 and #162'),
  'The target has accepted the link. The preparation holds up to the timeout.',
);
const EXCHANGES = why(
  motion(356),
  "The target has accepted the link, and answers the client's Diffie-Hellman key with its own.",
);
const SAME_KEY = why(motion(286), "The target gets the client's PTKSA from the SMD, so the same TK goes on.");
const SAME_PMK = why(
  motion(285),
  "The target gets the client's PMKSA from the SMD, so there is no new authentication.",
);
const NEW_KEY = why(motion(348), 'Both ends have derived a new TK under the same PTKSA. The PNs go on.');
const EXPIRES = why(
  motion(335),
  'No execution request came within the timeout, so the target deletes the preparation.',
);
const EXECUTES = why(motion(346), 'It asks to move to a target that it has prepared.');
const EXECUTES_THERE = why(
  motion(284),
  'It asks the target itself, which fetches the context from the old AP.',
);
const EXECUTED = why(
  BN.at('Motions #44, #2 and #280'),
  'The DS mapping has moved to the target. The client stays associated and keeps its keys.',
);
const REFUSES = why(motion(335), 'The request came after the timeout, so it is refused.');
const DRAINS = why(motion(27), 'The old AP still delivers what it holds, up to a timeout.');
const DRAINED = why(motion(350), 'The old AP says that it has nothing left.');
const SWITCHES = why(motion(338), "It is done with the old AP, so it moves to the target's channel.");
const ARRIVES = why(motion(337), 'It leaves power save at the target, which may now deliver.');
const ENDS_EARLY = why(
  motion(349),
  'Its own packets wait, so it tells the target that it has ended the drain early.',
);

const [REQUEST, RESPONSE, NOTIFY] = ['Request', 'Response', 'Notify'].map(
  (kind) => `Link Reconfiguration ${kind}`,
);

interface Preparation {
  target: Device;
  lapsesAt: number;
  isUsed: boolean;
  /** The TK that the client and the target have each come to. */
  tks: number[];
}

/** One change of AP inside an SMD. */
class Roam {
  private readonly old: Device;
  private readonly own: Radio;

  constructor(
    private readonly world: World,
    private readonly client: Device,
    private readonly member: Membership,
  ) {
    this.old = client.ap;
    [this.own] = client.radios;
  }

  private toOld = (...line: Line) => tell(this.world, this.own, this.old.radios[0], ...line);
  private fromOld = (...line: Line) => tell(this.world, this.old.radios[0], this.own, ...line);

  /** The AP's recommendation. It returns whether that got through. */
  *recommend(targets: Device[]): Process<boolean> {
    const others = targets.filter((target) => smdOf(target) !== this.member.smd);
    const named = others.filter(smdOf);
    return yield* this.fromOld('BTM Request', others.includes(targets[0]) ? WARNS : RECOMMENDS, {
      target: targets.map(({ name }) => name).join(', '),
      sameSmd: targets.map((target) => (others.includes(target) ? 'No' : 'Yes')).join(', '),
      ...(named.length > 0 && { smdId: named.map((target) => smdIdOf(smdOf(target))).join(', ') }),
      octets: MANAGEMENT_OCTETS + NEIGHBOUR_OCTETS * targets.length + SMD_OCTETS * named.length,
    });
  }

  *discover(target: Device): Process<boolean> {
    if (!(yield* this.toOld('Probe Request', DISCOVERS, { target: target.name }))) return false;
    return yield* this.fromOld('Probe Response', DISCOVERS, {
      target: target.name,
      ...elementOf(this.world, smdOf(target)),
    });
  }

  /** Undefined if a frame did not get through. */
  *prepare(target: Device, isFirst: boolean): Process<Preparation | undefined> {
    const { world, member } = this;
    const { roamNewKey, roamContext } = world.settings;
    const ends = roamNewKey ? [keyPair(world), keyPair(world)] : [];
    const [asks, answers] = [0, 1].map((n): Says => ({
      type: 'Preparation',
      target: target.name,
      ...(roamNewKey && { publicKey: keyName(ends[n].publicKey) }),
      octets: MANAGEMENT_OCTETS + PROFILE_OCTETS + (roamNewKey ? DH_OCTETS : 0),
    }));
    const reason = !isFirst ? PREPARES_MORE : roamContext === 'all' ? PREPARES : ASKS_FOR;
    if (!(yield* this.toOld(REQUEST, reason, { ...asks, listenInterval: 1, context: roamContext })))
      return undefined;
    yield world.now + DS_US;
    target.radios[0].note('PMKSA', SAME_PMK, { pmk: keyName(member.pmk) });
    yield world.now + DS_US + (roamNewKey ? DH_US : 0);
    const { timeoutMs } = member;
    if (!(yield* this.fromOld(RESPONSE, roamNewKey ? EXCHANGES : PREPARED, { ...answers, timeoutMs })))
      return undefined;
    const tks = [0, 1].map((n) =>
      roamNewKey ? derive(member.pmk, ends[n].sharedWith(ends[1 - n].publicKey)) : member.tk,
    );
    const preparation = { target, lapsesAt: world.now + 1000 * timeoutMs, isUsed: false, tks };
    world.clock.at(
      preparation.lapsesAt,
      () => void (preparation.isUsed || target.radios[0].note('Timeout', EXPIRES)),
    );
    if (roamNewKey) yield world.now + DH_US;
    return preparation;
  }

  private installKeys(target: Device, [ours, theirs]: number[]): void {
    const { client, member } = this;
    client.keysFor(target).tk = ours;
    target.keysFor(client).tk = theirs;
    target.radios[0].note('Keys', theirs === member.tk ? SAME_KEY : NEW_KEY, { key: keyName(theirs) });
    member.tk = ours;
  }

  /** It returns whether the client ended it early. */
  private *drain(): Process<boolean> {
    const { world, client } = this;
    const queues = downlinkOf(client, this.old);
    const isEmpty = () => queues.every(({ packets, inFlight }) => !packets.length && !inFlight.length);
    const start = world.now;
    const isImpatient = () =>
      world.settings.roamEarlyEnd &&
      uplinkOf(client).some(
        ({ packets }) => packets.length && world.now - Math.max(start, packets.at(0).bornAt) >= PATIENCE_US,
      );
    const leave = this.own.enter('Drain', DRAINS);
    const end = start + 1000 * world.settings.drainMs;
    while (!isEmpty() && world.now < end && !isImpatient()) yield world.now + LOOK_US;
    const isEarly = !isEmpty() && world.now < end;
    if (isEmpty()) yield* this.fromOld(NOTIFY, DRAINED, { type: 'Drained' });
    leave();
    return isEarly;
  }

  private *finish(resume: () => void): Process {
    if (this.world.settings.roamContext === 'none') yield* agreeAnew(this.world, this.client);
    resume();
    reopen(this.world, this.client);
  }

  /** Through the current AP. It returns false if the request was refused, and undefined if it did not get through. */
  *execute(preparation: Preparation): Process<boolean | undefined> {
    const { world, client, old } = this;
    const { target, lapsesAt, tks } = preparation;
    const says = { type: 'Execution', target: target.name };
    if (!(yield* this.toOld(REQUEST, EXECUTES, says))) return undefined;
    if (world.now > lapsesAt)
      return (yield* this.fromOld(RESPONSE, REFUSES, { ...says, accepts: false })) ? false : undefined;
    preparation.isUsed = true;
    const resume = yield* stopUplink(world, client);
    yield world.now + DS_US;
    handOver(world, client, old, target, uplinkOf(client));
    this.installKeys(target, tks);
    yield* this.fromOld(RESPONSE, EXECUTED, { ...says, accepts: true, drainMs: world.settings.drainMs });
    const isEarly = yield* this.drain();
    yield* endDelivery(world, client, old, target);
    let isForwarded = false;
    world.clock.start(
      (function* (): Process {
        yield* forward(world, client, old, target);
        isForwarded = true;
        target.stir();
      })(),
    );
    yield* join(world, client, target, SWITCH_US, SWITCHES);
    const arrival: Line = isEarly
      ? [NOTIFY, ENDS_EARLY, { type: 'Drained', powerManagement: 0 }]
      : ['QoS Null', ARRIVES, { powerManagement: 0 }];
    yield* insist(world, client, target, arrival);
    yield* this.finish(resume);
    while (!isForwarded) yield world.now + LOOK_US;
    return true;
  }

  /** Through the target, with a preparation or without. The old AP learns of it over the DS, and forwards all that it holds. */
  *executeThere(target: Device, preparation?: Preparation): Process {
    const { world, client, old, member } = this;
    const resume = yield* stopUplink(world, client);
    yield* join(world, client, target, SWITCH_US, SWITCHES);
    const says = { type: 'Execution', target: target.name };
    yield* insist(world, client, target, [
      REQUEST,
      EXECUTES_THERE,
      { ...says, ...(!preparation && { listenInterval: 1 }) },
    ]);
    const isPrepared = !!preparation && world.now <= preparation.lapsesAt;
    if (isPrepared) preparation.isUsed = true;
    yield world.now + DS_US;
    yield* close(world, downlinkOf(client, old));
    handOver(world, client, old, target, uplinkOf(client));
    this.installKeys(target, isPrepared ? preparation.tks : [member.tk, member.tk]);
    yield* endDelivery(world, client, old, target);
    yield* forward(world, client, old, target);
    yield* insist(world, target, client, [RESPONSE, EXECUTED, { ...says, accepts: true, drainMs: 0 }]);
    yield* this.finish(resume);
  }

  /** Prepares the targets, waits, and tries them from the strongest. After a timeout it prepares again, and does not wait. */
  *run(targets: Device[]): Process {
    const { world, client } = this;
    const { roamWaitMs, roamThrough } = world.settings;
    const gainOf = ({ target }: Preparation) => world.air.gain(target, client);
    let isInReach = yield* this.discover(targets[0]);
    for (const waitMs of [roamWaitMs, 0]) {
      const preparations: Preparation[] = [];
      for (const target of waitMs === roamWaitMs ? targets : targets.slice(0, 1)) {
        const preparation = isInReach ? yield* this.prepare(target, !preparations.length) : undefined;
        if (preparation) preparations.push(preparation);
        else isInReach = false;
      }
      if (isInReach) yield world.now + 1000 * waitMs;
      for (const preparation of preparations.sort((a, b) => gainOf(b) - gainOf(a))) {
        if (world.now > preparation.lapsesAt) continue;
        const outcome = isInReach && roamThrough === 'current' ? yield* this.execute(preparation) : undefined;
        if (outcome === undefined) return yield* this.executeThere(preparation.target, preparation);
        if (outcome) return;
      }
    }
    yield* this.executeThere(targets[0]);
  }
}

export const seamlessRoaming: Feature = (world, firing) => {
  firing.unless(
    NO_ROAM,
    'the client or its AP was in no SMD',
    'the stronger AP was in another SMD, or in none',
  );
  for (const client of world.clients)
    if (client.client?.speedMps) world.clock.spawn(enrol(world, client, false));
  const ways = world.share(roaming);
  ways.transition = function* (_, client, best) {
    firing.meets(1);
    const member = world.share(memberships).get(client);
    const gain = (ap: Device) => world.air.gain(ap, client);
    if (member) {
      firing.meets(2);
      const targets = world.aps
        .filter((ap) => ap !== client.ap)
        .sort((a, b) => gain(b) - gain(a))
        .slice(0, world.settings.roamCandidates);
      const roam = new Roam(world, client, member);
      const isInReach = yield* roam.recommend(targets);
      const inSmd = targets.filter((target) => smdOf(target) === member.smd);
      if (firing.meets(3, inSmd[0] === best))
        return yield* isInReach ? roam.run(inSmd) : roam.executeThere(best);
    }
    yield* ways.plain(world, client, best);
    yield* enrol(world, client, true);
  };
  return {};
};

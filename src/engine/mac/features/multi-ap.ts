import type { Process } from '../../core/processes';
import { BN, motion } from '../../wifi/spec/sources';
import type { Firing } from '../core/hooks';
import { announce, converse, MANAGEMENT_OCTETS, persist, type Line } from '../core/management';
import type { Radio } from '../core/radio';
import { why, type Says } from '../core/trace';
import { DS_US } from '../core/units';
import type { World } from '../core/world';
import { derive, DH_OCTETS, DH_US, keyName, keyPair, PROTECTION_OCTETS } from './keys';

const DISCOVERY_ROUNDS = 3;
const DISCOVERY_INTERVAL_US = 3000;
const TURN_US = 400;
const PAIR_US = 1500;

const ADVERTISES = why(
  BN.at('Motions #359, #50, #147 and #358'),
  'It tells other APs which coordination schemes it has.',
);
const NO_TB = why(
  motion(120),
  'It tells other APs which schemes it has, and that it cannot answer in a TB PPDU.',
);
const KEYS = why(motion(428), 'The APs derive a key that protects their negotiation.');
const ASKS = why(
  BN.at('Motions #360, #51, #148 and #265'),
  'It asks a discovered AP for agreements, and gives it an AP ID.',
);
const AGREES = why(motion(361), 'It accepts, and gives an AP ID in return.');
const ENDS = why(motion(342), 'It ends the coordination.');
const BY_WIRE = why(motion(185), "The frame's content goes over the DS, and takes no airtime.");

/** The first obstacle of every coordinated scheme. */
export const NO_PARTNER = 'no two Wi-Fi 8 APs with the same primary channel heard each other and agreed';

/** The agreements between APs, which all coordinated schemes stand on. */
class Coordination {
  readonly schemes = new Set<string>();
  /** What schemes add to the terms. */
  readonly terms: Says = {};
  /** Each is called for both APs of a new agreement. `asked` is set for the one that began it. */
  readonly onAgreed: ((own: Radio, partner: Radio, asked: boolean) => void)[] = [];
  /** The APs that have said that they can answer in a TB PPDU. */
  readonly answerTb = new Set<Radio>();
  private readonly partners = new Map<Radio, Radio[]>();
  private nextTurnAt = 0;
  private readonly tried = new Set<string>();

  constructor(private readonly world: World) {
    for (const { radios, isUhr } of world.aps) if (isUhr) world.clock.spawn(this.advertise(radios[0]));
  }

  /** They have its primary channel, which Motion #363 demands for Co-TDMA. */
  partnersOf = (radio: Radio) => (radio.channel === radio.primary ? (this.partners.get(radio) ?? []) : []);

  private capabilitiesOf(radio: Radio): Says {
    const answersTb = !!radio.device.bss?.answersTb;
    if (answersTb) this.answerTb.add(radio);
    return { schemes: [...this.schemes].join(', '), answersTb };
  }

  /** Over the DS it reaches the APs whose Beacons it senses. */
  private *discover(radio: Radio): Process<Radio[]> {
    const { world } = this;
    const says = this.capabilitiesOf(radio);
    if (!world.settings.mapcOverDs)
      return yield* announce(world, radio, 'MAPC Discovery', says.answersTb ? ADVERTISES : NO_TB, says);
    radio.note('MAPC Discovery', BY_WIRE, says);
    yield world.now + DS_US;
    return world.aps.flatMap((ap) =>
      ap !== radio.device && world.air.senses(ap, radio.device) ? ap.radios[0] : [],
    );
  }

  private *advertise(radio: Radio): Process {
    const { world } = this;
    const intervalUs = Math.max(DISCOVERY_INTERVAL_US, TURN_US * world.aps.length);
    for (let round = 0; round < (world.settings.mapcOverDs ? 1 : DISCOVERY_ROUNDS); round++) {
      // A broadcast is not retried, so the APs take turns.
      yield round * intervalUs + TURN_US * radio.device.index;
      for (const reader of yield* this.discover(radio)) {
        const pair = [radio.number, reader.number].sort().join();
        const { isAp, isUhr, color } = reader.device;
        if (
          !isAp ||
          !isUhr ||
          color === radio.device.color ||
          reader.primary !== radio.primary ||
          this.tried.has(pair)
        )
          continue;
        this.tried.add(pair);
        world.clock.spawn(this.negotiate(reader, radio));
      }
    }
  }

  /** Frames from the two in turn, over the air or the DS. */
  private *exchange(first: Radio, second: Radio, ...lines: Line[]): Process<boolean> {
    const { world } = this;
    if (!world.settings.mapcOverDs) return yield* converse(world, first, second, ...lines);
    for (const [n, [name, , says]] of lines.entries()) {
      (n % 2 ? second : first).note(name, BY_WIRE, says);
      yield world.now + DS_US;
    }
    return true;
  }

  /** PASN: each end's key, from its own secret and the other's public key. Undefined if a frame did not get through. */
  private *authenticate(first: Radio, second: Radio): Process<number[] | undefined> {
    const { world } = this;
    const ends = [keyPair(world), keyPair(world)];
    const keys = ends.map((end, n) =>
      derive(end.sharedWith(ends[1 - n].publicKey), first.number, second.number),
    );
    const says: Says[] = [
      { publicKey: keyName(ends[0].publicKey), octets: MANAGEMENT_OCTETS + DH_OCTETS },
      {
        publicKey: keyName(ends[1].publicKey),
        mic: keyName(derive(keys[1], 2)),
        octets: MANAGEMENT_OCTETS + DH_OCTETS + PROTECTION_OCTETS,
      },
      { mic: keyName(derive(keys[0], 3)), octets: MANAGEMENT_OCTETS },
    ];
    for (const [n, one] of says.entries()) {
      const [from, to] = n % 2 ? [second, first] : [first, second];
      if (!(yield* this.exchange(from, to, ['PASN Authentication', KEYS, { frame: n + 1, ...one }])))
        return undefined;
      if (one.publicKey) yield world.now + DH_US;
    }
    return keys;
  }

  /** It returns whether they agreed. */
  private *agree(first: Radio, second: Radio): Process<boolean> {
    const { mapcProtected } = this.world.settings;
    const keys = mapcProtected ? yield* this.authenticate(first, second) : [];
    if (!keys) return false;
    const [asks, agrees] = [first, second].map((own, n): Says => ({
      ...this.capabilitiesOf(own),
      ...this.terms,
      apId: (n ? first : second).device.aid,
      isProtected: mapcProtected,
      ...(mapcProtected && { key: keyName(keys[n]), octets: MANAGEMENT_OCTETS + PROTECTION_OCTETS }),
    }));
    // A frame under another key would not pass its check.
    if (asks.key !== agrees.key) return false;
    return yield* this.exchange(
      first,
      second,
      ['MAPC Negotiation Request', ASKS, asks],
      ['MAPC Negotiation Response', AGREES, agrees],
    );
  }

  private *negotiate(first: Radio, second: Radio): Process {
    const { world, partners } = this;
    const { teardownMs } = world.settings;
    // Many pairs that all began at once would mostly collide.
    const turnAt = Math.max(world.now, this.nextTurnAt);
    this.nextTurnAt = turnAt + PAIR_US;
    yield turnAt;
    yield* persist(world, () => this.agree(first, second));
    const pairs = [
      [first, second],
      [second, first],
    ];
    for (const [own, partner] of pairs) partners.set(own, [...(partners.get(own) ?? []), partner]);
    for (const [own, partner] of pairs)
      for (const listener of this.onAgreed) listener(own, partner, own === first);
    if (!teardownMs) return;
    yield 1000 * teardownMs;
    yield* this.exchange(first, second, ['MAPC Teardown', ENDS]);
    for (const [own, partner] of pairs)
      partners.set(own, partners.get(own)?.filter((other) => other !== partner) ?? []);
  }
}

const make = (world: World) => new Coordination(world);

export function coordinationFor(world: World, scheme: string, firing: Firing): Coordination {
  const coordination = world.share(make);
  coordination.schemes.add(scheme);
  coordination.onAgreed.push(() => firing.meets(1));
  return coordination;
}

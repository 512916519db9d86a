import type { Process } from '../../core/processes';
import { motion } from '../../wifi/spec/sources';
import { announce, converse, tell, type Line } from '../core/control';
import type { Radio } from '../core/radio';
import { why } from '../core/trace';
import type { World } from '../core/world';

const DISCOVERY_ROUNDS = 3;
const DISCOVERY_INTERVAL_US = 3000;

const ADVERTISES = why(motion(359), 'It tells other APs which coordination schemes it has.');
const KEYS = why(motion(428), 'The APs derive a key that protects their negotiation.');
const ASKS = why(motion(360), 'It asks a discovered AP for agreements, and gives it an AP ID.');
const AGREES = why(motion(361), 'It accepts, and gives an AP ID in return.');
const ENDS = why(motion(342), 'It ends the coordination.');

/** The agreements between APs, which all coordinated schemes stand on. */
class Coordination {
  readonly schemes = new Set<string>();
  /** Each is called for both APs of a new agreement. */
  readonly onAgreed: ((own: Radio, partner: Radio) => void)[] = [];
  private readonly partners = new Map<Radio, Radio[]>();
  private readonly tried = new Set<string>();

  constructor(private readonly world: World) {
    for (const { radios, isUhr } of world.aps) if (isUhr) world.clock.spawn(this.advertise(radios[0]));
  }

  /** They have its primary channel, which Motion #363 demands for Co-TDMA. */
  partnersOf = (radio: Radio) => (radio.channel === radio.primary ? (this.partners.get(radio) ?? []) : []);

  private *advertise(radio: Radio): Process {
    const { world } = this;
    for (let round = 0; round < DISCOVERY_ROUNDS; round++) {
      // A broadcast is not retried, so the APs take turns.
      yield round * DISCOVERY_INTERVAL_US + 400 * radio.device.index;
      const readers = yield* announce(world, radio, 'MAPC Discovery', ADVERTISES, {
        schemes: [...this.schemes].join(', '),
      });
      for (const reader of readers) {
        const pair = [radio.number, reader.number].sort().join();
        if (
          !reader.device.isAp ||
          !reader.device.isUhr ||
          reader.primary !== radio.primary ||
          this.tried.has(pair)
        )
          continue;
        this.tried.add(pair);
        world.clock.spawn(this.negotiate(reader, radio));
      }
    }
  }

  private *negotiate(first: Radio, second: Radio): Process {
    const { world, partners } = this;
    const { mapcProtected, teardownMs } = world.settings;
    const pasn = [1, 2, 3].map((frame): Line => ['PASN Authentication', KEYS, { frame }]);
    const terms = { schemes: [...this.schemes].join(', '), isProtected: mapcProtected };
    const lines: Line[] = [
      ['MAPC Negotiation Request', ASKS, { ...terms, apId: second.device.aid }],
      ['MAPC Negotiation Response', AGREES, { ...terms, apId: first.device.aid }],
    ];
    if (mapcProtected && !(yield* converse(world, first, second, ...pasn))) return;
    if (!(yield* converse(world, first, second, ...lines))) return;
    const pairs = [
      [first, second],
      [second, first],
    ];
    for (const [own, partner] of pairs) partners.set(own, [...(partners.get(own) ?? []), partner]);
    for (const [own, partner] of pairs) for (const listener of this.onAgreed) listener(own, partner);
    if (!teardownMs) return;
    yield 1000 * teardownMs;
    yield* tell(world, first, second, 'MAPC Teardown', ENDS);
    for (const [own, partner] of pairs)
      partners.set(own, partners.get(own)?.filter((other) => other !== partner) ?? []);
  }
}

const make = (world: World) => new Coordination(world);

export function coordinationFor(world: World, scheme: string): Coordination {
  const coordination = world.share(make);
  coordination.schemes.add(scheme);
  return coordination;
}

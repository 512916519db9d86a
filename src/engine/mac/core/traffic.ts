import type { Process } from '../../core/processes';
import { randomStream } from '../../dsp/random';
import type { FlowSpec } from '../lab/params';
import type { Device } from './device';
import { callEach } from './hooks';
import { Latencies } from './latencies';
import { Packet, type Queue } from './queue';
import { ACS } from './units';
import type { World } from './world';

/** By access category. */
const TIDS = [
  [1, 2],
  [0, 3],
  [4, 5],
  [6, 7],
];

const ROUND_TRIP_US = 10_000;

/** A stream of packets: their source, and what became of them. */
export class Flow {
  readonly ac: number;
  /** Of each packet on the air, with its headers. */
  readonly mpduOctets: number;
  tid: number;
  /** Where its packets go now. */
  queue: Queue;
  /** When a periodic flow first sends. */
  readonly firstUs: number;
  offered = 0;
  delivered = 0;
  dropped = 0;
  repeated = 0;
  /** How many of the dropped ones found the queue full. */
  overflowed = 0;
  /** Only the figures read it. */
  isMeasured = true;
  lastDeliveryAt = 0;
  /** At the end of the run: how many still wait, and the age of the oldest. */
  waiting = 0;
  oldestUs = 0;
  readonly latencies = new Latencies();

  /** Packets that the sender has not finished with; for an adaptive flow, that it has no answer to. */
  private outstanding = 0;
  private readonly isAdaptive: boolean;
  /** How many packets a saturated flow keeps outstanding. For others it is 0. */
  private readonly depth: number;
  private window = 4;
  private growsFast = true;
  private calmAt = 0;

  constructor(
    private readonly world: World,
    readonly spec: FlowSpec,
    /** In the config. */
    readonly position: number,
    /** It names the flow's random streams. */
    private readonly rank: number,
    readonly client: Device,
    from: Device,
    to: Device,
  ) {
    this.ac = ACS.indexOf(spec.ac);
    this.mpduOctets = spec.octets + world.format.overhead;
    this.isAdaptive = spec.pattern === 'adaptive';
    const { queuePackets, maxMpdus } = world.settings;
    // Enough to fill the next PPDU while one is on the air.
    const enough = Math.min(Math.ceil(1.5 * maxMpdus), queuePackets >> (maxMpdus > 256 ? 0 : 2));
    this.depth = spec.pattern === 'saturated' ? enough : 0;
    const before = world.flows.filter(
      ({ queue, ac }) => queue.from === from && queue.to === to && ac === this.ac,
    );
    this.tid = TIDS[this.ac][before.length % 2];
    this.queue = from.queueTo(to, this.ac, this.tid);
    this.firstUs =
      world.startUs + 1 + Math.floor(randomStream(world.seed, rank, 0)() * spec.intervalMs * 1000);
  }

  get intervalUs(): number {
    return Math.round(1000 * this.spec.intervalMs);
  }

  /** Arrivals have a random stream of their own, so they are the same with any features. */
  *source(): Process {
    const { pattern, rateMbps, octets } = this.spec;
    const random = randomStream(this.world.seed, this.rank, 1);
    const meanUs = (8 * octets) / rateMbps;
    if (pattern === 'poisson')
      for (let at = this.world.startUs; ; this.offer()) yield Math.ceil((at -= meanUs * Math.log(random())));
    if (pattern === 'periodic')
      for (let at = this.firstUs; ; at += this.intervalUs) {
        yield at;
        for (let n = Math.max(1, Math.round(this.intervalUs / meanUs)); n > 0; n--) this.offer();
      }
    // Flows that all began in one instant would open with a collision.
    yield this.world.startUs + (this.firstUs % 199);
    this.fill();
  }

  private fill(): void {
    const { queueLimit } = this.queue.from;
    const depth = this.isAdaptive
      ? Math.floor(this.window)
      : this.depth < queueLimit
        ? this.depth
        : queueLimit;
    for (let room = depth - this.outstanding; room > 0; room--) this.offer();
  }

  private offer(): void {
    const { world, queue } = this;
    const packet = new Packet(this, this.offered++, world.clock.now);
    this.outstanding++;
    if (queue.packets.length >= queue.from.queueLimit) {
      this.overflowed++;
      this.drop(packet);
      return this.feedBackLater(packet);
    }
    queue.packets.push(packet);
    if (queue.packets.length === 1) queue.from.contend(queue.ac, false);
    callEach(world.hooks.onArrival, packet);
  }

  /** The sender is done with a packet: it was acknowledged, or is given up. */
  finish(packet: Packet): void {
    if (!packet.isReceived) this.drop(packet);
    if (this.isAdaptive) this.feedBackLater(packet);
    else this.feedBack(packet);
  }

  private feedBackLater(packet: Packet): void {
    this.world.clock.at(this.world.clock.now + ROUND_TRIP_US, () => this.feedBack(packet));
  }

  private feedBack(packet: Packet): void {
    this.outstanding--;
    if (this.isAdaptive) this.adapt(packet);
    this.fill();
  }

  private adapt({ isReceived, isMarked, bornAt }: Packet): void {
    if (isReceived && !isMarked) this.window += this.growsFast ? 1 : 0.04;
    else this.growsFast = false;
    if (isMarked) this.window = Math.max(2, this.window - 0.1);
    if (isReceived || bornAt < this.calmAt) return;
    this.window = Math.max(2, this.window / 2);
    this.calmAt = this.world.clock.now;
  }

  drop(packet: Packet): void {
    this.dropped++;
    if (packet.fates++) this.repeated++;
  }

  /** The receiver hands a packet to the layer above. */
  passUp(packet: Packet): void {
    this.delivered++;
    this.lastDeliveryAt = this.world.clock.now;
    if (packet.fates++) this.repeated++;
    this.count(packet, true);
  }

  countWaiting(packet: Packet): void {
    if (!this.waiting++) packet.isFollowed = true;
    if (packet.sn < 0) packet.behind = this.queue.lastSent;
    this.oldestUs = Math.max(this.oldestUs, this.world.now - packet.bornAt);
    this.count(packet, false);
  }

  /** Takes a packet's age into the latency: when it is passed up, or because it still waits at the end of the run. */
  private count(packet: Packet, isDelivered: boolean): void {
    const bin = this.latencies.add(this.world.clock.now - packet.bornAt);
    if (packet.isFollowed) this.follow(packet, isDelivered, bin);
  }

  private follow(packet: Packet, isDelivered: boolean, bin: number): void {
    const { clock, trace, examples } = this.world;
    if (trace) trace.follow(packet, clock.now, isDelivered);
    if (this.isMeasured && !this.world.hasExample[bin]) {
      this.world.hasExample[bin] = 1;
      examples.push({
        flow: this.position,
        serial: packet.serial,
        bornAt: packet.bornAt,
        us: clock.now - packet.bornAt,
      });
    }
  }
}

/** A packet that stands for its bin of the latency. */
export interface Example {
  flow: number;
  serial: number;
  bornAt: number;
  us: number;
}

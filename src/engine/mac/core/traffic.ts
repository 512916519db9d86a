import type { Process } from '../../core/processes';
import { randomStream } from '../../dsp/random';
import type { FlowSpec } from '../lab/params';
import { Latencies } from './latencies';
import { ACS } from './units';
import type { Device, World } from './world';

export class Packet {
  /** Given when it is first sent. */
  sn = -1;
  tries = 0;
  isMarked = false;
  /** Set once the receiver has it, which its sender may not learn. */
  isReceived = false;
  /** How often it was passed up or given up. Anything above 1 is a fault. */
  fates = 0;

  constructor(
    readonly flow: Flow,
    readonly bornAt: number,
  ) {}
}

/** The packets of one TID, from one device to another. */
export class Queue {
  packets: Packet[] = [];
  /** A closed queue holds its packets back. */
  isOpen = true;
  /** Those in a PPDU or waiting for its BlockAck. */
  readonly inFlight: Packet[][] = [];

  constructor(
    readonly from: Device,
    public to: Device,
    readonly ac: number,
    readonly tid: number,
  ) {}

  get octets(): number {
    return this.packets.reduce((sum, { flow }) => sum + flow.spec.octets, 0);
  }
}

/** By access category. */
const TIDS = [
  [1, 2],
  [0, 3],
  [4, 5],
  [6, 7],
];

const SATURATED_DEPTH = 384;
const ROUND_TRIP_US = 10_000;

/** A stream of packets: their source, their sequence numbers, and the receiver's reordering. */
export class Flow {
  readonly ac: number;
  tid: number;
  /** Where its packets go now. */
  queue: Queue;
  /** When a periodic flow first sends. */
  readonly firstUs: number;
  offered = 0;
  delivered = 0;
  dropped = 0;
  repeated = 0;
  readonly latencies = new Latencies();

  /** The sender's context, which roaming transfers. */
  nextSn = 0;
  /** The receiver's: the next SN to pass up, and what came early. Null stands for an SN that was given up. */
  private windowStart = 0;
  readonly held = new Map<number, Packet | null>();

  /** Packets that the sender has not finished with; for an adaptive flow, that it has no answer to. */
  private outstanding = 0;
  private window = 4;
  private growsFast = true;
  private calmAt = 0;

  constructor(
    private readonly world: World,
    readonly spec: FlowSpec,
    readonly position: number,
    readonly client: Device,
    from: Device,
    to: Device,
  ) {
    this.ac = ACS.indexOf(spec.ac);
    const before = world.flows.filter(
      ({ queue, ac }) => queue.from === from && queue.to === to && ac === this.ac,
    );
    this.tid = TIDS[this.ac][before.length % 2];
    this.queue = from.queueTo(to, this.ac, this.tid);
    this.firstUs =
      world.startUs + 1 + Math.floor(randomStream(world.seed, position, 0)() * spec.intervalMs * 1000);
  }

  get intervalUs(): number {
    return Math.round(1000 * this.spec.intervalMs);
  }

  /** Arrivals have a random stream of their own, so they are the same with any features. */
  *source(): Process {
    const { pattern, rateMbps, octets } = this.spec;
    const random = randomStream(this.world.seed, this.position, 1);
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
    const { plainMbps, settings } = this.world;
    const depth =
      this.spec.pattern === 'adaptive'
        ? this.window
        : plainMbps
          ? 1
          : Math.min(SATURATED_DEPTH, settings.queuePackets >> 2);
    for (let room = depth - this.outstanding; room >= 1; room--) this.offer();
  }

  private offer(): void {
    const { world, queue } = this;
    const packet = new Packet(this, world.clock.now);
    this.offered++;
    this.outstanding++;
    if (queue.packets.length >= world.settings.queuePackets) {
      this.giveUp(packet);
      return world.clock.at(world.clock.now + ROUND_TRIP_US, () => this.feedBack(packet));
    }
    if (queue.packets.push(packet) === 1)
      for (const radio of queue.from.radios) radio.contend(queue.ac, false);
    for (const hook of world.hooks.onArrival) hook(packet);
  }

  /** The sender is done with a packet: it was acknowledged, or is given up. */
  finish(packet: Packet): void {
    if (!packet.isReceived) this.giveUp(packet);
    if (this.spec.pattern !== 'adaptive') return this.feedBack(packet);
    this.world.clock.at(this.world.clock.now + ROUND_TRIP_US, () => this.feedBack(packet));
  }

  private feedBack(packet: Packet): void {
    const { pattern } = this.spec;
    this.outstanding--;
    if (pattern === 'adaptive') this.adapt(packet);
    if (pattern === 'adaptive' || pattern === 'saturated') this.fill();
  }

  private adapt({ isReceived, isMarked, bornAt }: Packet): void {
    if (isReceived && !isMarked) this.window += this.growsFast ? 1 : 0.04;
    else this.growsFast = false;
    if (isMarked) this.window = Math.max(2, this.window - 0.1);
    if (isReceived || bornAt < this.calmAt) return;
    this.window = Math.max(2, this.window / 2);
    this.calmAt = this.world.clock.now;
  }

  private giveUp(packet: Packet): void {
    this.dropped++;
    if (packet.fates++) this.repeated++;
    if (packet.sn >= 0) this.take(packet.sn, null);
  }

  /** At the receiver, which knows a duplicate by its SN. */
  receive(packet: Packet): void {
    packet.isReceived = true;
    this.take(packet.sn, packet);
  }

  private take(sn: number, packet: Packet | null): void {
    const { held } = this;
    if (sn < this.windowStart) return;
    if (sn > this.windowStart) return void (held.has(sn) || held.set(sn, packet));
    for (
      let next: Packet | null | undefined = packet;
      next !== undefined;
      next = held.size ? held.get(this.windowStart) : undefined
    ) {
      if (held.size) held.delete(this.windowStart);
      this.windowStart++;
      if (!next) continue;
      this.delivered++;
      if (next.fates++) this.repeated++;
      this.latencies.add(this.world.clock.now - next.bornAt);
    }
  }
}

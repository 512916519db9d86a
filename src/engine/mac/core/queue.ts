import type { Device } from './device';
import { Line } from './line';
import type { TraceEvent } from './trace';
import type { Flow } from './traffic';
import { NEVER } from './units';

export class Packet {
  /** Its sequence and packet numbers, given when it is first sent. Neither wraps. */
  sn = -1;
  pn = 0;
  tries = 0;
  isMarked = false;
  /** Set once the receiver has it, which its sender may not learn. */
  isReceived = false;
  /** How often it was passed up or given up. Anything above 1 is a fault. */
  fates = 0;
  /** Set for the oldest packet of each flow in a PPDU, and for all of a small one. A trace follows only those. */
  isFollowed = false;
  /** In the trace: the last frame of its queue that went without it, those that failed, and the one that brought it. */
  behind: TraceEvent | undefined = undefined;
  failures: TraceEvent[] | undefined = undefined;
  arrival: TraceEvent | undefined = undefined;

  constructor(
    readonly flow: Flow,
    readonly serial: number,
    readonly bornAt: number,
  ) {}
}

/** One end's half of a security association. The key is a number that both ends must have. */
export interface Keys {
  tk: number;
  nextPn: number;
}

/** The receiver's end of a BlockAck agreement: its window, and its replay counter. */
export class Reorder {
  /** What came early, by SN. */
  readonly held = new Map<number, Packet>();

  constructor(
    private readonly size: number,
    /** The next SN to pass up. */
    public start = 0,
    public lastPn = 0,
  ) {}

  /** It knows a duplicate by its SN. */
  receive(packet: Packet): void {
    const { sn } = packet;
    const { held } = this;
    if (sn < this.start || (held.size && held.has(sn))) return;
    packet.isReceived = true;
    if (sn === this.start && !held.size) {
      this.start++;
      return this.passUp(packet);
    }
    held.set(sn, packet);
    this.moveTo(sn - this.size + 1);
  }

  /** Stops waiting for all SNs below one, and passes up what is then in order. */
  moveTo(sn: number): void {
    const { held } = this;
    for (; held.size && (this.start < sn || held.has(this.start)); this.start++) {
      const packet = held.get(this.start);
      held.delete(this.start);
      if (packet) this.passUp(packet);
    }
    this.start = Math.max(this.start, sn);
  }

  flush(): void {
    this.moveTo(Math.max(this.start, ...this.held.keys()));
  }

  private passUp(packet: Packet): void {
    if (packet.pn <= this.lastPn) return packet.flow.drop(packet);
    this.lastPn = packet.pn;
    packet.flow.passUp(packet);
  }
}

/** The packets of one TID from one device to another, and the sender's end of their BlockAck agreement. */
export class Queue {
  /** Those that have an SN come first, in its order. */
  readonly packets = new Line<Packet>();
  /** A closed queue holds its packets back. One that is closing still sends those that have an SN. */
  isOpen = true;
  isClosing = false;
  /** Those in a PPDU or waiting for its BlockAck. */
  readonly inFlight: Packet[][] = [];
  nextSn = 0;
  /** The oldest SN that another AP may still send. */
  heldElsewhere = NEVER;
  /** How often it has given packets up without yet telling the receiver. */
  owedRequests = 0;
  /** After a missed BlockAck: how often it will still ask what arrived. */
  requestsLeft = 0;
  /** The receiver's end. */
  reorder: Reorder;
  /** In the trace: its last frame that was answered. */
  lastSent: TraceEvent | undefined = undefined;

  constructor(
    readonly from: Device,
    public to: Device,
    readonly ac: number,
    readonly tid: number,
    readonly windowSize: number,
  ) {
    this.reorder = new Reorder(windowSize);
  }

  get octets(): number {
    let octets = 0;
    for (let n = 0; n < this.packets.length; n++) octets += this.packets.at(n).flow.spec.octets;
    return octets;
  }

  /** How many of its packets have an SN. */
  get numbered(): number {
    let count = 0;
    while (count < this.packets.length && this.packets.at(count).sn >= 0) count++;
    return count;
  }

  /** The oldest SN that is not acknowledged. */
  get windowStart(): number {
    const { packets, inFlight } = this;
    const sn = packets.length ? packets.at(0).sn : -1;
    let start = Math.min(this.heldElsewhere, sn < 0 ? this.nextSn : sn);
    for (let n = 0; n < inFlight.length; n++) start = Math.min(start, inFlight[n][0].sn);
    return start;
  }

  /** The first SN that may not be sent now. */
  get windowEnd(): number {
    return Math.min(this.windowStart + this.windowSize, this.isClosing ? this.nextSn : NEVER);
  }

  get isReady(): boolean {
    if (!this.packets.length || !this.isOpen) return false;
    const { sn } = this.packets.at(0);
    return (sn < 0 ? this.nextSn : sn) < this.windowEnd;
  }

  /** Its first packets go on the air. */
  take(count: number): Packet[] {
    const taken = this.packets.take(count);
    this.inFlight.push(taken);
    return taken;
  }

  number(packet: Packet, keys: Keys): void {
    packet.sn = this.nextSn++;
    packet.pn = keys.nextPn++;
    packet.behind = this.lastSent;
  }

  /** Takes back packets that are to be sent again. */
  putBack(again: Packet[]): void {
    const { packets, numbered } = this;
    // As a rule they are older than all that wait.
    const isInOrder = !numbered || !again.length || again[again.length - 1].sn < packets.at(0).sn;
    packets.putFirst(isInOrder ? again : again.concat(packets.take(numbered)).sort((a, b) => a.sn - b.sn));
  }

  /** Ends the agreement, and gives up what was sent under it. The next one starts from SN 0. */
  restart(lastPn = 0): void {
    this.reorder.flush();
    this.reorder = new Reorder(this.windowSize, 0, lastPn);
    this.nextSn = this.requestsLeft = 0;
    for (const packet of this.packets.take(this.numbered)) packet.flow.finish(packet);
  }
}

import { Clock, Inbox, type Process } from '../../core/processes';
import { framePacketChips, splitIntoSlots } from '../profile/size';
import { CHIPS_PER_RSTU } from '../units';
import type { SessionConfig } from './lab';
import { ACK_OCTETS, KINDS, nameOf, octetsOf, type Frame, type Phase } from './messages';

export interface Received extends Frame {
  from: string;
}

/** A frame or an Ack, as someone who listens to everything sees it. */
export interface Message extends Omit<Frame, 'kind'> {
  /** Stays the same when other messages are dropped, as long as this one is still sent. */
  id: string;
  name: string;
  phase: Phase;
  from: string;
  to: string[];
  startRstu: number;
  /** 0 out of band, and for an Ack, which shares its frame's last slot. */
  slots: number;
  airtimeChips: number;
  octets: number;
  inBand: boolean;
  dropped: boolean;
  isAck: boolean;
}

export interface StateChange {
  device: string;
  state: string;
  atRstu: number;
  /** How many messages came before it. */
  after: number;
  /** Set if it tells of something that went wrong. */
  problem?: string;
}

/** The air between the devices, and the clock. Time is in RSTU. */
export class Network {
  readonly clock = new Clock();
  readonly messages: Message[] = [];
  readonly states: StateChange[] = [];
  private readonly inboxes = new Map<string, Inbox<Received>>();
  private readonly sent = new Map<string, number>();
  private busyUntil = 0;

  constructor(readonly config: SessionConfig) {}

  /** A device without an inbox is switched off. */
  listen(device: string): Inbox<Received> {
    const inbox = new Inbox<Received>(this.clock);
    this.inboxes.set(device, inbox);
    return inbox;
  }

  switchOff(device: string): void {
    this.inboxes.delete(device);
  }

  enter(device: string, state: string, problem?: string): void {
    this.states.push({
      device,
      state,
      atRstu: this.clock.now,
      after: this.messages.length,
      ...(problem && { problem }),
    });
  }

  /** The first multiple of `grid` at which the air is free. */
  nextStart(grid: number): number {
    return Math.ceil(Math.max(this.clock.now, this.busyUntil) / grid) * grid;
  }

  /** Books the air from then on, and gives that time. */
  reserve(durationRstu: number, grid = this.config.slotRstu): number {
    const start = this.nextStart(grid);
    this.busyUntil = start + durationRstu;
    return start;
  }

  private record(kind: string, message: Omit<Message, 'id' | 'dropped' | 'startRstu'>): boolean {
    const stem = `${kind}:${message.from}:${message.to.length === 1 ? message.to[0] : 'all'}`;
    this.sent.set(stem, (this.sent.get(stem) ?? 0) + 1);
    const id = `${stem}:${this.sent.get(stem)}`;
    const dropped = this.config.dropped.includes(id);
    this.messages.push({ id, ...message, startRstu: this.clock.now, dropped });
    return !dropped;
  }

  private sizeOf(frame: Frame, inBand: boolean, spareChips = 0) {
    const { rateMbps, slotRstu } = this.config;
    if (frame.signal) {
      const { octets, chips } = frame.signal;
      return { octets, slots: Math.ceil(chips / (slotRstu * CHIPS_PER_RSTU)), airtimeChips: chips };
    }
    const octets = octetsOf(frame);
    const { slots, chips } = inBand
      ? splitIntoSlots(octets, rateMbps, slotRstu, spareChips)
      : { slots: 0, chips: 0 };
    return { octets, slots, airtimeChips: chips };
  }

  /** Sends now, in slots that the sender was given, with no Ack. It arrives just before its last slot ends. */
  broadcast(from: string, to: string[], frame: Frame, inBand = true): void {
    const { kind, ...content } = frame;
    const size = this.sizeOf(frame, inBand);
    const sent = {
      name: nameOf(frame),
      phase: KINDS[kind][1],
      from,
      to,
      ...content,
      ...size,
      inBand,
      isAck: false,
    };
    if (!this.record(kind, sent)) return;
    // What runs past its slots is cut off by what follows.
    if (size.slots > (frame.kind === 'report' ? this.config.reportSlots : 1)) return;
    this.clock.at(this.clock.now + Math.max(1, size.slots) * this.config.slotRstu - 1, () => {
      for (const device of to) this.inboxes.get(device)?.put({ ...frame, from });
    });
  }

  /** Sends in the next free slots until an Ack comes. The receiver is given a repeated frame only once. */
  *send(from: string, to: string, frame: Frame): Process<boolean> {
    const { retries, rateMbps, slotRstu, reportBand, setupBand } = this.config;
    const { kind, params, words, processed } = frame;
    const content = { params, words, ...(processed && { processed }) };
    const [name, phase] = KINDS[kind];
    const inBand = (phase === 'report' ? reportBand : setupBand) === 'in';
    const ackChips = inBand ? framePacketChips(ACK_OCTETS, rateMbps) : 0;
    const size = this.sizeOf(frame, inBand, ackChips);
    const durationRstu = Math.max(1, size.slots) * slotRstu;
    let isDelivered = false;
    for (let attempt = 0; attempt <= retries; attempt++) {
      const start = inBand ? this.reserve(durationRstu) : this.clock.now;
      yield* this.clock.until(start);
      // Objects that start with a spread take V8 many times as long to make.
      const title = attempt ? `${name}, again` : name;
      const sent = { phase, inBand, isAck: false, name: title, from, to: [to], ...content, ...size };
      const inbox = this.record(frame.kind, sent) ? this.inboxes.get(to) : undefined;
      yield* this.clock.until(start + durationRstu - 1 - Math.ceil(ackChips / CHIPS_PER_RSTU));
      const ack = {
        phase,
        inBand,
        isAck: true,
        name: 'Ack',
        from: to,
        to: [from],
        params: {},
        words: [],
        octets: ACK_OCTETS,
        slots: 0,
        airtimeChips: ackChips,
      };
      const isAcked = inbox !== undefined && this.record(`${frame.kind}-ack`, ack);
      yield* this.clock.until(start + durationRstu);
      if (!isDelivered) inbox?.put({ ...frame, from });
      isDelivered ||= inbox !== undefined;
      if (isAcked) return true;
    }
    return false;
  }
}

import type { Source } from '../../core/source';
import type { TxVector } from '../../wifi/ppdu/vector';
import type { PpduFormat } from './format';
import type { Packet } from './queue';
import { NEVER, type Channels } from './units';

/** A trace that opens late lacks the frames and NAVs that are under way. After so long they are over. */
export const LEAD_US = 9000;

/** The reason for an event, and the rule behind it. */
export interface Why {
  text: string;
  source: Source;
}

export const why = (source: Source, text: string): Why => ({ text, source });

/** The named parameters of a frame or an event. */
export type Says = Record<string, number | string | boolean>;

/** How a frame went on the air, where the simulator planned it. */
export interface Sent {
  format: PpduFormat;
  /** Of a non-HT PPDU. */
  rateMbps?: number;
  /** But for its payloads. */
  vector?: TxVector;
  /** By the position of the user. One sender of several knows only its own. */
  octets?: Record<number, number>;
}

export const asNonHt = (rateMbps: number): Sent => ({ format: 'non-ht', rateMbps });

export type EventKind = 'data' | 'control' | 'management' | 'backoff' | 'nav' | 'state' | 'note';

export interface TraceEvent {
  kind: EventKind;
  name: string;
  /** Radios, by their number. */
  radio: number;
  to: number[];
  start: number;
  end: number;
  channels: Channels;
  navUs: number;
  why: Why;
  says?: Says;
  sent?: Sent;
  /** Set if a frame did not reach all of its receivers whole. */
  isLost: boolean;
  /** Of a frame: the radios that it kept from counting down. */
  sensedBy?: number[];
  /** Of a NAV: the frame that set it. */
  cause?: TraceEvent;
  /** Among all events in order of their start, once the trace is packed. */
  position: number;
}

/** A packet whose whole life is in the trace. */
export interface Followed {
  packet: Packet;
  doneAt: number;
  isDelivered: boolean;
  /** Devices, by their index. */
  from: number;
  to: number;
}

const NOBODY: number[] = [];

/** So many events of a run, from a time on. */
export class Trace {
  readonly events: TraceEvent[] = [];
  readonly followed: Followed[] = [];
  isOpen: boolean;
  /** When it filled up. */
  cutAt?: number;
  /** The states that are under way before it opens. */
  private readonly early = new Set<TraceEvent>();

  constructor(
    private readonly limit: number,
    readonly fromUs = 0,
  ) {
    this.isOpen = !fromUs;
  }

  open(): void {
    this.isOpen = true;
    for (const event of this.early) this.events.push(Object.assign(event, { start: this.fromUs }));
    this.early.clear();
  }

  add(
    now: number,
    event: Omit<TraceEvent, 'to' | 'navUs' | 'isLost' | 'position'> & Partial<TraceEvent>,
  ): TraceEvent | undefined {
    if (this.events.length >= this.limit) {
      this.cutAt ??= now;
      this.isOpen = false;
      return undefined;
    }
    if (!this.isOpen && event.end !== NEVER) return undefined;
    // All events have all keys, in one order, which keeps their readers quick.
    const { kind, name, radio, to = NOBODY, end, channels, navUs = 0, why, says, sensedBy, cause } = event;
    const start = Math.max(event.start, this.fromUs);
    const whole = {
      kind,
      name,
      radio,
      to,
      start,
      end,
      channels,
      navUs,
      why,
      says,
      sent: event.sent,
      isLost: false,
      sensedBy,
      cause,
      position: -1,
    };
    if (this.isOpen) this.events.push(whole);
    else this.early.add(whole);
    return whole;
  }

  /** Ends a state whose end was not known. */
  end(event: TraceEvent, now: number): void {
    event.end = now;
    this.early.delete(event);
  }

  follow(packet: Packet, doneAt: number, isDelivered: boolean): void {
    if (!this.isOpen || packet.bornAt < this.fromUs + (this.fromUs && LEAD_US)) return;
    const { from, to } = packet.flow.queue;
    this.followed.push({ packet, doneAt, isDelivered, from: from.index, to: to.index });
  }
}

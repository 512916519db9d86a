import type { Source } from '../../core/source';
import type { Channels } from './units';

/** The reason for an event, and the rule behind it. */
export interface Why {
  text: string;
  source: Source;
}

export const why = (source: Source, text: string): Why => ({ text, source });

/** The named parameters of a frame or an event. */
export type Says = Record<string, number | string | boolean>;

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
  /** Set if a frame did not reach all of its receivers whole. */
  isLost: boolean;
}

/** The first events of a run. */
export class Trace {
  readonly events: TraceEvent[] = [];
  /** When it filled up. */
  cutAt?: number;

  constructor(private readonly limit: number) {}

  get isOpen(): boolean {
    return this.cutAt === undefined;
  }

  add(
    now: number,
    event: Omit<TraceEvent, 'to' | 'navUs' | 'isLost'> & Partial<TraceEvent>,
  ): TraceEvent | undefined {
    if (this.events.length >= this.limit) {
      this.cutAt ??= now;
      return undefined;
    }
    const whole = { to: [], navUs: 0, isLost: false, ...event };
    this.events.push(whole);
    return whole;
  }
}

import { citation, type Citation } from '../../core/source';
import type { TxVector } from '../../wifi/ppdu/vector';
import type { EventKind, Says, Sent, TraceEvent, Why } from '../core/trace';
import { ACS } from '../core/units';
import type { World } from '../core/world';

/** What many events have in common. */
export interface EventType extends Citation {
  kind: EventKind;
  name: string;
  why: string;
}

/** A run's events in order of their start, as columns. Times are in µs. */
export function packTrace({ trace, radios, now, startUs }: World) {
  const events = (trace?.events ?? []).toSorted((a, b) => a.start - b.start);
  const types: EventType[] = [];
  const known = new Map<Why, Map<string, number>>();
  const typeOf = ({ kind, name, why }: (typeof events)[number]) => {
    const byName = known.get(why) ?? new Map<string, number>();
    if (!byName.has(name))
      known.set(
        why,
        byName.set(name, types.push({ kind, name, why: why.text, ...citation(why.source) }) - 1),
      );
    return byName.get(name) as number;
  };
  const endUs = trace?.cutAt ?? now;
  const column = (value: (event: (typeof events)[number]) => number) => new Int32Array(events.map(value));
  const type = column(typeOf);
  const positions = new Map(events.map((event, n) => [event, n]));
  const positionOf = (event?: TraceEvent) => (event && positions.get(event)) ?? -1;
  const words = Math.ceil(radios.length / 32);
  const sensed = new Int32Array(words * events.length);
  events.forEach(({ sensedBy }, n) =>
    sensedBy?.forEach((radio) => (sensed[words * n + (radio >> 5)] |= 1 << radio)),
  );
  const vectors = new Map<TxVector, number>();
  const details = events.map(({ to, navUs, says, sent }) => {
    if (sent?.vector && !vectors.has(sent.vector)) vectors.set(sent.vector, vectors.size);
    const brief = sent && { ...sent, vector: sent.vector && vectors.get(sent.vector) };
    return JSON.stringify({ to, navUs, says, sent: brief } satisfies EventDetails);
  });
  return {
    lanes: radios.map(({ device, link }) => ({
      name: device.radios.length > 1 ? `${device.name}.${link + 1}` : device.name,
      device: device.index,
      link,
      isAp: device.isAp,
      bss: (device.client?.ap ?? device.index + 1) - 1,
    })),
    types,
    type,
    radio: column(({ radio }) => radio),
    start: column(({ start }) => start),
    end: column(({ start, end }) => Math.max(start, Math.min(end, now))),
    channels: column(({ channels }) => channels),
    isLost: column(({ isLost }) => Number(isLost)),
    /** Of a NAV: the frame that set it, or -1. */
    cause: column(({ cause }) => positionOf(cause)),
    /** For each event, a bit for each radio that sensed it. */
    sensed,
    /** Frames go by their position, or -1. */
    packets: (trace?.followed ?? []).map(
      ({
        packet: { flow, serial, bornAt, behind, failures = [], arrival },
        doneAt,
        isDelivered,
        from,
        to,
      }) => ({
        doneAt,
        isDelivered,
        from,
        to,
        flow: flow.position,
        ac: ACS[flow.ac],
        serial,
        bornAt,
        behind: positionOf(behind),
        failures: failures.map(positionOf).filter((n) => n >= 0),
        arrival: positionOf(arrival),
      }),
    ),
    /** As JSON, which moves between threads far quicker than so many objects. */
    details,
    /** As JSON: those that the details name by position. */
    vectors: Array.from(vectors.keys(), (vector) => JSON.stringify(vector)),
    fromUs: Math.min(trace?.fromUs ?? 0, now),
    startUs,
    endUs,
    isCut: trace?.cutAt !== undefined,
  };
}

export interface EventDetails {
  to: number[];
  navUs: number;
  says?: Says;
  sent?: Omit<Sent, 'vector'> & { vector?: number };
}

export type PackedTrace = ReturnType<typeof packTrace>;

/** Where the timeline opens: at the last kind of frame or state to turn up that the first side does not have. */
export function focusOf([first, last = first]: PackedTrace[]): number {
  const isNew = ({ kind, name, why }: EventType) =>
    kind !== 'note' &&
    kind !== 'nav' &&
    kind !== 'backoff' &&
    !first.types.some((old) => old.name === name && old.why === why);
  const starts = last.types.flatMap((type, n) => (isNew(type) ? last.start[last.type.indexOf(n)] : []));
  return Math.max(Math.max(last.startUs, last.fromUs) + 2400, ...starts);
}

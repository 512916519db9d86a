import { citation, type Citation } from '../../core/source';
import { finish } from '../../core/work';
import type { TxVector } from '../../wifi/ppdu/vector';
import type { EventKind, TraceEvent, Why } from '../core/trace';
import { ACS } from '../core/units';
import type { World } from '../core/world';
import { EVENTS_IN_PAGE, pageOf, type EventDetails } from './details';

/** What many events have in common. */
export interface EventType extends Citation {
  kind: EventKind;
  name: string;
  why: string;
}

/** Between two pauses. */
const PAGES_IN_STEP = 16;

function typeList() {
  const types: EventType[] = [];
  const known = new Map<Why, Map<string, number>>();
  function typeOf({ kind, name, why }: TraceEvent): number {
    let byName = known.get(why);
    if (!byName) known.set(why, (byName = new Map()));
    let type = byName.get(name);
    if (type === undefined)
      byName.set(name, (type = types.push({ kind, name, why: why.text, ...citation(why.source) }) - 1));
    return type;
  }
  return { types, typeOf };
}

function detailsFor({ to, navUs, says, sent }: TraceEvent, vectors: Map<TxVector, number>): EventDetails {
  if (!sent) return { to, navUs, says };
  const { format, rateMbps, vector, octets } = sent;
  if (vector && !vectors.has(vector)) vectors.set(vector, vectors.size);
  return { to, navUs, says, sent: { format, rateMbps, vector: vector && vectors.get(vector), octets } };
}

/** A run's events in order of their start, as columns. Times are in µs. */
export function* packing({ trace, radios, now, startUs }: World) {
  const events = (trace?.events ?? []).toSorted((a, b) => a.start - b.start);
  for (let n = 0; n < events.length; n++) events[n].position = n;
  const positionOf = (event?: TraceEvent) => event?.position ?? -1;
  const { types, typeOf } = typeList();
  const endUs = trace?.cutAt ?? now;
  const [type, radio, start, end, channels, isLost, cause] = Array.from(
    { length: 7 },
    () => new Int32Array(events.length),
  );
  const words = Math.ceil(radios.length / 32);
  const sensed = new Int32Array(words * events.length);
  const vectors = new Map<TxVector, number>();
  const details: string[] = [];

  function packPage(first: number): void {
    const page: EventDetails[] = [];
    for (let n = first; n < Math.min(events.length, first + EVENTS_IN_PAGE); n++) {
      const event = events[n];
      type[n] = typeOf(event);
      radio[n] = event.radio;
      start[n] = event.start;
      end[n] = Math.max(event.start, Math.min(event.end, now));
      channels[n] = event.channels;
      isLost[n] = Number(event.isLost);
      cause[n] = positionOf(event.cause);
      if (event.sensedBy) for (const one of event.sensedBy) sensed[words * n + (one >> 5)] |= 1 << one;
      page.push(detailsFor(event, vectors));
    }
    details.push(pageOf(page));
  }
  for (let first = 0; first < events.length; first += EVENTS_IN_PAGE) {
    packPage(first);
    if (details.length % PAGES_IN_STEP === 0) yield first / events.length;
  }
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
    radio,
    start,
    end,
    channels,
    isLost,
    /** Of a NAV: the frame that set it, or -1. */
    cause,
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
    /** Read by `detailsOf`. Pages of JSON move between threads far quicker than so many objects. */
    details,
    /** As JSON: those that the details name by position. */
    vectors: Array.from(vectors.keys(), (vector) => JSON.stringify(vector)),
    fromUs: Math.min(trace?.fromUs ?? 0, now),
    startUs,
    endUs,
    isCut: trace?.cutAt !== undefined,
  };
}

export const packTrace = (world: World) => finish(packing(world));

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

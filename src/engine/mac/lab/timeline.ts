import type { Citation } from '../../core/source';
import { citation } from '../../core/source';
import type { EventKind, Says } from '../core/trace';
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
  const known = new Map<string, number>();
  const typeOf = ({ kind, name, why }: (typeof events)[number]) => {
    const key = name + why.text;
    if (!known.has(key))
      known.set(key, types.push({ kind, name, why: why.text, ...citation(why.source) }) - 1);
    return known.get(key) as number;
  };
  const endUs = trace?.cutAt ?? now;
  const column = (value: (event: (typeof events)[number]) => number) => Int32Array.from(events, value);
  const type = column(typeOf);
  return {
    lanes: radios.map(({ device, link }) => ({
      name: device.radios.length > 1 ? `${device.name}.${link + 1}` : device.name,
      device: device.index,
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
    /** As JSON, which moves between threads far quicker than so many objects. */
    details: events.map(({ to, navUs, says }) => JSON.stringify({ to, navUs, says } satisfies EventDetails)),
    startUs,
    endUs,
    isCut: trace?.cutAt !== undefined,
  };
}

export interface EventDetails {
  to: number[];
  navUs: number;
  says?: Says;
}

export type PackedTrace = ReturnType<typeof packTrace>;

/** Where the timeline opens: at the last kind of frame or state to turn up that the first side does not have. */
export function focusOf([first, last = first]: PackedTrace[]): number {
  const isNew = ({ kind, name, why }: EventType) =>
    kind !== 'note' && !first.types.some((old) => old.name === name && old.why === why);
  const starts = last.types.flatMap((type, n) => (isNew(type) ? last.start[last.type.indexOf(n)] : []));
  return Math.max(last.startUs + 2400, ...starts);
}

import { TIMEOUT_US } from '../core/units';
import { detailsOf } from './details';
import type { PackedTrace } from './timeline';

// Why a packet took as long as it did, from the events of the trace.

export const PARTS = ['queue', 'nav', 'busy', 'backoff', 'retries', 'switching', 'held', 'air'] as const;
export type Part = (typeof PARTS)[number];

export type TracedPacket = PackedTrace['packets'][number];

export interface Stretch {
  part: Part;
  start: number;
  end: number;
  /** The event that caused it, or -1. */
  cause: number;
}

const RECOVERY = ['Defer Signal', 'BlockAckReq'];
const AWAY = ['Doze', 'Switching', 'Unavailable', 'Roaming'];

/** What the sender met, as layers: where two stretches overlap, the one in the earlier layer counts. */
function layersOf(trace: PackedTrace, packet: TracedPacket): Stretch[][] {
  const { start, end, radio, lanes, types, type, sensed } = trace;
  const { bornAt, doneAt, arrival, behind } = packet;
  const sender = arrival >= 0 ? radio[arrival] : lanes.findIndex(({ device }) => device === packet.from);
  const receiver = lanes.findIndex(({ device, link }) => device === packet.to && link === lanes[sender].link);
  const sentAt = arrival >= 0 ? start[arrival] : doneAt;
  const words = sensed.length / start.length;
  const saysOf = (n: number) => detailsOf(trace, n).says ?? {};
  const isFrame = (n: number) => ['data', 'control', 'management'].includes(types[type[n]].kind);
  const whole = (part: Part, n: number, cause = n): Stretch => ({
    part,
    start: start[n],
    end: end[n],
    cause,
  });

  const events: number[] = [];
  for (let n = 0; n < start.length && start[n] < doneAt; n++) if (end[n] > bornAt) events.push(n);
  const own = events.filter((n) => radio[n] === sender);
  const ofKind = (kind: string) => own.filter((n) => types[type[n]].kind === kind);
  const frames = own.filter(isFrame);
  const heard = events.filter((n) => (sensed[words * n + (sender >> 5)] >> sender) & 1);
  const txops = own.filter((n) => types[type[n]].name === 'TXOP');
  const framesIn = (txop: number) => frames.filter((n) => start[n] >= start[txop] && start[n] < end[txop]);
  const isData = (n: number) => types[type[n]].kind === 'data';

  const fruitless = txops.filter((n) => {
    const { succeeded, ac } = saysOf(n);
    const recovers = framesIn(n).some((frame) => RECOVERY.includes(types[type[frame]].name));
    return (!succeeded || recovers) && ac === packet.ac && !framesIn(n).some(isData);
  });
  const failures = [
    ...packet.failures.map((n) => ({ ...whole('retries', n), end: end[n] + TIMEOUT_US })),
    ...fruitless.map((n) => whole('retries', n, framesIn(n).at(0) ?? n)),
  ].filter((failure) => failure.start < sentAt);
  const backoffOf = (n: number): Stretch => {
    const failure = failures
      .filter((one) => one.start < start[n])
      .sort((a, b) => b.start - a.start)
      .at(0);
    return failure && saysOf(n).retries ? whole('retries', n, failure.cause) : whole('backoff', n);
  };
  // Once it has arrived, it waits only for an earlier packet that has not.
  const released = events.findLast((n) => isFrame(n) && end[n] === doneAt) ?? -1;
  const away = (at: number) =>
    events
      .filter((n) => radio[n] === at && AWAY.includes(types[type[n]].name))
      .map((n) => whole('switching', n));
  return [
    arrival < 0
      ? []
      : [whole('air', arrival), { part: 'retries', start: end[arrival], end: doneAt, cause: released }],
    behind < 0 ? [] : [{ part: 'queue', start: bornAt, end: end[behind], cause: behind }],
    failures,
    [...away(sender), ...away(receiver)],
    frames.filter(isData).map((n) => whole('queue', n)),
    heard.filter(isData).map((n) => whole('busy', n)),
    // An exchange lasts up to the sender's next frame in the TXOP.
    txops.flatMap((txop) =>
      framesIn(txop).flatMap((n, at, all) =>
        isData(n) ? { ...whole('queue', n), end: start[all[at + 1]] ?? end[txop] } : [],
      ),
    ),
    txops.map((n) =>
      whole(start[n] <= sentAt && sentAt < end[n] ? 'air' : 'queue', n, framesIn(n).at(0) ?? n),
    ),
    frames.map((n) => whole('busy', n)),

    ofKind('backoff').map(backoffOf),
    heard.map((n) => whole('busy', n)),
    ofKind('nav').map((n) =>
      whole('nav', n, trace.cause[n] >= 0 && radio[trace.cause[n]] !== sender ? trace.cause[n] : n),
    ),
  ];
}

/** From its arrival at the sender to its delivery, or to the end of the run, without a gap. */
export function stretchesOf(trace: PackedTrace, packet: TracedPacket): Stretch[] {
  const { bornAt, doneAt } = packet;
  const claims = layersOf(trace, packet)
    .flat()
    .map((claim) => ({ ...claim, start: Math.max(claim.start, bornAt), end: Math.min(claim.end, doneAt) }))
    .filter(({ start, end }) => start < end);
  const edges = [
    ...Int32Array.from(new Set([bornAt, doneAt, ...claims.flatMap(({ start, end }) => [start, end])])).sort(),
  ];
  const positions = new Map(edges.map((us, n) => [us, n]));
  const owners = new Array<Stretch | undefined>(edges.length - 1).fill(undefined);
  for (const claim of claims)
    for (let n = positions.get(claim.start) as number; edges[n] < claim.end; n++) owners[n] ??= claim;

  const stretches: Stretch[] = [];
  owners.forEach((owner, n) => {
    const [start, end] = [edges[n], edges[n + 1]];
    const last = stretches.at(-1);
    // A gap between the frames of an exchange belongs to them. In a longer one, the sender did not contend.
    const { part, cause } = owner ??
      (end - start <= TIMEOUT_US ? (last ?? owners[n + 1]) : undefined) ?? { part: 'held', cause: -1 };
    if (last?.part === part && last.cause === cause) last.end = end;
    else stretches.push({ part, start, end, cause });
  });
  return stretches;
}

/** In µs. */
export const totalsOf = (stretches: Stretch[]) =>
  Object.fromEntries(
    PARTS.map((part) => [
      part,
      stretches.reduce((sum, one) => sum + (one.part === part ? one.end - one.start : 0), 0),
    ]),
  ) as Record<Part, number>;

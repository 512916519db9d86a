// The kernel's two ways through many words. They give the same bits, so the choice is one of speed alone.
import { layersOf, perCode, type QcCode } from './code';
import type { Exports } from './kernel-exports';

export const LANES = 16;

/** With fewer, the lanes that idle at the end cost more than sixteen words side by side save. */
export const MIN_WORDS = 64;
/** The same where the next batch takes the lanes that this one leaves. */
export const MIN_WORDS_IN_SERIES = 12;

export interface Limits {
  iterations: number;
  stopEarly: boolean;
}

/** Words that pass through the kernel, each known by a ticket. They may be taken in any order. */
export interface Queue<Ticket> {
  /** Leaves the next word's LLRs in the kernel, if there is one. */
  put(lane: number): Ticket | undefined;
  /** The word's bits are in the kernel. */
  take(ticket: Ticket, lane: number, iterations: number, ok: boolean): void;
  isDone(): boolean;
}

const hasShortLayers = perCode((code) => layersOf(code).every(({ length }) => length === 7 || length === 8));

export const suitsLanes = (code: QcCode, { iterations }: Limits) => iterations > 0 && hasShortLayers(code);

function decodeAlone<Ticket>(
  wasm: Exports,
  limits: Limits,
  queue: Queue<Ticket>,
  ticket: Ticket,
  lane: number,
) {
  const ok = wasm.decode(limits.iterations, limits.stopEarly) !== 0;
  queue.take(ticket, lane, wasm.iterationsDone(), ok);
}

/** One word after another, with the lanes across its checks. */
export function runAlone<Ticket>(wasm: Exports, limits: Limits, queue: Queue<Ticket>): void {
  while (!queue.isDone()) decodeAlone(wasm, limits, queue, queue.put(0) as Ticket, 0);
}

/** Sixteen words side by side. A lane takes the next word as soon as its own is done. */
export class Lanes<Ticket> {
  private readonly tickets = new Array<Ticket>(LANES);
  private readonly iterations = new Int32Array(LANES);
  /** A bit for each lane. */
  private busy = 0;

  constructor(
    private readonly wasm: Exports,
    private readonly limits: Limits,
  ) {}

  /** Words that are still under way when the queue is done stay for the next run. */
  run(queue: Queue<Ticket>): void {
    for (;;) {
      for (let lane = 0; lane < LANES; lane++) if (!(this.busy & (1 << lane))) this.fill(lane, queue);
      if (queue.isDone()) return;
      this.iterate(queue);
    }
  }

  private fill(lane: number, queue: Queue<Ticket>): void {
    for (let ticket = queue.put(lane); ticket !== undefined; ticket = queue.put(lane)) {
      if (this.wasm.enter(lane, this.limits.stopEarly)) {
        this.tickets[lane] = ticket;
        this.iterations[lane] = 0;
        this.busy |= 1 << lane;
        return;
      }
      decodeAlone(this.wasm, this.limits, queue, ticket, lane);
      if (queue.isDone()) return;
    }
  }

  private iterate(queue: Queue<Ticket>): void {
    const { wasm, limits, iterations } = this;
    wasm.iterateLanes();
    let spent = 0;
    for (let lane = 0; lane < LANES; lane++) if (++iterations[lane] === limits.iterations) spent |= 1 << lane;
    if (!limits.stopEarly && !(spent & this.busy)) return;
    const solved = ~wasm.brokenLanes();
    const leaving = this.busy & (limits.stopEarly ? spent | solved : spent);
    this.busy ^= leaving;
    for (let lane = 0; lane < LANES; lane++) {
      if (!(leaving & (1 << lane))) continue;
      wasm.leave(lane);
      queue.take(this.tickets[lane], lane, iterations[lane], (solved & (1 << lane)) !== 0);
    }
  }
}

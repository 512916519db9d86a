/** A process yields to wait: either a time, or a function that is given the function that wakes it. */
export type Process<T = void> = Generator<number | ((wake: () => void) => void), T, void>;

interface Event {
  time: number;
  order: number;
  act(): void;
}

const isBefore = (a: Event, b: Event) => a.time < b.time || (a.time === b.time && a.order < b.order);

/** Runs processes in simulated time, which is an integer. Events of one instant keep the order in which they were made. */
export class Clock {
  now = 0;
  private made = 0;
  /** A binary heap. */
  private readonly events: Event[] = [];

  at(time: number, act: () => void): void {
    const { events } = this;
    const event = { time: Math.max(time, this.now), order: this.made++, act };
    let at = events.length;
    for (; at > 0 && isBefore(event, events[(at - 1) >> 1]); at = (at - 1) >> 1)
      events[at] = events[(at - 1) >> 1];
    events[at] = event;
  }

  /** Runs a process at once, up to its first wait. */
  start(process: Process<unknown>): void {
    const resume = () => {
      const { done, value } = process.next();
      if (done) return;
      if (typeof value === 'number') this.at(value, resume);
      else value(resume);
    };
    resume();
  }

  spawn(process: Process<unknown>): void {
    this.at(this.now, () => this.start(process));
  }

  *until(time: number): Process {
    yield time;
  }

  /** Undefined if nothing is left to happen. */
  get nextTime(): number | undefined {
    return this.events.length ? this.events[0].time : undefined;
  }

  step(): void {
    const { events } = this;
    const first = events[0];
    const last = events.pop() as Event;
    let at = 0;
    for (let child = 1; child < events.length; at = child, child = 2 * at + 1) {
      if (child + 1 < events.length && isBefore(events[child + 1], events[child])) child++;
      if (!isBefore(events[child], last)) break;
      events[at] = events[child];
    }
    if (events.length) events[at] = last;
    this.now = first.time;
    first.act();
  }

  run(): void {
    while (this.events.length) this.step();
  }
}

/** Holds what has arrived until a process takes it. */
export class Inbox<T> {
  private readonly items: T[] = [];
  private readonly waiting = new Set<() => void>();

  constructor(private readonly clock: Clock) {}

  put(item: T): void {
    this.items.push(item);
    for (const wake of [...this.waiting]) wake();
  }

  /** The first item that is wanted, or undefined once the deadline has passed. */
  *take(isWanted: (item: T) => boolean, deadline = Infinity): Process<T | undefined> {
    for (;;) {
      const position = this.items.findIndex(isWanted);
      if (position >= 0) return this.items.splice(position, 1)[0];
      if (this.clock.now >= deadline) return undefined;
      yield (wake) => {
        const once = () => this.waiting.delete(once) && wake();
        this.waiting.add(once);
        if (deadline < Infinity) this.clock.at(deadline, once);
      };
    }
  }
}

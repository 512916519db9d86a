/** A process yields to wait. What it yields is given the function that wakes it. */
export type Process<T = void> = Generator<(wake: () => void) => void, T, void>;

/** Runs processes in simulated time, which is an integer. Events of one instant keep the order in which they were made. */
export class Clock {
  now = 0;
  private readonly events: { time: number; act(): void }[] = [];

  at(time: number, act: () => void): void {
    const later = this.events.findIndex((event) => event.time > Math.max(time, this.now));
    this.events.splice(later < 0 ? this.events.length : later, 0, { time: Math.max(time, this.now), act });
  }

  spawn(process: Process<unknown>): void {
    const resume = () => {
      const step = process.next();
      if (!step.done) step.value(resume);
    };
    this.at(this.now, resume);
  }

  *until(time: number): Process {
    yield (wake) => this.at(time, wake);
  }

  run(): void {
    for (let event; (event = this.events.shift());) {
      this.now = event.time;
      event.act();
    }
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

/** A list that grows and shrinks at its front as quickly as at its end. An array would move all that it holds. */
export class Line<T> {
  length = 0;
  /** A ring, whose size is a power of two. */
  private places = new Array<T | undefined>(8).fill(undefined);
  private head = 0;

  /** `n` must be below the length. */
  at(n: number): T {
    return this.places[(this.head + n) & (this.places.length - 1)] as T;
  }

  push(item: T): void {
    if (this.length === this.places.length) this.grow();
    this.places[(this.head + this.length++) & (this.places.length - 1)] = item;
  }

  /** Puts some items before the others. */
  putFirst(items: T[]): void {
    for (let n = items.length - 1; n >= 0; n--) {
      if (this.length++ === this.places.length) this.grow();
      this.head = (this.head - 1) & (this.places.length - 1);
      this.places[this.head] = items[n];
    }
  }

  /** Removes the first items: by default, all. */
  take(count = this.length): T[] {
    const { places } = this;
    const taken = new Array<T>(count);
    for (let n = 0; n < count; n++) {
      taken[n] = places[this.head] as T;
      places[this.head] = undefined;
      this.head = (this.head + 1) & (places.length - 1);
    }
    this.length -= count;
    return taken;
  }

  toArray(): T[] {
    const all: T[] = [];
    for (let n = 0; n < this.length; n++) all.push(this.at(n));
    return all;
  }

  private grow(): void {
    const size = this.places.length;
    const places = new Array<T | undefined>(2 * size).fill(undefined);
    for (let n = 0; n < size; n++) places[n] = this.at(n);
    this.places = places;
    this.head = 0;
  }
}

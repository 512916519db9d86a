const BIN_BITS = 5;
const BINS_IN_OCTAVE = 1 << BIN_BITS;
const OCTAVES = 30;
export const BINS = BINS_IN_OCTAVE * OCTAVES;

/** The bins of a histogram that are not empty, each followed by its count. */
export type Histogram = Uint32Array;

/** A histogram of times in µs, so that its size does not grow with a run. A bin is at most 3% wide. */
export class Latencies {
  private readonly counts = new Uint32Array(BINS);
  /** The stretch of bins that are in use. */
  private first = BINS;
  private last = -1;
  count = 0;

  /** It returns the bin. */
  add(us: number): number {
    const octave = 31 - Math.clz32(us | 1);
    const leading = octave < BIN_BITS ? (us || 1) << (BIN_BITS - octave) : us >> (octave - BIN_BITS);
    const bin = BINS_IN_OCTAVE * (octave - 1) + leading;
    this.addTo(bin, 1);
    return bin;
  }

  private addTo(bin: number, count: number): void {
    if (bin < this.first) this.first = bin;
    if (bin > this.last) this.last = bin;
    this.counts[bin] += count;
    this.count += count;
  }

  get histogram(): Histogram {
    const pairs: number[] = [];
    for (let bin = this.first; bin <= this.last; bin++)
      if (this.counts[bin]) pairs.push(bin, this.counts[bin]);
    return new Uint32Array(pairs);
  }

  static of(parts: Histogram[]): Latencies {
    const all = new Latencies();
    for (const pairs of parts) for (let n = 0; n < pairs.length; n += 2) all.addTo(pairs[n], pairs[n + 1]);
    return all;
  }

  /** In ms. Null without a sample. */
  quantile(share: number): number | null {
    let left = share * this.count;
    let bin = this.first;
    while (bin <= this.last && !(this.counts[bin] && (left -= this.counts[bin]) <= 0)) bin++;
    if (bin > this.last) return null;
    return (
      (2 ** Math.floor(bin / BINS_IN_OCTAVE) * (1 + ((bin % BINS_IN_OCTAVE) + 0.5) / BINS_IN_OCTAVE)) / 1000
    );
  }
}

const BINS_IN_OCTAVE = 32;
const OCTAVES = 30;

/** The bins of a histogram that are not empty, each followed by its count. */
export type Histogram = Uint32Array;

/** A histogram of times in µs, so that its size does not grow with a run. A bin is at most 3% wide. */
export class Latencies {
  private readonly counts = new Uint32Array(BINS_IN_OCTAVE * OCTAVES);
  count = 0;

  /** It returns the bin. */
  add(us: number): number {
    const octave = 31 - Math.clz32(us | 1);
    const bin = BINS_IN_OCTAVE * (octave - 1) + Math.floor(((us || 1) * BINS_IN_OCTAVE) / (1 << octave));
    this.counts[bin]++;
    this.count++;
    return bin;
  }

  get histogram(): Histogram {
    const pairs: number[] = [];
    for (let bin = 0; bin < this.counts.length; bin++)
      if (this.counts[bin]) pairs.push(bin, this.counts[bin]);
    return Uint32Array.from(pairs);
  }

  static of(parts: Histogram[]): Latencies {
    const all = new Latencies();
    for (const pairs of parts)
      for (let n = 0; n < pairs.length; n += 2) {
        all.counts[pairs[n]] += pairs[n + 1];
        all.count += pairs[n + 1];
      }
    return all;
  }

  /** In ms. Null without a sample. */
  quantile(share: number): number | null {
    let left = share * this.count;
    const bin = this.counts.findIndex((some) => some > 0 && (left -= some) <= 0);
    if (bin < 0) return null;
    return (
      (2 ** Math.floor(bin / BINS_IN_OCTAVE) * (1 + ((bin % BINS_IN_OCTAVE) + 0.5) / BINS_IN_OCTAVE)) / 1000
    );
  }
}

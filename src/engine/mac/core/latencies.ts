const BINS_IN_OCTAVE = 32;
const OCTAVES = 30;

/** A histogram of times in µs, so that its size does not grow with a run. A bin is at most 3% wide. */
export class Latencies {
  private readonly counts = new Uint32Array(BINS_IN_OCTAVE * OCTAVES);
  count = 0;

  add(us: number): void {
    const octave = 31 - Math.clz32(us | 1);
    this.counts[BINS_IN_OCTAVE * (octave - 1) + Math.floor(((us || 1) * BINS_IN_OCTAVE) / (1 << octave))]++;
    this.count++;
  }

  static of(parts: Latencies[]): Latencies {
    const all = new Latencies();
    for (const { counts, count } of parts) {
      counts.forEach((some, bin) => (all.counts[bin] += some));
      all.count += count;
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

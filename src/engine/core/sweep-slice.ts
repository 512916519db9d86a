import type { Runner } from './lab';
import type { Config } from './param';
import { advance, type Strand, type Sweep } from './sweep';

/** Short enough for points to stream in, and for a cancelled sweep to free its worker soon. */
const SLICE_MS = 60;

let last: { key: string; sweep: Sweep } | undefined;

/** What a worker does when it is handed a strand. It keeps the sweep that it built for `key`. */
export function advanceStrand(
  { sweep: build }: Runner,
  config: Config,
  key: string,
  unit: number,
  strand: Strand | null,
): Strand {
  if (!build) throw new Error('This lab has no trials to run.');
  if (last?.key !== key) last = { key, sweep: build(config) };
  const end = Date.now() + SLICE_MS;
  return advance(last.sweep, unit, strand, () => Date.now() < end);
}

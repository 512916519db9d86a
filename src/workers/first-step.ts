import type { Runner } from '../engine/core/lab';

// Chromium paints a key press or a click before it reads any message, so a worker's answer always misses that frame.
// The first step of a run is therefore taken on the page, as long as it proves short there.

const OUTLINES = import.meta.glob<Runner['run']>(['../engine/**/outline.ts', '!**/wifi/ppdu/outline.ts'], {
  import: 'outline',
});

/** Whole runs that end within about a tenth of a second at any settings. */
const SHORT_RUNS = import.meta.glob<Runner['run']>(
  [
    '../engine/uwb/{packet,pulse-shape,cir}/run.ts',
    '../engine/wifi/labs/{dru/tones,ldpc,link,capture}/run.ts',
    '../engine/{edmg/ppdu,sig}/run.ts',
  ],
  { import: 'run' },
);

const steps = new Map<string, Promise<Runner['run'] | undefined>>();

/** The outline of a `run.ts`, or its run if that is short. Undefined if it has neither, or the code does not load. */
export function firstStepOf(runner: string): Promise<Runner['run'] | undefined> | undefined {
  const load = OUTLINES[runner.replace(/run\.ts$/, 'outline.ts')] ?? SHORT_RUNS[runner];
  if (load && !steps.has(runner))
    steps.set(
      runner,
      load().catch(() => undefined),
    );
  return steps.get(runner);
}

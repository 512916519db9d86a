import { parseConfig } from '../engine/core/config';
import type { Config } from '../engine/core/param';
import { call, runnerOf } from '../workers/host';
import { fetchLab } from './labs';

let queue: Promise<unknown> = Promise.resolve();

/** One at a time, so that a lab that the user opens waits for one run at most. Undefined if it is no longer wanted by its turn. */
export function runPreset(id: string, position: number, brief: Config | undefined, wanted: AbortSignal) {
  const done = queue.then(async () => {
    if (wanted.aborted) return undefined;
    const lab = await fetchLab(id);
    const { title, config: given } = lab.presets[position % lab.presets.length];
    const config = parseConfig(lab.config, { ...given, ...brief });
    const outcome = await call((api) => api.run(runnerOf(lab, config), config, undefined));
    return wanted.aborted ? undefined : { title, config, outcome };
  });
  queue = done.catch(() => undefined);
  return done;
}

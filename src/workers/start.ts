import type { Lab } from '../engine/core/lab';
import type { Config } from '../engine/core/param';
import { nameOfLab } from '../engine/lab-names';

/** The worker is told where a lab's `run.ts` is, so that it need not load any declaration to find it. */
export const runnerOf = ({ id, partFor }: Lab, config?: Config) =>
  ['../engine', nameOfLab(id).folder, config && partFor?.(config), 'run.ts'].filter(Boolean).join('/');

export const startWorker = () =>
  new Worker(new URL('./engine.worker.ts', import.meta.url), { type: 'module' });

import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { parentPort } from 'node:worker_threads';
import { handOn, HELPER_SLICE_MS, helperOf, type PartHand } from '../engine/core/job';
import type { Config } from '../engine/core/param';
import type { Strand } from '../engine/core/sweep';
import { advanceStrand } from '../engine/core/sweep-slice';
import { labById } from '../engine/labs';
import { jobOf } from '../engine/sweep/job';
import type { Plan } from '../engine/sweep/plan';

/** A thread lasts for one job. */
let hand: PartHand | undefined;

const api = {
  advance: async (lab: string, config: Config, key: string, unit: number, strand: Strand | null) =>
    advanceStrand(await labById(lab).load(), config, key, unit, strand),

  advancePart: async (lab: string, config: Config, part: number) =>
    (hand ??= helperOf(await labById(lab).load(), config))(part),

  async takePoints(id: string, plan: Plan, numbers: number[]) {
    const lab = labById(id);
    hand = handOn(jobOf(lab, await lab.load(), plan, numbers), HELPER_SLICE_MS);
  },

  advancePoint: (part: number) => (hand as PartHand)(part),
};

export type ThreadApi = typeof api;

if (parentPort) expose(api, nodeEndpoint(parentPort));

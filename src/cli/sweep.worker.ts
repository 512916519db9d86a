import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { parentPort } from 'node:worker_threads';
import { helperOf, type PartHand } from '../engine/core/job';
import type { Config } from '../engine/core/param';
import type { Strand } from '../engine/core/sweep';
import { advanceStrand } from '../engine/core/sweep-slice';
import { labById } from '../engine/labs';

/** A thread lasts for one job. */
let hand: PartHand | undefined;

const api = {
  advance: async (lab: string, config: Config, key: string, unit: number, strand: Strand | null) =>
    advanceStrand(await labById(lab).load(), config, key, unit, strand),

  advancePart: async (lab: string, config: Config, part: number) =>
    (hand ??= helperOf(await labById(lab).load(), config))(part),
};

export type ThreadApi = typeof api;

if (parentPort) expose(api, nodeEndpoint(parentPort));

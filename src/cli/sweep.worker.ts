import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { parentPort } from 'node:worker_threads';
import type { Config } from '../engine/core/param';
import type { Strand } from '../engine/core/sweep';
import { advanceStrand } from '../engine/core/sweep-slice';
import { labById } from '../engine/labs';

const advance = async (lab: string, config: Config, key: string, unit: number, strand: Strand | null) =>
  advanceStrand(await labById(lab).load(), config, key, unit, strand);

export type Advance = typeof advance;

if (parentPort) expose(advance, nodeEndpoint(parentPort));

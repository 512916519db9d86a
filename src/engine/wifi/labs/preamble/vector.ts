import { txVector, type TxVector } from '../../ppdu/vector';
import type { PreambleConfig } from './params';

/** The config's keys are those of the vector, so the paths and fixes of findings need no translation. */
export const vectorOf = (config: PreambleConfig): TxVector => txVector(config);

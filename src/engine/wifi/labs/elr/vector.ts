import { txVector } from '../../ppdu/vector';
import type { ElrConfig } from './lab';

export const vectorOf = ({ mcs, coding, staId, payloadOctets, ...config }: ElrConfig) =>
  txVector({ ...config, ppdu: 'elr', users: [{ mcs, coding, staId, payloadOctets }] });

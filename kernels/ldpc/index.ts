// The module's entry. src/engine/coding/ldpc/kernel.ts drives it.
export {
  addBlock,
  addEncodingStep,
  addEncodingTerm,
  addLayer,
  decidedAt,
  link,
  llrsAt,
  reserve,
  sentAt,
} from './layout';
export { decode, iterationsDone } from './min-sum';
export { streamAt } from '../noise';
export { encode, sendFrame, wrongBits } from './bpsk';

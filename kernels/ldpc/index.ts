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
} from './layout';
export { decode, iterationsDone } from './min-sum';
export { streamAt } from '../noise';
export { sendFrame, wrongBits } from './bpsk';

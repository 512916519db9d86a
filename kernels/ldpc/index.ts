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
export { sendFrame, wrongBits } from './bpsk';
export { encode } from './encode';
export { brokenLanes, enter, iterateLanes, leave, reserveLanes } from './side-by-side';

// The module's entry. src/engine/dsp/kernel.ts drives it, and kernel-exports.ts there says what each function takes.
// Addresses and counts are signed. A function may read a little beyond an array, but writes only inside it.
export { packBits, unpackBits } from './bits';
export { addCyclic, correlate, resample } from './filters';
export { fft } from './fft';
export { fitLines } from './line-fit';
export { beamform, equalize } from './mimo';
export { addNoise, turnTones } from './phasors';
export { demapTones, mapTones } from './qam';
export { likenesses, repeatSums } from './repeats';
export {
  accumulate,
  addConstant,
  addPower,
  addProduct,
  compress,
  innerProduct,
  multiply,
  rotate,
} from './samples';
export { addDopplerPowers, centreRows, dot, echoRows, projectRows, runLattice } from './sensing';
export { convert, peak } from './stored';
export { viterbi } from './viterbi';

/** Grows the memory, once, and returns where its free part starts. */
export function reserve(bytes: i32): i32 {
  const start = (i32(__heap_base) + 63) & ~63;
  return memory.grow(((start + bytes) >> 16) + 1 - memory.size()) < 0 ? 0 : start;
}

export function clear(start: i32, bytes: i32): void {
  memory.fill(start, 0, bytes);
}

import type { Bits } from '../bits/bits';
import { kernelFor } from './kernel';

// Between octets, each with its first bit lowest, and one entry a bit.

/** Fills `bits`. */
export function unpackBits(octets: Uint8Array, bits: Bits): Bits {
  const simd = kernelFor(octets.length, bits.length / 2);
  if (simd) {
    simd.wasm.unpackBits(simd.input(octets), simd.output(bits), bits.length);
    simd.done();
  } else for (let n = 0; n < bits.length; n++) bits[n] = (octets[n >> 3] >> (n & 7)) & 1;
  return bits;
}

/** Fills `octets`, for which there must be enough bits. */
export function packBits(bits: Bits, octets: Uint8Array): Uint8Array {
  const simd = kernelFor(octets.length, bits.length / 2);
  if (simd) {
    simd.wasm.packBits(simd.input(bits), simd.output(octets), octets.length);
    simd.done();
  } else {
    octets.fill(0);
    for (let n = 0; n < 8 * octets.length; n++) octets[n >> 3] |= bits[n] << (n & 7);
  }
  return octets;
}

/** Hands out typed arrays of zeros that are quick to make, and that last only until their piece of work ends. */
export interface Scratch {
  /** Undefined if it is full. */
  floats(length: number): Float32Array | undefined;
  bytes(length: number): Uint8Array | undefined;
}

let open: Scratch | undefined;

export function usingScratch<T>(scratch: Scratch | undefined, work: () => T): T {
  const outer = open;
  open = scratch;
  try {
    return work();
  } finally {
    open = outer;
  }
}

/** For what is kept, such as a table, and may first be asked for inside `withScratch`. */
export const lasting = <T>(make: () => T) => usingScratch(undefined, make);

export const scratchFloats = (length: number) => open?.floats(length);

/** Zeros. Inside `withScratch` of dsp/kernel they lie in the kernel's memory. */
export const floats = (length: number) => open?.floats(length) ?? new Float32Array(length);
export const bytes = (length: number) => open?.bytes(length) ?? new Uint8Array(length);

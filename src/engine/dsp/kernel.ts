import { usingScratch, type Scratch } from '../core/scratch';
import { instantiate } from '../core/simd';
import type { At, Exports } from './kernel-exports';
import { KERNEL_BYTES } from './kernel.generated';

// The wrapper of kernels/dsp, and the only TypeScript that knows what an address is. The memory never grows, since that
// would detach the arrays in it; pages that are not used cost nothing. It holds tables, and then a stack: scratch arrays,
// and on top of them the copies of other arrays that one call needs.

const MB = 2 ** 20;
const [TABLE_BYTES, SCRATCH_BYTES, CALL_BYTES] = [4 * MB, 12 * MB, 16 * MB];
/** Around the whole, since kernels read a little too far. */
const MARGIN_BYTES = 1024;
const MOST_VIEWS = 2 ** 14;

/** Long arrays go through the kernel in blocks of so many samples, which stay in the processor's cache. */
export const BLOCK = 2 ** 14;

type Passed = Float32Array | Float64Array | Int32Array | Uint8Array | Int8Array;

const at = (address: number) => address as unknown as At;
const rounded = (bytes: number) => (bytes + 15) & ~15;

/**
 * A call goes `wasm.f(input(a), output(b))`, then `done()`. An array that lies in the kernel's memory is used where it
 * is, and any other is copied.
 */
export class Kernel implements Scratch {
  /** Two doubles that a function may write to `resultsAt`. */
  readonly results: Float64Array;
  readonly resultsAt: At;
  private readonly buffer: ArrayBuffer;
  private readonly heap: { u8: Uint8Array; i32: Int32Array; f32: Float32Array; f64: Float64Array };
  private readonly bottom: number;
  private tablesEnd: number;
  private scratchEnd: number;
  private top: number;
  /** By address: the last scratch array there. Work repeats itself, so most are handed out again. */
  private readonly views = new Map<number, Float32Array | Uint8Array>();
  private readonly tables = new WeakMap<Passed, number>();
  private readonly owed: (Float32Array | Uint8Array)[] = [];
  private readonly owedAt: number[] = [];
  /** For tests: it overwrites scratch arrays when they end, so that a late reader gets nonsense at once. */
  spoils = false;

  constructor(
    readonly wasm: Exports,
    start: number,
  ) {
    const buffer = (this.buffer = wasm.memory.buffer);
    this.heap = {
      u8: new Uint8Array(buffer),
      i32: new Int32Array(buffer),
      f32: new Float32Array(buffer),
      f64: new Float64Array(buffer),
    };
    this.results = new Float64Array(buffer, start, 2);
    this.resultsAt = at(start);
    this.tablesEnd = start + MARGIN_BYTES;
    this.top = this.scratchEnd = this.bottom = this.tablesEnd + TABLE_BYTES;
  }

  private take(bytes: number): number {
    const start = this.top;
    this.top += rounded(bytes);
    if (this.top <= this.scratchEnd + CALL_BYTES) return start;
    this.top = this.scratchEnd;
    this.owed.length = this.owedAt.length = 0;
    throw new RangeError("The arrays of one call do not fit the kernel's memory.");
  }

  /** Asking an array for its buffer takes longer than most calls, so that comes last. */
  private holds(array: Passed): boolean {
    const { byteOffset } = array;
    if (byteOffset < this.bottom || byteOffset >= this.scratchEnd) return false;
    return this.views.get(byteOffset) === array || array.buffer === this.buffer;
  }

  private copy(array: Passed, to: number): number {
    const { u8, i32, f32, f64 } = this.heap;
    if (array instanceof Float32Array) f32.set(array, to >> 2);
    else if (array instanceof Int32Array) i32.set(array, to >> 2);
    else if (array instanceof Float64Array) f64.set(array, to >> 3);
    else u8.set(array, to);
    return to;
  }

  private owe(array: Float32Array | Uint8Array, address: number): At {
    this.owed.push(array);
    this.owedAt.push(address);
    return at(address);
  }

  input(array: Passed): At {
    return at(this.holds(array) ? array.byteOffset : this.copy(array, this.take(array.byteLength)));
  }

  /** For an array that the call fills whole. */
  output(array: Float32Array | Uint8Array): At {
    return this.holds(array) ? at(array.byteOffset) : this.owe(array, this.take(array.byteLength));
  }

  inOut(array: Float32Array | Uint8Array): At {
    if (this.holds(array)) return at(array.byteOffset);
    return this.owe(array, this.copy(array, this.take(array.byteLength)));
  }

  /** An input that never changes, of which there are few. It is copied once, while there is room. */
  table(array: Passed): At {
    const known = this.tables.get(array);
    if (known) return at(known);
    if (this.tablesEnd + array.byteLength > this.bottom) return this.input(array);
    const address = this.copy(array, this.tablesEnd);
    this.tablesEnd += rounded(array.byteLength);
    this.tables.set(array, address);
    return at(address);
  }

  /** Numbers of any type, as floats. */
  asFloats(values: ArrayLike<number>): At {
    const address = this.take(4 * values.length);
    this.heap.f32.set(values, address >> 2);
    return at(address);
  }

  /** The place of a later float of an argument. */
  skip(address: At, floats: number): At {
    return at((address as unknown as number) + 4 * floats);
  }

  /** Whole numbers, or the addresses of other arguments. */
  asWords(values: readonly (number | At)[]): At {
    const [address, { i32 }] = [this.take(4 * values.length), this.heap];
    for (let n = 0, first = address >> 2; n < values.length; n++) i32[first + n] = values[n] as number;
    return at(address);
  }

  /** What the call has made of those. */
  wordsAt(address: At, count: number): number[] {
    const words: number[] = [];
    for (let n = 0; n < count; n++) words.push(this.heap.i32[((address as unknown as number) >> 2) + n]);
    return words;
  }

  /** Room for the call to work in. */
  work(floats: number): At {
    return at(this.take(4 * floats));
  }

  /** Copies the outputs back. */
  done(): void {
    const { owed, owedAt, heap } = this;
    for (let array = owed.pop(); array; array = owed.pop()) {
      const from = owedAt.pop() as number;
      if (array instanceof Uint8Array) array.set(heap.u8.subarray(from, from + array.length));
      else array.set(heap.f32.subarray(from >> 2, (from >> 2) + array.length));
    }
    this.top = this.scratchEnd;
  }

  /** The address of so many zeros, or 0. */
  private zeros(bytes: number): number {
    const start = this.scratchEnd;
    if (!(bytes > 0 && start + bytes <= this.bottom + SCRATCH_BYTES)) return 0;
    // An array that is made amid the arguments of a call must not take the place of their copies.
    if (this.top !== start) return 0;
    this.top = this.scratchEnd += rounded(bytes);
    this.wasm.clear(start, bytes);
    return start;
  }

  private remember<View extends Float32Array | Uint8Array>(view: View): View {
    if (this.views.size > MOST_VIEWS) this.views.clear();
    this.views.set(view.byteOffset, view);
    return view;
  }

  floats(length: number): Float32Array | undefined {
    const address = this.zeros(4 * length);
    if (!address) return undefined;
    const last = this.views.get(address);
    return last instanceof Float32Array && last.length === length
      ? last
      : this.remember(new Float32Array(this.buffer, address, length));
  }

  bytes(length: number): Uint8Array | undefined {
    const address = this.zeros(length);
    if (!address) return undefined;
    const last = this.views.get(address);
    return last instanceof Uint8Array && last.length === length
      ? last
      : this.remember(new Uint8Array(this.buffer, address, length));
  }

  lend<T>(work: () => T): T {
    const start = this.scratchEnd;
    try {
      return usingScratch(this, work);
    } finally {
      if (this.spoils) this.heap.u8.fill(255, start, this.scratchEnd);
      this.top = this.scratchEnd = start;
    }
  }
}

function load(): Kernel | null {
  const wasm = instantiate<Exports>(KERNEL_BYTES);
  const start = wasm?.reserve(TABLE_BYTES + SCRATCH_BYTES + CALL_BYTES + 2 * MARGIN_BYTES);
  return wasm && start ? new Kernel(wasm, start) : null;
}

let loaded: Kernel | null | undefined;

/** Null where there is no WebAssembly SIMD. */
export const dspKernel = () => (loaded === undefined ? (loaded = load()) : loaded);

/** With fewer values, a call costs more than it saves. */
const FEWEST = 16;

/** The kernel, if it suits a call on so many values that needs so many floats in all. Otherwise TypeScript does the work. */
export const kernelFor = (length: number, floats = 0) =>
  length >= FEWEST && 4 * floats < CALL_BYTES - MB ? dspKernel() : null;

/**
 * Inside `work`, `complexBuffer`, `floats` and `bytes` take their arrays from the kernel's memory, where they need neither
 * copying nor collecting. They end with it, so it must return none and keep none: see `lasting`.
 */
export function withScratch<T>(work: () => T): T {
  const kernel = dspKernel();
  return kernel ? kernel.lend(work) : work();
}

/** Runs `work` on the TypeScript versions, which are the reference. */
export function withoutKernel<T>(work: () => T): T {
  const kernel = loaded;
  loaded = null;
  try {
    return work();
  } finally {
    loaded = kernel;
  }
}

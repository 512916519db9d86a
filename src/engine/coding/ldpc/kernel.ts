import type { Bits } from '../../bits/bits';
import { memoize } from '../../core/collections';
import type { BpskRun, ErrorCounts } from './bpsk';
import { layersOf, perCode, type QcCode } from './code';
import { KERNEL_BYTES } from './kernel.generated';
import { encodingSteps } from './parity';
import type { Decoded } from './reference';

// The language's own library does not declare it, and a browser in lockdown has none.
declare const WebAssembly:
  | undefined
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Instance: new (module: object) => { exports: unknown };
    };

/** What kernels/ldpc/index.ts exports. A name that ends in `At` is an address. */
interface Exports {
  memory: { buffer: ArrayBuffer };
  llrsAt: { value: number };
  sentAt: { value: number };
  decidedAt: { value: number };
  streamAt: { value: number };
  reserve(z: number, columns: number, layers: number, blocks: number): void;
  addLayer(degree: number): void;
  addBlock(column: number, shift: number): void;
  link(): void;
  addEncodingStep(target: number): void;
  addEncodingTerm(column: number, shift: number): void;
  encode(): void;
  decode(maxIterations: number, stopEarly: boolean): number;
  iterationsDone(): number;
  sendFrame(mean: number, deviation: number): void;
  wrongBits(): number;
}

const LANES = 16;

/** Drives the WebAssembly module, which holds one code at a time. */
class Kernel {
  private code?: QcCode;
  private canEncode = false;
  private llrs = new Float32Array(0);
  private sent = new Uint8Array(0);
  private decided = new Uint8Array(0);

  constructor(private readonly wasm: Exports) {}

  get memoryBytes(): number {
    return this.wasm.memory.buffer.byteLength;
  }

  private load(code: QcCode): void {
    if (code === this.code) return;
    const { wasm } = this;
    const layers = layersOf(code);
    wasm.reserve(code.z, code.length / code.z, layers.length, layers.flat().length);
    for (const layer of layers) {
      wasm.addLayer(layer.length);
      for (const { column, shift } of layer) wasm.addBlock(column, shift);
    }
    wasm.link();
    this.llrs = new Float32Array(wasm.memory.buffer, wasm.llrsAt.value, code.length);
    this.sent = new Uint8Array(wasm.memory.buffer, wasm.sentAt.value, code.length);
    this.decided = new Uint8Array(wasm.memory.buffer, wasm.decidedAt.value, code.length);
    this.code = code;
    this.canEncode = false;
  }

  private loadEncoder(code: QcCode): void {
    this.load(code);
    if (this.canEncode) return;
    for (const { target, terms } of encodingSteps(code)) {
      this.wasm.addEncodingStep(target);
      for (const { column, shift } of terms) this.wasm.addEncodingTerm(column, shift);
    }
    this.canEncode = true;
  }

  encode(code: QcCode, info: Bits, codeword: Bits): Bits {
    this.loadEncoder(code);
    this.sent.set(info);
    this.wasm.encode();
    codeword.set(this.sent);
    return codeword;
  }

  /** The next call overwrites the bits. */
  decode(code: QcCode, llrs: Float32Array, maxIterations: number, stopEarly = true): Decoded {
    this.load(code);
    this.llrs.set(llrs);
    const ok = this.wasm.decode(maxIterations, stopEarly) !== 0;
    return { bits: this.decided, iterations: this.wasm.iterationsDone(), ok };
  }

  simulate(code: QcCode, { law, stream, frames, iterations, stopEarly }: BpskRun): ErrorCounts {
    this.loadEncoder(code);
    const { wasm } = this;
    new Int32Array(wasm.memory.buffer, wasm.streamAt.value).set(stream);
    const counts = { frames: 0, frameErrors: 0, bitErrors: 0, iterations: 0 };
    for (; counts.frames < frames; counts.frames++) {
      wasm.sendFrame(law.mean, law.deviation);
      wasm.decode(iterations, stopEarly);
      const wrong = wasm.wrongBits();
      counts.frameErrors += Math.sign(wrong);
      counts.bitErrors += wrong;
      counts.iterations += wasm.iterationsDone();
    }
    return counts;
  }

  /** The LLRs that were decoded last. */
  lastLlrs(): Float32Array {
    return this.llrs.slice();
  }
}

/** Undefined where there is no WebAssembly SIMD. */
export const ldpcKernel = memoize((): Kernel | undefined => {
  if (typeof WebAssembly === 'undefined' || !WebAssembly.validate(KERNEL_BYTES)) return undefined;
  return new Kernel(new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BYTES)).exports as Exports);
});

/** Undefined also for a code that the kernel cannot hold: with blocks under one vector, or an empty row or column. */
export const kernelFor = perCode(({ z, base }) => {
  const isUsed = (shifts: number[]) => shifts.some((shift) => shift >= 0);
  const columns = base[0].map((_, column) => base.map((row) => row[column]));
  return z >= LANES && [...base, ...columns].every(isUsed) ? ldpcKernel() : undefined;
});

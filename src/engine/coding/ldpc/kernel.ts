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
  reserveLanes(): void;
  enter(lane: number, stopEarly: boolean): number;
  iterateLanes(): void;
  brokenLanes(): number;
  leave(lane: number): void;
  sendFrame(lane: number, mean: number, deviation: number): void;
  wrongBits(lane: number): number;
}

const LANES = 16;

/** With fewer, the lanes that idle at the end cost more than sixteen words side by side save. */
export const MIN_WORDS_SIDE_BY_SIDE = 64;

const hasShortLayers = perCode((code) => layersOf(code).every(({ length }) => length === 7 || length === 8));

/** Words that pass through the kernel. They are put in order, and may be taken in any. */
interface Queue {
  count: number;
  /** Leaves a word's LLRs in the kernel. */
  put(word: number, lane: number): void;
  /** The word's bits are in the kernel. */
  take(word: number, lane: number, iterations: number, ok: boolean): void;
}

/** Drives the WebAssembly module, which holds one code at a time. */
class Kernel {
  private code?: QcCode;
  private canEncode = false;
  private hasLanes = false;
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
    this.code = code;
    this.canEncode = this.hasLanes = false;
    this.view(code);
  }

  /** Views end when the memory grows. */
  private view({ length }: QcCode): void {
    const { wasm } = this;
    this.llrs = new Float32Array(wasm.memory.buffer, wasm.llrsAt.value, length);
    this.sent = new Uint8Array(wasm.memory.buffer, wasm.sentAt.value, length);
    this.decided = new Uint8Array(wasm.memory.buffer, wasm.decidedAt.value, length);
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

  /** Hands over each word's result, in any order. The next result overwrites the bits. */
  decodeEach(
    code: QcCode,
    words: Float32Array[],
    maxIterations: number,
    stopEarly: boolean,
    take: (decoded: Decoded, word: number) => void,
  ): void {
    this.run(code, maxIterations, stopEarly, {
      count: words.length,
      put: (word) => this.llrs.set(words[word]),
      take: (word, _, iterations, ok) => take({ bits: this.decided, iterations, ok }, word),
    });
  }

  simulate(code: QcCode, { law, stream, frames, iterations, stopEarly }: BpskRun): ErrorCounts {
    this.loadEncoder(code);
    const { wasm } = this;
    new Int32Array(wasm.memory.buffer, wasm.streamAt.value).set(stream);
    const counts = { frames, frameErrors: 0, bitErrors: 0, iterations: 0 };
    this.run(code, iterations, stopEarly, {
      count: frames,
      put: (_, lane) => wasm.sendFrame(lane, law.mean, law.deviation),
      take(_, lane, done) {
        const wrong = wasm.wrongBits(lane);
        counts.frameErrors += Math.sign(wrong);
        counts.bitErrors += wrong;
        counts.iterations += done;
      },
    });
    return counts;
  }

  /** Both layouts give the same bits, so the choice is one of speed alone. */
  private run(code: QcCode, maxIterations: number, stopEarly: boolean, queue: Queue): void {
    this.load(code);
    if (queue.count >= MIN_WORDS_SIDE_BY_SIDE && maxIterations > 0 && hasShortLayers(code))
      return this.runSideBySide(code, maxIterations, stopEarly, queue);
    for (let word = 0; word < queue.count; word++) {
      queue.put(word, 0);
      this.runAlone(word, 0, maxIterations, stopEarly, queue);
    }
  }

  private runAlone(
    word: number,
    lane: number,
    maxIterations: number,
    stopEarly: boolean,
    queue: Queue,
  ): void {
    const ok = this.wasm.decode(maxIterations, stopEarly) !== 0;
    queue.take(word, lane, this.wasm.iterationsDone(), ok);
  }

  /** A lane takes the next word as soon as its own is done. */
  private runSideBySide(code: QcCode, maxIterations: number, stopEarly: boolean, queue: Queue): void {
    const { wasm } = this;
    if (!this.hasLanes) {
      wasm.reserveLanes();
      this.view(code);
      this.hasLanes = true;
    }
    const words = new Array<number>(LANES).fill(0);
    const iterations = words.slice();
    let next = 0;
    /** Returns whether a word was left for the lane. */
    const fill = (lane: number) => {
      while (next < queue.count) {
        words[lane] = next;
        iterations[lane] = 0;
        queue.put(next++, lane);
        if (wasm.enter(lane, stopEarly)) return true;
        this.runAlone(words[lane], lane, maxIterations, stopEarly, queue);
      }
      return false;
    };
    let busy = 0;
    for (let lane = 0; lane < LANES; lane++) if (fill(lane)) busy |= 1 << lane;
    while (busy) {
      wasm.iterateLanes();
      let spent = 0;
      for (let lane = 0; lane < LANES; lane++) if (++iterations[lane] === maxIterations) spent |= 1 << lane;
      if (!stopEarly && !(spent & busy)) continue;
      const solved = ~wasm.brokenLanes();
      const leaving = busy & (stopEarly ? spent | solved : spent);
      for (let lane = 0, bit = 1; lane < LANES; lane++, bit <<= 1) {
        if (!(leaving & bit)) continue;
        wasm.leave(lane);
        queue.take(words[lane], lane, iterations[lane], (solved & bit) !== 0);
        if (!fill(lane)) busy ^= bit;
      }
    }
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

import type { Bits } from '../../bits/bits';
import { memoize } from '../../core/collections';
import { instantiate } from '../../core/simd';
import { Batches } from './batches';
import type { BpskRun, ErrorCounts } from './bpsk';
import { layersOf, perCode, type QcCode } from './code';
import { KERNEL_BYTES } from './kernel.generated';
import type { Exports } from './kernel-exports';
import { Lanes, LANES, MIN_WORDS, MIN_WORDS_IN_SERIES, runAlone, suitsLanes, type Queue } from './lanes';
import { encodingSteps } from './parity';
import type { Decoded } from './reference';

/** Drives the WebAssembly module, which holds one code at a time. */
class Kernel {
  private code?: QcCode;
  private canEncode = false;
  private hasLanes = false;
  private batches?: Batches;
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
    this.batches = undefined;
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

  private loadLanes(code: QcCode): void {
    this.load(code);
    if (this.hasLanes) return;
    this.wasm.reserveLanes();
    this.view(code);
    this.hasLanes = true;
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
    this.load(code);
    this.batches = undefined;
    const limits = { iterations: maxIterations, stopEarly };
    let [started, finished] = [0, 0];
    const queue: Queue<number> = {
      put: () => {
        if (started === words.length) return undefined;
        this.llrs.set(words[started]);
        return started++;
      },
      take: (word, _, iterations, ok) => {
        finished++;
        take({ bits: this.decided, iterations, ok }, word);
      },
      isDone: () => finished === words.length,
    };
    if (words.length < MIN_WORDS || !suitsLanes(code, limits)) return runAlone(this.wasm, limits, queue);
    this.loadLanes(code);
    new Lanes<number>(this.wasm, limits).run(queue);
  }

  simulate(code: QcCode, run: BpskRun): ErrorCounts {
    this.loadEncoder(code);
    const sideBySide =
      run.frames >= (run.nextStream ? MIN_WORDS_IN_SERIES : MIN_WORDS) && suitsLanes(code, run);
    if (sideBySide) this.loadLanes(code);
    this.batches ??= new Batches(this.wasm);
    return this.batches.simulate(run, sideBySide);
  }

  /** The LLRs that were decoded last. */
  lastLlrs(): Float32Array {
    return this.llrs.slice();
  }
}

/** Undefined where there is no WebAssembly SIMD. */
export const ldpcKernel = memoize((): Kernel | undefined => {
  const wasm = instantiate<Exports>(KERNEL_BYTES);
  return wasm && new Kernel(wasm);
});

/** Undefined also for a code that the kernel cannot hold: with blocks under one vector, or an empty row or column. */
export const kernelFor = perCode(({ z, base }) => {
  const isUsed = (shifts: number[]) => shifts.some((shift) => shift >= 0);
  const columns = base[0].map((_, column) => base.map((row) => row[column]));
  return z >= LANES && [...base, ...columns].every(isUsed) ? ldpcKernel() : undefined;
});

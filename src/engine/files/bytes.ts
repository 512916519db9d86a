import { lastAtMost } from '../core/search';

/** A file that is read in pieces, wherever it is kept. */
export interface ByteSource {
  size: number;
  /** Fills `target` from `start` on. The range lies inside the file. */
  copyTo(target: Uint8Array, start: number): void;
  /** Set if all of it is in memory in one piece. */
  bytes?: Uint8Array;
}

/** Takes the share of the work that is done, from 0 to 1. */
export type OnProgress = (share: number) => void;

export const PIECE_BYTES = 4 * 2 ** 20;

export const sourceOf = (bytes: Uint8Array): ByteSource => ({
  size: bytes.length,
  copyTo: (target, start) => target.set(bytes.subarray(start, start + target.length)),
  bytes,
});

/** Runs of the given sizes, one after the other. `copy` fills a target from a place in one run. */
function joinRuns(sizes: number[], copy: (target: Uint8Array, run: number, at: number) => void): ByteSource {
  const starts = [0];
  for (const size of sizes) starts.push(starts[starts.length - 1] + size);
  const copyTo = (target: Uint8Array, start: number) => {
    for (let run = lastAtMost(starts, start), done = 0; done < target.length; run++) {
      const at = start + done - starts[run];
      const part = target.subarray(done, done + sizes[run] - at);
      copy(part, run, at);
      done += part.length;
    }
  };
  return { size: starts[sizes.length], copyTo };
}

/** Pieces in memory, which are not copied into one. */
export const sourceOfPieces = (pieces: Uint8Array[]) =>
  joinRuns(
    pieces.map(({ length }) => length),
    (target, run, at) => target.set(pieces[run].subarray(at, at + target.length)),
  );

/** Shorter than `count` at the end of the file. */
export function sliceOf(source: ByteSource, start: number, count = Infinity): ByteSource {
  const size = Math.max(0, Math.min(count, source.size - start));
  if (source.bytes) return sourceOf(source.bytes.subarray(start, start + size));
  return { size, copyTo: (target, from) => source.copyTo(target, start + from) };
}

/** Part of a file, as `count` values of `size` bytes that lie `stride` bytes apart. */
export interface Run {
  start: number;
  count: number;
  size: number;
  stride: number;
}

/** The values of the runs, side by side. Each must lie inside the file. */
export function gather(source: ByteSource, runs: Run[]): ByteSource {
  if (runs.length === 1 && runs[0].size === runs[0].stride)
    return sliceOf(source, runs[0].start, runs[0].count * runs[0].size);
  // Runs are often short, and each read of a file has its price.
  const window = new Window(source, 2 ** 18);
  return joinRuns(
    runs.map(({ count, size }) => count * size),
    (target, run, at) => {
      const { start, size, stride } = runs[run];
      for (let done = 0; done < target.length;) {
        const inValue = (at + done) % size;
        const left = Math.min(target.length - done, window.bytes.length);
        const length = size === stride ? left : Math.min(left, size - inValue);
        const from = window.seek(start + ((at + done - inValue) / size) * stride + inValue, length);
        if (length > 16) target.set(window.bytes.subarray(from, from + length), done);
        else for (let n = 0; n < length; n++) target[done + n] = window.bytes[from + n];
        done += length;
      }
    },
  );
}

/** Shorter than `count` at the end of the file. */
export function readRange(source: ByteSource, start: number, count: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(count, source.size - start)));
  if (bytes.length) source.copyTo(bytes, start);
  return bytes;
}

export function readAll(source: ByteSource, onProgress?: OnProgress): Uint8Array {
  if (source.bytes) return source.bytes;
  const bytes = new Uint8Array(source.size);
  for (let start = 0; start < source.size; start += PIECE_BYTES) {
    source.copyTo(bytes.subarray(start, start + PIECE_BYTES), start);
    onProgress?.(start / source.size);
  }
  return bytes;
}

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const asciiOf = (text: string) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

export const startsWith = (bytes: Uint8Array, magic: string) =>
  asciiOf(magic).every((byte, n) => bytes[n] === byte);

/** For the tags of a binary format. */
export const latinOf = (bytes: Uint8Array) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

export const joinBytes = (pieces: Uint8Array[]) => readAll(sourceOfPieces(pieces));

export const paddedTo = (length: number, multiple: number) => Math.ceil(length / multiple) * multiple;

/** Little-endian unsigned numbers, each as `[octets, value]`. */
export function pack(...numbers: [octets: number, value: number][]): Uint8Array {
  return Uint8Array.from(
    numbers.flatMap(([octets, value]) => Array.from({ length: octets }, (_, n) => (value / 256 ** n) % 256)),
  );
}

/** One piece of a file at a time, in a buffer that is used again. */
export class Window {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  private start = 0;
  private end = 0;

  /** It reads `readBytes` at a time, or as many as are asked for, up to `capacity`. */
  constructor(
    private readonly source: ByteSource,
    capacity: number,
    private readonly readBytes = capacity,
    private readonly onProgress?: OnProgress,
  ) {
    this.bytes = new Uint8Array(Math.min(capacity, source.size));
    this.view = viewOf(this.bytes);
  }

  /** Brings a range of the file in, and gives its place in `bytes`. */
  seek(start: number, count: number): number {
    if (start < this.start || start + count > this.end) {
      const length = Math.min(Math.max(count, this.readBytes), this.source.size - start);
      this.end = this.start = start;
      this.source.copyTo(this.bytes.subarray(0, length), start);
      this.end += length;
      this.onProgress?.(start / this.source.size);
    }
    return start - this.start;
  }
}

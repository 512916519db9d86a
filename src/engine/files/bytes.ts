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

/** Pieces in memory, which are not copied into one. */
export function sourceOfPieces(pieces: Uint8Array[]): ByteSource {
  const starts = [0];
  for (const { length } of pieces) starts.push(starts[starts.length - 1] + length);
  const copyTo = (target: Uint8Array, start: number) => {
    for (let n = starts.findLastIndex((at) => at <= start), done = 0; done < target.length; n++) {
      const from = start + done - starts[n];
      const part = pieces[n].subarray(from, from + target.length - done);
      target.set(part, done);
      done += part.length;
    }
  };
  return { size: starts[pieces.length], copyTo };
}

/** Shorter than `count` at the end of the file. */
export function readRange(source: ByteSource, start: number, count: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(count, source.size - start)));
  source.copyTo(bytes, start);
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

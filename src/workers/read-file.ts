import { InputError } from '../engine/core/input-error';
import type { ByteSource } from '../engine/files/bytes';

// Only workers have it, and the page's library does not declare it.
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export const sourceOfFile = (file: File): ByteSource => ({
  size: file.size,
  copyTo(target, start) {
    try {
      target.set(
        new Uint8Array(new FileReaderSync().readAsArrayBuffer(file.slice(start, start + target.length))),
      );
    } catch {
      throw new InputError(`${file.name} cannot be read. It may be a folder, or it was moved or changed.`);
    }
  },
});

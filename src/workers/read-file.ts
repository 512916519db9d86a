import { InputError } from '../engine/core/input-error';
import { refuseIfTooLarge } from '../engine/files/limits';

const PIECE_BYTES = 4 * 2 ** 20;

export async function readWithProgress(
  file: File,
  onProgress?: (share: number) => void,
): Promise<Uint8Array> {
  refuseIfTooLarge(file.name, file.size, 'binary');
  const bytes = new Uint8Array(file.size);
  for (let start = 0; start < file.size; start += PIECE_BYTES) {
    const piece = await file
      .slice(start, start + PIECE_BYTES)
      .arrayBuffer()
      .catch(() => {
        throw new InputError(`${file.name} cannot be read. It may be a folder, or it was moved or changed.`);
      });
    bytes.set(new Uint8Array(piece), start);
    onProgress?.((start + piece.byteLength) / file.size);
  }
  return bytes;
}

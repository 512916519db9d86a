import { info } from '../../core/finding';
import { ASSUMED } from '../sources';
import { interleaved, type StoredSamples } from './samples';

const BY_EXTENSION: [RegExp, string][] = [
  [/\.(cf32|fc32|cfile|c64|complex64)(_le)?$/i, 'cf32_le'],
  [/\.(ci16|sc16|cs16)(_le)?$/i, 'ci16_le'],
  [/\.(cf64|fc64)(_le)?$/i, 'cf64_le'],
  [/\.(ci8|sc8|cs8)$/i, 'ci8'],
  [/\.cu8$/i, 'cu8'],
];

export const datatypeByName = (name: string) => BY_EXTENSION.find(([pattern]) => pattern.test(name))?.[1];

const LOOKED_AT = 4096;

/** Floats of one recording have like exponents, while integers read as floats are tiny, huge or NaN. */
export function likelyDatatype(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const words = Math.floor(bytes.length / 4);
  let [sound, odd] = [0, 0];
  for (let n = 0; n < words; n += Math.ceil(words / LOOKED_AT)) {
    const magnitude = Math.abs(view.getFloat32(4 * n, true));
    if (magnitude > 1e-12 && magnitude < 1e7) sound++;
    else if (magnitude > 0) odd++;
  }
  return odd > sound / 4 ? 'ci16_le' : 'cf32_le';
}

/** `datatype` is undefined if neither the user nor the file's name gave one. */
export function readRaw(name: string, bytes: Uint8Array, datatype?: string): StoredSamples {
  const stored = interleaved(name, datatype ?? likelyDatatype(bytes), bytes);
  const message = `The file does not say how its samples are stored. They look like ${stored.datatype}, and are read as such; --datatype sets another.`;
  if (!datatype) stored.findings.unshift(info('file', message, ASSUMED.recordings));
  return { container: 'raw', ...stored };
}

import type { Decoded } from '../../../bits/format';

/** Every MPDU of a PPDU repeats its radiotap fields, and a link repeats its control frames. */
const recent = new Map<string, Decoded>();
const KEPT = { words: 512, octets: 256 };

/** `kind` holds all else that the word depends on. */
export function remembered(kind: string, bytes: Uint8Array, decode: () => Decoded): Decoded {
  if (bytes.length > KEPT.octets) return decode();
  const key = `${kind} ${String.fromCharCode.apply(null, bytes as unknown as number[])}`;
  if (recent.size > KEPT.words) recent.clear();
  if (!recent.has(key)) recent.set(key, decode());
  return recent.get(key) as Decoded;
}

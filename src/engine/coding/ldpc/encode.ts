import type { Bits } from '../../bits/bits';
import { requireLength, type QcCode } from './code';
import { kernelFor } from './kernel';
import { encodeInTypeScript } from './parity';

/** The information bits, then the parity bits. `info` may be the start of `codeword`. */
export function encodeLdpc(code: QcCode, info: Bits, codeword: Bits = new Uint8Array(code.length)): Bits {
  requireLength('information bits', info, code.infoBits);
  requireLength('coded bits', codeword, code.length);
  return kernelFor(code)?.encode(code, info, codeword) ?? encodeInTypeScript(code, info, codeword);
}

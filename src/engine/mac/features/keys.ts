import { randomStream } from '../../dsp/random';
import type { World } from '../core/world';

// Keys are numbers, so that two ends agree only if they took the same steps. They secure nothing.

const [MODULUS, GENERATOR] = [67_108_859, 2];

/** Of a Diffie-Hellman Parameter element with a P-256 key, and of what protection adds to a management frame. */
export const [DH_OCTETS, PROTECTION_OCTETS] = [37, 16];

/** What one end takes to compute its share of an exchange. */
export const DH_US = 500;

export const derive = (...parts: number[]) => 1 + Math.floor(randomStream(...parts)() * MODULUS);

function raised(base: number, exponent: number): number {
  let result = 1;
  for (let [square, rest] = [base, exponent]; rest; [square, rest] = [(square * square) % MODULUS, rest >> 1])
    if (rest & 1) result = (result * square) % MODULUS;
  return result;
}

/** One end of a Diffie-Hellman exchange. */
export function keyPair({ random }: World) {
  const secret = 1 + Math.floor(random() * (MODULUS - 2));
  return {
    publicKey: raised(GENERATOR, secret),
    sharedWith: (publicKey: number) => raised(publicKey, secret),
  };
}

/** For the trace. */
export const keyName = (key: number) => key.toString(16).padStart(7, '0');

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convolutionalEncode } from './convolutional';
import { viterbiDecode } from './viterbi';

test('any four errors are corrected, as the free distance of 10 promises', () => {
  const message = fc.array(fc.constantFrom(0, 1), { minLength: 1, maxLength: 60 });
  fc.assert(
    fc.property(message, fc.array(fc.nat(), { maxLength: 4 }), (bits, errors) => {
      const soft = Float32Array.from(convolutionalEncode(Uint8Array.from(bits)), (bit) => 1 - 2 * bit);
      for (const position of errors) soft[position % soft.length] *= -1;
      expect([...viterbiDecode(soft)]).toEqual(bits);
    }),
  );
});

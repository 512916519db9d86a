import { expect, test } from 'vitest';
import { packed } from './buffers';

test('a transfer leaves the arrays of a plot with the engine, and moves no more than they show', () => {
  const levels = Float32Array.of(1, 2, 3, 4).subarray(1, 3);
  const plot = { rows: [{ levels }, { levels }], names: ['a'] };
  const { copy, buffers } = packed(plot);
  expect(buffers.map(({ byteLength }) => byteLength)).toEqual([8]);
  expect(structuredClone(copy, { transfer: buffers })).toEqual(plot);
  expect([...levels]).toEqual([2, 3]);
});

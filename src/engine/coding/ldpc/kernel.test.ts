import { afterEach, expect, test, vi } from 'vitest';
import { fadedFrame, randomBits } from '../../../testing/ldpc';
import { seededRandom } from '../../dsp/random';
import { LDPC_LENGTHS, LDPC_RATES, ldpcCode } from '../../wifi/spec/ldpc/codes';
import { drawFrame, llrLaw, simulateInTypeScript } from './bpsk';
import type { QcCode } from './code';
import { decodeLdpc } from './decode';
import { encodeLdpc } from './encode';
import { kernelFor } from './kernel';
import { streamOf } from './noise';
import { encodeInTypeScript } from './parity';
import { decodeInTypeScript } from './reference';
import { simulateBpsk } from './simulate';

const withSide = ({ base }: QcCode, z: number): QcCode => ({
  length: z * base[0].length,
  infoBits: z * (base[0].length - base.length),
  z,
  base: base.map((row) => row.map((shift) => shift % z)),
});

const CODES = [
  ...LDPC_LENGTHS.flatMap((length) => LDPC_RATES.map((rate) => ldpcCode(length, rate))),
  ...[16, 17, 32, 42].map((z) => withSide(ldpcCode(1944, '1/2'), z)),
];

const ODD_VALUES = [0, -0, NaN, Infinity, -Infinity, 3e38, -3e38, 1e-42, 0.25, -0.75];

function kernelOf(code: QcCode) {
  const kernel = kernelFor(code);
  if (!kernel) throw new Error('The kernel did not load.');
  return kernel;
}

function expectSameDecoding(code: QcCode, llrs: Float32Array, iterations: number, stopEarly: boolean) {
  const [fast, plain] = [
    kernelOf(code).decode(code, llrs, iterations, stopEarly),
    decodeInTypeScript(code, llrs, iterations, stopEarly),
  ];
  expect({ ...fast, bits: fast.bits.join('') }).toEqual({ ...plain, bits: plain.bits.join('') });
}

afterEach(() => void vi.unstubAllGlobals().resetModules());

test.each(CODES)('kernel and fallback decode ($length, $infoBits) alike', (code) => {
  const random = seededRandom(code.infoBits);
  const scales = [1, 1, 1, 1e-3, 300, 1e-20, 1e20];
  scales.forEach((scale, trial) => {
    const llrs = fadedFrame(code, 1, 1 + 2 * trial, random).llrs.map((llr) => scale * llr);
    expectSameDecoding(code, llrs, 8, true);
    for (let n = 0; n < 40; n++) llrs[Math.floor(random() * code.length)] = ODD_VALUES[n % ODD_VALUES.length];
    expectSameDecoding(code, llrs, 2 * trial, false);
  });
  for (const value of ODD_VALUES)
    expectSameDecoding(code, new Float32Array(code.length).fill(value), 1, true);
});

test.each(CODES)('kernel and fallback encode ($length, $infoBits) alike, also in place', (code) => {
  const used = randomBits(code.length, seededRandom(code.infoBits));
  const expected = encodeInTypeScript(code, used.slice(0, code.infoBits)).join('');
  for (const encode of [encodeLdpc, encodeInTypeScript]) {
    const codeword = used.slice();
    encode(code, codeword.subarray(0, code.infoBits), codeword);
    expect(codeword.join('')).toBe(expected);
  }
});

test.each(CODES)('kernel and fallback simulate ($length, $infoBits) alike', (code) => {
  const law = llrLaw(code, 2);
  const run = (frames: number) => ({ law, stream: streamOf(5, 6), frames, iterations: 4, stopEarly: true });
  expect(kernelOf(code).simulate(code, run(5))).toEqual(simulateInTypeScript(code, run(5)));
  kernelOf(code).simulate(code, run(1));
  expect(kernelOf(code).lastLlrs().join()).toBe(drawFrame(code, law, streamOf(5, 6)).llrs.join());
});

test('a column with one block decodes alike', () => {
  const whole = withSide(ldpcCode(1944, '1/2'), 40);
  const code = { ...whole, base: whole.base.with(10, whole.base[10].with(23, -1)) };
  const random = seededRandom(3);
  for (let trial = 0; trial < 5; trial++)
    expectSameDecoding(code, fadedFrame(whole, 1, 2, random).llrs, 6, true);
});

test('blocks narrower than a vector go to the fallback', () => {
  const code = withSide(ldpcCode(648, '1/2'), 7);
  const { sent, llrs } = fadedFrame(code, 1, 12, seededRandom(1));
  expect(kernelFor(code)).toBeUndefined();
  expect(decodeLdpc(code, [llrs], 20)[0].bits).toEqual(sent);
});

test.each([
  ['WebAssembly', undefined],
  ['SIMD', { validate: () => false }],
])('without %s the results are the same', async (_, webAssembly) => {
  const code = ldpcCode(648, '2/3');
  const batch = { ebn0Db: 2, iterations: 10, seed: 1, batch: 2, frames: 20 };
  const words = [fadedFrame(code, 2, 15, seededRandom(1)).llrs];
  const [counts, decoded] = [simulateBpsk(code, batch), decodeLdpc(code, words, 10)];
  vi.resetModules();
  vi.stubGlobal('WebAssembly', webAssembly);
  expect((await import('./kernel')).kernelFor(code)).toBeUndefined();
  expect((await import('./simulate')).simulateBpsk(code, batch)).toEqual(counts);
  expect((await import('./decode')).decodeLdpc(code, words, 10)).toEqual(decoded);
});

import { afterEach, expect, test, vi } from 'vitest';
import { fadedFrame, randomBits } from '../../../testing/ldpc';
import { indices } from '../../core/collections';
import { seededRandom } from '../../dsp/random';
import { LDPC_LENGTHS, LDPC_RATES, ldpcCode } from '../../wifi/spec/ldpc/codes';
import { drawFrame, llrLaw, simulateInTypeScript } from './bpsk';
import type { QcCode } from './code';
import { decodeLdpc, decodeLdpcInto } from './decode';
import { encodeLdpc } from './encode';
import { kernelFor } from './kernel';
import { MIN_WORDS } from './lanes';
import { streamOf } from './noise';
import { encodeInTypeScript } from './parity';
import { decodeInTypeScript, type Decoded } from './reference';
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

const printed = ({ bits, ...rest }: Decoded) => ({ ...rest, bits: Buffer.from(bits).toString('hex') });

function expectSameDecoding(code: QcCode, llrs: Float32Array, iterations: number, stopEarly: boolean) {
  expect(printed(kernelOf(code).decode(code, llrs, iterations, stopEarly))).toEqual(
    printed(decodeInTypeScript(code, llrs, iterations, stopEarly)),
  );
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

/** Enough for every lane to take several words in turn, and not a whole number of rounds. */
const MANY = MIN_WORDS + 5;
const HALF_RATE_CODES = CODES.filter(({ length, infoBits }) => length === 2 * infoBits);

test.each(HALF_RATE_CODES)('words of ($length, $infoBits) decode side by side as they do alone', (code) => {
  const random = seededRandom(code.length);
  // They take from no iteration to all, so lanes change words at different times.
  const kinds = [1, 3, 5, 7, 10, 15].map((snrDb) => fadedFrame(code, 1, snrDb, random).llrs);
  kinds.push(
    Float32Array.from(fadedFrame(code, 1, 0, random).sent, (bit) => 3 - 6 * bit),
    kinds[3].map((llr) => 1e-3 * llr),
    kinds[4].map((llr, n) => (n % 50 ? llr : ODD_VALUES[(n / 50) % ODD_VALUES.length])),
  );
  const picks = indices(MANY).map(() => Math.floor(random() * kinds.length));
  const words = picks.map((kind) => kinds[kind]);
  for (const [iterations, stopEarly] of [
    [8, true],
    [1, true],
    [0, true],
    [5, false],
  ] as const) {
    const plain = kinds.map((llrs) => printed(decodeInTypeScript(code, llrs, iterations, stopEarly)));
    if (iterations === 8)
      expect(plain.map((word) => word.iterations)).toEqual(expect.arrayContaining([0, 8]));
    const fast: unknown[] = [];
    kernelOf(code).decodeEach(code, words, iterations, stopEarly, (word, n) => (fast[n] = printed(word)));
    expect(fast).toEqual(picks.map((kind) => plain[kind]));
  }
});

test.each([1.5, 12])('frames at %f dB give the same counts side by side', (ebn0Db) => {
  const code = ldpcCode(648, '1/2');
  const law = llrLaw(code, ebn0Db);
  const run = () => ({ law, stream: streamOf(5, 6), frames: MANY, iterations: 9, stopEarly: true });
  expect(kernelOf(code).simulate(code, run())).toEqual(simulateInTypeScript(code, run()));
});

test('a batch that was begun ahead, rightly or not, counts as it does by itself', () => {
  const random = seededRandom(4);
  const pick = <T>(values: T[]) => values[Math.floor(random() * values.length)];
  let code = HALF_RATE_CODES[0];
  let settings = { ebn0Db: 2, iterations: 9, seed: 1, batch: 0, stopEarly: true };
  const { llrs } = drawFrame(code, llrLaw(code, 2), streamOf(1, 0));
  const interruptions = [
    () => (code = pick(HALF_RATE_CODES.slice(0, 2))),
    () => (settings.ebn0Db = pick([0, 2, 12])),
    () => (settings.iterations = pick([0, 1, 9])),
    () => (settings.stopEarly = !settings.stopEarly),
    () => settings.seed++,
    () => settings.batch++,
    () =>
      decodeLdpc(
        HALF_RATE_CODES[0],
        indices(pick([1, MANY])).map(() => llrs),
        3,
      ),
    () => decodeLdpcInto(HALF_RATE_CODES[0], llrs, 3, new Uint8Array(0)),
    () => encodeLdpc(code, new Uint8Array(code.infoBits)),
  ];
  const calls = indices(300).map(() => {
    if (random() < 0.3) pick(interruptions)();
    settings = { ...settings, batch: settings.batch + 1 };
    const batch = { ...settings, frames: pick([0, 3, 12, 13, 20, 45]) };
    return { code, batch, counts: simulateBpsk(code, { ...batch, nextBatch: batch.batch + 1 }) };
  });
  for (const { code, batch, counts } of calls) expect(counts).toEqual(simulateBpsk(code, batch));
});

test('codes that take turns do not make the memory grow', () => {
  const batch = { ebn0Db: 4, iterations: 1, seed: 1, batch: 0, frames: MANY };
  const sizes = indices(3).map(() => {
    for (const code of HALF_RATE_CODES) simulateBpsk(code, batch);
    return kernelOf(CODES[0]).memoryBytes;
  });
  expect(sizes[2]).toBe(sizes[0]);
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

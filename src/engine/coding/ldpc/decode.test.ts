import { expect, test } from 'vitest';
import { fadedFrame, floatDecoder, randomBits, sameInformation } from '../../../testing/ldpc';
import { indices } from '../../core/collections';
import { seededRandom } from '../../dsp/random';
import { ldpcCode } from '../../wifi/spec/ldpc/codes';
import { drawFrame, llrLaw } from './bpsk';
import { unsatisfiedChecks, type QcCode } from './code';
import { decodeLdpc, decodeLdpcInto, traceDecoding } from './decode';
import { encodeLdpc } from './encode';
import { drawNoise, streamOf } from './noise';

type Frame = { sent: Uint8Array; llrs: Float32Array };

const code = ldpcCode(648, '1/2');
const FRAMES = 300;

/** Near the code's limit 0.1 dB costs half as many errors again, or more. */
function expectNearFloat(code: QcCode, draw: () => Frame) {
  const frames = indices(FRAMES).map(draw);
  const inFloat = floatDecoder(code);
  const expected = frames.filter(({ sent, llrs }) => !sameInformation(code, sent, inFloat(llrs, 10))).length;
  const decoded = decodeLdpc(
    code,
    frames.map(({ llrs }) => llrs),
    10,
  );
  const errors = frames.filter(({ sent }, n) => !sameInformation(code, sent, decoded[n].bits)).length;
  expect(expected).toBeGreaterThan(FRAMES / 30);
  expect(expected).toBeLessThan(FRAMES / 2);
  expect(errors).toBeLessThan(1.25 * expected + 3);
}

test.each([
  ['QPSK', '1/2', 1, 4],
  ['4096-QAM', '1/2', 6, 26],
  ['4096-QAM', '5/6', 6, 37],
] as const)('%s at rate %s in fading decodes as in floating point', (_, rate, bitsPerAxis, snrDb) => {
  const [code, random] = [ldpcCode(648, rate), seededRandom(1)];
  expectNearFloat(code, () => fadedFrame(code, bitsPerAxis, snrDb, random));
});

test.each([1e-6, 0.1, 10, 1e6])('LLRs that are %f times too large decode as in floating point', (scale) => {
  const stream = streamOf(1, 0);
  expectNearFloat(code, () => {
    const { sent, llrs } = drawFrame(code, llrLaw(code, 1.7), stream);
    return { sent, llrs: llrs.map((llr) => llr * scale) };
  });
});

test.each([1e4, Infinity])('shortened bits at %f and punctured bits decode as in floating point', (sure) => {
  const [random, stream] = [seededRandom(1), streamOf(1, 0)];
  const { mean, deviation } = llrLaw(code, -0.7);
  expectNearFloat(code, () => {
    const sent = encodeLdpc(code, randomBits(code.infoBits, random).fill(0, 100));
    const noise = new Float32Array(code.length);
    drawNoise(stream, noise);
    const llrs = noise.map((sample, n) => mean * (1 - 2 * sent[n]) + deviation * sample);
    return { sent, llrs: llrs.fill(sure, 100, code.infoBits).fill(0, -60) };
  });
});

test('a codeword takes no iteration, one wrong bit takes one, and noise takes all', () => {
  const random = seededRandom(2);
  const bits = encodeLdpc(code, randomBits(code.infoBits, random));
  const clean = Float32Array.from(bits, (bit) => 5 - 10 * bit);
  const [same, mended, lost] = decodeLdpc(
    code,
    [clean, clean.with(0, -clean[0]), clean.map(() => random() - 0.5)],
    7,
  );
  expect(same).toEqual({ bits, iterations: 0, ok: true });
  expect(mended).toEqual({ bits, iterations: 1, ok: true });
  expect(lost).toMatchObject({ iterations: 7, ok: false });
  expect(unsatisfiedChecks(code, lost.bits)).toBeGreaterThan(0);
  expect(decodeLdpc(code, [], 7)).toEqual([]);
});

test('a word decodes into as many bits as the caller has room for', () => {
  const { sent, llrs } = drawFrame(code, llrLaw(code, 3), streamOf(1, 0));
  const bits = new Uint8Array(code.infoBits).fill(2);
  expect(decodeLdpcInto(code, llrs, 0, bits.subarray(0, 101))).toBe(false);
  expect(decodeLdpcInto(code, llrs, 10, bits.subarray(0, 101))).toBe(true);
  expect(bits).toEqual(sent.slice(0, code.infoBits).fill(2, 101));
  expect(() => decodeLdpcInto(code, llrs, 10, new Uint8Array(649))).toThrow('from 0 to 648');
});

test('a trace starts at the channel and reaches the codeword when the decoder does', () => {
  const { sent, llrs } = drawFrame(code, llrLaw(code, 2.5), streamOf(1, 0));
  const trace = traceDecoding(code, llrs, 12);
  expect(trace).toHaveLength(13);
  expect(Math.max(...llrs.map((llr, n) => Math.abs(llr - trace[0].posteriors[n])))).toBeLessThan(0.1);
  expect(trace[0].unsatisfied).toBeGreaterThan(50);
  expect(trace.findIndex(({ unsatisfied }) => unsatisfied === 0)).toBe(
    decodeLdpc(code, [llrs], 12)[0].iterations,
  );
  expect(Uint8Array.from(trace[12].posteriors, (llr) => +(llr < 0))).toEqual(sent);
});

test('unusable input is refused with what is allowed', () => {
  expect(() => decodeLdpc(code, [new Float32Array(647)], 10)).toThrow('647 LLRs; this code takes 648');
  expect(() => traceDecoding(code, new Float32Array(648), -1)).toThrow('from 0 to 1000');
  expect(() => encodeLdpc(code, new Uint8Array(648))).toThrow('takes 324');
  const twisted = { ...code, base: code.base.with(0, code.base[0].with(12, 2)) };
  expect(() => encodeLdpc(twisted, new Uint8Array(324))).toThrow('dual-diagonal');
});

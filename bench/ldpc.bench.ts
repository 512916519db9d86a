import { test } from '@playwright/test';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { drawFrame, llrLaw } from '../src/engine/coding/ldpc/bpsk';
import type { QcCode } from '../src/engine/coding/ldpc/code';
import { decodeLdpc } from '../src/engine/coding/ldpc/decode';
import { ldpcKernel } from '../src/engine/coding/ldpc/kernel';
import { streamOf } from '../src/engine/coding/ldpc/noise';
import { decodeInTypeScript } from '../src/engine/coding/ldpc/reference';
import { simulateBpsk } from '../src/engine/coding/ldpc/simulate';
import { indices } from '../src/engine/core/collections';
import { seededRandom } from '../src/engine/dsp/random';
import { median } from '../src/engine/dsp/statistics';
import { ldpcCode } from '../src/engine/wifi/spec/ldpc/codes';
import { fadedFrame, floatDecoder, sameInformation } from '../src/testing/ldpc';

const ITERATIONS = 10;
const EBN0_DB = 2;
const ROUNDS = 150;
const TURN_MS = 5;
const LOSS_FRAMES = 4000;
const LOSS_STEP_DB = 0.1;
const LONG_RUN_BATCHES = 500;
const BATCH_FRAMES = 1000;

const code = ldpcCode(1944, '1/2');
const kernel = ldpcKernel();
if (!kernel) throw new Error('This runtime has no WebAssembly SIMD.');

const mark = (met: boolean) => (met ? '' : ' MISSED');

const simulate = (batch: number, frames: number, stopEarly: boolean) =>
  simulateBpsk(code, { ebn0Db: EBN0_DB, iterations: ITERATIONS, seed: 1, batch, frames, stopEarly });

/** Median information Mbit/s. The jobs take short turns, so that a busy machine slows all of them alike. */
function speedsOf(jobs: { frames: number; run: (call: number) => unknown }[]): number[] {
  const speeds = jobs.map(() => new Float32Array(ROUNDS));
  for (let round = 0, call = 0; round < ROUNDS; round++) {
    jobs.forEach(({ frames, run }, job) => {
      const [startMs, firstCall] = [performance.now(), call];
      while (performance.now() - startMs < TURN_MS) run(call++);
      speeds[job][round] =
        ((call - firstCall) * frames * code.infoBits) / (performance.now() - startMs) / 1e3;
    });
  }
  return speeds.map(median);
}

test('LDPC speed', () => {
  const stream = streamOf(1, 0);
  const words = indices(64).map(() => drawFrame(code, llrLaw(code, EBN0_DB), stream).llrs);
  const word = (call: number) => words[call % words.length];
  const inFloat = floatDecoder(code);
  const [simd, scalar, float, whole, simdEarly, wholeEarly, copied] = speedsOf([
    { frames: 1, run: (call) => kernel.decode(code, word(call), ITERATIONS, false) },
    { frames: 1, run: (call) => decodeInTypeScript(code, word(call), ITERATIONS, false) },
    { frames: 1, run: (call) => inFloat(word(call), ITERATIONS, false) },
    { frames: 100, run: (call) => simulate(call, 100, false) },
    { frames: 1, run: (call) => kernel.decode(code, word(call), ITERATIONS, true) },
    { frames: 100, run: (call) => simulate(call, 100, true) },
    { frames: 1, run: (call) => decodeLdpc(code, [word(call)], ITERATIONS) },
  ]);
  const ratio = simd / Math.max(scalar, float);
  const share = (speed: number, of: number) =>
    `${speed.toFixed(1)} Mbit/s, ${(speed / of).toFixed(2)} of the kernel's${mark(speed >= of / 3)}, against a target of 0.33`;
  console.log(
    `(${code.length}, ${code.infoBits}) at ${ITERATIONS} iterations and ${EBN0_DB} dB, one codeword a call`,
  );
  console.log(`Kernel, no early stop: ${simd.toFixed(1)} Mbit/s`);
  console.log(
    `Scalar reference: ${scalar.toFixed(2)} Mbit/s in 8 bits, ${float.toFixed(2)} in floating point`,
  );
  console.log(
    `Kernel over the faster of those: ${ratio.toFixed(1)}${mark(ratio >= 45)}, against a target of 45`,
  );
  console.log(`Whole simulation, no early stop: ${share(whole, simd)}`);
  console.log(`Kernel, early stop: ${simdEarly.toFixed(1)} Mbit/s`);
  console.log(`Whole simulation, early stop: ${share(wholeEarly, simdEarly)}`);
  console.log(`decodeLdpc, which stops early and allocates its result: ${copied.toFixed(1)} Mbit/s`);
});

type Frames = (code: QcCode, db: number) => () => { sent: Uint8Array; llrs: Float32Array };

const bpsk: Frames = (code, db) => {
  const stream = streamOf(1, 0);
  return () => drawFrame(code, llrLaw(code, db), stream);
};

const fadedQam: Frames = (code, db) => {
  const random = seededRandom(1);
  return () => fadedFrame(code, 6, db, random);
};

test('LDPC loss against floating point', () => {
  for (const [name, frames, rate, db] of [
    ['BPSK', bpsk, '1/2', 1.75],
    ['BPSK', bpsk, '5/6', 3.25],
    ['4096-QAM in fading', fadedQam, '1/2', 26],
    ['4096-QAM in fading', fadedQam, '5/6', 37],
  ] as const) {
    const code = ldpcCode(1944, rate);
    const inFloat = floatDecoder(code);
    const isLost = ({ sent, llrs }: ReturnType<typeof next>) =>
      +!sameInformation(code, sent, decodeLdpc(code, [llrs], ITERATIONS)[0].bits);
    // All three see the same noise. The kernel's slope between its two points turns the extra errors into dB.
    const [next, nextStronger] = [frames(code, db), frames(code, db + LOSS_STEP_DB)];
    let [float, fixed, stronger] = [0, 0, 0];
    for (let n = 0; n < LOSS_FRAMES; n++) {
      const frame = next();
      float += +!sameInformation(code, frame.sent, inFloat(frame.llrs, ITERATIONS));
      fixed += isLost(frame);
      stronger += isLost(nextStronger());
    }
    const lossDb = (LOSS_STEP_DB * Math.log(fixed / float)) / Math.log(fixed / stronger);
    console.log(
      `${name}, rate ${rate}, ${db} dB: ${fixed} against ${float} errors in ${LOSS_FRAMES} frames, a loss of ${lossDb.toFixed(3)} dB${mark(lossDb <= 0.1)}, against a target of 0.1`,
    );
  }
});

test('LDPC memory over a long run', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  const usedMb = () => {
    // Array buffers are freed only by the collection after the one that finds them.
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return [(heapUsed + arrayBuffers) / 1e6, kernel.memoryBytes / 1e6];
  };
  simulate(0, BATCH_FRAMES, true);
  const before = usedMb();
  for (let batch = 1; batch <= LONG_RUN_BATCHES; batch++) simulate(batch, BATCH_FRAMES, true);
  const after = usedMb();
  ['Heap', 'Kernel memory'].forEach((name, n) =>
    console.log(
      `${name}: ${before[n].toFixed(2)} MB before ${LONG_RUN_BATCHES * BATCH_FRAMES} frames, ${after[n].toFixed(2)} MB after${mark(after[n] <= 1.05 * before[n])}`,
    ),
  );
});

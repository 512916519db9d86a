import { test } from '@playwright/test';
import { drawFrame, llrLaw } from '../src/engine/coding/ldpc/bpsk';
import type { QcCode } from '../src/engine/coding/ldpc/code';
import { decodeLdpc } from '../src/engine/coding/ldpc/decode';
import { ldpcKernel } from '../src/engine/coding/ldpc/kernel';
import { streamOf } from '../src/engine/coding/ldpc/noise';
import { simulateBpsk } from '../src/engine/coding/ldpc/simulate';
import { indices, sum } from '../src/engine/core/collections';
import { seededRandom } from '../src/engine/dsp/random';
import { ldpcLab, type LdpcConfig } from '../src/engine/wifi/labs/ldpc/lab';
import { ldpcCode, type LdpcRate } from '../src/engine/wifi/spec/ldpc/codes';
import { configOf } from '../src/testing/configs';
import { fadedFrame, floatDecoder, randomBits, sameInformation } from '../src/testing/ldpc';
import { liveMb } from './process';
import { bundled, CURRENT_ROOT, releaseRoot } from './release';
import { atLeast, inTurns, medianOf, ratioOf, type Timed } from './turns';

const ITERATIONS = 10;
const EBN0_DB = 2;
const TARGET = 1.25;
/** The lab's largest batch. */
const WORDS = 256;
const ROUNDS = 150;
const CURVE_ROUNDS = 16;
const TURN_MS = 5;
const LOSS_FRAMES = 4000;
const LOSS_STEP_DB = 0.1;
const LONG_RUN_BATCHES = 500;
const BATCH_FRAMES = 1000;

const code = ldpcCode(1944, '1/2');
const kernel = ldpcKernel();
if (!kernel) throw new Error('This runtime has no WebAssembly SIMD.');

const mark = (met: boolean) => (met ? '' : ' MISSED');

const simulate = (batch: number, frames: number) =>
  simulateBpsk(code, { ebn0Db: EBN0_DB, iterations: ITERATIONS, seed: 1, batch, frames });

/** The release has its tables and its lab in other folders. */
const sideIn = (root: string, spec: string, labs: string) =>
  bundled<Side>(root, [
    ...['kernel', 'encode', 'simulate'].map((name) => `engine/coding/ldpc/${name}.ts`),
    `engine/${spec}/ldpc/codes.ts`,
    `engine/${labs}/ldpc/run.ts`,
    'engine/core/sweep.ts',
  ]);

type Side = typeof import('../src/engine/coding/ldpc/kernel') &
  typeof import('../src/engine/coding/ldpc/encode') &
  typeof import('../src/engine/coding/ldpc/simulate') &
  typeof import('../src/engine/wifi/spec/ldpc/codes') &
  typeof import('../src/engine/wifi/labs/ldpc/run') &
  typeof import('../src/engine/core/sweep');

function wordsOf(code: QcCode, ebn0Db: number): Float32Array[] {
  const stream = streamOf(1, 0);
  return indices(WORDS).map(() => drawFrame(code, llrLaw(code, ebn0Db), stream).llrs);
}

/** From LLRs in floats to bits. The release takes one word at a time. */
function decoding(rate: LdpcRate, ebn0Db: number, stopEarly: boolean, together: boolean) {
  const words = wordsOf(ldpcCode(1944, rate), ebn0Db);
  return (side: Side): Timed => {
    const [code, kernel] = [side.ldpcCode(1944, rate), side.ldpcKernel()];
    if (!kernel) throw new Error('The kernel did not load.');
    return () => {
      if (together && kernel.decodeEach) kernel.decodeEach(code, words, ITERATIONS, stopEarly, () => {});
      else for (const word of words) kernel.decode(code, word, ITERATIONS, stopEarly);
      return WORDS * code.infoBits;
    };
  };
}

const simulating =
  (stopEarly: boolean) =>
  (side: Side): Timed => {
    const code = side.ldpcCode(1944, '1/2');
    const settings = { ebn0Db: EBN0_DB, iterations: ITERATIONS, seed: 1, frames: WORDS, stopEarly };
    let batch = 0;
    return () => side.simulateBpsk(code, { ...settings, batch, nextBatch: ++batch }).frames * code.infoBits;
  };

/** One strand of every point of the lab's default curves, in the growing batches that the runner picks. */
const defaultCurves = (side: Side): Timed => {
  const config = configOf<LdpcConfig>(ldpcLab);
  const { length, compareWith, rate, ebn0Db } = config;
  const sweep = side.sweep(config);
  let strand = 0;
  return () => {
    strand = (strand + 1) % side.STRANDS;
    return sum(
      indices(sweep.points).map((point) => {
        const { trials } = side.advance(sweep, point * side.STRANDS + strand, null, () => true);
        return trials * ldpcCode((point >= ebn0Db.length && compareWith) || length, rate).infoBits;
      }),
    );
  };
};

const encoding = (side: Side): Timed => {
  const code = side.ldpcCode(1944, '5/6');
  const info = randomBits(code.infoBits, seededRandom(1));
  return () => side.encodeLdpc(code, info) && code.infoBits;
};

test('LDPC speed', async () => {
  const sides = [
    await sideIn(releaseRoot(), 'wifi', 'wifi'),
    await sideIn(CURRENT_ROOT, 'wifi/spec', 'wifi/labs'),
  ];
  const compare = (title: string, jobOf: (side: Side) => Timed, target?: number, rounds = ROUNDS) => {
    const [release, current] = inTurns(sides.map(jobOf), rounds, TURN_MS);
    const [before, now] = [release, current].map((speeds) => (medianOf(speeds) / 1e6).toFixed(1));
    const ratio = ratioOf(current, release);
    console.log(
      `${title}: ${now} Mbit/s against the release's ${before}, a ratio of ${target ? atLeast(ratio, target) : ratio.toFixed(2)}`,
    );
  };
  console.log(`(1944, 972) at ${ITERATIONS} iterations and ${EBN0_DB} dB, in batches of ${WORDS} words`);
  compare('Kernel', decoding('1/2', EBN0_DB, false, true), TARGET);
  compare('Whole simulation', simulating(false), TARGET);
  compare('Whole simulation, early stop', simulating(true), TARGET);
  compare('Kernel, early stop', decoding('1/2', EBN0_DB, true, true));
  compare('Kernel, one word a call', decoding('1/2', EBN0_DB, false, false));
  console.log('Other loads');
  compare("The lab's default curves", defaultCurves, TARGET, CURVE_ROUNDS);
  compare('(1944, 1620) at 4.5 dB, one word a call, early stop', decoding('5/6', 4.5, true, false));
  compare('Encoding (1944, 1620)', encoding);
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
  const usedMb = () => [liveMb(), kernel.memoryBytes / 1e6];
  simulate(0, BATCH_FRAMES);
  const before = usedMb();
  for (let batch = 1; batch <= LONG_RUN_BATCHES; batch++) simulate(batch, BATCH_FRAMES);
  const after = usedMb();
  ['Heap', 'Kernel memory'].forEach((name, n) =>
    console.log(
      `${name}: ${before[n].toFixed(2)} MB before ${LONG_RUN_BATCHES * BATCH_FRAMES} frames, ${after[n].toFixed(2)} MB after${mark(after[n] <= 1.05 * before[n])}`,
    ),
  );
});

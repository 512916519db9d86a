import PFFFT from '@echogarden/pffft-wasm/simd';
import { test } from '@playwright/test';
import { bundled, CURRENT_ROOT } from './release';
import { inTurns, medianOf, ratioOf } from './turns';

type Dsp = typeof import('../src/engine/dsp/complex') &
  typeof import('../src/engine/dsp/correlate') &
  typeof import('../src/engine/dsp/fft') &
  typeof import('../src/engine/dsp/kernel') &
  typeof import('../src/engine/dsp/line-fit') &
  typeof import('../src/engine/dsp/mimo') &
  typeof import('../src/engine/dsp/random') &
  typeof import('../src/engine/dsp/resample') &
  typeof import('../src/engine/coding/viterbi');

const MODULES = [
  'complex',
  'correlate',
  'fft',
  'kernel',
  'line-fit',
  'mimo',
  'random',
  'resample',
  '../coding/viterbi',
];
const load = () =>
  bundled<Dsp>(
    CURRENT_ROOT,
    MODULES.map((name) => `engine/dsp/${name}.ts`),
  );

const [ROUNDS, TURN_MS, CALLS, LENGTH] = [21, 20, 10, 4096];

const timed = (work: () => unknown) => () => {
  for (let call = 0; call < CALLS; call++) work();
  return CALLS;
};
const microseconds = (speeds: number[]) => Number((1e6 / medianOf(speeds)).toPrecision(3));

function noiseOf(dsp: Dsp, length: number) {
  const samples = dsp.complexBuffer(length);
  dsp.addNoise(samples, 1, dsp.seededRandom(length));
  return samples;
}

test('the FFT against PFFFT', async () => {
  const [dsp, pffft] = [await load(), await PFFFT()];
  const [FORWARD, COMPLEX] = [0, 1];
  for (const size of [64, 256, 1024, 4096, 16_384]) {
    // Each works in its own memory, so PFFFT is spared the copies and the interleaving that using it would take.
    const setup = pffft._pffft_new_setup(size, COMPLEX);
    const [from, to, work] = [0, 1, 2].map(() => pffft._pffft_aligned_malloc(8 * size));
    pffft.HEAPF32.set(noiseOf(dsp, 2 * size).re, from / 4);
    const [own, theirs] = dsp.withScratch(() => {
      const [samples, spectrum] = [noiseOf(dsp, size), dsp.complexBuffer(size)];
      const jobs = [
        () => dsp.fftInto(spectrum, samples),
        () => pffft._pffft_transform_ordered(setup, from, to, work, FORWARD),
      ];
      return inTurns(jobs.map(timed), ROUNDS, TURN_MS);
    });
    console.log(
      `${size} points: ${microseconds(own)} µs against PFFFT's ${microseconds(theirs)}, ${ratioOf(own, theirs).toFixed(2)} times as fast`,
    );
  }
});

test('each kernel against its TypeScript', async () => {
  const dsp = await load();
  dsp.withScratch(() => {
    const [samples, other] = [noiseOf(dsp, LENGTH), noiseOf(dsp, LENGTH)];
    const [random, tones] = [dsp.seededRandom(1), Array.from({ length: LENGTH }, (_, n) => n)];
    const channel = [0, 1].map((row) =>
      [0, 1].map((column) => dsp.fft(noiseOf(dsp, 4 + row + 2 * column), LENGTH)),
    );
    const code = noiseOf(dsp, 127).re;
    const jobs = {
      FFT: () => dsp.fft(samples),
      Noise: () => dsp.addNoise(other, 1, random),
      Rotation: () => dsp.rotate(other, 1, 0.01),
      'Resampling with 12 taps': () => dsp.resample(samples, 0, 1.00002, LENGTH, 12),
      'Correlation with 127 chips': () => dsp.correlatePeriodic(samples, code),
      'Smoothing over 24 neighbours': () => dsp.fitLines(tones, 1, samples, 24),
      'A 2x2 equaliser': () => dsp.mmseFilters(channel, dsp.whiteNoise(2, 1)),
      '2x2 beamforming': () => dsp.beamformed(channel, 2),
      Viterbi: () => dsp.viterbiDecode(samples.re),
    };
    for (const [name, job] of Object.entries(jobs)) {
      const scoped = () => dsp.withScratch(() => void job());
      const [simd, plain] = inTurns([scoped, () => dsp.withoutKernel(scoped)].map(timed), 7, TURN_MS);
      console.log(
        `${name}, on ${LENGTH} values: ${microseconds(simd)} µs, ${ratioOf(simd, plain).toFixed(1)} times as fast`,
      );
    }
  });
});

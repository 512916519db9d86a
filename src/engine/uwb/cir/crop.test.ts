import { expect, test } from 'vitest';
import { indices } from '../../core/collections';
import { complexBuffer, partOf, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { addNoise, seededRandom } from '../../dsp/random';
import type { CirLog } from '../../files/cir/log';
import { detect } from './detect';
import { windowConfig } from './exchange';
import { measureLog } from './measure';
import { run } from './run';

const [NOISE, FIRST] = [1e4, 740];

/** A first path 35 dB over the noise, and echoes that lose a third of a dB a tap. */
function accumulator(seed: number): ComplexBuffer {
  const [cir, random] = [complexBuffer(1016), seededRandom(seed)];
  addNoise(cir, NOISE, random);
  cir.re[FIRST] += Math.sqrt(3000 * NOISE);
  for (const tap of indices(200))
    addNoise(partOf(cir, FIRST + 1 + tap, FIRST + 2 + tap), 2000 * NOISE * 0.926 ** tap, random);
  return cir;
}

const CIRS = indices(40).map(accumulator);

test.each([2, 4, 10].flatMap((before) => [20, 32, 64, 256].map((taps) => [before, taps])))(
  'a crop from %i taps before the first path, of %i taps, has the noise and the first path of the whole',
  (before, taps) => {
    const chains = CIRS.map((cir) => detect(partOf(cir, FIRST - before, FIRST - before + taps), 15, true));
    const errorsDb = chains.map(({ noisePower }) => dbOfPower(noisePower / NOISE)).sort((a, b) => a - b);
    expect(Math.abs(errorsDb[20])).toBeLessThan(2);
    expect(chains.filter(({ firstPathTap }) => Math.ceil(firstPathTap ?? 0) !== before)).toEqual([]);
  },
);

test('a whole accumulator gives the same, whether or not it is known to be whole', () =>
  expect(CIRS.map((cir) => detect(cir, 15, true).noisePower)).toEqual(
    CIRS.map((cir) => detect(cir, 15).noisePower),
  ));

function outcomeOf(before: number, isPeriodic: boolean) {
  const frames = [
    { cir: partOf(CIRS[0], FIRST - before, FIRST - before + 20), line: 1, reportedFirstPathTap: null },
  ];
  const file = { frames, isPeriodic, tapCount: 20, tapNs: 1, findings: [] } as unknown as CirLog;
  const { plot, findings } = run(
    windowConfig({ reference: 'strongest', bitmapLength: 32, subWindow: 16, gapTaps: 0, offset: 0 }),
    { file },
  );
  return { last: plot.chains[0].rebuiltDb.at(-1), said: findings.map(({ message }) => message).join() };
}

test('only a CIR that repeats is wrapped, and the zeros past any other are named', () => {
  expect(outcomeOf(6, false)).toEqual({ last: -200, said: expect.stringContaining('passes the end') });
  expect(outcomeOf(6, true).last).toBeGreaterThan(0);
});

test('a crop that starts at the first path says that it has no noise', () => {
  expect(outcomeOf(0, false).said).toContain('no tap is known to be noise');
  expect(outcomeOf(4, false).said).not.toContain('no tap is known to be noise');
});

test('what many frames of a log lack is said once, with their number', () => {
  const frames = CIRS.map((cir, n) => ({ cir: n < 3 ? cir : partOf(cir, 0, 700), line: n + 1 }));
  const log = { frames, isPeriodic: true, tapCount: 700, findings: [] } as unknown as CirLog;
  expect(measureLog(windowConfig({}), log).findings).toMatchObject([
    { path: 'frames.3', message: expect.stringMatching(/^In 37 of 40 CIRs, first in frame 3: No tap/) },
  ]);
});

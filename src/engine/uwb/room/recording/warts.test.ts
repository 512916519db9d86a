import { expect, test } from 'vitest';
import { npzOf } from '../../../../testing/cir-dumps';
import { configOf } from '../../../../testing/configs';
import { logTextOf, RADIOS, recordingOf } from '../../../../testing/recordings';
import { indices } from '../../../core/collections';
import { finish } from '../../../core/work';
import { rotate } from '../../../dsp/complex';
import { readCirLog, type CirLog } from '../../../files/cir/log';
import { openFile } from '../../../files/open';
import { roomLab, type RoomConfig } from '../lab';
import { inspect } from './inspect';

function inspected(log: CirLog, given = {}) {
  const { result, findings } = finish(inspect(configOf<RoomConfig>(roomLab, given), log));
  return { ...result, said: findings.map(({ message }) => message).join(' ') };
}

/** A part of a body, which swings by `mm` each way, `lag` radians after the chest. */
const part =
  (rangeM: number, { perMin = 15, mm = 2, level = 30, lag = 0 } = {}) =>
  (timeS: number): [number, number] => [
    rangeM + (mm / 1000) * Math.sin((Math.PI * perMin * timeS) / 30 - lag),
    level,
  ];

const recorded = (parts: ReturnType<typeof part>[], radio = {}, durationS = 30, frameRateHz = 10) =>
  recordingOf({ ...RADIOS.radar, taps: 80, ...radio }, { durationS, frameRateHz, seed: 1 }, parts);

function expectBreathing(
  { breathing }: ReturnType<typeof inspected>,
  rangeM: number,
  withinM = 0.1,
  perMin = 15,
) {
  expect(Math.abs(Number(breathing?.perMin) - perMin)).toBeLessThan(0.5);
  expect(Math.abs(Number(breathing?.rangeM) - rangeM)).toBeLessThan(withinM);
}

test.each([
  [1.02, 'starts'],
  [1.93, 'ends'],
])('in a file of one metre, a chest at %d m is found where it %s', (rangeM, end) => {
  const found = inspected(recorded([part(rangeM)], { firstRangeM: 1, taps: 20 }));
  expectBreathing(found, rangeM);
  expect(found.said).toContain(`strongest where the CIR ${end}`);
  expect([found.said.includes('leaves that out'), found.window.missedPercent]).toEqual([false, 0]);
});

test('a chest and a belly that take turns are one breather', () => {
  for (const lag of [0.8, 1.2, 1.6, 2, 2.4])
    expectBreathing(inspected(recorded([part(2), part(2.2, { lag, mm: 3 })])), 2.1, 0.2);
});

test('a chest beside the coupling of a radar that drifts is found, and not its ghost', () => {
  const log = recorded([part(0.45), part(1.5, { level: 8 })]);
  log.frames.forEach(({ cir }, n) => rotate(cir, 0.2 * Math.sin(n / 40) + 0.1 * Math.sin((n / 60) ** 3)));
  expectBreathing(inspected(log), 0.45);
});

test('a chest that is the strongest echo is no gauge of drift', () => {
  expectBreathing(inspected(recorded([part(2, { level: 3000, mm: 0.5 })])), 2);
});

test('a rate just under the slowest is not doubled', () => {
  for (const rangeM of [2, 2.003, 2.006])
    expectBreathing(inspected(recorded([part(rangeM, { perMin: 5.5, mm: 5 })])), 2, 0.1, 5.5);
});

test('a second person is named, and a ghost is not', () => {
  const { said } = inspected(recorded([part(1.5), part(3, { perMin: 21, level: 15 })]));
  expect(said).toMatch(/Someone else breathes 2(1\.\d|0\.9) times a minute: at (3\.0|2\.9)/);
  expect(inspected(recorded([part(1.5), part(3, { level: 15 })])).said).toBe('');
});

test('a rate from few breaths is in doubt', () => {
  expect(inspected(recorded([part(2)], {}, 10)).said).toContain('rests on 2.5 breaths');
});

test('a mover too slow for the reports is named', () => {
  const { links, said } = inspected(recorded([(timeS) => [2 + 0.1 * timeS, 100]], {}, 0.64, 200));
  expect(links[0].detections).toEqual([]);
  expect(said).toMatch(/Something changes at 2\.0\d m.* slower than 0\.19 m\/s/);
});

test('frames that the timestamps show to be missing do not speed up the rest', () => {
  const { frames } = recorded([part(2)], {}, 40);
  const kept = indices(frames.length).filter((n) => n % 7 !== 3);
  const bytes = npzOf({
    frames: [`${kept.length}, 160`, kept.flatMap((n) => [...frames[n].cir.re, ...frames[n].cir.im])],
    time: [`${kept.length},`, kept.map((n) => n / 10)],
  });
  const options = { tapNs: 0.343, layout: 'rows', skip: 0, values: 'halves', firstRangeM: -0.2 } as const;
  const found = inspected(openFile('a', bytes, options) as CirLog);
  expectBreathing(found, 2);
  expect(found.timeS).toBeCloseTo(39.9, 3);
  expect(found.said).toContain('room for 57 more frames');
  // A flag stands before the file.
  expect(inspected(openFile('a', bytes, { ...options, frameRateHz: 20 }) as CirLog).timeS).toBe(342 / 20);
});

test('so it is in a DecaRanging log', () => {
  const log = recordingOf(RADIOS.link, { durationS: 40, frameRateHz: 10, seed: 1 }, [part(2)]);
  const pieces = logTextOf(log).split(/(?=Rx time)/);
  expectBreathing(inspected(readCirLog('a', pieces.filter((_, n) => n % 7 !== 3).join(''))), 2);
});

import { test } from '@playwright/test';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ascending, clamp, steps } from '../src/engine/core/collections';
import { finish } from '../src/engine/core/work';
import { seriesOf, surveyOf } from '../src/engine/uwb/room/recording/survey';
import { logTextOf, RADIOS, randomSitting } from '../src/testing/recordings';
import { command } from './process';

const FRAME_RATE_HZ = 10;

test('time for each CIR of a recording', () => {
  const folder = mkdtempSync(join(tmpdir(), 'cirs-'));
  const { log } = randomSitting(RADIOS.link, 0, 20_000 / FRAME_RATE_HZ);
  const [short, long] = [2000, 20_000].map((count) => {
    const path = join(folder, `${count}.log`);
    writeFileSync(path, logTextOf({ ...log, frames: log.frames.slice(0, count) }));
    const { seconds, memoryMb, json } = command('run', 'uwb-room', '--file', path);
    console.log(
      `${json.result.log.frameCount} CIRs of ${log.tapCount} taps, read, aligned and surveyed: ${seconds.toFixed(1)} s, ${memoryMb.toFixed(0)} MB`,
    );
    return seconds / count;
  });
  rmSync(folder, { recursive: true });
  console.log(`Time for each CIR at 20,000 over that at 2,000: ${(long / short).toFixed(2)}`);
});

const SITTINGS = [
  ['A radar', RADIOS.radar, {}],
  ['Free clocks', RADIOS.link, {}],
  [
    'A radar, with 9 s of fidgeting',
    RADIOS.radar,
    {
      fidgetsS: [
        [20, 24],
        [55, 60],
      ],
    },
  ],
  ['A radar, twice as uneven, with 2 mm of sway', RADIOS.radar, { uneven: 0.2, swayMm: 2 }],
] satisfies [string, unknown, Parameters<typeof randomSitting>[3]][];

const spread = (errors: number[]) =>
  [0.5, 0.95].map((share) => ascending(errors)[Math.floor(share * errors.length)].toFixed(2)).join(' and ');

test('breathing in synthetic minutes, against the count of their breaths', () => {
  for (const [title, radio, given] of SITTINGS) {
    const found = steps(200, 1, 219).flatMap((seed) => {
      const { log, person } = randomSitting(radio, seed, 60, given);
      return seriesOf(finish(surveyOf(log, Number(log.intervalS), true))).flatMap((one) => {
        const fromS = clamp(one.timeS - 15, 0, 30);
        const perMin = Number(one.breathingPerMin) - person.lungs.perMinBetween(fromS, fromS + 30);
        return one.breathingPerMin ? [[perMin, Number(one.rangeM) - person.rangeM].map(Math.abs)] : [];
      });
    });
    const [rates, ranges] = [0, 1].map((n) => spread(found.map((errors) => errors[n])));
    console.log(
      `${title}: a rate in ${found.length} of 1200 s. Median and 95th percentile of the error: ${rates} a minute, ${ranges} m`,
    );
  }
});

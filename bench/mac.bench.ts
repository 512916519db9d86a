import { test } from '@playwright/test';
import { App } from '../e2e/app';
import type * as Run from '../src/engine/mac/lab/run';
import { macConfig } from '../src/testing/mac';
import { installProbes, percentile, readProbes } from './probes';
import { command } from './process';
import { bundled, CURRENT_ROOT } from './release';

const TURNS = 5;
const WANTED_TIMES = 30;
const EVENTS = 100_000;
const PAN_FRAMES = 120;

const engine = () => bundled<typeof Run>(CURRENT_ROOT, ['engine/mac/lab/run.ts']);

test('20 saturated stations, against real time', async () => {
  const { run } = await engine();
  const rows = [5, 10, 20, 40].map((seconds) => ({ seconds, timesMs: [] as number[] }));
  for (let turn = 0; turn < TURNS; turn++) {
    for (const { seconds, timesMs } of rows) {
      const startMs = performance.now();
      run(macConfig({ scenario: 'saturation', stations: 20, seeds: 1, durationMs: 1000 * seconds }));
      timesMs.push(performance.now() - startMs);
    }
  }
  const speeds = rows.map(({ seconds, timesMs }) => (1000 * seconds) / percentile(timesMs, 0.5));
  rows.forEach(({ seconds }, n) =>
    console.log(
      `${seconds} s of 20 stations: ${speeds[n].toFixed(1)} times real time${speeds[n] < WANTED_TIMES ? ' MISSED' : ''}, at ${(speeds[0] / speeds[n]).toFixed(2)} times the cost a second of the shortest`,
    ),
  );
});

for (const scenario of ['saturation', 'p-edca'])
  test(`time and peak memory of ${scenario}, as the run grows`, () => {
    const runFor = (durationMs: number) =>
      command(
        'run',
        'mac',
        ...Object.entries({ scenario, seeds: 1, durationMs }).flatMap((entry) => ['--set', entry.join('=')]),
      );
    const startUp = runFor(10).seconds;
    for (const simulated of [5, 50, 200]) {
      const { seconds, memoryMb } = runFor(1000 * simulated);
      console.log(
        `${simulated} s of ${scenario}: ${((1000 * (seconds - startUp)) / simulated).toFixed(1)} ms for each second after start-up, ${memoryMb.toFixed(0)} MB at the peak`,
      );
    }
  });

test('panning the timeline of 100,000 events', async ({ page }) => {
  const { run } = await engine();
  const app = new App(page);
  const given = {
    scenario: 'saturation',
    stations: 20,
    seeds: 1,
    durationMs: 10_000,
    traceEvents: EVENTS,
  } as const;
  const events = run(macConfig(given)).plot.sides[0].trace.start.length;
  await app.goto(
    `mac?${Object.entries(given)
      .map((entry) => entry.join('='))
      .join('&')}`,
  );
  await installProbes(page);

  async function play(view: string) {
    await app.button('Play').click();
    const framesMs = await page.evaluate(async (count) => {
      const times: number[] = [];
      // Play stops by itself at the end of the trace.
      const pause = () => document.querySelector<HTMLElement>('[aria-label="Pause"]');
      while (times.length <= count && pause()) times.push(await new Promise(requestAnimationFrame));
      pause()?.click();
      return times.slice(1).map((time, n) => time - times[n]);
    }, PAN_FRAMES);
    const { longTasksMs } = await readProbes(page);
    console.log(
      `Panning ${events} events, ${view} in view: ${percentile(framesMs, 0.5).toFixed(0)} / ${percentile(framesMs, 0.95).toFixed(0)} ms a frame (p50 / p95 of ${framesMs.length}), ${longTasksMs.length} long tasks so far`,
    );
  }
  await play('8 ms');
  for (let step = 0; step < 4; step++) await app.button('Zoom out').click();
  await play('81 times that');
});

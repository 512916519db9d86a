import { test, type Browser } from '@playwright/test';
import Table from 'cli-table3';
import { cpus } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { App } from '../e2e/app';
import { writeSetting } from '../src/engine/core/config';
import type { Config } from '../src/engine/core/param';
import { installProbes, percentile, readProbes } from './probes';
import { SCENARIOS, type Scenario } from './scenarios';

const CHANGES = 100;
const PAUSE_MS = 50;
const DRAG_MOVES = 60;
const TARGETS = { defaultMs: 50, largestMs: 150, scriptKb: 250 };

async function gzippedKb(urls: string[]): Promise<number> {
  const files = await Promise.all(urls.map(async (url) => (await fetch(url)).arrayBuffer()));
  return files.reduce((total, file) => total + gzipSync(file).length, 0) / 1000;
}

/** Opens a lab with an empty cache, and adds up the gzipped scripts of page and worker until it has drawn. */
async function open(browser: Browser, lab: string, config: Config) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const scripts = new Set<string>();
  context.on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  const app = new App(await context.newPage());
  await app.goto(
    `${lab}?${new URLSearchParams(Object.entries(config).map(([key, value]) => [key, writeSetting(value)]))}`,
  );
  const [scriptKb, plotlyKb] = await Promise.all(
    [false, true].map((isPlotly) =>
      gzippedKb([...scripts].filter((url) => url.includes('plotly') === isPlotly)),
    ),
  );
  await installProbes(app.page);
  return { app, scriptKb, plotlyKb };
}

async function timeChanges(app: App, { control, keys }: Scenario): Promise<number[]> {
  await control(app).focus();
  const latenciesMs: number[] = [];
  for (let n = 0; n < CHANGES; n++) {
    const painted = app.page.waitForEvent('console');
    await app.page.keyboard.press(keys[n % 2]);
    latenciesMs.push(Number((await painted).text()));
    await setTimeout(PAUSE_MS);
  }
  return latenciesMs;
}

/** The long tasks during all drags, or undefined if the lab has nothing to drag. */
async function dragAll(app: App, { drags }: Scenario): Promise<number[] | undefined> {
  await app.page
    .locator('.controls details')
    .evaluateAll((all) => all.forEach((details) => details.setAttribute('open', '')));
  await setTimeout(5 * PAUSE_MS);
  const before = (await readProbes(app.page)).longTasksMs.length;
  for (const target of drags(app)) {
    if (!(await target.count())) continue;
    await target.scrollIntoViewIfNeeded();
    if (await target.evaluate((element) => element.tagName === 'CANVAS')) await target.press('+');
    const { width, height } = (await target.boundingBox()) ?? { width: 0, height: 0 };
    await app.drag(target, [0.2 * width, 0.6 * height], [0.95 * width, 0.6 * height], DRAG_MOVES);
  }
  return drags(app).length ? (await readProbes(app.page)).longTasksMs.slice(before) : undefined;
}

const against = (value: number, target: number) => `${value.toFixed(0)}${value > target ? ' MISSED' : ''}`;

// This reports and never fails on a time, since times depend on the machine and on what else it is doing.
test('speed and size of the production build', async ({ browser }) => {
  const head = ['lab', 'settings', 'p50 ms', 'p95 ms', 'p95/target', 'drag tasks > 50 ms', 'script kB'];
  const table = new Table({ head, style: { head: [], border: [], compact: true } });
  for (const scenario of SCENARIOS.filter(({ lab }) => process.env.LABS?.split(',').includes(lab) ?? true)) {
    for (const [settings, config, targetMs] of [
      [Object.values(scenario.study ?? {}).join() || 'default', scenario.study ?? {}, TARGETS.defaultMs],
      ['largest', scenario.largest, TARGETS.largestMs],
    ] as const) {
      if (!config) continue;
      const { app, scriptKb, plotlyKb } = await open(browser, scenario.lab, config);
      const latenciesMs = await timeChanges(app, scenario);
      const longTasksMs = await dragAll(app, scenario);
      await app.page.context().close();
      const p95 = percentile(latenciesMs, 0.95);
      const dragging = longTasksMs?.length
        ? `${longTasksMs.length}, up to ${Math.max(...longTasksMs)} ms MISSED`
        : (longTasksMs?.length ?? 'no drag');
      table.push([
        scenario.lab,
        settings,
        percentile(latenciesMs, 0.5).toFixed(0),
        against(p95, targetMs),
        (p95 / targetMs).toFixed(2),
        dragging,
        against(scriptKb, TARGETS.scriptKb) + (plotlyKb ? `, and Plotly ${plotlyKb.toFixed(0)}` : ''),
      ]);
    }
  }
  console.log(`${cpus().length} x ${cpus()[0].model}, Chromium ${browser.version()}\n${table}`);
});

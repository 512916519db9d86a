import type { Browser } from '@playwright/test';
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { App } from '../e2e/app';
import { writeSetting } from '../src/engine/core/config';
import type { Config } from '../src/engine/core/param';
import { installProbes, readProbes, type Change } from './probes';
import type { Scenario, Settings } from './scenarios';

const PAUSE_MS = 50;
const DRAG_MOVES = 60;
const FRAME_MS = 1000 / 60;
const CANCEL = 'progress + button';
const DRAWN = '.stage .panel';

/** The longest that anything is waited for. */
export const LIMIT_MS = 1000 * Number(process.env.LIMIT_S ?? 5);

/** Serves the build under `root` with its own command. */
export async function served(root: string) {
  const server = spawn(process.execPath, [join(root, 'dist/cli/ppdu.js'), 'serve', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  for await (const line of createInterface(server.stdout))
    return { url: /http\S+/.exec(line)?.[0] ?? '', stop: () => void server.kill() };
  throw new Error('`ppdu serve` ended before it printed its address.');
}

async function gzippedKb(urls: string[]): Promise<number> {
  const files = await Promise.all(urls.map(async (url) => (await fetch(url)).arrayBuffer()));
  return files.reduce((total, file) => total + gzipSync(file).length, 0) / 1000;
}

const queryOf = (config: Config) =>
  new URLSearchParams(Object.entries(config).map(([key, value]) => [key, writeSetting(value)]));

const succeeds = (wait: Promise<unknown>) =>
  wait.then(
    () => true,
    () => false,
  );

/** A lab in a window of its own, with an empty cache. */
export class Visit {
  private presses = 0;
  /** When each script or WebAssembly file was first asked for, by the page or a worker. */
  private readonly requestedMs = new Map<string, number>();

  private constructor(readonly app: App) {}

  static async of(browser: Browser, url: string, lab: string, config: Config = {}): Promise<Visit> {
    const context = await browser.newContext({
      viewport: { width: 1440, height: 900 },
      serviceWorkers: 'block',
    });
    const visit = new Visit(new App(await context.newPage()));
    context.on('requestfinished', (request) => {
      if (/\.(js|wasm)$/.test(request.url()) && !visit.requestedMs.has(request.url()))
        visit.requestedMs.set(request.url(), request.timing().startTime);
    });
    await context.addInitScript((drawn) => {
      new MutationObserver((_, observer) => {
        if (!document.querySelector(drawn)) return;
        performance.mark('drawn');
        observer.disconnect();
      }).observe(document, { subtree: true, childList: true });
    }, DRAWN);
    await visit.app.page.goto(`${url}#/${lab}?${queryOf(config)}`);
    return visit;
  }

  close = () => this.app.page.context().close();

  isReadyWithin = (timeout: number) =>
    succeeds(this.app.page.locator('main[data-state=ready]').waitFor({ timeout }));

  private cancel = () =>
    this.app.page.evaluate((it) => document.querySelector<HTMLElement>(it)?.click(), CANCEL);

  /** Cancels what runs. False if the lab goes on all the same. */
  private async comesToRest(): Promise<boolean> {
    for (let tries = 0; tries < 4; tries++) {
      if (await this.app.page.locator(CANCEL, { hasText: 'Cancel' }).count()) await this.cancel();
      if (await this.isReadyWithin(500)) return true;
    }
    return false;
  }

  /** A release may lack a setting or a control, and would then be timed on other work. */
  async prepare({ control }: Scenario, { file }: Settings): Promise<'at rest' | 'too slow' | 'refused'> {
    const { app } = this;
    const drawn = app.page.locator(DRAWN).first();
    if (!(await succeeds(drawn.waitFor({ timeout: 2 * LIMIT_MS })))) return 'too slow';
    if (await app.alert().count()) return 'refused';
    if (file) {
      await app.ready();
      await app.openFile(file.name, file.bytes());
      await app.page.getByText('From the file').waitFor();
    }
    const hasTrials = await app.page.locator('.sweep').count();
    if (!(await this.isReadyWithin(hasTrials ? LIMIT_MS / 5 : LIMIT_MS)) && !(await this.comesToRest()))
      return 'too slow';
    if (!(await control(app).count())) await this.unfold();
    if (!(await control(app).count())) return 'refused';
    await installProbes(app.page);
    await control(app).focus();
    return 'at rest';
  }

  private unfold = () =>
    this.app.page
      .locator('.controls details')
      .evaluateAll((all) => all.forEach((details) => details.setAttribute('open', '')));

  /** The gzipped code that was asked for before the lab first drew, and all of it. */
  async codeKb() {
    const drawnMs = await this.app.page.evaluate(
      () => performance.timeOrigin + performance.getEntriesByName('drawn')[0].startTime,
    );
    const urls = [...this.requestedMs.keys()];
    return {
      first: await gzippedKb(urls.filter((url) => Number(this.requestedMs.get(url)) < drawnMs)),
      all: await gzippedKb(urls),
    };
  }

  /** Presses the next key. A change that outlasts the limit is cancelled, and has no `wholeMs`. */
  async change({ keys, reach = 1 }: Scenario, limitMs = LIMIT_MS): Promise<Change & { isStuck?: boolean }> {
    const { page } = this.app;
    const told = page
      .waitForEvent('console', { predicate: (line) => line.type() === 'debug', timeout: limitMs })
      .catch(() => undefined);
    await page.keyboard.press(keys[Math.floor(this.presses++ / reach) % 2]);
    const line = await told;
    const change = line
      ? (JSON.parse(line.text()) as Change)
      : { ...(await readProbes(page)).change, isStuck: !(await this.comesToRest()) };
    // The next press must not keep step with the frames.
    await setTimeout(PAUSE_MS + FRAME_MS * ((0.618 * this.presses) % 1));
    return change;
  }

  /** The long tasks during all drags and what follows them, or undefined if there is nothing to drag. */
  async drag({ drags }: Scenario): Promise<number[] | undefined> {
    const { app } = this;
    const { mouse } = app.page;
    await this.unfold();
    let longTasksMs: number[] | undefined;
    for (const target of drags(app)) {
      if (!(await target.count())) continue;
      await target.scrollIntoViewIfNeeded();
      if (await target.evaluate((element) => element.tagName === 'CANVAS')) await target.press('+');
      await setTimeout(4 * PAUSE_MS);
      const before = (await readProbes(app.page)).longTasksMs.length;
      const { x = 0, y = 0, width = 0, height = 0 } = (await target.boundingBox()) ?? {};
      await mouse.move(x + 0.2 * width, y + 0.6 * height);
      await mouse.down();
      await mouse.move(x + 0.95 * width, y + 0.6 * height, { steps: DRAG_MOVES });
      await mouse.up();
      await this.isReadyWithin(10 * PAUSE_MS);
      (longTasksMs ??= []).push(...(await readProbes(app.page)).longTasksMs.slice(before));
    }
    return longTasksMs;
  }
}

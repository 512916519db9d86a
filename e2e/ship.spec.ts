import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Page } from '@playwright/test';
import sirv from 'sirv';
import { pcapOf } from '../src/testing/captures';
import { examplePackets } from '../src/engine/wifi/labs/capture/example';
import { App, expect, test } from './app';
import { startHost } from './releases';

test.use({ serviceWorkers: 'allow' });

test('from a sub-path of a plain host it asks no other origin, and after one visit it needs none', async ({
  app,
  page,
  context,
}) => {
  const files = sirv('dist/app');
  const server = createServer((request, response) => {
    if (!request.url?.startsWith('/a/b/')) return void response.writeHead(404).end();
    files(Object.assign(request, { url: request.url.slice(4) }), response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a/b/`;
  const asked: string[] = [];
  context.on('request', (request) => asked.push(request.url()));
  await page.goto(`${base}#/sig`);
  await app.ready();
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
  server.close().closeAllConnections();

  // This lab has not been seen, and needs workers, WebAssembly and Plotly.
  await page.goto('about:blank');
  await page.goto(`${base}#/ldpc?v=1&maxFrames=200`);
  await app.ready();
  await expect(app.panel('Frame errors').locator('.point').first()).toBeVisible();
  expect(asked.filter((url) => !url.startsWith(base) && !/^(data|blob):/.test(url))).toEqual([]);
  await expect(page.locator('meta[http-equiv="Content-Security-Policy"]')).toHaveAttribute(
    'content',
    /^default-src 'self';/,
  );
});

const releaseIn = async (page: Page) =>
  Number(/\.r(\d)\.js/.exec((await page.locator('script[src]').getAttribute('src')) ?? '')?.[1]);

async function takeUpdate(app: App) {
  await Promise.all([app.page.waitForEvent('load'), app.button('Reload').click()]);
  await app.ready();
}

const keptReleases = (page: Page) =>
  page.evaluate(async () => {
    const kept = await Promise.all(
      (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
    );
    return [...new Set(kept.flat().flatMap(({ url }) => /\.r(\d)\.js$/.exec(url)?.[1] ?? []))].sort();
  });

test('a tab goes on with its release and its file after another has taken an update', async ({
  app,
  page,
  context,
}) => {
  test.slow();
  const host = await startHost();
  await page.goto(`${host.url}#/edmg?v=1&stations=5`);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
  const other = new App(await context.newPage());
  await other.page.goto(`${host.url}#/capture`);
  await other.openFile('mine.pcap', pcapOf(examplePackets()));
  await expect(other.page.getByText('From the file mine.pcap')).toBeVisible();

  host.release(2);
  await page.evaluate(async () => void (await navigator.serviceWorker.ready).update());
  await expect(app.button('Reload')).toBeVisible({ timeout: 60_000 });
  await takeUpdate(app);
  expect([await releaseIn(page), app.inAddress('stations')]).toEqual([2, '5']);
  await expect(app.button('Reload')).toBeHidden();

  // This lab needs chunks of the page and of the worker, the pool, and Plotly.
  await other.page.evaluate(() => (location.hash = '#/ldpc?v=1&maxFrames=200'));
  await expect(other.panel('Frame errors').locator('.point').first()).toBeVisible();
  await other.ready();
  await expect(other.alert()).toBeHidden();
  await other.page.goBack();
  await expect(other.page.getByText('From the file mine.pcap')).toBeVisible();
  expect([await releaseIn(other.page), await keptReleases(page)]).toEqual([1, ['1', '2']]);

  await takeUpdate(other);
  expect(await releaseIn(other.page)).toBe(2);
  await other.page.close();
  await page.reload();
  await expect.poll(() => keptReleases(page)).toEqual(['2']);
  host.close();
});

test('without a service worker, a tab whose files have left the host offers the new release', async ({
  page,
}) => {
  const [host, app] = [await startHost(), new App(page)];
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'serviceWorker'));
  await page.goto(`${host.url}#/edmg`);
  await app.ready();
  host.release(2);
  await page.evaluate(() => (location.hash = '#/sig'));
  await takeUpdate(app);
  await expect(page.locator('main')).toHaveAttribute('data-lab', 'sig');
  expect(await releaseIn(page)).toBe(2);
  host.close();
});

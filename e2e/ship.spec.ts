import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { expect, test } from './app';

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

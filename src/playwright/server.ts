import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { POLICY } from '../cli/policy';

async function start(): Promise<string> {
  const files = sirv(fileURLToPath(new URL(/* @vite-ignore */ '../app', import.meta.url)), {
    etag: true,
    setHeaders: (response) => response.setHeader('Content-Security-Policy', POLICY),
  });
  // It ends with the process, so that no test has to stop it.
  const server = createServer(files).on('connection', (socket) => socket.unref());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.unref().address() as AddressInfo).port}/`;
}

let started: Promise<string> | undefined;

/** The address of the package's own app. Each process serves it once, on any free port. */
export const packagedApp = () => (started ??= start());

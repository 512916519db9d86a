import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { InputError, messageOf, quote } from '../engine/core/input-error';
import { POLICY } from './policy';

const HOST = '127.0.0.1';
const DEFAULT_PORT = 8021;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InputError(`--port is ${quote(text)}; it must be a whole number from 0 to 65535.`);
}

/** Serves the built app on the loopback address. Without a port it takes the default, or any free one. */
export async function serve(folder: string, port?: string): Promise<void> {
  if (!existsSync(folder)) throw new InputError('The app is not built. Run `npm run build` first.');
  // In `dev` mode sirv looks files up on each request, so a rebuild shows without a restart.
  const server = createServer(
    sirv(folder, {
      dev: true,
      etag: true,
      setHeaders: (response) => response.setHeader('Content-Security-Policy', POLICY),
    }),
  );
  const listen = (on: number) => once(server.listen(on, HOST), 'listening');
  try {
    await (port === undefined ? listen(DEFAULT_PORT).catch(() => listen(0)) : listen(parsePort(port)));
  } catch (thrown) {
    if (thrown instanceof InputError) throw thrown;
    const inUse = (thrown as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(
      `Port ${port} cannot be used: ${inUse ? 'another program has it' : messageOf(thrown)}.`,
    );
  }
  console.log(`PPDU Explorer is at http://${HOST}:${(server.address() as AddressInfo).port}/`);
}

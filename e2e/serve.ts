import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** Serves the production build with the built command, on any free port, for as long as the tests run. */
export default async function serve() {
  const command = join(import.meta.dirname, '../dist/cli/ppdu.js');
  const server = spawn(process.execPath, [command, 'serve', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  for await (const line of createInterface(server.stdout)) {
    process.env.APP_URL = /http\S+/.exec(line)?.[0];
    return () => void server.kill();
  }
  throw new Error('`ppdu serve` ended before it printed its address.');
}

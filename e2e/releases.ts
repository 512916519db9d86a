import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';

const BUILD = join(import.meta.dirname, '../dist/app');
const TEXT_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** The build as a release that shares no file with another: each has a new name, as after a change to shared code. */
function releaseOf(number: number): Map<string, string | Buffer> {
  const assets = readdirSync(join(BUILD, 'assets'));
  const known = new Set(assets);
  const rename = (text: string) =>
    text
      .replace(/(?<![\w.-])[\w.-]+\.(js|css|woff2)\b/g, (name) =>
        known.has(name) ? name.replace(/\.\w+$/, `.r${number}$&`) : name,
      )
      .replace(/(revision"?:")(\w+)/g, `$1$2r${number}`);
  const paths = [
    ...readdirSync(BUILD).filter((name) => name !== 'assets'),
    ...assets.map((name) => `assets/${name}`),
  ];
  return new Map(
    paths.map((path) => {
      const bytes = readFileSync(join(BUILD, path));
      return [`/${rename(path)}`, extname(path) in TEXT_TYPES ? rename(String(bytes)) : bytes];
    }),
  );
}

/** A static host on which each release replaces all files of the one before. */
export async function startHost() {
  let files = releaseOf(1);
  const server = createServer(({ url = '' }, response) => {
    const path = url.split('?')[0].replace(/\/$/, '/index.html');
    response.writeHead(files.has(path) ? 200 : 404, {
      'Content-Type': TEXT_TYPES[extname(path)] ?? 'application/octet-stream',
      'Cache-Control': 'no-store',
    });
    response.end(files.get(path));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    release: (number: number) => void (files = releaseOf(number)),
    close: () => server.close().closeAllConnections(),
  };
}

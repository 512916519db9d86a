// The release that speeds are compared with, built from git into bench/.cache.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';

export const RELEASE = '5e36006';

export const CURRENT_ROOT = join(import.meta.dirname, '..');
const CACHE = join(import.meta.dirname, '.cache');

/** Does `make` unless an earlier run has finished it. */
function once(root: string, name: string, make: () => void): string {
  const stamp = join(root, `.${name}`);
  if (!existsSync(stamp)) {
    make();
    writeFileSync(stamp, '');
  }
  return root;
}

const node = (cwd: string, ...args: string[]) =>
  execFileSync(process.execPath, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });

/** The release's source, with its kernel compiled. It uses the libraries of the current code. */
export function releaseRoot(): string {
  const root = join(CACHE, RELEASE);
  return once(root, 'unpacked', () => {
    mkdirSync(root, { recursive: true });
    const input = execFileSync('git', ['archive', RELEASE], { cwd: CURRENT_ROOT, maxBuffer: 2 ** 28 });
    execFileSync('tar', ['-x'], { cwd: root, input });
    node(root, 'scripts/kernels.js');
  });
}

/** The same, with its app and its command in `dist`. */
export function builtReleaseRoot(): string {
  const root = releaseRoot();
  const vite = join(CURRENT_ROOT, 'node_modules/vite/bin/vite.js');
  return once(root, 'built', () => {
    node(root, vite, 'build', '--logLevel', 'error');
    node(root, vite, 'build', '--logLevel', 'error', '--config', 'vite.cli.config.ts');
  });
}

let bundles = 0;

/**
 * All exports of some modules under `src`, bundled as the product is. The test runner's own loader turns each import
 * into a property access, which slows hot loops, so both sides of a comparison come through here.
 */
export async function bundled<Exports>(root: string, modules: string[]): Promise<Exports> {
  const outDir = join(CACHE, `bundle-${++bundles}`);
  const entry = `${outDir}.js`;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(
    entry,
    modules.map((path) => `export * from ${JSON.stringify(join(root, 'src', path))};\n`).join(''),
  );
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    build: { ssr: entry, outDir, rolldownOptions: { output: { entryFileNames: 'index.js' } } },
  });
  return import(pathToFileURL(join(outDir, 'index.js')).href);
}

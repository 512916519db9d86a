import { chromium as playwrightChromium, type LaunchOptions } from '@playwright/test';
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

/** Pixel baselines are of the packaged Chromium, which exists for this platform only. */
export const hasPackagedBrowser = process.platform === 'linux' && process.arch === 'x64';

const lacksLibraries = (executable: string) =>
  execSync(`ldd "${executable}"`, { encoding: 'utf8' }).includes('not found');

/** The package carries libnss3 and its companions for machines without them. */
function unpackLibraries(): string {
  const modules = join(import.meta.dirname, '../node_modules');
  const folder = join(modules, '.cache/chromium');
  if (!existsSync(join(folder, 'lib'))) {
    mkdirSync(folder, { recursive: true });
    const input = brotliDecompressSync(readFileSync(join(modules, '@sparticuz/chromium/bin/al2023.tar.br')));
    execSync('tar -x', { cwd: folder, input });
  }
  return join(folder, 'lib');
}

async function packagedBrowser(): Promise<LaunchOptions> {
  const { default: chromium } = await import('@sparticuz/chromium');
  const executablePath = await chromium.executablePath();
  // Hinting and subpixel colours differ from machine to machine.
  const args = ['--font-render-hinting=none', '--disable-lcd-text'];
  if (!lacksLibraries(executablePath)) return { executablePath, args };
  return { executablePath, args, env: { ...process.env, LD_LIBRARY_PATH: unpackLibraries() } };
}

/** Elsewhere it is Playwright's own Chromium if that is installed, and otherwise the installed Chrome. */
export async function launchOptions(): Promise<LaunchOptions> {
  if (hasPackagedBrowser) return packagedBrowser();
  return existsSync(playwrightChromium.executablePath()) ? {} : { channel: 'chrome' };
}

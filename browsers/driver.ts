import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from '@playwright/test';

/** What the tests need of a browser, whichever protocol it speaks. Elements are named by XPath. */
export interface Driver {
  version: string;
  goto(url: string): Promise<unknown>;
  /** The function is sent as text. */
  evaluate<A, T>(run: (argument: A) => T, argument?: A): Promise<Awaited<T>>;
  click(path: string): Promise<void>;
  /** Replaces the text of a box, and presses Enter. */
  type(path: string, text: string): Promise<void>;
  /** Clicks, and chooses a file in the dialog that opens. */
  upload(path: string, file: string): Promise<void>;
  /** Clicks, and gives what is downloaded. */
  download(path: string): Promise<{ name: string; bytes: Buffer }>;
  screenshot(): Promise<Buffer>;
  close(): Promise<void>;
}

export const VIEWPORT = { width: 1440, height: 900 };

/** The program that a variable of the environment names, or else the first of these on the PATH. */
export function findProgram(names: string[], variable: string, debianPackage: string): string {
  const named = process.env[variable];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = (named ? [named] : names)
    .flatMap((name) => (/[\\/]/.test(name) ? name : folders.map((folder) => join(folder, name))))
    .find(existsSync);
  if (found) return found;
  throw new Error(
    named
      ? `${variable} is ${named}, and there is no such program.`
      : `${names[0]} is not on the PATH. Install it (on Debian, the package ${debianPackage}), or set ${variable} to its path.`,
  );
}

/** Waits for a download to end, and takes it out of its folder. */
export async function takeDownload(folder: string) {
  const isWhole = () => {
    const [name, ...others] = readdirSync(folder);
    if (!name || others.length || /\.(part|wkdownload)$/.test(name)) return false;
    return Boolean(statSync(join(folder, name), { throwIfNoEntry: false })?.size);
  };
  await expect.poll(isWhole, { message: 'A file is downloaded', timeout: 60_000 }).toBe(true);
  const [name] = readdirSync(folder);
  const bytes = readFileSync(join(folder, name));
  rmSync(join(folder, name));
  return { name, bytes };
}

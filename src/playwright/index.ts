import { basename } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { listed } from '../engine/core/words';
import type { TestHook } from '../state/test-hook';
import * as inPage from './in-page';
import { packagedApp } from './server';

/** A lab with its settings. The content of a saved file is one too. */
export interface Place {
  lab: string;
  /** Keys that are left out have their defaults. */
  config?: object;
  /** The `view.` keys of a link, without that prefix. */
  view?: Record<string, string | number>;
  /** The format version, as in a saved file. */
  v?: number;
  app?: string;
}

export interface Options {
  /** Where the app is hosted. Without it, a whole URL is opened where it points, and all else in the package's app. */
  url?: string;
  /** The path of a file to open, or the paths of both halves of a SigMF recording. */
  file?: string | string[];
  /** The answers to what the app would ask about the file, such as `{ rateHz: 20e6 }`. */
  read?: Record<string, string | number | boolean>;
  /** The longest wait for the app to be ready. The default is two minutes, and the test's own limit applies too. */
  timeoutMs?: number;
}

/** Each of these first waits until the app is ready, and throws the app's message if it shows an error. */
export interface Explorer {
  ready(): Promise<void>;
  /** A panel, by its title. The window grows if the panel is too tall for it. */
  view(name: string): Promise<Locator>;
  /** The titles of the panels. */
  views(): Promise<string[]>;
  /** The value of a headline figure, by its label. */
  figure(name: string): Promise<Locator>;
  /** All headline figures, as they are written. */
  figures(): Promise<Record<string, string>>;
}

/** Longer than the address trails a change, and than trials wait for a config to stay. */
const HOLD_MS = 200;

/** Around a view that the window has grown for. */
const MARGIN_PX = 32;

const quoted = (names: string[]) =>
  listed(
    names.map((name) => JSON.stringify(name)),
    'and',
  );

/** A misspelt key would otherwise give a picture of the defaults. */
function checkKeys(given: object, known: string[]): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown) throw new Error(`There is no key ${quoted([unknown])} here; the keys are ${quoted(known)}.`);
}

function hashOf(target: string | Place): string {
  if (typeof target === 'string') {
    const hash = target.trim().replace(/^(https?:[^#]*|[^#?]*(?=#))/, '');
    return `#/${hash.replace(/^#?\/?/, '')}`;
  }
  checkKeys(target, ['lab', 'config', 'view', 'v', 'app']);
  const { lab, config = {}, view = {}, v = 1 } = target;
  if (!lab) throw new Error('A config needs the id of its lab, as in { lab: "edmg", config }.');
  const pairs = [
    ['v', v],
    ...Object.entries(config),
    ...Object.entries(view).map(([key, value]) => [`view.${key}`, value]),
  ]
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [String(key), typeof value === 'string' ? value : JSON.stringify(value)]);
  return `#/${encodeURIComponent(lab)}?${new URLSearchParams(pairs)}`;
}

async function addressOf(target: string | Place, url?: string): Promise<URL> {
  const hash = hashOf(target);
  const own = typeof target === 'string' && /^\s*https?:/.test(target) ? target : undefined;
  const address = new URL(url ?? own ?? (await packagedApp()));
  if (!/(\/|\.html?)$/.test(address.pathname)) address.pathname += '/';
  return Object.assign(address, { hash });
}

/** Always as a new document, so that nothing of an earlier one shows. */
async function visit(page: Page, address: URL): Promise<void> {
  const folder = new URL('./', address).href;
  await page.addInitScript(inPage.refuseServiceWorker, folder);
  // A file of the app's origin that runs none of its code.
  const response = await page.goto(`${folder}icon.svg`);
  if (response && response.status() >= 400)
    throw new Error(`PPDU Explorer is not at ${folder}: the host answers ${response.status()}.`);
  await page.evaluate(inPage.forgetVisits);
  await page.goto(address.href);
}

async function waitUntilReady(page: Page, timeoutMs: number): Promise<void> {
  for (const endMs = Date.now() + timeoutMs; ;) {
    const { isReady, refusal, question } = await page.evaluate(inPage.watchState, HOLD_MS);
    if (refusal) throw new Error(`PPDU Explorer says: ${refusal}`);
    if (question) throw new Error(`PPDU Explorer asks: ${question}`);
    if (isReady) return;
    if (Date.now() > endMs) throw new Error(`PPDU Explorer is not ready after ${timeoutMs} ms.`);
  }
}

async function openFiles(page: Page, paths: string[], read: Options['read']): Promise<void> {
  const isMeta = (path: string) => Number(/\.sigmf-meta$/i.test(basename(path)));
  const input = await page.evaluateHandle(() =>
    document.body.appendChild(
      Object.assign(document.createElement('input'), { type: 'file', multiple: true, hidden: true }),
    ),
  );
  await input.setInputFiles(paths.toSorted((a, b) => isMeta(b) - isMeta(a)));
  const guess = await input.evaluate((element, options) => {
    const { openForTest } = window as TestHook;
    element.remove();
    if (!openForTest) throw new Error('The release on this host cannot open a file for a test.');
    return openForTest([...(element.files ?? [])], options);
  }, read);
  if (!guess) return;
  const { refusal = '' } = await page.evaluate(inPage.watchState, HOLD_MS);
  throw new Error(
    `PPDU Explorer asks how ${basename(paths[0])} is to be read. Answer in the option "read"; its guess is ${JSON.stringify(guess)}. ${refusal}`.trim(),
  );
}

function explorerOf(page: Page, timeoutMs: number): Explorer {
  const ready = () => waitUntilReady(page, timeoutMs);
  const shown = () => ready().then(() => page.evaluate(inPage.readShown));
  const find = (kind: string, name: string, all: inPage.Shown['views']) => {
    const found = all.find((one) => one.name === name);
    if (found) return page.locator(found.selector).nth(found.place);
    const known = all.length ? `the ${kind}s are ${quoted(all.map((one) => one.name))}` : 'the page has none';
    throw new Error(`There is no ${kind} ${quoted([name])}; ${known}.`);
  };
  return {
    ready,
    views: async () => (await shown()).views.map(({ name }) => name),
    figures: async () => Object.fromEntries((await shown()).figures.map(({ name, value }) => [name, value])),
    figure: async (name) => find('figure', name, (await shown()).figures),
    async view(name) {
      const view = find('view', name, (await shown()).views);
      await page.evaluate(inPage.dismissNotes);
      // A screenshot cannot see what a pane has scrolled away.
      const [overhang, size] = [await view.evaluate(inPage.overhangOf), page.viewportSize()];
      if (overhang > 0 && size) {
        await page.setViewportSize({ ...size, height: size.height + overhang + MARGIN_PX });
        await ready();
      }
      return view;
    },
  };
}

/**
 * Opens a config, or a link such as `#/edmg?v=1&stations=5`, with nothing left of earlier visits, and waits until it is
 * drawn. It throws if the app refuses any of it.
 */
export async function open(page: Page, target: string | Place, options: Options = {}): Promise<Explorer> {
  checkKeys(options, ['url', 'file', 'read', 'timeoutMs']);
  const { url, file = [], read, timeoutMs = 120_000 } = options;
  const [address, paths] = [await addressOf(target, url), [file].flat()];
  const needed = new URLSearchParams(address.hash.replace(/^[^?]*/, '')).get('view.file');
  if (needed !== null && !paths.length)
    throw new Error(
      `This link was made with the file ${quoted([needed])}. Give its path in the option "file".`,
    );

  const explorer = explorerOf(page, timeoutMs);
  await visit(page, address);
  await explorer.ready();
  if (paths.length) {
    await openFiles(page, paths, read);
    await explorer.ready();
  }
  await page.evaluate(inPage.dismissNotes);
  return explorer;
}

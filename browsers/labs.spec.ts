import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test as base } from '@playwright/test';
import { open } from 'ppdu-explorer/testing';
import { LAB_NAMES } from '../src/engine/lab-names';
import { dismissNotes, forgetVisits, readShown, watchState } from '../src/playwright/in-page';
import { VIEWPORT, type Driver } from './driver';
import { startFirefox } from './firefox';
import { VISITS, type Visit } from './visits';
import { startWebKit } from './webkit';

const test = base.extend<object, { engine: string; driver: Driver }>({
  engine: ['', { option: true, scope: 'worker' }],
  driver: [
    async ({ engine }, use) => {
      const driver = await (engine === 'firefox' ? startFirefox() : startWebKit());
      console.log(driver.version);
      await use(driver);
      await driver.close();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
});

/** Waits until the page is ready, and gives its headline figures. */
async function figuresIn(driver: Driver): Promise<Record<string, string>> {
  for (;;) {
    const { isReady, refusal, question } = await driver.evaluate(watchState, 200);
    expect(refusal ?? question ?? undefined).toBeUndefined();
    if (isReady) break;
  }
  expect(await driver.evaluate(() => Reflect.get(window, 'faults'))).toEqual([]);
  const { figures } = await driver.evaluate(readShown);
  return Object.fromEntries(figures.map(({ name, value }) => [name, value]));
}

function noteFaults(): void {
  const faults: string[] = [];
  // That notice is no exception: it says that a resize is handed over a frame later.
  addEventListener('error', ({ message }) => /^ResizeObserver loop/.test(message) || faults.push(message));
  addEventListener('unhandledrejection', ({ reason }) => faults.push(String(reason)));
  addEventListener('securitypolicyviolation', (event) =>
    faults.push(`The policy refused ${event.blockedURI} in ${event.sourceFile}`),
  );
  Object.assign(window, { faults });
}

async function visit(driver: Driver, hash: string) {
  await driver.goto(`${process.env.APP_URL}icon.svg`);
  await driver.evaluate(forgetVisits);
  await driver.goto(process.env.APP_URL + hash);
  await driver.evaluate(noteFaults);
  expect(await driver.evaluate(() => ({ width: innerWidth, height: innerHeight }))).toEqual(VIEWPORT);
  return figuresIn(driver);
}

const button = (name: string) => `//button[normalize-space()="${name}" or @aria-label="${name}"]`;

function changeSetting(driver: Driver, change: Visit['change']) {
  const control = `//*[@data-key="${change.key}"]`;
  if ('type' in change) return driver.type(`${control}//input[not(@type="range")]`, change.type);
  if ('press' in change) return driver.click(`${control}//label[normalize-space()="${change.press}"]`);
  return driver.click(`//button[starts-with(@aria-label, "${change.click}")]`);
}

/** The size of a picture, and how many colours it has. It throws if the browser cannot read it. */
async function measurePicture(url: string) {
  const image = Object.assign(new Image(), { src: url });
  await image.decode();
  const { naturalWidth: width, naturalHeight: height } = image;
  const pen = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d');
  pen?.drawImage(image, 0, 0);
  const pixels = new Uint32Array(pen?.getImageData(0, 0, width, height).data.buffer ?? new ArrayBuffer());
  return { width, height, colours: new Set(pixels).size };
}

/** What is cut off at its side, and optional choices that lack their mark. */
function flawsOfLooks(): string[] {
  const all = (selector: string) => [...document.querySelectorAll(selector)];
  return [
    ...all('html, .stage, .controls, .inspector, .figures > div')
      .filter((one) => one.scrollWidth > one.clientWidth + 1)
      .map((one) => `Cut off: ${one.className}`),
    ...all('.segmented .optional:not(:has(:checked))')
      .filter((one) => getComputedStyle(one).textDecorationLine !== 'underline')
      .map((one) => `Not marked: ${one.textContent}`),
  ];
}

/** For whoever wants to look. */
const keep = (name: string, bytes: Buffer) => writeFileSync(test.info().outputPath(name), bytes);

for (const { id } of LAB_NAMES)
  test(`${id} opens, follows a setting, exports a view and opens a file`, async ({ driver, page }) => {
    const { config = {}, change, file } = VISITS[id];
    const address = () => driver.evaluate(() => location.href);
    const inChromium = async (link: string, path?: string) =>
      (await open(page, link, { file: path })).figures();

    const first = await visit(driver, `#/${id}?v=1&${new URLSearchParams(config as Record<string, string>)}`);
    keep('lab.png', await driver.screenshot());
    expect(await driver.evaluate(flawsOfLooks)).toEqual([]);
    expect(first).toEqual(await inChromium(await address()));

    await changeSetting(driver, change);
    const changed = await figuresIn(driver);
    const link = await address();
    expect(link).toContain(`&${change.key}=`);
    expect(changed).not.toEqual(first);
    expect(changed).toEqual(await inChromium(link));

    const [{ name: view }] = (await driver.evaluate(readShown)).views;
    for (const [format, type] of Object.entries({ SVG: 'image/svg+xml', PNG: 'image/png' })) {
      await driver.click(button(`Export ${view}`));
      const { name, bytes } = await driver.download(button(format));
      expect(name).toMatch(new RegExp(`^${id}-.*\\.${format.toLowerCase()}$`));
      keep(name, bytes);
      if (format === 'SVG') expect(String(bytes)).toContain('</text>');
      const picture = await page.evaluate(measurePicture, `data:${type};base64,${bytes.toString('base64')}`);
      expect(Math.min(picture.width, picture.height)).toBeGreaterThan(80);
      expect(picture.colours).toBeGreaterThan(50);
    }

    mkdirSync(test.info().outputDir, { recursive: true });
    const path = file(test.info().outputDir, id);
    await driver.upload(button('Open'), path);
    await expect.poll(address, { timeout: 60_000 }).not.toBe(link);
    const opened = await figuresIn(driver);
    keep('file.png', await driver.screenshot());
    expect(opened).not.toEqual(changed);
    expect(opened).toEqual(await inChromium(await address(), path));
  });

test('the start page, a menu, the clipboard, Find, a comparison and a presentation work', async ({
  driver,
}) => {
  const has = (selector: string) =>
    expect
      .poll(() => driver.evaluate((one) => document.querySelector(one)?.checkVisibility(), selector))
      .toBe(true);
  const look = async (name: string, selector: string) => {
    await has(selector);
    await figuresIn(driver);
    keep(`${name}.png`, await driver.screenshot());
  };
  await visit(driver, '#/');
  await look('start', 'main svg[preserveAspectRatio]');
  await visit(driver, '#/edmg?v=1&stations=8&view.pin={}');
  await driver.click(button('More'));
  await look('menu', ':popover-open button');
  await driver.click(button('Copy as a Playwright test'));
  await has('.notices [data-severity=info]');
  await driver.evaluate(dismissNotes);
  await driver.click(button('Find'));
  await look('find', 'dialog [role=option]');
  await visit(driver, '#/dru?v=1&view.mode=present');
  await look('presentation', '[data-mode=present] canvas');
});

import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import type { Locator, Page } from '@playwright/test';
import { csvParseRows } from 'd3-dsv';
import { indices } from '../src/engine/core/collections';
import { LABS } from '../src/engine/labs';
import { examplePackets } from '../src/engine/wifi/labs/capture/example';
import { captureOf, pcapOf } from '../src/testing/captures';
import { expect, test } from './app';

const PACKETS = examplePackets().slice(0, 15);
const LONG = pcapOf(indices(30_000).map((n) => ({ ...PACKETS[n % PACKETS.length], timeNs: 1000 * n })));

async function saved(page: Page, button: Locator) {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

async function exported(page: Page, panel: Locator, format: string) {
  await panel.getByRole('button', { name: /^Export / }).click();
  return saved(page, panel.getByRole('button', { name: format, exact: true }).first());
}

test('a capture that is dropped on another lab opens as a list, which scrolls, filters and decodes', async ({
  app,
  page,
}) => {
  const name = '<img src=x>=1+1.bin';
  await app.goto('edmg');
  const dataTransfer = await page.evaluateHandle(
    ([base64, name]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
      return transfer;
    },
    [gzipSync(LONG.subarray(0, -9)).toString('base64'), name],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await expect(app.figure('Capture')).toHaveText('29,999 frames');
  await expect(page.getByText(name)).toBeVisible();
  await expect(app.inspector()).toContainText('That is frame 30000');

  const list = page.getByRole('group', { name: 'List of frames' });
  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(list.getByRole('rowheader').last()).toHaveText('29999');
  expect(await list.getByRole('row').count()).toBeLessThan(12);

  await app.type('Filter', 'trigger number>20000');
  await expect(list.getByRole('rowheader').first()).toHaveText('20005');
  await list.press('ArrowDown');
  await expect(app.figure('Frame 20011')).toHaveText('Basic Trigger');
  await expect(app.panel('UHR Trigger')).toBeVisible();
  const rows = csvParseRows((await exported(page, app.panel('Frames'), 'CSV')).bytes.toString());
  expect([rows.length, rows[1][0]]).toEqual([1334, '20005']);
  expect(captureOf((await saved(page, app.button('pcapng'))).bytes).frameCount).toBe(1333);

  await app.button('Run it', app.panel('Tones that the Trigger hands out')).click();
  await expect.poll(() => app.inAddress('users')).toContain('"aid":8');
});

test('a table of CIRs is previewed and asked about, and a wrong answer loses nothing', async ({
  app,
  page,
}) => {
  const cir = (peak: number) => indices(128).map((tap) => (tap === peak ? 9000 : 20 + ((tap * 37) % 41)));
  const rows = [
    ['room', 'd', ...indices(128).map((n) => `CIR${n}`)],
    ['<b>hall</b>', 3, ...cir(30)],
    ['lab', 2, ...cir(50)],
  ];
  await app.goto('sig');
  await app.openFile('cirs.csv', rows.map((row) => row.join(';')).join('\r\n'));
  await expect(page.getByRole('cell', { name: '<b>hall</b>' })).toBeVisible();
  await expect(app.box('Leading columns of metadata')).toHaveValue('2');
  await app.box('Tap spacing (ns)').fill('2');
  await app.type('Leading columns of metadata', '0');
  await expect(app.alert()).toContainText('Check how many columns are metadata');
  await expect(app.box('Tap spacing (ns)')).toHaveValue('2');
  await app.type('Leading columns of metadata', '2');
  await expect(page.locator('[data-figure="Peak over noise"]')).toContainText('At tap 30');
  await expect(app.inspector()).toContainText('2 CIRs of 128 taps, 2 ns apart');
});

test('a waveform saved as .mat opens again, with its rate', async ({ app, page }) => {
  await app.goto('preamble');
  await page.getByRole('button', { name: /^Waveform/ }).click();
  const { name, bytes } = await saved(
    page,
    app.button('MATLAB', page.getByRole('group', { name: 'All 2 chains, clean' })),
  );
  await app.openFile(name, bytes);
  await expect(app.panel('Recording')).toContainText('PPDU 1 of 1');
  await expect(app.figure('Good FCS')).toHaveText('2 of 2');
});

test('the copied command gives the config of the page', async ({ app, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const message = "it's $HOME `x`";
  await app.goto(`uwb-link?v=1&snrDb=3&message=${encodeURIComponent(message)}`);
  await app.more('Copy as a ppdu command');
  const command = await page.evaluate(() => navigator.clipboard.readText());
  const output = execFileSync('sh', ['-c', command.replace('ppdu', 'node dist/cli/ppdu.js')], {
    encoding: 'utf8',
  });
  expect(JSON.parse(output).config).toMatchObject({ snrDb: 3, message });
});

test('a plot gives its numbers, and a PNG shows what its SVG does', async ({ app, page }) => {
  await app.goto('uwb-packet');
  const panel = app.panel('Periodic autocorrelation');
  const rows = JSON.parse((await exported(page, panel, 'JSON')).bytes.toString()).map(Object.values);
  expect([rows.length, Math.max(...rows.map((row: number[]) => row[2]))]).toEqual([91, 81]);
  const { bytes } = await exported(page, panel, 'PNG');
  const inked = await page.evaluate(
    async (data) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(data)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context?.drawImage(image, 0, 0);
      const pixels = new Uint32Array(
        context?.getImageData(0, 0, image.width, image.height).data.buffer ?? new ArrayBuffer(),
      );
      return pixels.filter((pixel) => pixel === 0xff739e00).length;
    },
    [...bytes],
  );
  expect([bytes.readUInt32BE(16) > 1400, inked > 500]).toEqual([true, true]);
});

for (const { id } of LABS)
  test(`every view of ${id} exports as sound SVG and as a table`, async ({ app, page }) => {
    await app.goto(id, () => app.readyEarly());
    const faults = await page.evaluate(async () => {
      // Chromium drops downloads that come as fast as this, so the files are taken where they are made.
      let take: (blob: Blob) => void;
      URL.createObjectURL = (blob) => (take(blob as Blob), 'about:blank');
      HTMLAnchorElement.prototype.click = () => undefined;
      const found: string[] = [];
      const panels = [...document.querySelectorAll<HTMLElement>('.panel')];
      for (const panel of panels) {
        const save = async (format: string) => {
          const opener = panel.querySelector('[aria-label^="Export "]') as HTMLElement;
          opener.click();
          while (!opener.nextElementSibling?.childElementCount) await new Promise(requestAnimationFrame);
          const button = [...opener.nextElementSibling.querySelectorAll('button')].find(
            ({ textContent }) => textContent === format,
          );
          if (!button) return '';
          const blob = await new Promise<Blob>((resolve) => ((take = resolve), button.click()));
          while (opener.nextElementSibling.childElementCount) await new Promise(requestAnimationFrame);
          return blob.text();
        };
        const text = await save('SVG');
        const svg = new DOMParser().parseFromString(text, 'image/svg+xml');
        const isSound =
          !svg.querySelector('parsererror, foreignObject, script') &&
          !/"[^"]*(NaN|undefined|var\()/.test(text.replace(/base64,[^)"]*/g, ''));
        if (!isSound || svg.querySelectorAll('text').length < 3) found.push(`${panel.ariaLabel}: SVG`);
        if (!JSON.parse((await save('JSON')) || '[]').length) found.push(`${panel.ariaLabel}: table`);
      }
      return panels.length ? found : ['No panel'];
    });
    expect(faults).toEqual([]);
  });

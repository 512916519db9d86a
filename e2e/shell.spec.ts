import { readFileSync } from 'node:fs';
import { logWithPeaks } from '../src/testing/logs';
import { expect, test } from './app';

test('the address restores the config, the zoom and the selection', async ({ app, page }) => {
  await app.goto('uwb-packet');
  await app.choose('Packet format', 'SENS2');
  await app.panel('Timeline').getByRole('button', { name: /^PHR/ }).click();
  await expect.poll(() => app.inAddress('view.selected')).toBe('span:PHR');
  const picture = () => app.canvas('Timeline').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const before = await picture();

  await page.reload();
  await app.ready();
  expect(app.inAddress('format')).toBe('2');
  expect(await picture()).toBe(before);
  await expect(app.inspector().getByRole('heading', { name: 'PHR' })).toBeVisible();
});

test('undo, redo, Back and Forward step through the changes', async ({ app, page }) => {
  await app.goto('edmg');
  await app.choose('Bonded channels', '2');
  await app.choose('Bonded channels', '4');
  const steps = [
    [() => page.goBack(), '4.32 GHz'],
    [() => page.goBack(), '2.16 GHz'],
    [() => page.goForward(), '4.32 GHz'],
    [() => app.choose('Bonded channels', '3'), '6.48 GHz'],
    [() => page.keyboard.press('Control+z'), '4.32 GHz'],
    [() => app.button('Redo').click(), '6.48 GHz'],
  ] as const;
  for (const [step, bandwidth] of steps) {
    await step();
    await expect(app.figure('Bandwidth')).toHaveText(bandwidth);
  }
});

test('each lab keeps its config while another is open', async ({ app, page }) => {
  await app.goto('edmg?v=1&bonding=2');
  await page.getByRole('link', { name: 'DRU' }).click();
  await expect(app.figure('Users')).toHaveText('6');
  await page.getByRole('link', { name: 'EDMG PPDU' }).click();
  await expect(app.figure('Bandwidth')).toHaveText('4.32 GHz');
});

test('a bad link names its fault, and the last good state stays', async ({ app }) => {
  await app.goto('edmg?v=1&bonding=2');
  await app.goto('edmg?v=1&bonding=<b>9</b>', app.refused);
  await expect(app.alert()).toContainText('bonding is "<b>9</b>"; it must be 1, 2, 3 or 4');
  await expect(app.figure('Bandwidth')).toHaveText('4.32 GHz');
});

test('a link with bits that cannot be read opens on the example', async ({ app }) => {
  await app.goto('sig?v=1&input=0101', app.refused);
  await expect(app.alert()).toContainText('takes 52 bits');
  await expect(app.figure('Variant')).toHaveText('UHR MU');
});

test('a typed value that is not allowed stays in its box, with the reason', async ({ app }) => {
  await app.goto('uwb-stitching');
  await app.type('Transmissions', '40');
  await expect(app.alert()).toHaveText('transmissions is 40; it must be a whole number from 1 to 16.');
  await expect(app.box('Transmissions')).toHaveValue('40');
  await expect(app.figure('Total bandwidth')).toHaveText('1,996.8 MHz');
});

test('a saved config opens again from another lab, and a broken one changes nothing', async ({
  app,
  page,
}) => {
  await app.goto('uwb-stitching?v=1&grid=0&transmissions=2');
  const download = page.waitForEvent('download');
  await app.button('Save').click();
  const saved = readFileSync(await (await download).path(), 'utf8');

  await app.goto('dru');
  await page.reload();
  await app.openFile('plan.json', saved);
  await expect(app.figure('Total bandwidth')).toHaveText('998.4 MHz');
  await app.openFile('plan.json', saved.replace('"grid": 0', '"grid": 7'));
  await expect(app.alert()).toContainText('plan.json cannot be opened. grid is 7');
  await expect(app.figure('Total bandwidth')).toHaveText('998.4 MHz');
});

test('a file can be dropped anywhere, and its name stays text', async ({ app, page }) => {
  await app.goto('dru');
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], '<i>room</i>.log'));
      return transfer;
    },
    logWithPeaks([30]),
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await expect(page.getByText('From the file <i>room</i>.log')).toBeVisible();
});

test('a crashed worker is replaced, with the config and the opened file kept', async ({ app, page }) => {
  await app.goto('uwb-cir?v=1&offset=2');
  await app.openFile('room.log', logWithPeaks([30]));
  await expect(page.getByText('From tap 31', { exact: true })).toBeVisible();
  const [worker] = page.workers();
  const closed = worker.waitForEvent('close');
  await worker.evaluate(
    () =>
      void setTimeout(() => {
        throw new Error('A crash, for the test');
      }),
  );
  await closed;
  await app.type('Offset', '5');
  await expect(page.getByText('From tap 34', { exact: true })).toBeVisible();
});

test('a file that takes long to read can be cancelled', async ({ app, page }) => {
  await app.goto('uwb-cir');
  // The first file starts the worker.
  await app.openFile('room.log', logWithPeaks([30]));
  await page.getByText('From the file').waitFor();
  await app.ready();
  await app.button('Undo').click();
  await app.ready();
  await page.workers()[0].evaluate('FileReaderSync.prototype.readAsArrayBuffer = () => { for (;;); }; 0');
  await app.openFile('slow.log', logWithPeaks([30]));
  await expect(page.getByRole('progressbar')).toBeVisible();
  await app.button('Cancel').click();
  await app.choose('Rx antennas', '2');
  await expect(page.getByText('For 2 chains')).toBeVisible();
});

test('a short run is drawn within the task of its input, and needs no worker', async ({ app, page }) => {
  await app.goto('edmg');
  const bandwidth = await page.evaluate(async () => {
    document.querySelectorAll<HTMLElement>('[data-key="bonding"] input')[1].click();
    // No other task runs while promises settle.
    for (let turn = 0; turn < 200; turn++) await undefined;
    return document.querySelector('[data-figure="Bandwidth"] .value')?.textContent;
  });
  expect([bandwidth, page.workers().length]).toEqual(['4.32 GHz', 0]);
});

test('a run that does not pause shows its bar too, and Cancel ends it', async ({ app, page }) => {
  await app.goto('elr');
  const [worker] = page.workers();
  await worker.evaluate('void setTimeout(() => { for (;;); })');
  await app.type('SNR', '7');
  await expect(page.locator('main')).toHaveAttribute('data-late', 'pending');
  const closed = worker.waitForEvent('close');
  await app.button('Cancel').click();
  await closed;
  await app.button('Resume').click();
  await expect(app.panel('Receiver')).toContainText('truth: 7 dB');
  await expect(page.locator('main')).not.toHaveAttribute('data-late');
});

test('if the engine cannot load, the page says so and can try again', async ({ app, page }) => {
  await page.route('**/engine.worker*', (route) => route.abort());
  await page.route('**/run-*.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: 'throw new Error("Damaged")' }),
  );
  await page.goto(`${process.env.APP_URL}#/edmg?v=1&bonding=2`);
  await expect(page.locator('main')).toHaveAttribute('data-state', 'error');
  await page.unrouteAll();
  await app.button('Try again').click();
  await expect(app.figure('Bandwidth')).toHaveText('4.32 GHz');
});

test('the theme follows the system until it is chosen, and is then kept', async ({ app, page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await app.goto('uwb-packet');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await app.button('Switch between light and dark').click();
  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
});

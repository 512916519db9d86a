import { execFileSync } from 'node:child_process';
import { expect, test } from './app';
import { hasPackagedBrowser } from './browser';

const ppdu = (...args: string[]) =>
  JSON.parse(execFileSync('node', ['dist/cli/ppdu.js', ...args], { encoding: 'utf8' }));

test.describe('looks', () => {
  test.skip(!hasPackagedBrowser, 'Pixel baselines are of the packaged Chromium, on Linux x64 only.');
  for (const [name, label] of [
    ['uplink', 'An uplink of six stations'],
    ['reach', 'How much further a DRU reaches'],
  ]) {
    test(`the ${name} study of dru is like its baseline`, async ({ app, page }) => {
      await app.goto('dru');
      await page.getByLabel('Preset', { exact: true }).selectOption({ label });
      await app.ready();
      await expect(page).toHaveScreenshot(`dru-${name}.png`);
    });
  }
});

test('noise costs the stations their payloads', async ({ app }) => {
  await app.goto('dru?study=uplink');
  await expect(app.figure('Payloads with a good FCS')).toHaveText('6 of 6');
  await app.type('SNR', '-10');
  await expect(app.figure('Payloads with a good FCS')).not.toHaveText('6 of 6');
});

test('a pasted Trigger becomes the allocation, and a damaged one changes nothing', async ({ app }) => {
  const users = '[{"dbw":40,"size":106,"index":2},{"dbw":40,"size":52,"index":8}]';
  const settings = ['study=uplink', 'bandwidth=40', `users=${users}`].flatMap((one) => ['--set', one]);
  const hex = ppdu('run', 'dru', ...settings).result.uplink.trigger;
  await app.goto('dru');
  await app.type('Trigger frame in hex', hex.slice(0, 30));
  await expect(app.alert()).toBeVisible();
  await expect(app.figure('Users')).toHaveText('6');
  await app.type('Trigger frame in hex', hex);
  await expect(app.figure('Tones in use')).toHaveText('158 of 512');
});

test('the page counts the same frames as the command', async ({ app }) => {
  const { points } = ppdu('run', 'ldpc', '--set', 'ebn0Db=[1.3]', '--workers', '1').result;
  await app.goto('ldpc?ebn0Db=[1.3]');
  const cells = app.panel('Points').getByRole('row').nth(1).getByRole('cell');
  await expect(cells.nth(1)).toHaveText(points[0].frames.toLocaleString('en'));
  await expect(cells.nth(2)).toHaveText(String(points[0].frameErrors));
});

test('a long sweep streams in, stops at Cancel and goes on at Resume', async ({ app, page }) => {
  await page.goto(`${process.env.APP_URL}#/ldpc?ebn0Db=[4]&maxFrames=1000000000`);
  const frames = async () => Number((await page.locator('.sweep .muted').innerText()).replace(/\D/g, ''));
  await expect.poll(frames).toBeGreaterThan(0);
  await app.button('Cancel').click();
  await app.ready();
  const counted = await frames();
  await app.button('Resume').click();
  await expect.poll(frames).toBeGreaterThan(counted);
});

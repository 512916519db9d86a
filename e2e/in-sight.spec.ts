import { readFile } from 'node:fs/promises';
import { logTextOf, RADIOS, randomSitting } from '../src/testing/recordings';
import { expect, test } from './app';

test("neither a refused link nor a presentation loses the user's settings", async ({ app, page }) => {
  await app.goto('sig?v=1&format=l-sig');
  await page.goto('about:blank');
  await app.goto('sig?v=1&input=0101', app.refused);
  await expect(app.alert()).toContainText('The last good state is kept.');
  await expect(app.figure('Variant')).toHaveText('L-SIG');

  await page.goto('about:blank');
  await app.goto('sig?v=1&view.mode=present');
  await app.button('End the presentation').click();
  await app.button('Undo').click();
  await expect(app.figure('Variant')).toHaveText('L-SIG');
});

test('a folded inspector opens for a selection that comes again', async ({ app, page }) => {
  const heading = app.inspector().getByRole('heading', { name: 'Bonded channels' });
  const fold = app.inspector().getByRole('button', { name: /^Inspector/ });
  await app.goto('edmg?v=1&view.selected=key:bonding');
  await fold.click();
  await expect(heading).toBeHidden();
  await app.find('Bonded channels');
  await expect(heading).toBeVisible();

  await fold.click();
  await page.keyboard.press('Escape');
  await app.button('Bonded channels').click();
  await expect(heading).toBeVisible();
});

test('on a phone, open settings hide neither the next picture nor what a name means', async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.goto('dru');
  await app.button('Settings').click();
  await page.getByRole('link', { name: 'EDMG PPDU' }).click();
  const gap = async () => {
    const [picture, sheet] = await Promise.all(
      [app.canvas('Timeline'), app.panel('Controls')].map((one) => one.boundingBox()),
    );
    return (sheet?.y ?? NaN) - (picture?.y ?? NaN) - (picture?.height ?? NaN);
  };
  await expect.poll(gap).toBeGreaterThanOrEqual(0);
  await app.button('Bonded channels').click();
  await app.button('Clear the selection').click();
  await expect(app.button('Clear the selection')).toBeHidden();
});

test('a comparison fits a presentation of 720 lines', async ({ app, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await app.goto('edmg?v=1&stations=8&bonding=2&view.pin={}&view.mode=present');
  await expect
    .poll(() => page.locator('.stage').evaluate((stage) => stage.scrollHeight - stage.clientHeight))
    .toBe(0);
});

test('a presentation says when it shows the example in place of a file', async ({ app, page }) => {
  await app.goto('uwb-cir?v=1&view.file=mine.log&view.mode=present');
  await expect(page.locator('.panel[data-focus]')).toBeVisible();
  await expect(page.getByText('The lab shows its own example')).toBeVisible();
});

test("the caption of a file's view has no settings of the simulation", async ({ app, page }) => {
  await app.goto('uwb-cir?v=1&snrDb=31&bitmapLength=128');
  await app.openFile('sitting.log', logTextOf(randomSitting(RADIOS.link, 0, 2, { snrDb: 30 }).log));
  await expect(page.getByText('From the file')).toBeVisible();
  await app.ready();
  const download = page.waitForEvent('download');
  await page
    .getByRole('button', { name: /^Export / })
    .first()
    .click();
  await page.getByRole('button', { name: /SVG/ }).click();
  const caption = /<desc>(.*)<\/desc>/.exec(await readFile(await (await download).path(), 'utf8'))?.[1];
  expect(caption).toMatch(/File: sitting\.log.*Settings: [^;]*128[^;]*The rest are defaults\.(?!.*SNR)/);
});

test("a presentation shows one view, also where another's title starts with its own", async ({
  app,
  page,
}) => {
  await app.goto('sig?v=1&input=19b2f23b6d0c00&view.mode=present');
  await expect(page.locator('.panel:visible h2')).toHaveText(['Bits']);
  await page.keyboard.press('ArrowRight');
  await expect(page.locator('.panel:visible h2')).toHaveText(['Bits that would mend the CRC']);
});

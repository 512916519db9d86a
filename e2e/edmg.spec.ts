import { readFileSync } from 'node:fs';
import { indices } from '../src/engine/core/collections';
import { expect, test } from './app';
import { hasPackagedBrowser } from './browser';

test('the position follows a target that is dragged', async ({ app, page }) => {
  await app.goto('edmg-room');
  const before = await page.locator('.found').getAttribute('transform');
  await app.drag(
    page.getByRole('button', { name: 'Target 1', exact: true }).locator('circle'),
    [12, 12],
    [-25, 40],
  );
  await expect(page.locator('.found')).not.toHaveAttribute('transform', before ?? '');
  await expect(app.figure('Located')).toHaveText('1 of 1');
});

test('a report in the exchange opens its responder and its echoes', async ({ app, page }) => {
  await app.goto('edmg-room');
  await page.getByRole('button', { name: /^Report, STA 2/ }).click();
  await expect(app.inspector()).toContainText('past the direct path');
  await expect(app.panel('The request to STA 2')).toContainText('Station 2');
  if (!hasPackagedBrowser) return;
  await app.choose('Leakage of', 'Codes alone');
  await expect(app.panel('Leakage')).toHaveScreenshot('edmg-room-leakage.png');
});

test('a Q-D file opens in the place of the room', async ({ app }) => {
  const table = (direct: number, echo: (step: number) => number) =>
    indices(32).map((step) => [direct, echo(step)]);
  const link = {
    tx: 0,
    rx: 1,
    delay: table(20e-9, () => 30e-9),
    gain: table(-84, () => -105),
    phase: table(0, (step) => 1.5 * step),
    aodAz: table(0, () => 20),
    aodEl: table(90, () => 90),
  };
  await app.goto('sig');
  await app.openFile('qdOutput.json', JSON.stringify(link));
  await expect(app.figure('Strongest echo')).toHaveText(/^(8\.9[89]|9\.0[01]) m$/);
  await app.button('Close the file').click();
  await expect(app.figure('Located')).toHaveText('1 of 1');
});

test('the exported PPDU has a label on each field', async ({ app, page }) => {
  await app.goto('edmg?layout=adopted');
  const download = page.waitForEvent('download');
  await app.page.getByRole('button', { name: /^Waveform/ }).click();
  await app.button('SigMF, with a label on each field').click();
  const labels = readFileSync(await (await download).path(), 'latin1').match(/(?<="core:label": ")[^"]+/g);
  expect(labels).toEqual(['L-STF', 'L-CEF', 'L-Header', 'EDMG-Header-A', 'Data', 'Sync', 'TRN']);
});

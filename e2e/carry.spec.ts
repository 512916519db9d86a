import { readFileSync } from 'node:fs';
import { expect, test, type App } from './app';

const bar = (app: App) => app.page.getByRole('status', { name: 'What was carried' });
const line = (app: App, lab: string) =>
  app.page.locator('.pop-menu').getByRole('button', { name: new RegExp(`^${lab} `) });

async function openIn(app: App, title: string, lab: string, menu = 'Open in') {
  await app.button(menu).click();
  await line(app, title).first().click();
  await expect(app.page.locator('main')).toHaveAttribute('data-lab', lab);
  await expect(bar(app)).toBeVisible();
  await app.readyEarly();
}

test('a pasted U-SIG goes to the builder, the tone map and its error curve', async ({ app, page }) => {
  await app.goto('sig?input=0x3f648d0 0x0090905');
  await app.button('Open in').click();
  await expect(line(app, 'LDPC codes')).toBeDisabled();
  await expect(line(app, 'Wi-Fi PPDU')).toContainText('Takes all of it. Fills in');
  await app.expectAccessible();
  await page.keyboard.press('Escape');

  await openIn(app, 'Wi-Fi PPDU', 'preamble');
  expect([app.inAddress('phy'), app.inAddress('uplink')]).toEqual(['EHT', 'true']);
  await expect(bar(app)).toContainText('Not known, so filled in');
  await app.expectAccessible();
  await app.button('Undo').click();
  await expect(bar(app)).toBeHidden();
  expect(app.inAddress('phy')).toBeNull();
  await app.button('Redo').click();

  await openIn(app, 'DRU tone map', 'dru');
  await expect(bar(app)).toContainText('PPDU: Single user → Trigger-based');
  await page.goBack();
  await expect(page.locator('main')).toHaveAttribute('data-lab', 'preamble');
  await openIn(app, 'Wi-Fi link', 'link');
  expect(JSON.parse(app.inAddress('curves') ?? '')).toMatchObject([{ kind: 'band', mcs: 7 }]);
  await app.button('Dismiss what was carried').click();
  await expect(bar(app)).toBeHidden();
});

test('a PPDU of a recording is built, and Back returns to the file', async ({ app, page }) => {
  await app.goto('preamble?bandwidth=20&bssColor=9&users=[{"mcs":3,"payloadOctets":100}]');
  await page.getByRole('button', { name: /^Waveform/ }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: /SigMF/ }).first().click();
  const file = await download;
  const txtime = await app.figure('TXTIME').innerText();
  await app.openFile(file.suggestedFilename(), readFileSync(await file.path()));
  await openIn(app, 'Wi-Fi PPDU', 'preamble', 'Open in another lab: PPDU 1');
  await expect(app.figure('TXTIME')).toHaveText(txtime);
  await expect(bar(app)).toContainText('All that is known of it carried over.');
  await page.goBack();
  await expect(app.figure('PPDUs')).toHaveText('1');
  await expect(bar(app)).toBeHidden();
});

test('a captured Trigger shows its bits at once, and goes to the tone map', async ({ app, page }) => {
  await app.goto('capture?filter=trigger');
  await expect(page.locator('.panel', { has: page.locator('.field-name') }).first()).toBeInViewport();
  await openIn(app, 'DRU tone map', 'dru');
  await expect(bar(app)).toContainText(/From the PPDU that frame \d+ asks for/);
  await page.goBack();
  await expect(app.box('Filter')).toHaveValue('trigger');
  await app.panel('Devices').locator('tbody button').first().click();
  await app.ready();
  await expect(app.panel('Frames')).toBeInViewport();
});

test('a frame of the MAC lab lasts as long in the builder', async ({ app, page }) => {
  await app.goto('mac?durationMs=20&seeds=1');
  await app.button('Open in').click();
  await expect(page.getByText('Select a frame on the timeline first.')).toBeVisible();
  await page.keyboard.press('Escape');
  const menu = 'Open in another lab: this Data frame';
  await expect(async () => {
    await app.button('The next frame').click();
    await expect(app.button(menu)).toBeVisible({ timeout: 200 });
  }).toPass({ intervals: [0] });
  const numberIn = (text: string) => parseFloat(text.replace(',', ''));
  const lastsUs = numberIn(await app.inspector().locator('dt:text-is("Lasts") + dd').innerText());
  await openIn(app, 'Wi-Fi PPDU', 'preamble', menu);
  expect(Math.ceil(numberIn(await app.figure('TXTIME').innerText()))).toBe(lastsUs);
  await page.goBack();
  await expect(app.button(menu)).toBeVisible({ timeout: 60_000 });
});

test('a UWB packet goes through its labs, and an EDMG PPDU to its room', async ({ app }) => {
  await app.goto('uwb-packet?ssr=128&psr=32');
  for (const [title, lab] of [
    ['UWB link', 'uwb-link'],
    ['UWB stitching', 'uwb-stitching'],
    ['UWB session', 'uwb-session'],
    ['UWB room', 'uwb-room'],
    ['UWB CIR', 'uwb-cir'],
  ]) {
    await openIn(app, title, lab);
    expect(app.inAddress('ssr')).toBe('128');
  }
  await expect(bar(app)).toContainText(/Not carried.*PSR/);
  await app.goto('edmg?stations=2&trnUnits=9');
  await openIn(app, 'EDMG room', 'edmg-room');
  await expect(bar(app)).toContainText('TRN units: 9 → 4');
  expect(JSON.parse(app.inAddress('devices') ?? '')).toHaveLength(3);
});

test('one click mends a wrong CRC', async ({ app }) => {
  await app.goto('sig?input=0x3f2b219 0x0031b4e');
  const panel = app.panel('Bits that would mend the CRC');
  await expect(panel).toContainText('A 4-bit CRC cannot tell');
  await app.expectAccessible();
  await panel.getByRole('button', { name: /^Flip B7 / }).click();
  await expect(app.figure('CRC')).toHaveText('Correct');
  await expect(panel).toBeHidden();
});

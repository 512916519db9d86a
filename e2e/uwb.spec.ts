import { logWithPeaks } from '../src/testing/logs';
import { expect, test } from './app';
import { hasPackagedBrowser } from './browser';

test('uwb-link: typed text comes back through the receiver, as text', async ({ app, page }) => {
  await app.goto('uwb-link');
  await app.type('Payload text', '<b>60 GHz</b>');
  await expect(page.locator('.bar', { hasText: 'Decoded payload' })).toContainText('<b>60 GHz</b>');
  await app.type('SNR', '-35');
  await expect(app.panel('Findings')).toContainText('hears no SYNC');
});

test('uwb-pulse: a file is imported, and a bad one names its line', async ({ app, page }) => {
  await app.goto('uwb-pulse');
  const importing = async (text: string) => {
    const chooser = page.waitForEvent('filechooser');
    await app.button('Import a pulse').click();
    await (await chooser).setFiles({ name: 'pulse.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
  };
  await importing('t;a\n0;0\n2;1\n4;0\n8;0\n10;0,5\n12;0');
  await expect(app.figure('Sidelobes')).toHaveText('Fail');
  await importing('0\n1\noops');
  await expect(app.alert()).toContainText('pulse.csv cannot be imported. "oops" on line 3');
  await app.type('Sidelobes', '0.5');
  await expect(app.figure('Sidelobes')).toHaveText('Pass');
});

test('uwb-room: dragging a person moves the detection and changes the report, as one step to undo', async ({
  app,
}) => {
  await app.goto('uwb-room');
  const hex = app.panel('The newest report').getByRole('group', { name: 'Hex octets' });
  const [range, octets] = [await app.figure('Strongest echo').innerText(), await hex.innerText()];
  await app.drag(app.button('Target 1').locator('circle'), [12, 12], [12, -38]);
  expect(parseFloat(await app.figure('Strongest echo').innerText())).toBeGreaterThan(parseFloat(range) + 0.5);
  await expect(app.figure('Located')).toHaveText('2 of 2');
  expect(await hex.innerText()).not.toBe(octets);
  await app.button('Undo').click();
  await expect(app.figure('Strongest echo')).toHaveText(range);
});

test('uwb-room: a position has its ellipse, and the shade shrinks with the links', async ({ app, page }) => {
  const shadedArea = () =>
    page
      .locator('.room .accuracy')
      .nth(2)
      .evaluate((path: SVGPathElement) => path.getBBox().width * path.getBBox().height);
  await app.goto('uwb-room');
  await expect(page.locator('.room .found ellipse')).toHaveCount(2);
  await expect(app.panel('People located')).toContainText(/Breathing.*±.*15\.0/);
  const before = await shadedArea();
  await app.goto('uwb-room?v=1&mode=mono');
  expect(await shadedArea()).toBeLessThan(0.8 * before);
});

test('uwb-room: it steps, plays and pauses, and time is no step to undo', async ({ app, page }) => {
  await app.goto('uwb-room');
  await app.button('Step forward').click();
  await expect(page.getByRole('timer')).toHaveText('0.05 s');
  await app.button('Play').click();
  await expect.poll(async () => parseFloat(await page.getByRole('timer').innerText())).toBeGreaterThan(0.5);
  await app.button('Pause').click();
  await app.ready();
  await expect
    .poll(() => Number(app.inAddress('frame')) / 200)
    .toBeCloseTo(parseFloat(await page.getByRole('timer').innerText()), 1);
  await expect(app.button('Undo')).toBeDisabled();
});

test('uwb-room: a log opened here stays here, and is aligned', async ({ app }) => {
  await app.goto('uwb-room');
  await app.openFile('walk.log', logWithPeaks([30, 44, 37, 52]));
  await app.button('Read it').click();
  await expect(app.figure('Change between frames')).toHaveText(/^−\d+\.\d dB$/);
});

test('uwb-session: a message opens its bits, and the devices react when it is dropped', async ({
  app,
  page,
}) => {
  await app.goto('uwb-session?v=1&scenario=bi-tx&blocks=1');
  await page.getByRole('button', { name: /^Setup request, I to R1/ }).click();
  await expect(app.panel('Sensing Control field')).toContainText('64 taps');
  await app.button('Control from I').click();
  await app.button('Drop this message').click();
  await expect(app.figure('CIRs delivered')).toHaveText('0 of 1');
  await app.button('Deliver this message').click();
  await expect(app.figure('CIRs delivered')).toHaveText('1 of 1');
});

// The first screen of every lab has its own baseline. These are the views that lie below it, or need a config.
const VIEWS = [
  ['uwb-room', 'Waterfall'],
  ['uwb-room', 'Processed target report'],
  ['uwb-stitching?v=1&hopping=within', 'Timeline'],
  ['uwb-session?v=1&scenario=relayed&blocks=1&setupBand=out&dropped=["sbp-request:L1:I:1"]', 'Messages'],
];

for (const [address, panel] of VIEWS) {
  const name = `${address.split('?')[0]}-${panel.toLowerCase().replaceAll(' ', '-')}`;
  test(`${name} looks like its baseline`, async ({ app }) => {
    test.skip(
      !hasPackagedBrowser,
      'Pixel baselines are of the packaged Chromium, which runs on Linux x64 only.',
    );
    await app.goto(address);
    await expect(app.panel(panel)).toHaveScreenshot(`${name}.png`);
  });
}

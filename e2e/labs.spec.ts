import { encode } from '../src/engine/bits/encode';
import { U_SIG } from '../src/engine/wifi/spec/u-sig/formats';
import { logWithPeaks } from '../src/testing/logs';
import { expect, test, type App } from './app';

function zoomSpan(app: App, id: string): number {
  const [from, to] = (app.inAddress(`view.zoom.${id}`) ?? '').split(',').map(Number);
  return to - from;
}

test('uwb-packet: the timeline zooms by wheel, buttons and keys, down to single pulses', async ({
  app,
  page,
}) => {
  await app.goto('uwb-packet');
  await app.canvas('Timeline').hover();
  await app.canvas('Timeline').focus();
  await page.mouse.wheel(0, -500);
  await expect.poll(() => zoomSpan(app, 'timeline')).toBeCloseTo(49_868 / 2, -1);
  await app.button('Zoom in', app.panel('Timeline')).click();
  await expect.poll(() => zoomSpan(app, 'timeline')).toBeCloseTo(49_868 / 6, -1);
  for (let press = 0; press < 12; press++) await app.canvas('Timeline').press('+');
  await expect.poll(() => zoomSpan(app, 'timeline')).toBeCloseTo(6, 2);
  await app.canvas('Timeline').press('0');
  await expect.poll(() => app.inAddress('view.zoom.timeline')).toBeNull();
});

test('uwb-packet: a broken rule still draws, and its fix mends it', async ({ app }) => {
  await app.goto('uwb-packet?v=1&codeIndex=9');
  await app.choose('Packet format', 'SENS1');
  await expect(app.panel('Findings')).toContainText('for SENS0 only');
  await expect(app.figure('Symbol')).toHaveText('1.02 µs');
  await app.button('Use code 25', app.panel('Controls')).click();
  await expect(app.panel('Findings')).toContainText('No rule is broken');
});

// The reference of the default CIR is tap 17.
const CIR_ZOOMED = 'uwb-cir?v=1&view.zoom.cir=10,84.2';
const xOfTap = async (app: App, tap: number) =>
  48 + ((tap - 10) / 74.2) * (((await app.canvas('CIR and window').boundingBox())?.width ?? 0) - 58);

test('uwb-cir: dragging the window sets the offset, as one step to undo', async ({ app }) => {
  await app.goto(CIR_ZOOMED);
  await app.drag(app.canvas('CIR and window'), [await xOfTap(app, 35), 200], [await xOfTap(app, 47), 200]);
  await expect(app.box('Offset')).toHaveValue('12');
  await app.button('Undo').click();
  await expect(app.box('Offset')).toHaveValue('0');
});

test('uwb-cir: painting changes the bitmap, the mode and the size of the report', async ({ app }) => {
  await app.goto(CIR_ZOOMED);
  await app.drag(app.canvas('CIR and window'), [await xOfTap(app, 59), 30], [await xOfTap(app, 62), 30]);
  await expect(app.box('Bitmap')).toHaveValue(/^1{32}0{10}1{4}0{18}$/);
  await expect(app.figure('Report')).toHaveText(`${140 + 4 * 4} octets`);
});

test('uwb-cir: a log replaces the simulation, frame by frame, until it is closed', async ({ app, page }) => {
  await app.goto('uwb-cir');
  await app.openFile('room.log', logWithPeaks([30, 70, 50]));
  await expect(app.figure('First path')).toHaveText(/^29\.\d\d taps/);
  await app.type('Frame', '1');
  await expect(app.figure('First path')).toHaveText(/^69\.\d\d taps/);
  await app.button('Close the file').click();
  await expect(page.getByText('True path')).toBeVisible();
  await page.goBack();
  await expect(page.getByText('Measured CIR', { exact: true })).toBeVisible();
  await page.reload();
  await expect(page.getByText('A link cannot carry a file')).toContainText('room.log');
});

test('uwb-cir: a field lights up its octets in the hex', async ({ app }) => {
  await app.goto('uwb-cir');
  const report = app.panel('CIR report');
  await report.getByRole('button', { name: /^RSSI/ }).click();
  // RSSI starts at bit 14 + 64 + 6 + 4.
  await expect(report.locator('.octet').nth(11)).toHaveAttribute('data-selected', 'true');
  await expect(report.locator('.octet[data-selected=true]')).toHaveCount(1);
});

test('uwb-stitching: a plan that leaves the band gets a finding', async ({ app }) => {
  await app.goto('uwb-stitching');
  await app.type('Transmissions', '12');
  await expect(app.panel('Findings')).toContainText('Transmissions 10 to 12 leave the high band');
  await app.choose('Direction', 'Down');
  await expect(app.panel('Findings')).toContainText('Transmissions 8 to 12 leave');
});

test('dru: clicks in the tree give, replace and free RUs', async ({ app }) => {
  await app.goto('dru?v=1&users=[]');
  await app.button('DBW 20+20+40').click();
  const click = (name: string) =>
    app.button(name, app.page.getByRole('group', { name: 'DBW 40, block 1' })).click();
  await click('26-tone DRU 1');
  await expect(app.figure('Tones in use')).toHaveText('26 of 1,024');
  await click('106-tone DRU 1');
  await expect(app.figure('Tones in use')).toHaveText('106 of 1,024');
  await expect(app.inspector()).toContainText('+256 tones');
  await click('106-tone DRU 1');
  await expect(app.figure('Users')).toHaveText('0');
});

test('dru: puncturing under a DRU cites the motion', async ({ app }) => {
  await app.goto('dru');
  await app.button('Puncture channel 2').click();
  await expect(app.panel('Findings')).toContainText('802.11bn Motion #87');
});

test('edmg: a matrix cell selects its Golay block', async ({ app }) => {
  await app.goto('edmg');
  await app.button('Station 2, column 1: -1').click();
  await expect(app.inspector().getByRole('heading', { name: '−Ga128' })).toBeVisible();
  await expect(app.inspector()).toContainText('Golay pair 8');
});

test('sig: a flipped bit fails the CRC, and an edited field keeps it right', async ({ app, page }) => {
  await app.goto('sig');
  await page.getByRole('button', { name: /^Flip B9,/ }).click();
  await expect(app.box('BSS Color')).toHaveValue('33');
  await expect(app.figure('CRC')).toHaveText('Wrong');
  await app.type('TXOP', '20');
  await expect(app.panel('Fields')).toContainText('80 µs');
  await expect(app.figure('CRC')).toHaveText('Correct');
  await app.button('UHR Co-BF').click();
  await expect(app.box('BSS Color 2')).toBeVisible();
});

test('sig: each paste takes the place of the last', async ({ app, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.goto('sig');
  for (const bssColor of [5, 6]) {
    await page.evaluate((text) => navigator.clipboard.writeText(text), encode(U_SIG, { bssColor }).hex);
    await app.box('Paste bits or hex').click();
    await page.keyboard.press('ControlOrMeta+v');
    await expect(app.box('BSS Color')).toHaveValue(String(bssColor));
  }
});

test('sig: a bad paste keeps its text and the last word, and ER is chosen by hand', async ({ app, page }) => {
  await app.goto('sig');
  await app.button('EHT TB').click();
  await app.ready();
  const words = (
    await app
      .panel('Bits')
      .getByText(/As words/)
      .innerText()
  ).split(': ')[1];
  await app.button('UHR ELR').click();
  await app.type('Paste bits or hex', words);
  await expect(app.figure('Variant')).toHaveText('EHT TB');

  await app.type('Paste bits or hex', '99 b2 zz');
  await expect(app.alert()).toContainText('"z" in "zz" is not a bit or a hex digit');
  await expect(app.box('Paste bits or hex')).toHaveValue('99 b2 zz');
  await expect(app.figure('Variant')).toHaveText('EHT TB');

  await page.getByLabel('Format').selectOption({ label: 'U-SIG of an ER preamble' });
  await expect(app.figure('Variant')).toHaveText('ER preamble');
  await expect(app.box('BSS Color')).toHaveValue('37');
});

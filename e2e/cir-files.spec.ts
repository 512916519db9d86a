import { CIR_DUMPS } from '../src/testing/cir-dumps';
import { logWithPeaks } from '../src/testing/logs';
import { expect, test } from './app';

const dump = (name: string) => CIR_DUMPS.find(([own]) => own === name)?.[1] ?? '';

test('hex is offered as CIRs, and the preview follows the reading', async ({ app, page }) => {
  await app.goto('uwb-cir');
  await app.openFile('acc.txt', dump('an accumulator in hex'));
  const caption = page.getByRole('dialog').locator('figcaption');
  await expect(caption).toContainText('3 CIRs of 24 taps. The magnitude of the first, which peaks at tap 10');
  await app.expectAccessible();
  await app.button('Octets of I and Q, lowest first, 16 bits').click();
  await expect(caption).toContainText('3 CIRs of 36 taps');
  await page.getByRole('combobox', { name: 'Bits of a word' }).selectOption('24');
  await app.button('Read it').click();
  await expect(page.locator('[data-figure="Peak over noise"]')).toContainText('At tap 10');
});

test("a log's own first path and labels stand beside what is detected", async ({ app, page }) => {
  await app.goto('uwb-cir');
  await app.openFile('serial.txt', dump('a serial log'));
  await app.button('Read it').click();
  await expect(page.locator('[data-figure="First path"]')).toContainText('The log says 9.50');
  await expect(app.panel('What the file says of frame 0')).toContainText('first path index');
});

test('the room asks for a carrier and a frame rate, and again on request', async ({ app }) => {
  await app.goto('uwb-room');
  await app.openFile('room.log', logWithPeaks([30, 30, 30]));
  await expect(app.box('Carrier (MHz)')).toHaveValue('7987.2');
  await expect(app.box('CIRs a second')).toHaveValue('200');
  await app.type('Carrier (MHz)', '6.4');
  await expect(app.alert()).toContainText('100 MHz to 300 GHz');
  await app.type('Carrier (MHz)', '6489.6');
  await app.button('Read it differently').click();
  await expect(app.box('Carrier (MHz)')).toHaveValue('6489.6');
});

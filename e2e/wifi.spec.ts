import { readFileSync } from 'node:fs';
import { complexBuffer, joined } from '../src/engine/dsp/complex';
import { addNoise, seededRandom } from '../src/engine/dsp/random';
import { writeSigmf } from '../src/engine/files/iq/sigmf-write';
import { elrLab } from '../src/engine/wifi/labs/elr/lab';
import * as elr from '../src/engine/wifi/labs/elr/run';
import { preambleLab } from '../src/engine/wifi/labs/preamble/lab';
import * as preamble from '../src/engine/wifi/labs/preamble/run';
import { configOf } from '../src/testing/configs';
import { expect, test } from './app';
import { hasPackagedBrowser } from './browser';

/** A UHR preamble and an ELR PPDU at 40 MS/s. */
function twoPpdus() {
  const first = preamble.transmit(configOf(preambleLab, { bandwidth: 20, bssColor: 5 })).waveform;
  const second = elr.transmit(
    configOf(elrLab, { bssColor: 6, message: '<b>far</b>', payloadOctets: 10 }),
  ).waveform;
  const samples = joined([
    complexBuffer(800),
    first.samples,
    complexBuffer(6000),
    second.samples,
    complexBuffer(800),
  ]);
  addNoise(samples, 0.02, seededRandom(1));
  return writeSigmf({ ...first, samples });
}

test('a picked bit is followed to its subcarriers', async ({ app }) => {
  await app.goto('preamble');
  await app.canvas('From bit to subcarrier').click({ position: { x: 80, y: 28 } });
  await expect(app.inspector()).toContainText('U-SIG, B0, PHY Version Identifier');
  await expect(app.inspector()).toContainText('0, 1, 3, 4, 5, 6, 7, 10, 12, 13');
  await expect(app.inspector()).toContainText('Subcarriers −28, −27, −24');
});

test('noise makes the CRC fail', async ({ app }) => {
  await app.goto('preamble?bandwidth=20&sigMcs=3');
  await expect(app.figure('Received')).toHaveText('UHR');
  await app.type('SNR', '3');
  await expect(app.figure('Received')).toHaveText('UHR-SIG fails');
});

test("Co-BF's findings mend the PPDU", async ({ app, page }) => {
  await app.goto('preamble');
  await page.getByLabel('Preset', { exact: true }).selectOption({ label: 'Co-BF in the wrong order' });
  await expect(app.inspector()).toContainText('Motion #172');
  await app.button('Sort the users', app.inspector()).click();
  await app.ready();
  await app.button('Set it', app.inspector()).click();
  await expect(page.getByLabel('Preset', { exact: true }).locator(':checked')).toHaveText('Co-BF');
});

test('an exported ELR PPDU opens as a recording', async ({ app, page }) => {
  await app.goto('elr?bssColor=21');
  const download = page.waitForEvent('download');
  await app.page.getByRole('button', { name: /^Waveform/ }).click();
  await app.button('SigMF, with a label on each field').click();
  await app.openFile((await download).suggestedFilename(), readFileSync(await (await download).path()));
  await expect(app.panel('Recording').getByRole('row', { name: /^1\. ELR/ })).toContainText('21');
  await expect(page.getByText('Heard at the far end of the garden.')).toBeVisible();
});

test('a raw recording asks for its rate, and lists its PPDUs', async ({ app, page }) => {
  await app.goto('sig');
  await app.openFile('two.cf32', twoPpdus().data);
  await app.type('Sample rate (MS/s)', '4');
  await expect(app.alert()).toContainText('it must be 19 to 2560 MS/s');
  await app.type('Sample rate (MS/s)', '40');
  await expect(app.figure('PPDUs')).toHaveText('2');
  await app.ready();
  if (hasPackagedBrowser) await expect(page).toHaveScreenshot('recording-light.png');
  await app.button('The next PPDU').click();
  await expect(page.getByText('<b>far</b>')).toBeVisible();
});

test('the halves of a SigMF pair may be opened one after the other', async ({ app }) => {
  const { meta, data } = twoPpdus();
  await app.goto('preamble');
  await app.openFile('two.sigmf-data', data);
  await expect(app.alert()).toContainText('Now open two.sigmf-meta too');
  await app.openFile('two.sigmf-meta', meta);
  await expect(app.figure('Sample rate')).toHaveText('40 MS/s');
});

import { readFileSync } from 'node:fs';
import { complexBuffer, joined } from '../src/engine/dsp/complex';
import { addNoise, seededRandom } from '../src/engine/dsp/random';
import { writePcapng } from '../src/engine/files/capture/write';
import { writeSigmf } from '../src/engine/files/iq/sigmf-write';
import { examplePackets } from '../src/engine/wifi/labs/capture/example';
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
  await page.getByRole('group', { name: 'One chain, clean' }).getByRole('button', { name: /SigMF/ }).click();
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

test('a typed text is sent, decoded, and dissected in the capture lab', async ({ app, page }) => {
  await app.goto('preamble?bandwidth=20&users=[{"payload":"text","content":"<i>Hello</i>","mcs":3}]');
  await expect(app.figure('Good FCS')).toHaveText('1 of 1');
  await app.button('Open in Capture').click();
  await expect(page.locator('main')).toHaveAttribute('data-lab', 'capture');
  await expect(page.getByRole('group', { name: 'List of frames' })).toContainText('QoS Data');
});

test('the frames of a capture become a payload', async ({ app, page }) => {
  await app.goto('capture');
  await app.openFile('some.pcapng', writePcapng({ packets: examplePackets() }));
  await expect(page.getByText('From the file')).toBeVisible();
  await page.getByRole('link', { name: 'Wi-Fi PPDU', exact: true }).click();
  await page
    .getByRole('button', { name: /STA 291/ })
    .first()
    .click();
  await page.getByLabel('Payload', { exact: true }).selectOption({ label: 'Frames of some.pcapng' });
  await expect(app.panel('Decoded frames')).toContainText('Trigger');
});

test('a payload bit is followed to its subcarrier', async ({ app }) => {
  await app.goto('preamble?followedBit=99');
  await app.button('Follow the next payload bit').click();
  await expect(app.inspector()).toContainText('Bit 100, in MPDU 1');
  await expect(app.inspector()).toContainText(/Symbol 1, stream \d: subcarrier/);
});

test('the sum of a TB PPDU is exported behind its Trigger, and is built again from the recording', async ({
  app,
  page,
}) => {
  await app.goto('preamble');
  await page.getByLabel('Preset', { exact: true }).selectOption({ label: 'A Trigger, DRUs and an MRU' });
  await app.ready();
  const txtime = await app.figure('TXTIME').innerText();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: /^Waveform/ }).click();
  await page
    .getByRole('group', { name: 'Sum of 3 stations, one chain, clean' })
    .getByRole('button', { name: /SigMF/ })
    .click();
  await app.openFile((await download).suggestedFilename(), readFileSync(await (await download).path()));
  await expect(app.figure('PPDUs')).toHaveText('2');
  await expect(app.figure('Good FCS')).toHaveText(/^(\d+) of \1$/);
  await app.button('The next PPDU').click();
  await app.ready();
  await app.button('Build this PPDU').click();
  await expect(app.figure('TXTIME')).toHaveText(txtime);
});

test('a long PPDU shows its structure at once, and its decoding can be cancelled', async ({ app, page }) => {
  await app.goto('preamble?bandwidth=320&users=[{"mcs":0,"payloadOctets":80000}]', () =>
    expect(app.figure('TXTIME')).toBeVisible(),
  );
  await expect(page.locator('main')).toHaveAttribute('data-state', 'busy');
  await app.button('Cancel').click();
  await expect(page.locator('main')).not.toHaveAttribute('data-state', 'busy');
  await expect(app.figure('TXTIME')).toHaveText(/^4,?\d{3}/);
});

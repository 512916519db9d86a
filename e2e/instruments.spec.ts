import { readFile } from 'node:fs/promises';
import { writeSigmf } from '../src/engine/files/iq/sigmf-write';
import { preambleLab } from '../src/engine/wifi/labs/preamble/lab';
import type { PreambleConfig } from '../src/engine/wifi/labs/preamble/params';
import { transmit } from '../src/engine/wifi/labs/preamble/run';
import { configOf } from '../src/testing/configs';
import { sigmfMetaOf, wavOf } from '../src/testing/iq-files';
import { expect, test } from './app';

const { waveform } = transmit(
  configOf<PreambleConfig>(preambleLab, {
    bandwidth: 20,
    oversampling: 2,
    users: [{ mcs: 3, streams: 1, coding: 'ldpc' }],
  }),
);
const MIRRORED = writeSigmf({
  ...waveform,
  samples: { re: waveform.samples.im, im: waveform.samples.re },
}).data;

test('a mirrored recording is mended with one click, and can be read differently again', async ({
  app,
  page,
}) => {
  await app.goto('preamble');
  await app.openFile('SDRSharp_2412000000Hz_IQ.wav', wavOf(MIRRORED, { bits: 32, isFloat: true }));
  await app.button('Read it with I and Q swapped').click();
  await expect(app.figure('Good FCS')).toHaveText(/^(\d+) of \1$/);
  await expect(page.getByRole('cell', { name: '2412', exact: true })).toBeVisible();

  await app.button('Read it differently').click();
  await expect(page.getByLabel('Order')).toHaveValue('true');
  await app.type('Sample rate (MS/s)', '80');
  await app.button('Read it at 40 MS/s').click();
  await expect(app.figure('Sample rate')).toHaveText('40 MS/s');
});

test('SigMF metadata asks for its dataset by name, and a built PPDU comes back from a .wv file', async ({
  app,
  page,
}) => {
  await app.goto('preamble');
  await app.openFile('a.sigmf-meta', sigmfMetaOf({ 'core:datatype': 'cf32_le', 'core:dataset': 'b c.dat' }));
  await expect(app.alert()).toContainText('Now open b c.dat too');
  await app.openFile('b c.dat', writeSigmf(waveform).data);
  await app.button('Build this PPDU').click();
  await app.ready();

  await page.getByRole('button', { name: /^Waveform/ }).click();
  const [download] = await Promise.all([page.waitForEvent('download'), app.button('.wv').first().click()]);
  await app.openFile(download.suggestedFilename(), await readFile(await download.path()));
  await expect(page.getByText('wv, ci16_le')).toBeVisible();
  await expect(app.figure('Good FCS')).toHaveText(/^(\d+) of \1$/);
});

test('the HDF5 library loads only for a file that needs it, and hex that is no frame is asked about', async ({
  app,
  page,
  context,
}) => {
  const asked: string[] = [];
  const note = (request: { url(): string }) => asked.push(request.url());
  context.on('request', note);
  await app.goto('uwb-cir');
  await app.openFile('dump.txt', 'e8ffff6400000effff570000c9ffff400000c8ffff');
  await expect(page.getByRole('dialog')).toContainText('no run has the FCS or the structure');
  await app.button('Cancel').click();
  expect(asked.filter((url) => url.includes('hdf5'))).toEqual([]);

  await app.openFile('run.mat', await readFile('src/testing/fixtures/h5py-v73.mat'));
  await expect(page.getByRole('dialog')).toContainText('run.cirs (16 × 3 complex)');
  context.off('request', note);
  expect(asked.filter((url) => url.includes('hdf5'))).toHaveLength(1);
  await app.expectAccessible();
});

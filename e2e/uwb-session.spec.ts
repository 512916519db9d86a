import { expect, test } from './app';

test('uwb-session: a rejection changes what is agreed', async ({ app, page }) => {
  await app.goto('uwb-session?v=1&format=1&blocks=1&responders=[{},{"optionalPackets":false}]');
  await expect(app.panel('Messages')).toContainText('Prefers another packet');
  await expect(app.panel('Agreed at setup')).not.toContainText('SENS1');
  await page.getByRole('button', { name: /^Setup response: reject/ }).click();
  await expect(app.panel('Sensing Control field')).toContainText('SENS0');
});

test('uwb-session: a lost update costs later reports, until it is repeated', async ({ app, page }) => {
  await app.goto('uwb-session?v=1&scenario=bi-tx&blocks=3&updates=[{"offset":16}]');
  await page.getByRole('button', { name: /^Control, with update, I to R1/ }).click();
  await expect(app.panel('Sensing Control field')).toContainText('16 taps after the reference');
  await app.button('Drop this message').click();
  await expect(app.figure('CIRs delivered')).toHaveText('1 of 3');
  await app.button('Repeat updates').first().click();
  await expect(app.figure('CIRs delivered')).toHaveText('2 of 3');
});

test('uwb-session: a processed report lists its targets', async ({ app, page }) => {
  await app.goto('uwb-session?v=1&scenario=bi-tx&blocks=1&resultFormat=processed');
  await page.getByRole('button', { name: /^Target report: 4 targets/ }).click();
  await expect(app.panel('Processed target report')).toContainText('1.27');
});

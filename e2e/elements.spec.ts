import { pcapOf } from '../src/testing/captures';
import { beacon, sound, ssid } from '../src/testing/elements';
import { expect, test } from './app';

test('a device leads to its elements, and an element to the workbench', async ({ app, page }) => {
  await app.goto('capture');
  await app.button('02:00:00:00:00:05', app.panel('Devices')).click();
  await app.ready();
  await expect(app.box('Filter')).toHaveValue('02:00:00:00:00:05');
  await expect(app.figure('Frame 17')).toHaveText('Association Request');
  await expect(app.panel('Elements').getByRole('list', { name: 'Link 1' })).toContainText('EHT Capabilities');

  await app.button('02:00:00:00:00:01', app.panel('Devices')).click();
  await app.ready();
  await expect(
    app.panel('Elements').getByRole('img', { name: 'Channels sent: 1111111111110011' }),
  ).toBeVisible();
  await app.panel('Elements').getByRole('button', { name: 'UHR Operation' }).click();
  await app.expectAccessible();
  await app.button('Edit', app.panel('UHR Operation, D1.5')).click();
  await expect(app.figure('Variant')).toHaveText('UHR Operation, D1.5');
  await app.button('UHR Operation, D1.4').click();
  await expect(app.figure('Variant')).toHaveText('UHR Operation, D1.4');
  await expect(page.getByRole('row', { name: /B8–B15 Length/ })).toContainText('14, computed');
});

test('a long SSID stays within its panel', async ({ app }) => {
  await app.goto('capture');
  await app.openFile('a.pcap', pcapOf([sound(beacon(ssid('\x01'.repeat(32))))]));
  await expect(app.panel('Elements')).toContainText('\\x01');
  expect(await app.panel('Elements').evaluate((panel) => panel.scrollWidth - panel.clientWidth)).toBe(0);
});

test('an SSID stays text', async ({ app }) => {
  await app.goto('capture');
  await app.openFile('a.pcap', pcapOf([sound(beacon(ssid('<img src=x>\u202e')))]));
  for (const panel of ['Devices', 'Elements'])
    await expect(app.panel(panel)).toContainText('<img src=x>\\xe2\\x80\\xae');
});

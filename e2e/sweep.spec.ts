import { readFileSync } from 'node:fs';
import { logWithPeaks } from '../src/testing/logs';
import { expect, test, type App } from './app';

async function pick(app: App, box: string, words: string) {
  const input = app.page.getByRole('combobox', { name: box, exact: true });
  await input.fill(words);
  await input.press('Enter');
}

async function exported(app: App, format: string) {
  await app.ready();
  await app.button('Export Sweep').click();
  const download = app.page.waitForEvent('download');
  await app.button(format, app.panel('Sweep')).first().click();
  return readFileSync(await (await download).path(), 'utf8');
}

const rowsOf = async (app: App) =>
  (await exported(app, 'CSV'))
    .trim()
    .split('\n')
    .map((line) => line.split(','));

test('airtime against stations: a curve at once, a heat map, and a click or a key opens a point', async ({
  app,
  page,
}) => {
  await app.goto('edmg');
  await app.button('Sweep').click();
  const rows = await rowsOf(app);
  expect(rows[0].slice(0, 2)).toEqual(['Stations', 'TX time (ns)']);
  expect([rows.length, Math.round(Number(rows[8][1]))]).toEqual([9, 22255]);
  const { width = 0 } = (await app.canvas('Sweep').boundingBox()) ?? {};
  await app.canvas('Sweep').click({ position: { x: width - 20, y: 50 } });
  await expect.poll(() => app.inAddress('stations')).toBe('8');

  await pick(app, 'Second setting to sweep', 'trnUnits');
  await app.type('Values of the second setting', '1:99999');
  await expect(app.alert()).toContainText('the limit is 10,000');
  await app.type('Values of the second setting', '1:7');
  await app.type('Values of the setting', '1:7');
  await app.ready();
  await app.canvas('Sweep').press('Enter');
  await expect.poll(() => [app.inAddress('stations'), app.inAddress('trnUnits')]).toEqual(['4', '4']);
  await page.reload();
  expect(await rowsOf(app)).toHaveLength(50);
  const svg = await exported(app, 'SVG');
  expect(svg).toContain('TX time (µs)');
  expect(svg).toContain(
    'Swept: Stations: 1, 2, 3, 4, 5, 6, 7; TRN units: 1, 2, 3, 4, 5, 6, 7. Settings: The rest are',
  );
  await page.getByRole('combobox', { name: 'Figure to show' }).click();
  await app.expectAccessible();
});

test('range error against SNR falls, with intervals, and can be copied as a command', async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.goto('uwb-room');
  await app.button('Sweep').click();
  await app.type('Values of the setting', '0,20');
  // The box of seeds takes its first value from the outcome, which would replace what is being typed.
  await app.ready();
  await app.type('Seeds for each point', '3');
  const [, weak, strong] = (await rowsOf(app)).map((row) => row.map(Number));
  expect(weak[1]).toBeGreaterThan(3 * strong[1]);
  expect([weak[2] < weak[1], weak[1] < weak[3], weak[4]]).toEqual([true, true, 3]);
  await app.button('Copy command').click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    'ppdu sweep uwb-room --vary snrDb=0,20 --show rms:truth.0.links.0.error.rangeM --seeds 3 --csv',
  );
});

test("latency against load varies a scenario's own flow, and can be cancelled", async ({ app, page }) => {
  const sweep = 'view.sweep=streams=1&view.sweep.show=throughputMbps';
  await app.goto(`mac?scenario=limited&durationMs=60&seeds=2&${sweep}`);
  await pick(app, 'Setting to sweep', 'flow 2 rate');
  await pick(app, 'Figure to show', 'on.p99Ms.mean');
  await app.type('Values of the setting', '1:2000');
  await expect(page.locator('main')).toHaveAttribute('data-state', 'busy');
  await app.button('Cancel', app.panel('Sweep')).click();
  await app.ready();
  await expect(app.panel('Sweep')).toContainText('Stopped after');
  await app.type('Values of the setting', '10,1000');
  const [head, light, heavy] = await rowsOf(app);
  expect(head.slice(0, 3)).toEqual(['Flow 2: Rate (Mb/s)', 'On: p99 latency (ms)', '95% low']);
  expect(Number(heavy[1])).toBeGreaterThan(Number(light[1]));
});

test('a load that its flow does not read says why, and one click makes it count', async ({ app }) => {
  await app.goto('mac?durationMs=30&seeds=1&view.sweep=flows.0.rateMbps=10,2000&view.sweep.show=on.p99Ms');
  await expect(app.panel('Sweep')).toContainText('Flow 1: Rate has no effect');
  await app.panel('Sweep').getByRole('button', { name: 'Make it' }).click();
  const [, light, heavy] = await rowsOf(app);
  expect(Number(heavy[1])).toBeGreaterThan(Number(light[1]));
});

test('a point without a value is not on the scale, and a mean of only some seeds says so', async ({
  app,
}) => {
  await app.goto('uwb-link?view.sweep=snrDb=-20,-14,10&view.sweep.show=arrivalNs');
  const svg = await exported(app, 'SVG');
  expect(svg).toContain('>None<');
  expect(svg).toMatch(/>[1-4]\/5</);
});

test('a sweep marks broken rules, adds A, reads an opened file, and refuses a bad link', async ({
  app,
  page,
}) => {
  await app.goto('uwb-pulse?view.sweep=stretch=1,3&view.sweep.show=mainLobeNs&view.pin={"echo":0.5}');
  await expect(app.panel('Sweep')).toContainText('1 of 2 points has an error. At Stretch 3');
  expect((await rowsOf(app)).map(([side]) => side)).toEqual(['Config', 'B', 'B', 'A', 'A']);

  await app.goto('uwb-cir');
  await app.openFile('room.log', logWithPeaks([20, 30]));
  await expect.poll(() => app.inAddress('view.file')).toBe('room.log');
  await app.button('Sweep').click();
  await app.ready();
  await pick(app, 'Setting to sweep', 'frame');
  await app.type('Values of the setting', '0,1');
  await pick(app, 'Figure to show', 'chains.0.peakTap');
  expect((await rowsOf(app)).slice(1).map((row) => row[1])).toEqual(['20', '30']);

  await app.goto('edmg?view.sweep=stations=1,2&view.sweep.show=<b>', () =>
    expect(page.locator('main')).toHaveAttribute('data-state', 'error'),
  );
  await expect(app.alert()).toContainText('"<b>" is not a figure');
  await app.goto('uwb-link?view.sweep=snrDb=0:9:0.001&view.sweep.seeds=100&view.sweep.show=fund', () =>
    expect(app.alert()).toContainText('"fund" is not a figure'),
  );
  await app.refused();
});

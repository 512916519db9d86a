import { expect, test, type App } from './app';
import { hasPackagedBrowser } from './browser';

const goTo = (app: App, name: string) => app.page.getByLabel('Go to the next').selectOption(name);

test('an event says why it happened and cites its motion, and the next frame opens its bits', async ({
  app,
}) => {
  await app.goto('mac');
  await goTo(app, 'MU-RTS');
  await expect(app.inspector()).toContainText(/Motion #\d+/);
  await expect(app.page.getByRole('region', { name: /^MU-RTS from/ })).toContainText('Trigger Type');
  await app.button('The next frame').click();
  await expect(app.inspector()).toContainText('CTS');
  await expect(app.page.getByRole('region', { name: /^MU-RTS from/ })).toHaveCount(0);
});

test('a link keeps the open frame and the rows by channel', async ({ app, page }) => {
  await app.goto('mac?scenario=co-bf');
  await goTo(app, 'NDPA');
  await app.choose('Rows', 'Channels');
  await expect.poll(() => page.url()).toContain('channel');
  await page.reload();
  await app.ready();
  await expect(page.getByRole('region', { name: /^NDPA from/ })).toBeVisible();
  if (hasPackagedBrowser) await expect(app.panel('Timeline')).toHaveScreenshot('mac-channels.png');
});

test('an AP that is dragged out of reach is reported, and undo brings it back', async ({ app }) => {
  await app.goto('mac?scenario=rts&seeds=1');
  const ap = app.button('AP 1', app.panel('Topology')).locator('path');
  await ap.scrollIntoViewIfNeeded();
  await app.drag(ap, [9, 9], [400, 40]);
  await expect(app.panel('Findings')).toContainText('STA 1 is out of the reach of AP 1');
  await expect.poll(() => app.inAddress('clients')).not.toBeNull();
  await app.button('Undo').click();
  await expect(app.panel('Findings')).toContainText('No rule is broken.');
});

test('a second feature joins the comparison with its settings', async ({ app, page }) => {
  await app.goto('mac?seeds=1');
  await expect(app.box('Padding')).toHaveCount(0);
  await page.getByLabel('Add a feature').selectOption({ label: 'Dynamic power save' });
  await expect(app.box('Padding')).toBeVisible();
  await expect.poll(() => app.inAddress('features')).toMatch(/npca.*dps/);
});

test('runs past the limit are refused, and the last settings come back', async ({ app }) => {
  await app.goto('mac');
  await app.page.getByText('Runs', { exact: true }).first().click();
  await app.type('Duration', '600000');
  await expect(app.alert()).toContainText('Lower durationMs or seeds.');
  await expect(app.box('Duration')).toHaveValue('600');
});

test('a long run spreads over the pool, and Cancel stops it', async ({ app, page }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 }));
  await app.goto('mac?seeds=1&durationMs=10');
  const before = page.workers().length;
  await app.goto('mac?seeds=4&durationMs=60000', () => expect(page.getByRole('progressbar')).toBeVisible());
  await expect.poll(() => page.workers().length).toBe(before + 1);
  await app.button('Cancel').click();
  await app.ready();
  await expect(app.panel('Timeline')).toHaveAttribute('aria-busy', 'true');
  await app.button('Undo').click();
  await app.ready();
  await expect(app.panel('Timeline')).not.toHaveAttribute('aria-busy');
});

test('the map, the story and the findings about the settings come before the first run has ended', async ({
  app,
  page,
}) => {
  await app.goto('mac?seeds=4&durationMs=60000', () => expect(page.getByRole('progressbar')).toBeVisible());
  await app.button('Cancel').click();
  await expect(app.button('AP 2', app.panel('Topology'))).toBeVisible();
  await expect(app.panel('Timeline')).toContainText('A legacy neighbour');
  await expect(app.panel('Timeline')).toHaveAttribute('aria-busy', 'true');
  await expect(app.panel('Findings')).toContainText('later drafts cannot signal');
  await expect(app.panel('Flows')).toHaveCount(0);
});

test('devices are added, linked and removed on the map, each in one step to undo', async ({ app, page }) => {
  const aps = JSON.stringify([{ x: 20 }, { x: 50 }, { x: 80 }]);
  await app.goto(`mac?seeds=1&durationMs=10&aps=${aps}&clients=[{"x":70,"ap":3}]`);
  const map = app.panel('Topology');
  const firstAp = map.locator('[data-device="aps.0"] .halo');
  const status = map.getByRole('status');

  await app.button('Add client', map).click();
  const floor = map.locator('.floor');
  const { width, height } = (await floor.boundingBox()) ?? { width: NaN, height: NaN };
  await floor.click({ position: { x: 0.45 * width, y: 0.8 * height }, force: true });
  await expect(status).toHaveText('STA 2 of AP 2, 0 flows');
  await map.locator('.link-handle').dragTo(firstAp, { force: true });
  await expect(status).toHaveText('STA 2 of AP 1, 0 flows');

  await app.button('Link to…', map).press('Enter');
  await app.button('Link to STA 1', map).press('Enter');
  await expect(app.panel('Flows')).toContainText('STA 2 to STA 1');

  await firstAp.click();
  await page.keyboard.press('Delete');
  const entries = page.locator('[data-key="clients"] .entry');
  await expect(entries).toHaveText(['STA 1 of AP 2', 'STA 2 of AP 1']);
  await page.keyboard.press('Control+z');
  await expect(entries).toHaveText(['STA 1 of AP 3', 'STA 2 of AP 1']);
  await app.button('Remove client 1').click();
  await expect(page.locator('[data-key="flows"] .entry')).toHaveCount(0);
});

test('a packet of the latency tail is explained, and its causes open on the timeline', async ({ app }) => {
  await app.goto('mac?scenario=low-latency&durationMs=200&traceEvents=300');
  const delay = app.panel('Why was it late?');
  await app.choose('Side of the packet', 'Off');
  await app.button('Slowest', delay).click();
  await app.ready();
  await expect(delay.getByRole('status')).toContainText(/^Packet \d+ of flow 1/);
  await expect.poll(() => app.inAddress('traceFromMs')).not.toBeNull();
  await app.button('Data from AP 1', delay).first().click();
  await expect(app.inspector()).toContainText('Access category');

  const before = app.inAddress('view.packet');
  const chart = app.canvas('Latency');
  await chart.scrollIntoViewIfNeeded();
  const { width } = (await chart.boundingBox()) ?? { width: NaN };
  const position = { x: 0.3 * width, y: 110 };
  await chart.hover({ position });
  await expect(app.panel('Latency').locator('.readout')).toHaveText(
    /^O(n|ff): [\d.]+% take at most [\d.]+ ms$/,
  );
  await chart.click({ position });
  await expect.poll(() => app.inAddress('view.packet')).not.toBe(before);
});

test('the other case of a scenario says that nothing changes, and why the feature never acted', async ({
  app,
}) => {
  await app.goto('mac?durationMs=100');
  await app.choose('Case', 'It does not');
  await expect(app.page.locator('.figures')).toContainText('No clear change');
  await expect(app.panel('Findings')).toContainText('also covered the NPCA primary channel');
});

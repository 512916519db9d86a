import { logTextOf, RADIOS, randomSitting } from '../src/testing/recordings';
import { expect, test } from './app';

test('uwb-room: a recording shows its breather throughout, under a cursor, and a window that holds them', async ({
  app,
  page,
}) => {
  const { log, person } = randomSitting(RADIOS.link, 0, 60, { rangeM: 5.5, snrDb: 30 });
  await app.goto('uwb-room');
  await app.openFile('sitting.log', logTextOf(log));
  await expect(app.panel('Breathing rate over time')).toContainText('Found', { timeout: 60_000 });
  const perMin = parseFloat(await app.figure('Breathing').innerText());
  expect(Math.abs(perMin - person.lungs.perMinBetween(0, 60))).toBeLessThan(1);
  await expect(page.locator('[data-figure="Breathing"]')).toContainText(/at 5\.[45]\d m, median/);

  const waterfall = app.canvas('Waterfall');
  const timeS = async () => parseFloat(await page.getByRole('timer').innerText());
  await app.drag(waterfall, [300, 80], [120, 80]);
  await expect.poll(timeS).toBeLessThan(15);
  await waterfall.press('Enter');
  await expect.poll(timeS).toBeCloseTo(30, 0);
  await expect(page.locator('[data-figure="Breathing"]')).toContainText('at the cursor');
  await app.button('Whole recording').click();
  await expect.poll(timeS).toBeCloseTo(60, 0);

  await expect(page.getByText('The bitmap leaves that out').first()).toBeVisible();
  await app.button('64 taps: 2 × 32, gap 0').click();
  await expect(page.locator('[data-figure="Reports"]')).toContainText('268 octets');
  await expect(page.getByText('The bitmap leaves that out')).toHaveCount(0);
  await app.expectAccessible();
});

test('uwb-room: the survey of a long recording shows its progress, and can be cancelled', async ({
  app,
  page,
}) => {
  const { log } = randomSitting(RADIOS.link, 0, 60);
  const frames = Array.from({ length: 20 }, () => log.frames).flat();
  await app.goto('uwb-room');
  await app.openFile('night.log', logTextOf({ ...log, frames }));
  await expect(page).toHaveURL(/night\.log/, { timeout: 60_000 });
  await expect(page.getByRole('progressbar')).toBeVisible();
  await app.button('Cancel').click();
  await expect(page.locator('main')).not.toHaveAttribute('data-state', 'busy');
  await expect(app.panel('Range over time')).toBeHidden();
});

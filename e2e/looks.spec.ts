import AxeBuilder from '@axe-core/playwright';
import { LABS } from '../src/engine/labs';
import { expect, test } from './app';
import { hasPackagedBrowser } from './browser';

for (const { id, presets } of LABS) {
  for (const colorScheme of ['light', 'dark'] as const) {
    test(`${id} looks like its ${colorScheme} baseline`, async ({ app, page }) => {
      test.skip(
        !hasPackagedBrowser,
        'Pixel baselines are skipped: they are of the packaged Chromium, which runs on Linux x64 only.',
      );
      await page.emulateMedia({ colorScheme });
      await app.goto(id);
      await expect(page).toHaveScreenshot(`${id}-${colorScheme}.png`);
    });

    test(`${id} has no serious accessibility fault in ${colorScheme}`, async ({ app, page }) => {
      await page.emulateMedia({ colorScheme });
      await app.goto(id, () => app.readyEarly());
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(
        serious.map(({ id: rule, nodes }) => `${rule}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      ).toEqual([]);
    });
  }

  test(`${id} draws every preset without clipping, from a desktop down to a phone`, async ({ app, page }) => {
    await app.goto(id, () => app.readyEarly());
    for (const { title } of presets) {
      await page.getByLabel('Preset', { exact: true }).selectOption({ label: title });
      await app.readyEarly();
      for (const width of [1440, 1024, 390]) {
        await page.setViewportSize({ width, height: 768 });
        const overflowing = () =>
          page
            .locator('html, .stage, .controls, .figures > div, .field-name, .field-value')
            .evaluateAll((elements) =>
              elements
                .filter((element) => element.scrollWidth > element.clientWidth + 1)
                .map((element) => `${element.className} ${element.textContent?.slice(0, 40)}`),
            );
        await expect.poll(overflowing, { message: `${title} at ${width}`, timeout: 3000 }).toEqual([]);
      }
    }
  });
}

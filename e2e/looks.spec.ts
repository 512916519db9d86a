import { steps } from '../src/engine/core/collections';
import { LABS } from '../src/engine/labs';
import { expect, test } from './app';
import { hasPackagedBrowser } from './browser';

const PLACES = [
  ...LABS.map(({ id }) => [id, id]),
  ['start', ''],
  ['reference', 'reference'],
  ['comparison', 'edmg?v=1&stations=8&view.pin={}'],
  ['lesson', 'sig?v=1&view.lesson=u-sig&view.step=2&view.panel=Bits'],
  ['sweep', 'edmg?v=1&view.sweep=stations=1:8&view.sweep.by=bonding&view.sweep.show=txTimeNs'],
  ['presentation', 'dru?v=1&view.mode=present'],
];

for (const [name, address] of PLACES)
  test(`${name} has no accessibility fault, and looks like its baselines`, async ({ app, page }) => {
    if (!hasPackagedBrowser)
      test.info().annotations.push({
        type: 'Pixel baselines are skipped: they are of the packaged Chromium, which runs on Linux x64 only.',
      });
    await app.goto(address);
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      await app.ready();
      if (hasPackagedBrowser) await expect(page).toHaveScreenshot(`${name}-${colorScheme}.png`);
      // Only the colours differ in the dark.
      await app.expectAccessible(
        colorScheme === 'dark' ? ['color-contrast', 'link-in-text-block'] : undefined,
      );
    }
  });

const PRESETS_IN_TEST = 25;

const PRESET_PARTS = LABS.flatMap(({ id, presets }) =>
  steps(0, PRESETS_IN_TEST, presets.length - 1).map((first) => ({
    id,
    first,
    presets: presets.slice(first, first + PRESETS_IN_TEST),
  })),
);

for (const { id, first, presets } of PRESET_PARTS)
  test(`${id} draws its presets from number ${first + 1} without clipping, from a desktop down to a phone`, async ({
    app,
    page,
  }) => {
    await app.goto(id, () => app.readyEarly());
    const widths = [1440, 1024, 390];
    for (const { title } of presets) {
      await page.getByLabel('Preset', { exact: true }).selectOption({ label: title });
      await app.readyEarly();
      for (const width of widths) {
        await page.setViewportSize({ width, height: 768 });
        const overflowing = () =>
          page
            .locator('html, .stage, .controls, .figures > div, .field-name, .field-value')
            .evaluateAll(async (elements) => {
              for (const frame of [1, 2])
                await new Promise((resolve) => requestAnimationFrame(() => resolve(frame)));
              return elements
                .filter((element) => element.scrollWidth > element.clientWidth + 1)
                .map((element) => `${element.className} ${element.textContent?.slice(0, 40)}`);
            });
        await expect.poll(overflowing, { message: `${title} at ${width}`, timeout: 5000 }).toEqual([]);
      }
      widths.reverse();
    }
  });

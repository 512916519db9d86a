import { LABS } from '../src/engine/labs';
import { LESSONS } from '../src/engine/lessons';
import { expect, test } from './app';

for (const { title, steps } of LESSONS)
  test(`the lesson "${title}" leads through its lab to a verdict and a solved task`, async ({
    app,
    page,
  }) => {
    const [looks, { prediction }] = [steps.slice(0, -2), steps[steps.length - 2]];
    await app.goto('sig');
    await app.find(title);
    const lesson = app.panel('Lesson');
    const expectFocus = async () => {
      await app.ready();
      await expect(page.locator('.panel[data-focus]').first()).toBeInViewport();
    };
    for (const { text } of looks) {
      await expect(lesson).toContainText(text);
      await expectFocus();
      await app.button('Next', lesson).click();
    }
    await app.button(String(prediction?.options[0].text), lesson).click();
    await expect(lesson).toContainText(String(prediction?.why), { timeout: 60_000 });
    await expect(lesson).toContainText('Not so.');
    await expect(lesson.locator('[data-right="true"]')).toHaveCount(1);
    await expect(page.getByRole('group', { name: 'A against B' })).toContainText(/[1-9]\d* difference/);
    await expectFocus();

    await app.button('Next', lesson).click();
    await expectFocus();
    await app.button('Show a way').click();
    await expect(lesson).toContainText('Done.');
  });

test('the start page has a drawn miniature of each lab, which leads to it and back', async ({
  app,
  page,
}) => {
  await app.goto('');
  await expect(page.locator('.card:has(path)')).toHaveCount(LABS.length);
  const card = page.getByRole('link', { name: /serve eight stations/ });
  await expect(card).toContainText('3 stations in 15.85 µs');
  await card.hover();
  await expect(card).toContainText('Two stations, two channels');
  await card.click();
  await expect(app.figure('TXTIME')).toHaveText('15.855 µs');
  await page.goBack();
  await app.button('1 Reading a U-SIG').click();
  await expect(app.panel('Lesson')).toContainText('step 1 of 4');
});

test('with reduced motion, a miniature stands still', async ({ app, page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.clock.install();
  await app.goto('');
  const card = page.getByRole('link', { name: /serve eight stations/ });
  await card.hover();
  await page.clock.runFor(3000);
  await app.ready();
  await expect(card).toContainText('3 stations in 15.85 µs');
});

test('a presentation shows one large view, and the arrow keys go through views and presets', async ({
  app,
  page,
}) => {
  await app.goto('edmg');
  await app.more('Present');
  const shown = page.locator('.panel:visible');
  await expect(shown).toHaveCount(1);
  await expect(shown).toHaveAccessibleName('Timeline');
  await expect(page.getByRole('navigation')).toBeHidden();
  expect((await page.getByRole('heading', { name: 'Timeline' }).boundingBox())?.height).toBeGreaterThan(28);
  await page.keyboard.press('ArrowRight');
  await expect(shown).toHaveAccessibleName('Coefficient matrix');
  await page.keyboard.press('ArrowDown');
  await expect(app.figure('Bandwidth')).toHaveText('4.32 GHz');
  await page.keyboard.press('Escape');
  await page.goBack();
  await expect(page.getByRole('navigation')).toBeHidden();
  await page.goForward();
  await expect(page.getByRole('navigation')).toBeVisible();
});

test('the code of a view embeds that view alone, with its config', async ({ app, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.goto('edmg?v=1&stations=5');
  await app.button('Export Timeline').click();
  await app.button('Copy the code that embeds it').click();
  const code = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto(`${process.env.APP_URL}icon.svg`);
  await page.route('**/host.html', (route) => route.fulfill({ contentType: 'text/html', body: code }));
  await page.goto(`${process.env.APP_URL}host.html`);
  const frame = page.frameLocator('iframe');
  await expect(frame.locator('.panel:visible')).toHaveAccessibleName('Timeline');
  await expect(frame.getByRole('button', { name: /^Sync/ })).toContainText('6.69 µs');
  await expect(frame.locator('nav, .controls, .figures:visible')).toHaveCount(0);
});

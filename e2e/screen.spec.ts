import { expect, test } from './app';

test('each lab keeps its settings across a reload, and Undo takes back a link', async ({ app, page }) => {
  await app.goto('edmg');
  await app.choose('Bonded channels', '2');
  await page.getByRole('link', { name: 'DRU tone map' }).click();
  await expect(app.figure('Users')).toHaveText('6');
  await page.reload();
  await page.getByRole('link', { name: 'EDMG PPDU' }).click();
  await expect(app.figure('Bandwidth')).toHaveText('4.32 GHz');

  // A bookmark of the lab shows the defaults, and leaves what is kept alone.
  await page.goto('about:blank');
  await app.goto('edmg');
  await expect(app.figure('Bandwidth')).toHaveText('2.16 GHz');
  await page.goto('about:blank');
  await app.goto('edmg?v=1');
  await expect(app.figure('Bandwidth')).toHaveText('2.16 GHz');
  await app.button('Undo').click();
  await expect(app.figure('Bandwidth')).toHaveText('4.32 GHz');
});

for (const [address, problem, figure, value] of [
  ['edmg?v=1&stations=99&bonding=2', 'stations is 99', 'Bandwidth', '4.32 GHz'],
  ['sig?v=1&format=l-sig&input=0101', 'takes 24 bits', 'Variant', 'L-SIG'],
])
  test(`${address} keeps its good key, and is an error until that is dismissed`, async ({ app, page }) => {
    await app.goto(address, app.refused);
    await expect(app.alert()).toContainText(problem);
    await expect(app.figure(figure)).toHaveText(value);
    await app.button('Dismiss', page.getByRole('alert')).click();
    await app.ready();
  });

test('the inspector gives its width back, but not under a drag', async ({ app, page }) => {
  const width = async () => (await page.locator('.stage').boundingBox())?.width ?? NaN;
  await app.goto('uwb-packet');
  const wide = await width();
  await app.canvas('Timeline').dblclick({ position: { x: wide - 100, y: 40 }, delay: 40 });
  await expect(app.inspector().getByRole('heading', { name: 'SENS', exact: true })).toBeVisible();
  await expect(app.inspector().locator('[data-assumption]:visible')).toHaveText([/^SENS gaps/]);
  expect(await width()).toBeLessThan(wide - 200);

  await page.mouse.down();
  await page.keyboard.press('Escape');
  await expect(app.inspector().getByRole('heading', { name: 'SENS', exact: true })).toBeHidden();
  await app.ready();
  expect(await width()).toBeLessThan(wide - 200);
  await page.mouse.move(5, 880);
  await page.mouse.up();
  await expect.poll(width).toBe(wide);
});

test('at 1024x768 a fix is in sight, and no control is in an inner scroller', async ({ app, page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await app.goto('dru?v=1&ltf=2');
  await expect(app.button('Use 4x', app.inspector())).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('link', { name: 'Wi-Fi MAC' })).toBeInViewport({ ratio: 1 });

  await app.goto(
    `preamble?v=1&ppdu=ofdma&users=${JSON.stringify(Array(5).fill({}))}&view.selected=key:users.0`,
  );
  const scrollers = await page
    .locator('.controls *')
    .evaluateAll(
      (all) =>
        all.filter(
          (one) =>
            one.scrollHeight > one.clientHeight + 1 && /auto|scroll/.test(getComputedStyle(one).overflowY),
        ).length,
    );
  expect(scrollers).toBe(0);
});

test('of many fixes, the later ones are shown when asked for', async ({ app }) => {
  const users = [1, 2, 3, 4, 6, 7].map((index) => ({ type: 'rru', size: 26, index }));
  await app.goto(`dru?v=1&primary=1&punctured=[0]&users=${JSON.stringify(users)}`);
  const previews = app.inspector().getByRole('list', { name: 'What it changes' });
  await expect(previews).toHaveCount(4);
  await app.button('Show its fix', app.inspector()).first().click();
  await expect(previews).toHaveCount(5);
});

test('the wheel scrolls the page, unless Ctrl is held or the plot has the focus', async ({ app, page }) => {
  await app.goto('preamble');
  const zoom = () => app.inAddress('view.zoom.timeline');
  const scrolled = () => page.locator('.stage').evaluate((stage) => stage.scrollTop);
  await page.locator('.stage').evaluate((stage) => stage.scrollTo(0, 40));
  await app.canvas('Timeline').hover();
  await page.mouse.wheel(0, -100);
  await expect.poll(scrolled).toBe(0);
  expect(zoom()).toBeNull();

  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -300);
  await page.keyboard.up('Control');
  await expect.poll(zoom).not.toBeNull();
  const first = zoom();
  await app.canvas('Timeline').focus();
  await page.mouse.wheel(0, -300);
  await expect.poll(zoom).not.toBe(first);
});

test('on a phone the picture stays above the settings', async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 700 });
  await app.goto('edmg');
  await app.button('Settings').click();
  await app.choose('Bonded channels', '2');
  const [picture, sheet] = await Promise.all(
    [app.canvas('Timeline'), app.panel('Controls')].map((one) => one.boundingBox()),
  );
  expect(picture?.y).toBeGreaterThanOrEqual(0);
  expect((picture?.y ?? NaN) + (picture?.height ?? NaN)).toBeLessThanOrEqual(sheet?.y ?? NaN);
  await expect(app.figure('Bandwidth')).toHaveText('4.32 GHz');
  await app.expectAccessible();
});

test('a presentation fills the window, and its taller picture still takes clicks', async ({ app, page }) => {
  await app.goto('uwb-packet?v=1&view.mode=present');
  const lowest = async () => {
    const box = await app.panel('Timeline').getByRole('button', { name: /^SENS/ }).boundingBox();
    return (box?.y ?? NaN) + (box?.height ?? NaN);
  };
  await expect.poll(lowest).toBeGreaterThan(850);
  expect(await lowest()).toBeLessThan(900);
  const { x = NaN, y = NaN, width = NaN, height = NaN } = (await app.canvas('Timeline').boundingBox()) ?? {};
  await page.mouse.click(x + 0.8 * width, y + 0.3 * height);
  await expect.poll(() => app.inAddress('view.selected')).toBe('span:SENS/1');
});

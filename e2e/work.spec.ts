import { readFileSync } from 'node:fs';
import { LABS } from '../src/engine/labs';
import { expect, test, type App } from './app';

test('A and B differ in settings, figures, bits and plots, and the link holds both', async ({
  app,
  page,
}) => {
  await app.goto('edmg?v=1&bonding=2');
  await app.button('Compare').click();
  await app.choose('Bonded channels', '4');
  await expect.poll(() => app.inAddress('view.pin')).toBe('{"bonding":2}');
  await page.reload();
  await expect(app.panel('What differs').getByRole('row').last()).toHaveText('Bonded channels24');
  await expect(page.locator('[data-figure="Bandwidth"]')).toContainText('A: 4.32 GHz');
  await expect(app.canvas('Timeline')).toHaveCount(2);
  await expect(page.locator('.bit[data-changed="true"]').first()).toBeAttached();
  await app.button('Swap').click();
  await expect(page.locator('[data-figure="Bandwidth"]')).toContainText('A: 8.64 GHz');
  await app.button('Pin B as A').click();
  await page.keyboard.press('Control+z');
  await expect(page.locator('[data-figure="Bandwidth"]')).toContainText('A: 8.64 GHz');
  await app.button('Unpin').click();
  await expect(app.canvas('Timeline')).toHaveCount(1);
});

test('every lab draws its second preset against its first', async ({ app, page }) => {
  for (const { id, presets } of LABS) {
    // Few trials do for the curves.
    const brief = { ldpc: { maxFrames: 100 }, link: { maxPackets: 16 } }[id as string];
    const settings = Object.entries({ ...presets[1].config, ...brief }).map(([key, value]) => [
      key,
      typeof value === 'string' ? value : JSON.stringify(value),
    ]);
    await app.goto(`${id}?${new URLSearchParams([...settings, ['view.pin', JSON.stringify(brief ?? {})]])}`);
    await expect(page.locator(`main[data-lab="${id}"] .figures .pinned`).first()).toBeVisible();
  }
});

test('a pinned config that cannot be read says why, and B still draws', async ({ app }) => {
  await app.goto('edmg?v=1&view.pin={"stations":9}', app.refused);
  await expect(app.alert()).toContainText('A cannot be shown: stations is 9');
  await expect(app.figure('TXTIME')).toHaveText('15.855 µs');
});

test('the palette finds a lab, a preset, a setting, a field, a term and a motion, and goes there', async ({
  app,
  page,
}) => {
  await app.goto('edmg');
  await app.find('stitching');
  await expect(page.locator('main')).toHaveAttribute('data-lab', 'uwb-stitching');
  await app.find('64 users');
  await expect(app.figure('Users')).toHaveText('64');
  await app.find('scramblerSeed edmg ppdu');
  await expect(page.locator('[data-key="scramblerSeed"]')).toBeFocused();
  await app.find('BSS Color 2 co-bf u-sig');
  await expect(app.inspector().getByRole('heading', { name: 'BSS Color 2' })).toBeVisible();
  await app.goto('uwb-room?v=1&snrDb=9&view.pin={}');
  await app.find('SSR');
  await expect(page.getByRole('group', { name: 'A against B' })).toContainText('16 → 9');
  await expect(page.locator('[data-key="ssr"]')).toBeFocused();
  await app.find('motion 69 rule');
  await expect(app.inspector()).toContainText('DRUs use the 4x LTF');

  await page.keyboard.press('Control+k');
  await page.getByRole('combobox', { name: 'What to find' }).fill('#69');
  await expect(page.getByRole('listbox').getByRole('option').first()).toContainText('Motion #69');
  await app.expectAccessible();
});

test('the reference lists formats, rules and assumed values, each leading to its lab', async ({
  app,
  page,
}) => {
  await app.goto('reference');
  await expect(page.getByRole('row', { name: /^PHY Version Identifier/ })).toContainText('3 bits');
  await app.choose('Part', 'Assumed');
  await page.getByRole('searchbox').fill('kaiser beta');
  await app.button('Kaiser beta').first().click();
  await expect(app.inspector().locator('details[open]')).toContainText('Kaiser beta');
});

test('a motion is found by its number or its words, and its line of the ledger leads to its event', async ({
  app,
  page,
}) => {
  await app.goto('edmg');
  await app.find('motion 344');
  await expect(page.getByRole('row', { name: /^Motion #344 left out/ })).toContainText('nothing to simulate');
  await app.find('the defer signal is a cts');
  await app.expectAccessible();
  await page
    .getByRole('row', { name: /^Motion #339 shown/ })
    .getByRole('button', { name: /^Defer Signal/ })
    .click();
  await expect.poll(() => app.inAddress('scenario')).toBe('p-edca');
});

async function keep(app: App, name: string) {
  await app.more('Named configs');
  await app.type('Name', name);
}

test('a named config outlasts the page, and moves to another browser as a file', async ({ app, page }) => {
  const name = '<i>wide</i>';
  await app.goto('edmg?v=1&bonding=4');
  await keep(app, name);
  await app.expectAccessible();
  const download = page.waitForEvent('download');
  await app.button('Export all').click();
  const file = readFileSync(await (await download).path(), 'utf8');
  await page.goto('about:blank');
  await app.goto('sig');
  await app.find(name);
  await expect(app.figure('Bandwidth')).toHaveText('8.64 GHz');

  await app.openFile('configs.json', file.replace('"bonding": 4', '"bonding": 3'));
  await expect(page.getByText('The list has 1 config from the file.')).toBeVisible();
  await app.find(`${name} (2)`);
  await expect(app.figure('Bandwidth')).toHaveText('6.48 GHz');
});

test('what format version 1 stored opens, and what a later one stored is kept', async ({ app, page }) => {
  await page.addInitScript(() => {
    localStorage['ppdu-explorer.config.old'] =
      '{"app":"ppdu-explorer","v":1,"lab":"edmg","config":{"bonding":2}}';
    localStorage['ppdu-explorer.config.newer'] = '{"app":"ppdu-explorer","v":99,"lab":"edmg","config":{}}';
  });
  await app.goto('sig');
  await app.find('old');
  await expect(app.figure('Bandwidth')).toHaveText('4.32 GHz');
  await app.find('newer');
  await expect(app.alert()).toContainText('stays in the list. The format version is 99');
});

for (const state of ['full', 'blocked'])
  test(`${state} storage is said, and the config can still be exported`, async ({ app, page }) => {
    await page.addInitScript((state) => {
      const refuse = () => {
        throw new DOMException(state);
      };
      if (state === 'full') Storage.prototype.setItem = refuse;
      else Object.defineProperty(window, 'localStorage', { get: refuse });
    }, state);
    await app.goto('edmg?v=1&bonding=4');
    await keep(app, 'wide');
    await expect(app.alert()).toContainText(`storage is ${state}`);
    const download = page.waitForEvent('download');
    await app.button('Export all').click();
    expect(JSON.parse(readFileSync(await (await download).path(), 'utf8')).configs).toMatchObject([
      { name: 'wide', config: { bonding: 4 } },
    ]);
  });

test('the keyboard clicks on a canvas, and reads a plot as a table', async ({ app, page }) => {
  await app.goto('dru');
  for (const key of ['Shift+ArrowRight', 'Enter']) await app.canvas('Tone map').press(key);
  await expect.poll(() => app.inAddress('view.selected')).toMatch(/^tone:/);
  await app.button('Export Tone map').press('Enter');
  await expect(app.button('SVG')).toBeFocused();
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('dialog').getByRole('row').nth(1)).toContainText('User 1-499Data');
  await app.expectAccessible();
});

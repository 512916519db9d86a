import { writeFileSync } from 'node:fs';
import { open } from 'ppdu-explorer/testing';
import { expect, test } from './app';

test('the testing module opens a config or a link, follows a change, and names what it cannot find', async ({
  page,
}) => {
  const explorer = await open(page, { lab: 'edmg', config: { bonding: 2 } });
  await expect(await explorer.figure('Bandwidth')).toHaveText('4.32 GHz');
  // The page is still ready, with the earlier picture, when this returns.
  await page.evaluate(() => (location.hash = '#/edmg?v=1&bonding=4'));
  expect((await explorer.figures()).Bandwidth).toBe('8.64 GHz');
  await expect(explorer.view('Timelime')).rejects.toThrow(/no view "Timelime"; the views are .*"Timeline"/);
  await expect(explorer.figure('Width')).rejects.toThrow(/the figures are .*"Bandwidth"/);

  await expect(open(page, '#/edmg?v=1&stations=99')).rejects.toThrow(/stations is 99/);
  await expect(open(page, { lab: 'nowhere' })).rejects.toThrow(/no lab "nowhere"/);
  await expect(open(page, { lab: 'edmg', confg: {} } as never)).rejects.toThrow(/no key "confg"/);
  await expect(open(page, 'capture?v=1&view.file=a.pcap')).rejects.toThrow(/made with the file "a.pcap"/);

  await page.evaluate(() => localStorage.setItem('ppdu-explorer.theme', 'dark'));
  await page.setViewportSize({ width: 1440, height: 300 });
  await open(page, 'https://example.invalid/#/edmg', { url: new URL(page.url()).origin });
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
  const view = await explorer.view('Timeline');
  await view.scrollIntoViewIfNeeded();
  await expect(view).toBeInViewport({ ratio: 0.99 });
});

test('a copied test holds the config, the view, the file and the figures of the page', async ({
  app,
  page,
  context,
}) => {
  const file = test.info().outputPath("it's.csv");
  writeFileSync(file, '0,1,9,2,0,0,1,0\n'.repeat(3));
  const link = `${process.env.APP_URL}#/uwb-cir?v=1&bitmapLength=128&view.note=%27);%0Aalert(1)`;
  await expect(open(page, link, { file })).rejects.toThrow(/how it's.csv is to be read.*its guess is {/);
  const read = { as: 'cir', layout: 'rows', values: 'magnitude', tapNs: 1, skip: 0 };
  const figures = await (await open(page, link, { file, read })).figures();
  await expect(page.getByText("From the file it's.csv")).toBeVisible();

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.more('Copy as a Playwright test');
  await expect(page.getByText('The test is on the clipboard.')).toBeVisible();
  const text = await page.evaluate(() => navigator.clipboard.readText());
  const argumentsOf = (call: string) => new Function(`return [${text.split(call)[1].split(/\);\n/)[0]}]`)();
  expect(argumentsOf('open(page, ')).toEqual([
    { lab: 'uwb-cir', config: { bitmapLength: 128 }, view: { note: "');\nalert(1)" } },
    { file: "it's.csv", read },
  ]);
  expect(Object.keys(figures).length).toBeGreaterThan(2);
  expect(argumentsOf('.toEqual(')).toEqual([figures]);
});

import { test, type Browser, type Page } from '@playwright/test';
import { App } from '../e2e/app';
import { LAB_NAMES } from '../src/engine/lab-names';
import { heapsMb } from './heap';

/** Reads the heap before the first of five equal parts of the work, and after each. */
async function watch(
  browser: Browser,
  page: Page,
  what: string,
  times: number,
  act: (n: number) => Promise<void>,
) {
  const totals: number[] = [];
  for (let n = 0; n <= times; n++) {
    if (n % (times / 5) === 0) totals.push((await heapsMb(browser, page)).reduce((a, b) => a + b));
    if (n < times) await act(n);
  }
  console.log(`Heap over ${times} ${what}: ${totals.map((mb) => mb.toFixed(1)).join(', ')} MB`);
}

test('memory over many edits', async ({ page, browser }) => {
  const app = new App(page);
  await app.goto('uwb-cir');
  // Each is another config and a step to undo. The first 200 fill the list of those, and warm the compiler up.
  const edit = async (n: number) => {
    await app.type('SNR', (n / 100).toFixed(2));
    await app.ready();
  };
  for (let n = 0; n < 200; n++) await edit(-n - 1);
  await watch(browser, page, 'edits', 1000, edit);
});

test('memory over many lab switches', async ({ page, browser }) => {
  const app = new App(page);
  await app.goto('sig');
  const visit = async (n: number) => {
    const { id, title } = LAB_NAMES[n % LAB_NAMES.length];
    await page.getByRole('link', { name: title, exact: true }).click();
    await page.locator(`main[data-lab="${id}"]`).waitFor();
    await app.readyEarly();
  };
  // Two rounds load and compile every lab. Each part is then one round and a bit, so the readings are taken on one lab.
  for (let n = 0; n < 2 * LAB_NAMES.length; n++) await visit(n);
  await watch(browser, page, 'lab switches', 100, (n) => visit(n % 20 === 19 ? LAB_NAMES.length - 1 : n));
});

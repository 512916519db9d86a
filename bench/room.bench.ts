import { test, type Page } from '@playwright/test';
import { setTimeout } from 'node:timers/promises';
import { App } from '../e2e/app';
import { heapsMb } from './heap';

const DRAG_MS = 6000;
const POINTER_HZ = 60;
const FRAMES = 10_000;
const CHECKPOINTS = 5;

async function dragTarget(page: Page, lab: string, wanted: number): Promise<void> {
  await new App(page).goto(lab);
  const target = page.getByRole('button', { name: 'Target 1', exact: true }).locator('circle');
  await target.hover();
  const { x, y, width, height } = (await target.boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };

  // The target follows the outline, so a new result is told by what the receivers found.
  const counting = page.evaluate(async (durationMs) => {
    const place = () =>
      [...document.querySelectorAll('.room :is(.found, .range)')].map(({ outerHTML }) => outerHTML).join();
    let [updates, last] = [0, place()];
    for (const endMs = performance.now() + durationMs; performance.now() < endMs; last = place()) {
      await new Promise(requestAnimationFrame);
      if (place() !== last) updates++;
    }
    return updates;
  }, DRAG_MS);
  await page.mouse.down();
  // A hand does not wait for the page, so neither do these.
  const moves: Promise<void>[] = [];
  for (const startMs = Date.now(); Date.now() - startMs < DRAG_MS; await setTimeout(1000 / POINTER_HZ)) {
    const turn = (Date.now() - startMs) / 400;
    moves.push(
      page.mouse.move(x + width / 2 + 60 * Math.sin(turn), y + height / 2 + 30 * (1 - Math.cos(turn))),
    );
  }
  const perSecond = (1000 * (await counting)) / DRAG_MS;
  await Promise.all(moves);
  await page.mouse.up();
  console.log(
    `Dragging a target in ${lab}: ${perSecond.toFixed(1)} updates a second${perSecond < wanted ? ' MISSED' : ''}, against a target of ${wanted}`,
  );
}

test('dragging a target in the UWB room', ({ page }) => dragTarget(page, 'uwb-room', 20));
test('dragging a target in the EDMG room', ({ page }) => dragTarget(page, 'edmg-room', 10));

test('memory while the default room plays', async ({ page, browser }) => {
  const app = new App(page);
  await app.goto('uwb-room');
  const frame = async () => Math.round(200 * parseFloat(await page.getByRole('timer').innerText()));
  const rows: number[][] = [];
  for (let checkpoint = 1; checkpoint <= CHECKPOINTS + 1; checkpoint++) {
    await app.button('Play').click();
    while ((await frame()) < (checkpoint * FRAMES) / CHECKPOINTS) await setTimeout(500);
    await app.button('Pause').click();
    await app.ready();
    rows.push([await frame(), ...(await heapsMb(browser, page))]);
  }
  for (const [at, pageMb, workerMb] of rows)
    console.log(`Frame ${at}: page ${pageMb.toFixed(2)} MB, worker ${workerMb.toFixed(2)} MB`);
  const totals = rows.map(([, pageMb, workerMb]) => pageMb + workerMb);
  console.log(
    `Heap after the last ${FRAMES} frames over heap before them: ${(totals[CHECKPOINTS] / totals[0]).toFixed(3)}`,
  );
});

import { expect, test } from 'vitest';
import { Placement } from './placement';

/** Where each of the steps is taken, and the one after them. */
function placesOf(timesMs: number[]): string {
  const placement = new Placement();
  const place = () => (placement.isOnPage ? 'P' : 'W');
  const places = timesMs.map((ms) => {
    const before = place();
    if (placement.isOnPage) placement.tookOnPage(ms);
    else placement.tookInWorker(ms);
    return before;
  });
  return places.join('') + place();
}

test('a cold start leaves a step on the page, unless it stays far too slow', () => {
  expect(placesOf([200, 35, 30, 5])).toBe('PPPPP');
  expect(placesOf([200, 150])).toBe('PPW');
});

test.each([
  ['a hiccup leaves a step on the page', [25, 5], 'PPP'],
  ['two slow steps send it to the worker', [25, 25, 25], 'PPWW'],
  ['so does one that is far over', [60], 'PW'],
  ['it comes back once it is clearly short', [60, 15, 8, 8], 'PWWPP'],
])('once warm, %s', (_, timesMs, places) =>
  expect(placesOf([5, 5, 5, 5, 5, 5, ...timesMs]).slice(6)).toBe(places),
);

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

test.each([
  ['a cold start and a hiccup leave a step on the page', [90, 5, 25, 5], 'PPPPP'],
  ['two slow steps send it to the worker', [5, 25, 25, 25], 'PPPWW'],
  ['so does one that is far over', [5, 60], 'PPW'],
  ['it comes back once it is clearly short', [5, 60, 15, 8, 8], 'PPWWPP'],
])('%s', (_, timesMs, places) => expect(placesOf(timesMs)).toBe(places));

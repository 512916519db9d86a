import { expect, test } from 'vitest';
import { latestWins } from './latest';

test('of the jobs that wait behind a running one, only the last runs', async () => {
  const inTurn = latestWins();
  let finish: (name: string) => void = () => {};
  const first = inTurn(() => new Promise<string>((resolve) => (finish = resolve)));
  await Promise.resolve();
  const waiting = ['second', 'third'].map((name) => inTurn(async () => name));
  finish('first');
  expect(await Promise.all([first, ...waiting])).toEqual(['first', undefined, 'third']);
});

test('a failed job does not hold up the next', async () => {
  const inTurn = latestWins();
  await expect(inTurn(() => Promise.reject(new Error('broken')))).rejects.toThrow('broken');
  expect(await inTurn(async () => 1)).toBe(1);
});

import { expect, test } from 'vitest';
import type { Work } from '../engine/core/work';
import { Turns } from './turns';

const STEP_MS = 10;

/** Drives turn 1 on a clock that only its steps move. `at` names the time of a message from the page. */
async function drive(totalMs: number, at?: [ms: number, act: (turns: Turns) => void]) {
  let nowMs = 0;
  const turns = new Turns(() => nowMs);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => at?.[1](turns);
  function* work(): Work<string> {
    while ((nowMs += STEP_MS) < totalMs) {
      if (nowMs === at?.[0]) port2.postMessage(null);
      yield nowMs / totalMs;
    }
    return 'whole';
  }
  const shares: number[] = [];
  turns.begin(1);
  const outcome = await turns.drive(1, work(), (share) => shares.push(share));
  port1.close();
  return { outcome, shares, nowMs };
}

test('only long work reports its share', async () => {
  expect(await drive(250)).toMatchObject({ outcome: 'whole', shares: [] });
  expect(await drive(500)).toMatchObject({ outcome: 'whole', shares: [0.6, 0.8] });
});

test('a newer turn drops long work, and lets short work end', async () => {
  const next = (turns: Turns) => turns.begin(2);
  const dropped = await drive(5000, [1000, next]);
  expect(dropped.outcome).toBeUndefined();
  expect(dropped.nowMs).toBeLessThan(1000 + 3 * STEP_MS);
  expect(await drive(5000, [20, next])).toMatchObject({ outcome: undefined, nowMs: 200 });
  expect(await drive(150, [20, next])).toMatchObject({ outcome: 'whole' });
});

test('Cancel drops even short work, but not that of a later turn', async () => {
  expect(await drive(150, [20, (turns) => turns.cancel(1)])).toMatchObject({ outcome: undefined });
  expect(await drive(150, [20, (turns) => turns.cancel(0)])).toMatchObject({ outcome: 'whole' });
});

import { expect, test } from 'vitest';
import { planPpdu } from './plan';
import { txVector } from './vector';

test('a vector that is changed after it was planned gets a plan of its own, and leaves the first alone', () => {
  const vector = txVector({ users: [{ payloadOctets: 100 }] });
  const short = planPpdu(vector);
  vector.users[0].payloadOctets = 3508;
  // MCS 7 carries 1,170 bits in a symbol of 20 MHz, and SERVICE takes 16.
  expect([short, planPpdu(vector)].map(({ data }) => data?.symbols)).toEqual([1, 24]);
  expect(short.vector.users[0].payloadOctets).toBe(100);
});

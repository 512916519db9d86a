import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { sessionLab, type SessionConfig } from './lab';
import { run } from './run';

const runWith = (given: object) =>
  run(configOf<SessionConfig>(sessionLab, { scenario: 'bi-tx', blocks: 1, ...given }));

const STITCHED = { stitching: true, transmissions: 2 };

test.each([
  [{ grid: 1 }, 'grid'],
  [{ reportBand: 'out', reportSlots: 2 }, 'reportSlots'],
  [{ ...STITCHED, feedback: 2, gapTaps: 8 }, 'gapTaps'],
  [{ ...STITCHED, hopping: 'within', segments: 2 }, 'segments'],
  [{ scenario: 'bi-rx', resultFormat: 'processed' }, 'resultFormat'],
])('%j is told that %s does nothing', (given, path) =>
  expect(runWith(given).findings).toMatchObject([{ severity: 'info', path }]),
);

test.each([
  { reportBand: 'out', reportSlots: 2, responders: [{ outOfBand: false }] },
  { ...STITCHED, hopping: 'within', segments: 2, responders: [{ stitches: false }] },
  { resultFormat: 'processed', controlFields: false, responders: [{ processes: false }] },
  { bitmapMode: 1, gapTaps: 8 },
])('every key of %j has an effect', (given) => expect(runWith(given).findings).toEqual([]));

test('a sensing packet that runs into the next slot gives no CIR', () => {
  const delivered = (slotRstu: number) =>
    runWith({ ssr: 512, slotRstu, rateMbps: 62.4 }).result.cirsDelivered;
  expect([300, 600].map(delivered)).toEqual([0, 1]);
});

test.each([
  [{}, false],
  [{ controlFields: false }, true],
  [{ controlFields: false, bitmapMode: 2 }, false],
  [{ resultFormat: 'processed' }, true],
])('with %j, a lost offset goes unseen: %s', (given, isUnseen) => {
  const lost = { blocks: 3, updates: [{ offset: 16 }], dropped: ['control:I:R1:2'] };
  const { result, findings } = runWith({ ...given, ...lost });
  expect(result.cirsDelivered).toBe(isUnseen ? 2 : 1);
  expect(findings.some(({ message }) => message.includes('cannot tell'))).toBe(isUnseen);
});

import { expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import type { Finding } from '../../core/finding';
import { finish } from '../../core/work';
import { roomLab, type RoomConfig } from '../room/lab';
import { simulate } from '../room/simulate';
import { sessionLab, type SessionConfig } from '../session/lab';
import { run as runSession } from '../session/run';
import { stitchingLab, type StitchingConfig } from '../stitching/lab';
import { run as runStitching } from '../stitching/run';

function inEachLab(given: object) {
  const profile = { bitmapLength: 64, antennas: 2, ...given };
  return {
    room: finish(
      simulate(configOf<RoomConfig>(roomLab, { ...profile, mode: 'bi', looks: 1, frameRateHz: 100 })),
    ),
    stitching: runStitching(configOf<StitchingConfig>(stitchingLab, { ...profile, transmissions: 1 })),
    session: runSession(configOf<SessionConfig>(sessionLab, { ...profile, scenario: 'bi-tx', blocks: 1 })),
  };
}

test.each([0, 1, 2])('a SENS%i packet and its report take the same time in each lab', (format) => {
  const { room, stitching, session } = inEachLab({ format });
  const [packet, report] = ['sensing', 'report'].map(
    (phase) => session.result.messages.find((message) => message.phase === phase)?.airtimeNs ?? NaN,
  );
  expect([stitching.result.packetNs, stitching.result.reports[0].airtimeNs]).toEqual([packet, report]);
  expect((room.result.airtimeShare * 1e9) / 100).toBeCloseTo(packet + report);
});

test('each lab says which gap it takes for one that is not predefined', () => {
  const ofGap = ({ findings }: { findings: Finding[] }) => findings.filter(({ path }) => path === 'gapTaps');
  const expected = [{ severity: 'warning', fix: { patch: { gapTaps: 32 } } }];
  expect(Object.values(inEachLab({ gapTaps: 40 })).map(ofGap)).toMatchObject([expected, expected, expected]);
});

test('stitching and the session name a key that the bitmap mode has no use for', () => {
  const { stitching, session } = inEachLab({ responderTaps: 8 });
  for (const { findings } of [stitching, session])
    expect(findings).toContainEqual(expect.objectContaining({ severity: 'info', path: 'responderTaps' }));
});

test('the room reads a report without control fields by what was agreed', () => {
  const [bare, whole] = [false, true].map(
    (controlFields) => inEachLab({ controlFields, segments: 2, gapTaps: 8 }).room.plot.links[0].report,
  );
  expect([bare.findings, bare.values.segments]).toEqual([[], whole.values.segments]);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices } from '../../core/collections';
import { totalTicks } from '../../core/timeline';
import { complexBuffer, powerOf } from '../../dsp/complex';
import { seededRandom } from '../../dsp/random';
import { total } from '../../dsp/statistics';
import { reportStream, windowConfig } from '../cir/exchange';
import { cirLab } from '../cir/lab';
import { synthesizeCirs } from '../cir/synthesize';
import { linkLab } from '../link/lab';
import { packetLab, type PacketConfig } from '../packet/lab';
import { run as runPacket } from '../packet/run';
import { buildPacket } from '../packet/structure';
import { sensingPulse } from '../pulse';
import { sessionLab } from '../session/lab';
import { stitchingLab } from '../stitching/lab';
import { profileOf } from './profile';
import { profileRules } from './rules';
import { overrunRules, reportedTapsOf, reportSize } from './size';
import { pulsesPerSymbol, sensingPacketChips, tapsPerSymbol } from './timing';

const oneOf = fc.constantFrom;

test("every lab's default config is a profile that breaks no rule", () => {
  const profiles = [packetLab, linkLab, cirLab, stitchingLab, sessionLab].map((lab) =>
    profileOf(lab.config.default),
  );
  expect(profiles.flatMap((profile) => [...profileRules(profile)])).toEqual([]);
  expect(profiles.map(reportedTapsOf)).toEqual([64, 64, 32, 64, 64]);
  expect(profiles.map(({ transmissions }) => transmissions)).toEqual([1, 1, 1, 7, 1]);
});

test('a symbol has 81 pulses in 728 taps, or 64 in 1016', () => {
  expect([25, 9].map((code) => [pulsesPerSymbol(code), tapsPerSymbol(code)])).toEqual([
    [81, 728],
    [64, 1016],
  ]);
});

test('the length of a packet is that of the one that is built', () => {
  const packets = fc.record({
    format: oneOf(0, 1, 2),
    codeIndex: oneOf(9, 25),
    psr: oneOf(16, 64),
    sfd: oneOf(0, 1, 4),
    segments: oneOf(1, 2, 4),
    rateMbps: oneOf(1.95, 31.2, 124.8),
    payloadOctets: fc.nat(40),
  });
  const property = fc.property(packets, (given) => {
    const config = { ...(packetLab.config.default as PacketConfig), ...given };
    expect(sensingPacketChips(config, config.payloadOctets)).toBe(runPacket(config).result.totalChips);
    const hopping = { ...config, format: 0, extendedGapSymbols: 16 } as const;
    expect(sensingPacketChips(hopping, 0, 16)).toBe(totalTicks(buildPacket(hopping).spans));
  });
  fc.assert(property, { numRuns: 30, seed: 1 });
});

test('the size of a report is the length that the encoder gives', () => {
  const configs = fc.record({
    bitmapLength: oneOf(32, 64, 256),
    gapTaps: oneOf(0, 16),
    bitmapMode: oneOf(0, 1),
    bitmap: oneOf('', '0110', '0'),
    antennas: oneOf(1, 2, 3, 4),
    segments: oneOf(1, 2, 4),
    controlFields: fc.boolean(),
    transmissions: oneOf(1, 2, 7, 16),
    feedback: oneOf(1),
  });
  const property = fc.property(configs, (config) => {
    const profile = profileOf(config);
    const segments = profile.segments * profile.transmissions;
    const cirs = indices(segments * profile.antennas).map(() => complexBuffer(256));
    const bits = reportStream(windowConfig(profile), profile.antennas, segments).send(cirs);
    expect(reportSize(profile).bits).toBe(bits.length);
  });
  fc.assert(property, { numRuns: 25, seed: 1 });
});

test('3,618 octets do not fit 250 us at any rate, and the fix gives them their slots', () => {
  const profile = profileOf({ transmissions: 7, feedback: 1, bitmapLength: 128, rateMbps: 124.8 });
  const size = reportSize(profile, 300);
  expect(size).toMatchObject({ octets: 3618, slots: 2, frames: 2 });
  expect(size.airtimeNs).toBeGreaterThan((3618 * 8 * 1000) / 124.8);
  expect(overrunRules(size, { ...profile, reportSlots: 1 })).toMatchObject([
    { fix: { patch: { reportSlots: 2 } } },
  ]);
  expect(overrunRules(size, { ...profile, reportSlots: 2 })).toEqual([]);
});

test('four segments leave a quarter of the noise power, and a length-127 code 64/81 of it', () => {
  const noiseOf = (codeIndex: 9 | 25, segments: 1 | 4) => {
    const profile = profileOf({ codeIndex, segments, antennas: 4, bitmapLength: 256, reference: 'external' });
    const cirs = synthesizeCirs(
      { ...profile, pulse: sensingPulse(10), snrDb: 0, taps: 300 },
      [],
      seededRandom(1),
    );
    const { send, read } = reportStream(windowConfig(profile), 4);
    return total(Float32Array.from(read(send(cirs)), (cir) => total(powerOf(cir))));
  };
  expect(noiseOf(25, 4) / noiseOf(25, 1)).toBeCloseTo(1 / 4, 1);
  expect(noiseOf(9, 1) / noiseOf(25, 1)).toBeCloseTo(64 / 81, 3);
});

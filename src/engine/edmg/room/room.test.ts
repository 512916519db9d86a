import { describe, expect, test } from 'vitest';
import { configOf } from '../../../testing/configs';
import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { accumulate, complexBuffer, partOf, powerOf } from '../../dsp/complex';
import { addNoise, addPooledNoise, seededRandom } from '../../dsp/random';
import { total } from '../../dsp/statistics';
import { openFile } from '../../files/open';
import type { QdChannel } from '../../files/qd-channel';
import { edmgLab } from '../ppdu/lab';
import type { EdmgConfig } from '../ppdu/params';
import { transmit } from '../ppdu/run';
import { timingOf } from '../ppdu/timing';
import { readHeaders } from '../receiver/headers';
import { lockOn } from '../receiver/sync';
import { capture, listenerOn, stretchesOf, type Air } from './air';
import { radarLab, type RadarConfig } from './lab';
import { run } from './run';

const radar = (given: Partial<RadarConfig>, file?: QdChannel) =>
  run(configOf<RadarConfig>(radarLab, given), { file });
const preset = (title: string) => radarLab.presets.find((one) => one.title.startsWith(title))?.config ?? {};

function sent(given: Partial<EdmgConfig>) {
  const ppdu = configOf<EdmgConfig>(edmgLab, given);
  return { ...ppdu, samples: transmit(ppdu).waveform.samples, stretches: stretchesOf(ppdu) };
}

/** Without beams, so that every subfield arrives as strong as the station's own. */
const plainAir = (given: Partial<Air>, gainDb = 0): Air => ({
  pathsAt: () => [{ delayNs: 0, gainDb, phaseDeg: 30, angleDeg: 0 }],
  elements: 1,
  steer: () => undefined,
  fastBy: 0,
  startNs: 0,
  ...given,
});

test.each([1, 3] as const)(
  'on %i channels, the quick TRN samples are those of the whole waveform through the channel',
  (bonding) => {
    const ppdu = sent({ bonding, trnM: 5 });
    const paths = [3.1, 17.77, 90].map((delayNs, n) => ({
      delayNs,
      gainDb: -3 * n,
      phaseDeg: 70 * n,
      angleDeg: 20 * n,
    }));
    const air = plainAir({
      pathsAt: () => paths,
      elements: 8,
      steer: ({ swept }) => swept && swept / 5,
      startNs: 5,
    });
    const { syncStartTc, syncTc } = timingOf(ppdu);
    const [start, length] = [(syncStartTc + syncTc) * bonding + 7, 2500];
    const slow = partOf(capture(air, ppdu, ppdu.samples.re.length), start + 4000, start + 4000 + length);
    const quick = listenerOn(air, ppdu, 1e6)(0, start, 0)(complexBuffer(length), 4000);
    accumulate(quick, slow, -1);
    expect(total(powerOf(quick)) / total(powerOf(slow))).toBeLessThan(1e-8);
  },
);

describe.each<Partial<EdmgConfig>>([
  {},
  { matrix: 'second' },
  { nistCompatible: true },
  { bonding: 2, sequenceLength: 256 },
])('with %j', (given) => {
  test('at 0 dB and 20 ppm, all eight stations lock to their own subfield within a chip', () => {
    const ppdu = sent({ ...given, stations: 8, trnM: 8 });
    const chipNs = 1 / 1.76 / ppdu.bonding;
    for (const trial of indices(given.bonding ? 8 : 32)) {
      const station = 1 + (trial % 8);
      const random = seededRandom(trial);
      const air = plainAir({ random, startNs: 500 * random(), fastBy: trial & 8 ? -20e-6 : 20e-6 });
      const lock = lockOn(noisy(air, ppdu, ppdu.samples.re.length), { ...ppdu, station });
      const startTc = timingOf(ppdu).syncStartTc + (station - 1) * 18 * ppdu.sequenceLength;
      expect(lock.isLocked).toBe(true);
      expect(
        Math.abs(lock.start - air.startNs / chipNs - startTc * ppdu.bonding * (1 - air.fastBy)),
      ).toBeLessThan(1);
    }
  });

  test.each([0, 30])("a station whose subfield is silent locks to no other's at %i dB", (snrDb) => {
    const locks = indices(8).map((n) => {
      const ppdu = sent({ ...given, stations: 8, trnM: 8 });
      const length = 18 * ppdu.sequenceLength * ppdu.bonding;
      const start = timingOf(ppdu).syncStartTc * ppdu.bonding + n * length;
      for (const part of [ppdu.samples.re, ppdu.samples.im]) part.fill(0, start, start + length);
      const air = plainAir({ random: seededRandom(n), startNs: 100.2, fastBy: 20e-6 }, snrDb);
      return lockOn(noisy(air, ppdu, ppdu.samples.re.length), { ...ppdu, station: n + 1 }).isLocked;
    });
    expect(locks).toEqual(indices(8).map(() => false));
  });
});

test('both headers are read through echoes at -3 dB and 40 ppm, and none in noise', () => {
  const ppdu = sent({ stations: 5, scramblerSeed: 7 });
  const paths = [0, 1.3, 14].map((delayNs, n) => ({
    delayNs,
    gainDb: -5 - 4 * n,
    phaseDeg: 100 * n,
    angleDeg: 0,
  }));
  const counts = indices(10).map((seed) => {
    const air = plainAir({
      pathsAt: () => paths,
      random: seededRandom(seed),
      startNs: 37.3 * seed,
      fastBy: 40e-6,
    });
    return readHeaders(noisy(air, ppdu, 7000))?.headerA?.values.stations;
  });
  expect(counts).toEqual(indices(10).map(() => 5));
  const noise = complexBuffer(50_000);
  addNoise(noise, 1, seededRandom(1));
  expect(readHeaders(noise)).toBeUndefined();
});

test('three responders locate a walker within 10 cm in the middle of the room', () => {
  const random = seededRandom(3);
  for (const seed of indices(12)) {
    const [x, y] = [2 + 2.4 * random(), 2.4 + 1.4 * random()];
    const { truth, positions } = radar({ seed, targets: [{ x, y, directionDeg: 90 }] } as RadarConfig).result;
    expect(positions).toHaveLength(1);
    expect(truth[0].positionErrorM).toBeLessThan(0.1);
  }
});

test('a still room gives no detection', () => {
  expect(radar({ targets: [] }).result.responders.map(({ detections }) => detections)).toEqual([[], [], []]);
});

test('bonding parts two targets that one channel takes for one', () => {
  const found = ['Two close targets, one', 'Two close targets, four'].map(
    (title) => radar(preset(title)).result.positions.length,
  );
  expect(found).toEqual([1, 2]);
});

test('a responder that is told a length of 128 does not find Sync of 64', () => {
  const { result, findings } = radar({ sequenceLength: 64 });
  expect(result.responders.map(({ locked }) => locked)).toEqual([false, false, false]);
  expect(findings).toContainEqual(expect.objectContaining({ severity: 'error', path: 'sequenceLength' }));
});

test('Sync is found where the headers are lost', () => {
  const { responders, truth } = radar(preset('Too weak')).result;
  expect(responders.map(({ locked, headers }) => [locked, headers.headerA])).toEqual(
    indices(3).map(() => [true, false]),
  );
  expect(truth[0].positionErrorM).toBeLessThan(0.1);
});

const noisy: typeof capture = (air, sent, length) => {
  const samples = capture(air, sent, length);
  if (air.random) addPooledNoise(samples, air.random);
  return samples;
};

describe('a Q-D file', () => {
  const pathM = (step: number) => 9 - 0.3 * step * 0.0039;
  const table = (direct: number, echo: (step: number) => number) =>
    indices(48).map((step) => [direct, echo(step)]);
  const link = {
    tx: 0,
    rx: 1,
    paaTx: 0,
    paaRx: 0,
    delay: table(20e-9, (step) => (pathM(step) / LIGHT_M_PER_NS) * 1e-9),
    gain: table(-84, () => -105),
    phase: table(0, (step) => (2 * Math.PI * 60.48 * pathM(step)) / LIGHT_M_PER_NS),
    aodAz: table(10, () => 35),
    aodEl: table(90, () => 90),
  };
  const open = (text: string) => openFile('qdOutput.json', new TextEncoder().encode(text)) as QdChannel;

  test('gives the length, rate and direction of its moving path', () => {
    const { file, responders } = radar({}, open(JSON.stringify(link))).result;
    expect(file?.track.map(({ step, pathM: found }) => Math.abs(Number(found) - pathM(step)) < 0.02)).toEqual(
      [true, true, true],
    );
    expect(responders[0].detections[0].pathRateMps).toBeCloseTo(-0.3, 1);
    expect(Math.abs(Number(responders[0].detections[0].angleDeg) - 25)).toBeLessThan(2);
  });

  test('may have a line for each link, or be indented', () => {
    const links = [link, { ...link, rx: 2 }, { ...link, tx: 1, rx: 0 }];
    for (const text of [links.map((one) => JSON.stringify(one)).join('\r\n'), JSON.stringify(links, null, 2)])
      expect(open(text)).toMatchObject({ stepCount: 48, otherLinks: 1, links: [{ rx: 1 }, { rx: 2 }] });
  });

  test.each([
    [JSON.stringify(link).slice(0, 900), 'cut off'],
    [JSON.stringify({ ...link, phase: undefined }), 'no list "phase"'],
    [JSON.stringify({ ...link, gain: link.gain.slice(1) }), '"gain" of path 0 in step 47'],
    [JSON.stringify({ ...link, delay: table(20, () => 30) }), 'Delays must be'],
  ])('that is damaged is refused with the cause (%#)', (text, cause) => {
    expect(() => open(text)).toThrow(cause);
  });
});

import { describe, expect, test } from 'vitest';
import { indices, mod } from '../core/collections';
import { complexBuffer } from '../dsp/complex';
import { addNoise, randomStream, type Random } from '../dsp/random';
import { findBreathers } from './breathing';
import { removeClutter } from './series';

interface Echo {
  at(timeS: number): { tap: number; phase: number };
  /** In one sample, over the noise. */
  db: number;
  angleDeg?: number;
}

const UWB = { count: 48, intervalS: 0.3, antennas: 2, radiansPerTap: 50.3 };
const EDMG = { count: 256, intervalS: 0.05, antennas: 2, radiansPerTap: 216 };
const TAPS = indices(32);

function found(radar: typeof UWB, echoes: Echo[], random: Random) {
  const frames = indices(radar.count).map((n) =>
    indices(radar.antennas).map((antenna) => {
      const cir = complexBuffer(TAPS.length);
      for (const echo of echoes) {
        const { tap, phase } = echo.at(n * radar.intervalS);
        const turned = phase - Math.PI * antenna * Math.sin(((echo.angleDeg ?? 0) * Math.PI) / 180);
        for (const at of TAPS) {
          const amplitude = 10 ** (echo.db / 20) * Math.exp(-0.5 * ((at - tap) / 1.1) ** 2);
          cir.re[at] += amplitude * Math.cos(turned);
          cir.im[at] += amplitude * Math.sin(turned);
        }
      }
      addNoise(cir, 1, random);
      return cir;
    }),
  );
  return findBreathers(removeClutter({ frames, intervalS: radar.intervalS }), TAPS);
}

/** `swing` is in radians, from out to in. */
function breather(tap: number, perMin: number, swing: number, db: number, random: Random): Echo {
  const [start, turn] = [7 * random(), 7 * random()];
  const phaseAt = (timeS: number) => turn + (swing / 2) * Math.sin(start + (Math.PI * perMin * timeS) / 30);
  return { at: (timeS) => ({ tap, phase: phaseAt(timeS) }), db };
}

function walker(radar: typeof UWB, middle: number, taps: number, periodS: number, random: Random): Echo {
  const start = random();
  const at = (timeS: number) => {
    const tap = middle + taps * (2 * Math.abs(mod(start + timeS / periodS, 1) - 0.5) - 0.5);
    return { tap, phase: -radar.radiansPerTap * tap };
  };
  return { at, db: 15 + 25 * random() };
}

const CASES = 30;
const shareOf = (holds: (random: Random) => boolean) =>
  indices(CASES).filter((n) => holds(randomStream(n))).length / CASES;
const matches = (all: ReturnType<typeof found>, tap: number, perMin: number, within = 0.5) =>
  all.some((one) => Math.abs(one.perMin - perMin) < within && Math.abs(one.tap - tap) < 0.4);

describe.each([
  { name: 'UWB', radar: UWB, mostSwing: 4.5 },
  { name: '60 GHz', radar: EDMG, mostSwing: 30 },
])('$name', ({ radar, mostSwing }) => {
  test('a breather is found once, at any rate and swing', () => {
    const share = shareOf((random) => {
      const [tap, perMin] = [5 + 20 * random(), 8.5 + 31 * random()];
      const swing = 0.6 + (mostSwing - 0.6) * random();
      const all = found(radar, [breather(tap, perMin, swing, 20 + 25 * random(), random)], random);
      return all.length === 1 && matches(all, tap, perMin);
    });
    expect(share).toBe(1);
  });

  test('a faint breather may be missed, but is not given a harmonic for its rate', () => {
    const share = shareOf((random) => {
      const perMin = 8.5 + 12 * random();
      const echo = breather(15, perMin, mostSwing * random(), 12 * random() - 4, random);
      return found(radar, [echo], random).every((one) => Math.abs(one.perMin - perMin) < 2);
    });
    expect(share).toBe(1);
  });

  test('three breathers are found, also at the same rate', () => {
    const share = shareOf((random) => {
      const people = [6, 14, 23].map((tap, n) => [tap + 2 * random(), n ? 15 : 9 + 25 * random()]);
      const echoes = people.map(([tap, perMin]) =>
        breather(tap, perMin, mostSwing * (0.2 + 0.6 * random()), 22 + 8 * random(), random),
      );
      const all = found(radar, echoes, random);
      return all.length === 3 && people.every(([tap, perMin]) => matches(all, tap, perMin));
    });
    expect(share).toBe(1);
  });

  test('noise and walkers do not breathe', () => {
    expect(shareOf((random) => !found(radar, [], random).length)).toBe(1);
    const share = shareOf((random) => {
      const echo = walker(radar, 16, 3 + 20 * random() ** 2, 1 + 19 * random(), random);
      return !found(radar, [echo], random).length;
    });
    expect(share).toBe(1);
  });

  test('a breather outlasts a walker who crosses its range', () => {
    const share = shareOf((random) => {
      const perMin = 12 + 15 * random();
      const echoes = [
        breather(15, perMin, mostSwing / 2, 22, random),
        walker(radar, 16, 26, 10 + 10 * random(), random),
      ];
      return matches(found(radar, echoes, random), 15, perMin, 1);
    });
    expect(share).toBeGreaterThan(0.7);
  });
});

test('two breathers at one range are told apart by their rates', () => {
  const share = shareOf((random) => {
    const echoes = [
      { ...breather(15, 14, 1.5, 28, random), angleDeg: -30 },
      { ...breather(15.5, 21, 1.5, 25 + 6 * random(), random), angleDeg: 10 },
    ];
    const all = found(UWB, echoes, random).sort((a, b) => a.perMin - b.perMin);
    const angles = all.every(({ angleDeg }, n) => Math.abs(Number(angleDeg) - echoes[n].angleDeg) < 5);
    return all.length === 2 && angles && matches(all, 15, 14) && matches(all, 15.5, 21);
  });
  expect(share).toBeGreaterThan(0.9);
});

test('its level is the moving power of the echo', () => {
  const random = randomStream(1);
  // A swing of twice the first zero of J0 leaves no still part.
  const [{ snrDb, levels }] = found(EDMG, [breather(15, 18.75, 2 * 2.405, 20, random)], random);
  expect(Math.abs(snrDb - 10 * Math.log10(100 * 256 * 2))).toBeLessThan(0.5);
  expect(levels.map((level) => Math.round(level / 10))).toEqual([10, 10]);
});

test('over half a minute, the jitter of a strong still echo does not breathe', () => {
  const radar = { ...UWB, count: 150, intervalS: 0.2, antennas: 1 };
  const share = shareOf((random) => {
    const echoes = [5, 12, 19, 26].map((tap) => ({ at: () => ({ tap, phase: 0.05 * random() }), db: 40 }));
    return !found(radar, echoes, random).length;
  });
  expect(share).toBe(1);
});

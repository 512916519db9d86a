import { LIGHT_M_PER_NS } from '../engine/channel/multipath';
import { indices } from '../engine/core/collections';
import { complexBuffer } from '../engine/dsp/complex';
import { addNoise, randomStream, type Random } from '../engine/dsp/random';
import type { CirLog } from '../engine/files/cir/log';

const gaussian = (random: Random) => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

/** A smooth random curve with an RMS of about 1, whose periods lie between two times. */
function wander(shortestS: number, longestS: number, random: Random) {
  const waves = indices(6).map(() => [shortestS * (longestS / shortestS) ** random(), 7 * random()]);
  return (timeS: number) =>
    waves.reduce((sum, [periodS, start]) => sum + Math.sin(start + (2 * Math.PI * timeS) / periodS), 0) /
    Math.sqrt(3);
}

/** How full the lungs are, from 0 to about 1, and the rate that counting breaths would give. */
export interface Lungs {
  at: (timeS: number) => number;
  perMinBetween(fromS: number, toS: number): number;
}

/** Breaths that differ in length by a share `uneven` and in depth by twice that, with a quick inhale, a slow exhale and a rest. */
export function lungsOf(
  perMinAt: (timeS: number) => number,
  durationS: number,
  random: Random,
  uneven = 0.1,
): Lungs {
  const breaths: { startS: number; lengthS: number; depth: number }[] = [];
  for (let startS = -10 * random() - 2; startS < 1.02 * durationS + 2;) {
    const lengthS = (60 / perMinAt(startS)) * Math.exp(uneven * gaussian(random));
    const isSigh = random() < 0.02;
    breaths.push({ startS, lengthS, depth: (isSigh ? 2.2 : 1) * Math.exp(2 * uneven * gaussian(random)) });
    startS += lengthS;
  }
  const [inhale, exhale] = [0.3 + 0.12 * random(), 0.4 + 0.18 * random()];
  let last = 0;
  const countAt = (timeS: number) => {
    while (last && breaths[last].startS > timeS) last--;
    while (last < breaths.length - 1 && breaths[last + 1].startS <= timeS) last++;
    return last + Math.min(0.999, (timeS - breaths[last].startS) / breaths[last].lengthS);
  };
  return {
    at(timeS) {
      const part = countAt(timeS) % 1;
      const turn = part < inhale ? part / inhale : Math.min(2, 1 + (part - inhale) / exhale);
      return (breaths[last].depth * (1 - Math.cos(Math.PI * turn))) / 2;
    },
    perMinBetween: (fromS, toS) => (60 * (countAt(toS) - countAt(fromS))) / (toS - fromS),
  };
}

/** A point that echoes: where it is, and its amplitude over the noise of one tap. */
type Echo = (timeS: number) => [rangeM: number, amplitude: number];

export interface Sitter {
  rangeM: number;
  lungs: Lungs;
  chestMm: number;
  snrDb: number;
  /** RMS. */
  swayMm?: number;
  /** Stretches in which the body shifts about, and in which the breath is held. */
  fidgetsS?: [number, number][];
  pausesS?: [number, number][];
}

/** A chest, a belly that lags, shoulders and legs, with a heartbeat and sway, and two ghosts of all that by way of walls. */
export function sitter(
  { rangeM, lungs, chestMm, snrDb, swayMm = 0.8, fidgetsS = [], pausesS = [] }: Sitter,
  random: Random,
) {
  const [sway, shake] = [wander(12, 120, random), wander(0.5, 3, random)];
  const heartHz = 0.9 + 0.6 * random();
  const isIn = (spans: [number, number][], timeS: number) =>
    spans.some(([from, to]) => timeS >= from && timeS < to);
  const shiftsM = fidgetsS.map(() => 0.015 * gaussian(random));
  const bodyM = (timeS: number) =>
    (swayMm / 1000) * sway(timeS) +
    (isIn(fidgetsS, timeS) ? 0.02 * shake(timeS) : 0) +
    shiftsM.reduce((sum, shiftM, n) => sum + (timeS > fidgetsS[n][0] ? shiftM : 0), 0);
  const parts = [
    { behindM: 0, level: 1, swing: 1, lagS: 0 },
    {
      behindM: 0.12 * random() - 0.04,
      level: 0.3 + 0.5 * random(),
      swing: 0.6 + random(),
      lagS: 0.4 * random(),
    },
    { behindM: 0.08 + 0.15 * random(), level: 0.5 * random(), swing: 0.3, lagS: 0 },
    { behindM: -0.2 - 0.2 * random(), level: 0.5 * random(), swing: 0.05, lagS: 0 },
  ];
  const ways = [
    [0, 1],
    [0.6 + 0.6 * random(), 0.2 + 0.6 * random()],
    [1.5 + random(), 0.3 * random()],
  ];
  return ways.flatMap(([furtherM, gain]) =>
    parts.map(({ behindM, level, swing, lagS }): Echo => (timeS) => {
      const breathMm = isIn(pausesS, timeS) ? 0 : swing * chestMm * lungs.at(timeS - lagS);
      const beatMm = 0.15 * swing * Math.sin(2 * Math.PI * heartHz * timeS);
      const atM = rangeM + furtherM + behindM + bodyM(timeS) - (breathMm + beatMm) / 1000;
      return [atM, gain * level * 10 ** (snrDb / 20)];
    }),
  );
}

/** A torso, and limbs that swing around it. */
export function walker(rangeAt: (timeS: number) => number, snrDb: number, random: Random): Echo[] {
  const stride = wander(0.8, 1.2, random);
  return [0, 0.12, -0.12].map((swingM) => (timeS) => [
    rangeAt(timeS) + (swingM || 0.01) * stride(timeS),
    (swingM ? 0.3 : 1) * 10 ** (snrDb / 20),
  ]);
}

export const RADIOS = {
  /** Like a Novelda X4 at baseband: one clock, and strong coupling between its antennas. */
  radar: { tapNs: 0.343, taps: 180, pulseNs: 0.45, carrierMhz: 7290, firstRangeM: -0.2, isFree: false },
  /** Like a DW1000's accumulator, cropped: every frame has its own delay, phase and gain. */
  link: { tapNs: 1.0016, taps: 96, pulseNs: 1.1, carrierMhz: 6489.6, firstRangeM: -3, isFree: true },
};

/** A room with furniture, seen by a radio that jitters and drifts, and that drops one frame in 200 without saying so. */
export function recordingOf(
  radio: (typeof RADIOS)['radar'],
  { durationS, frameRateHz, seed }: { durationS: number; frameRateHz: number; seed: number },
  people: Echo[],
): CirLog {
  const random = randomStream(seed, 1);
  const furniture = indices(10).map(() => [0.8 + 7 * random(), 10 ** (0.8 + 1.2 * random())]);
  const echoes = [...[[0, 1000], [0.22, 250], ...furniture].map((still) => () => still), ...people];
  const drift = wander(40, 400, random);
  const metresPerTap = (radio.tapNs * LIGHT_M_PER_NS) / 2;
  const width = radio.pulseNs / radio.tapNs;
  const radiansPerM = (4 * Math.PI * radio.carrierMhz) / 1000 / LIGHT_M_PER_NS;
  let dropped = 0;
  const frames = indices(Math.round(durationS * frameRateHz)).map((n) => {
    if (random() < 0.005) dropped++;
    const timeS = (n + dropped) / frameRateHz;
    const [late, turn, gain] = radio.isFree
      ? [6 * random(), 7 * random(), 0.8 + 0.4 * random()]
      : [0, 0.01 * gaussian(random) + 0.03 * drift(timeS), 1 + 0.01 * gaussian(random)];
    const cir = complexBuffer(radio.taps);
    for (const echo of echoes) {
      const [rangeM, amplitude] = echo(timeS);
      const middle = (rangeM - radio.firstRangeM) / metresPerTap + late;
      const [re, im] = [Math.cos, Math.sin].map((part) => part(turn - radiansPerM * rangeM));
      const end = Math.min(radio.taps, middle + 5 * width);
      for (let tap = Math.max(0, Math.ceil(middle - 5 * width)); tap < end; tap++) {
        const level = gain * amplitude * Math.exp(-0.5 * ((tap - middle) / width) ** 2);
        cir.re[tap] += level * re;
        cir.im[tap] += level * im;
      }
    }
    addNoise(cir, 1, random);
    return { cir, line: n, reportedFirstPathTap: null };
  });
  return {
    kind: 'cir-log',
    name: 'recording',
    tapCount: radio.taps,
    tapNs: radio.tapNs,
    hasPhase: true,
    intervalS: 1 / frameRateHz,
    carrierMhz: radio.carrierMhz,
    isPeriodic: false,
    firstRangeM: radio.isFree ? null : radio.firstRangeM,
    frames,
    findings: [],
  };
}

/** A minute or so of someone who sits, drawn at random. */
export function randomSitting(
  radio: (typeof RADIOS)['radar'],
  seed: number,
  durationS = 60,
  { uneven, ...given }: Partial<Sitter> & { uneven?: number } = {},
) {
  const random = randomStream(seed, 2);
  const perMin = 9 + 17 * random();
  const person = {
    rangeM: 1 + 3 * random(),
    lungs: lungsOf(() => perMin, durationS, random, uneven),
    chestMm: 2 + 9 * random(),
    snrDb: 15 + 25 * random(),
    ...given,
  };
  const frameRateHz = [10, 17, 24, 40][seed % 4];
  return { person, log: recordingOf(radio, { durationS, frameRateHz, seed }, sitter(person, random)) };
}

/** The same as a DecaRanging log, which has its times and its channel in it. */
export const logTextOf = ({ frames, intervalS }: CirLog) =>
  [
    'File:test.log, created by DecaRanging, Chan 5',
    ...frames.map(({ cir: { re, im } }, n) =>
      [
        `Rx time = ${(n * Number(intervalS)).toFixed(4)}`,
        `Accum Len ${re.length}`,
        ...Array.from(re, (value, tap) => `${Math.round(8 * value)}, ${Math.round(8 * im[tap])}`),
      ].join('\n'),
    ),
  ].join('\n');

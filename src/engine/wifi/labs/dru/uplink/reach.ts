import { LIGHT_M_PER_NS } from '../../../../channel/multipath';
import { indices, steps } from '../../../../core/collections';
import { copyOf, joined, powerOf, rotate } from '../../../../dsp/complex';
import { dbOfPower, powerOfDb } from '../../../../dsp/decibel';
import { randomBits, seededRandom, type Random } from '../../../../dsp/random';
import { spectrumDb } from '../../../../dsp/spectrum';
import { total } from '../../../../dsp/statistics';
import { tonesAt } from '../../../rx/estimate';
import { TONE_KHZ } from '../../../spec/band';
import { densestMhz, TONES_PER_MHZ } from '../../../spec/dru/power';
import { limitsOf } from '../../../spec/limits';
import { mapQam } from '../../../spec/ofdm/qam';
import { regularUnits } from '../../../spec/ru';
import { DATA_FFT_NS, dataSymbolNs, GI_LTF } from '../../../spec/timing';
import { ofdmSymbol } from '../../../tx/writer';
import { CARRIERS_MHZ } from '../../air';
import type { DruConfig, User } from '../params';
import { place, unitsFor, type Placed } from '../place';

const GI_AND_LTF = GI_LTF[3];
const BREAKPOINT_M = 5;
const PSD_SYMBOLS = 100;
const LEAKAGE_SYMBOLS = 24;
const OFFSETS_HZ = [100, 200, 350, 500, 1000, 2000, 3500, 5000, 10_000];

const freeSpaceLossDb = (metres: number) =>
  2 * dbOfPower((4 * Math.PI * metres * CARRIERS_MHZ[6]) / (1000 * LIGHT_M_PER_NS));

export function rangeM(lossDb: number, exponent: number): number {
  const beyondDb = lossDb - freeSpaceLossDb(BREAKPOINT_M);
  return BREAKPOINT_M * powerOfDb(beyondDb / (beyondDb > 0 ? exponent : 2));
}

function budgetOf(
  { psdLimitDbmPerMhz, maxPowerDbm, pathLossExponent }: DruConfig,
  { mcs, size }: User,
  tonesPerMhz: number,
) {
  const powerDbm = Math.min(maxPowerDbm, psdLimitDbmPerMhz + dbOfPower(size / tonesPerMhz));
  const sensitivityDbm = limitsOf(mcs).sensitivityDbm + dbOfPower(size / 242);
  const lossDb = powerDbm - sensitivityDbm;
  return { powerDbm, sensitivityDbm, lossDb, rangeM: rangeM(lossDb, pathLossExponent) };
}

/** Symbols of random QPSK on some tones, at a power of 1. */
function randomSymbols(tones: number[], count: number, rateMhz: number, random: Random) {
  const shape = {
    fftNs: DATA_FFT_NS,
    giNs: GI_AND_LTF.giNs,
    durationNs: dataSymbolNs(GI_AND_LTF),
    amplitude: 1 / Math.sqrt(tones.length),
  };
  return joined(
    indices(count).map(() =>
      ofdmSymbol([{ tones, values: mapQam(randomBits(2 * tones.length, random), 2) }], shape, rateMhz),
    ),
  );
}

/** The power in the 1 MHz around each tone, as a spectrum analyser would show it. */
function measureDensity(tones: number[], powerDbm: number, rateMhz: number, random: Random): Float32Array {
  const size = (1000 * rateMhz) / TONE_KHZ;
  const powers = spectrumDb(randomSymbols(tones, PSD_SYMBOLS, rateMhz, random), size).map(powerOfDb);
  const half = 1000 / TONE_KHZ / 2;
  const weights = steps(-6, 1, 6).map((offset) => Math.min(1, half + 0.5 - Math.abs(offset)));
  return powers.map(
    (_, k) =>
      powerDbm + dbOfPower(weights.reduce((sum, weight, n) => sum + weight * (powers[k + n - 6] ?? 0), 0)),
  );
}

/** What the other users of a full band put on one user's tones, against its own power, if they are all off by so much. */
export function measureLeakageDb(
  own: number[],
  others: number[],
  offsetsHz: number[],
  rateMhz: number,
  random: Random,
): number[] {
  const samplesIn = (ns: number) => Math.round((ns * rateMhz) / 1000);
  const sent = randomSymbols(others, LEAKAGE_SYMBOLS, rateMhz, random);
  return offsetsHz.map((offsetHz) => {
    const samples = rotate(copyOf(sent), 0, (2 * Math.PI * offsetHz) / (1e6 * rateMhz));
    const all = joined(
      indices(LEAKAGE_SYMBOLS).map((n) =>
        tonesAt(
          samples,
          samplesIn(n * dataSymbolNs(GI_AND_LTF) + GI_AND_LTF.giNs),
          samplesIn(DATA_FFT_NS),
          own,
        ),
      ),
    );
    return dbOfPower((total(powerOf(all)) / all.re.length) * others.length);
  });
}

/** The regular RU of the same size that is nearest to the middle of the user's tones, and its neighbours. */
function regularTwin(config: DruConfig, { user, tones, subblock }: Placed) {
  const slot = { ...user, type: 'rru', block: subblock } as const;
  const all = regularUnits(Math.min(config.bandwidth, 80), user.size).flatMap(
    ({ index }) => place(config.bandwidth, { ...slot, index }, 0) ?? [],
  );
  const distance = (one: Placed) => Math.abs(one.tones[one.tones.length >> 1] - tones[tones.length >> 1]);
  const [twin, ...rest] = all.sort((a, b) => distance(a) - distance(b));
  return { tones: twin.tones, others: rest.flatMap((one) => one.tones) };
}

/** Each user's link budget beside that of a regular RU, and for one user the measured density and leakage. */
export function reach(config: DruConfig, placed: (Placed | undefined)[]) {
  const budgets = placed.map((one) =>
    one
      ? {
          own: budgetOf(config, one.user, densestMhz(one.tones)),
          regular: budgetOf(config, one.user, TONES_PER_MHZ),
        }
      : null,
  );
  const position = Math.min(config.station, placed.length) - 1;
  const [one, budget] = [placed[position], budgets[position]];
  if (!one || !budget) return { result: { budgets, station: null }, plot: null };

  const random = seededRandom(config.seed);
  const rateMhz = config.bandwidth;
  const twin = regularTwin(config, one);
  const neighbours = unitsFor(config.bandwidth, one.user, one.user.size).flatMap(({ tones }) =>
    tones.map((tone) => tone + one.shift),
  );
  const outside = (own: number[], others: number[]) =>
    [...new Set(others)].filter((tone) => !own.includes(tone));
  const sides = [
    { tones: one.tones, others: outside(one.tones, neighbours), powerDbm: budget.own.powerDbm },
    { tones: twin.tones, others: outside(twin.tones, twin.others), powerDbm: budget.regular.powerDbm },
  ];
  const densities = sides.map(({ tones, powerDbm }) => measureDensity(tones, powerDbm, rateMhz, random));
  const [own, regular] = sides.map(({ tones, others }, n) => ({
    peakDbmPerMhz: Math.max(...densities[n]),
    leakageDb: others.length ? measureLeakageDb(tones, others, OFFSETS_HZ, rateMhz, random) : null,
  }));
  return {
    result: { budgets, station: { position, offsetsHz: OFFSETS_HZ, own, regular } },
    plot: { densities },
  };
}

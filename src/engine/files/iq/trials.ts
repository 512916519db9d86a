import { indices } from '../../core/collections';
import { hasError } from '../../core/finding';
import { type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { total } from '../../dsp/statistics';
import { conditioned } from '../../wifi/rx/dc';
import type { Reading } from '../../wifi/rx/reading';
import { readAll } from '../../wifi/rx/scan';
import { SURE, type Candidate } from '../../wifi/rx/search';
import { constellationOf } from '../../wifi/rx/symbols';
import { recordingOf } from './recording';
import { periodAt, repeatsIn, stretchOf } from './repeats';
import type { Lanes } from './stored';

// Finds out under which reading some samples hold a PPDU. The receiver is the judge, but it is too slow to try every
// rate, so it only gets the places where something repeats as an L-STF would.

// prettier-ignore
export const COMMON_RATES_HZ = [
  20, 22, 25, 30, 30.72, 32, 40, 44, 50, 56, 60, 61.44, 80, 100, 120, 122.88, 125, 160, 200, 240, 245.76, 250, 320, 400, 480, 491.52,
  500, 640, 960, 1000, 1280,
].map((mhz) => Math.round(1e6 * mhz));

const TRIED_RATES = 3;

/** In periods of the L-STF: what the receiver gets on either side of its start, and how many reach the end of L-SIG. */
const [BEFORE, AFTER, LEGACY_PERIODS] = [8, 44, 25];

/** For a later SIG field whose CRC is wrong. L-SIG alone also survives I and Q that do not belong together. */
const WRONG_CRC_DB = 10;

/** How far the points of a sound L-SIG lie above their errors. Unlike the SNR of the L-LTF, this also sees distortion. */
function merOfReading({ quality }: Candidate, { format, lSig, older, uSigs, channels, modulated }: Reading) {
  if (!lSig || hasError(lSig.findings) || quality < SURE) return undefined;
  const [{ firstSymbol, mappings }] = modulated;
  const { re, im } = constellationOf('', channels, firstSymbol, mappings.slice(0, 1)).points;
  const words = [...uSigs, ...(older ? [older] : [])];
  const isWrong = format !== 'ELR' && words.length > 0 && !words.some(({ word }) => word.values.crcOk);
  const error = total(re.map((value, n) => (Math.abs(value) - 1) ** 2 + im[n] ** 2)) / re.length;
  return -dbOfPower(error + 1e-9) - (isWrong ? WRONG_CRC_DB : 0);
}

/** Of the first PPDU that has one. */
function merOf(samples: ComplexBuffer, rateHz: number): number {
  for (const merDb of readAll(conditioned(recordingOf('', samples, rateHz)), merOfReading))
    if (merDb !== undefined) return merDb;
  return -Infinity;
}

export interface Trial {
  rateHz: number;
  isSwapped: boolean;
  merDb: number;
}

/** A later trial must be so much better than an earlier one, since what is likelier is tried first. */
const MARGIN_DB = 1;
const MIN_MER_DB = 2;

export const bestOf = <Kind extends Trial>(trials: Kind[]) =>
  trials.reduce<Kind | undefined>(
    (best, one) => (one.merDb > (best ? best.merDb + MARGIN_DB : MIN_MER_DB) ? one : best),
    undefined,
  );

/** The rate and the order of I and Q under which a PPDU decodes best, if any does. */
export function tryRates(lanes: Lanes, ratesHz: number[], everywhere = false): Trial | undefined {
  for (const channel of indices(Math.min(2, lanes.lengths.length))) {
    const possible = ratesHz.filter((rateHz) => lanes.lengths[channel] >= LEGACY_PERIODS * periodAt(rateHz));
    const repeats = possible.length ? repeatsIn(lanes, channel, possible, everywhere) : [];
    const periods = [...new Set(repeats.map(({ rateHz }) => periodAt(rateHz)))].slice(0, TRIED_RATES);
    const trials = ratesHz.flatMap((rateHz) => {
      const period = periodAt(rateHz);
      const places = periods.includes(period) ? repeats.filter((repeat) => repeat.rateHz === rateHz) : [];
      for (const { at } of places.slice(0, 2)) {
        const { re, im } = stretchOf(lanes, channel, at - BEFORE * period, (BEFORE + AFTER) * period);
        const both = [false, true].map((isSwapped) => ({
          rateHz,
          isSwapped,
          merDb: merOf(isSwapped ? { re: im, im: re } : { re, im }, rateHz),
        }));
        if (bestOf(both)) return both;
      }
      return [];
    });
    const best = bestOf(trials);
    if (best) return best;
  }
  return undefined;
}

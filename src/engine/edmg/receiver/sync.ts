import { indices } from '../../core/collections';
import {
  addPower,
  angleOf,
  innerProduct,
  partOf,
  powerOf,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { withScratch } from '../../dsp/kernel';
import { indexOfMax, median, total } from '../../dsp/statistics';
import { TRN_SUBFIELD } from '../blocks';
import { golayCode } from '../golay';
import { correlateBlocks } from '../golay-filter';
import { padBlocks, SYNC_BLOCKS, SYNC_CORE, syncSubfield, type SyncReading } from '../sync';
import { trnBeams } from '../trn';
import type { Sounding } from '../trn-fields';
import { derotated, findBlocks, type Found } from './find';

/** All that a responder knows beforehand: how it is built, and what the request told it. */
export interface Setup extends Sounding, SyncReading {
  station: number;
}

export const golayLengthOf = ({ sequenceLength, bonding }: Sounding) => sequenceLength * bonding;

/** The blocks of a TRN subfield between its cyclic prefix and suffix. */
export const TRN_CORE = TRN_SUBFIELD.slice(1, 5);

export const ownSubfields = (setup: Setup) =>
  trnBeams(setup).flatMap(({ station }, n) => (station === setup.station ? [n] : []));

/** The correlation with the core of the station's subfield, for a subfield that starts at each of `lags` samples from `start`. */
export function syncResponse(samples: ComplexBuffer, setup: Setup, start: number, lags: number) {
  const { pair, blocks } = syncSubfield(setup, setup.station);
  const code = golayCode(golayLengthOf(setup), pair);
  const core = blocks.slice(SYNC_CORE.first, SYNC_CORE.end);
  return correlateBlocks(samples, code, core, start + SYNC_CORE.first * code.length, lags);
}

export interface Lock extends Found {
  trnStart: number;
  /** The correlator's power at every sample, with 1 for a path of gain 1. */
  output: Float32Array;
  /** Of its own subfield, over all paths. */
  snr: number;
  /** By station: the highest output within a Golay length of that station's subfield. */
  peaks: number[];
}

const NEAR_TAPS = 8;

/** The station's first P subfield comes on the beam of its Sync, thousands of chips later, so its phase gives the offset finely. */
function finerTurn(received: ComplexBuffer, setup: Setup, { start, turn }: Found, trnStart: number): number {
  const subfield = ownSubfields(setup).at(0);
  if (subfield === undefined) return turn;
  const length = golayLengthOf(setup);
  const samples = derotated(received, turn);
  const before = syncResponse(samples, setup, start - NEAR_TAPS, 2 * NEAR_TAPS);
  const coreStart = trnStart + (subfield * TRN_SUBFIELD.length + 1) * length;
  const after = correlateBlocks(
    samples,
    golayCode(length, 1),
    TRN_CORE,
    coreStart - NEAR_TAPS,
    2 * NEAR_TAPS,
  );
  const syncMiddle = start + ((SYNC_CORE.first + SYNC_CORE.end) / 2) * length;
  const trnMiddle = coreStart + (TRN_CORE.length / 2) * length;
  return turn + angleOf(innerProduct(after, before)) / (trnMiddle - syncMiddle);
}

/** Finds the station's own Sync subfield. It uses nothing that comes before Sync. */
export function lockOn(received: ComplexBuffer, setup: Setup): Lock {
  const { station, stations, bonding } = setup;
  const length = golayLengthOf(setup);
  const { pair, blocks } = syncSubfield(setup, station);
  // Its subfield cannot lie so late that the rest of Sync and the start of TRN would not fit.
  const restChips = ((stations - station) * SYNC_BLOCKS + TRN_SUBFIELD.length) * length;
  const found = findBlocks(partOf(received, 0, -restChips), golayCode(length, pair), blocks, bonding);
  const startOf = (other: number) => found.start + (other - station) * SYNC_BLOCKS * length;
  const trnStart = startOf(stations + 1) + padBlocks(setup, stations, bonding) * length;
  const turn = found.isLocked ? withScratch(() => finerTurn(received, setup, found, trnStart)) : found.turn;

  const samples = derotated(received, turn);
  const coreChips = (SYNC_CORE.end - SYNC_CORE.first) * length;
  const lags = received.re.length - (SYNC_BLOCKS + TRN_SUBFIELD.length) * length;
  const response = rotate(syncResponse(samples, setup, 0, lags), 0, 0, 1 / coreChips);
  // A lock is kept, so this is no scratch array.
  const output = addPower(new Float32Array(response.re.length), response);
  const around = (start: number) =>
    output.subarray(Math.max(0, start - length), Math.max(0, start + length + 1));
  // Around its own peak the correlator has no sidelobes, so what lies between the paths is noise.
  const tapNoise = median(around(found.start)) / Math.LN2;
  const signal = total(around(found.start).filter((power) => power > 6 * tapNoise));
  const coreStart = found.start + SYNC_CORE.first * length;
  const power = total(powerOf(partOf(samples, coreStart, coreStart + coreChips))) / coreChips;
  const noise = signal < power / 2 ? power - signal : tapNoise * coreChips;
  const peaks = indices(stations).map((n) => {
    const near = around(startOf(n + 1));
    return near[indexOfMax(near)] ?? 0;
  });
  return { ...found, turn, trnStart, output, snr: signal / noise, peaks };
}

import { indices, perObject } from '../../core/collections';
import { energyOf, powerOf } from '../../dsp/complex';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { spectrumDb } from '../../dsp/spectrum';
import { total } from '../../dsp/statistics';
import type { Recording } from '../../files/iq/recording';
import type { PlannedUser } from '../ppdu/loads';
import type { Plan } from '../ppdu/plan';
import { gridOf } from '../ppdu/tones';
import { hasSig } from '../ppdu/vector';
import { channelCount } from '../spec/band';
import { FLATNESS_DB, HOLE, holesOf, isInnerTone, maskAt, maskOf } from '../spec/masks';
import type { PpduData } from './data';
import type { Arrival } from './demodulator';
import type { UserReception } from './user';

const RESOLUTION_HZ = 100e3;
const MAX_SAMPLES = 2 ** 17;
/** A limit is judged only where it is this far above the recording's own noise. */
export const CLEAR_DB = 6;
/** Of the recording's band: its own filter has the rest. */
const USABLE = 0.45;
const QUIET_NS = 3000;
const CARRIER_MHZ = 0.8;

/** The power of the samples just before a PPDU. */
export function noiseBefore({ read, rateHz }: Recording, startSample: number): number {
  const quiet = read(
    Math.round(startSample - ((QUIET_NS + 500) * rateHz) / 1e9),
    Math.round((QUIET_NS * rateHz) / 1e9),
  );
  return energyOf(quiet) / quiet.re.length;
}

/** A PPDU's spectrum against its mask. `marginDb` is null if no part of it could be judged. */
export function measureSpectrum(
  recording: Recording,
  { startSample, frequencyHz }: Omit<Arrival, 'stretch'>,
  { vector, ppduNs, channels }: Plan,
) {
  const { rateHz } = recording;
  const samplesIn = (ns: number) => Math.round((ns * rateHz) / 1e9);
  const size = 2 ** Math.round(Math.log2((1.5 * rateHz) / RESOLUTION_HZ));
  const start = Math.round(startSample);
  const length = Math.min(MAX_SAMPLES, samplesIn(ppduNs), recording.length - start);
  const levels = spectrumDb(recording.read(start, length), size);
  const mhzOf = (bin: number) => ((bin / size - 0.5) * rateHz - frequencyHz) / 1e6;
  const corners = maskOf(vector.ppdu === 'non-ht', vector.bandwidth);
  // Neither a duplicate nor a TB PPDU says that a channel is punctured.
  const punctured = hasSig(vector)
    ? indices(channelCount(vector.bandwidth)).filter((channel) => !channels.includes(channel))
    : [];
  const holes = holesOf(vector.bandwidth, punctured);
  const isInHole = (bin: number) => holes.some(([from, to]) => mhzOf(bin) >= from && mhzOf(bin) <= to);
  const limitAt = (bin: number) => (isInHole(bin) ? HOLE.limitDbr : maskAt(corners, mhzOf(bin)));
  // 0 dBr is the strongest MHz inside the band, since single bins of a short PPDU scatter. A leaking carrier is no part of it.
  const run = Math.round((size * 1e6) / rateHz);
  const powers = levels.map(powerOfDb);
  const inBand = indices(size - run).filter((bin) => {
    const mhz = Math.abs(mhzOf(bin + run / 2));
    return mhz < corners[0][0] && mhz > CARRIER_MHZ;
  });
  const referenceDb = dbOfPower(
    Math.max(...inBand.map((bin) => total(powers.subarray(bin, bin + run)) / run)),
  );
  const noiseDbr = dbOfPower(noiseBefore(recording, start) / size) - referenceDb;
  const levelsDb = levels.map((db) => db - referenceDb || 0);
  const judged = indices(size).filter(
    (bin) =>
      (Math.abs(mhzOf(bin)) > vector.bandwidth / 2 || isInHole(bin)) &&
      Math.abs(bin / size - 0.5) < USABLE &&
      limitAt(bin) > noiseDbr + CLEAR_DB,
  );
  const margins = judged.map((bin) => limitAt(bin) - levelsDb[bin]);
  const judgedToMhz = Math.max(0, ...judged.map((bin) => Math.abs(mhzOf(bin))));
  // Short of the mask's first step, a pass would say nothing.
  const worst = judgedToMhz < corners[1][0] ? undefined : margins.indexOf(Math.min(...margins));
  return {
    levelsDb,
    /** Of the first bin, from the PPDU's centre. */
    firstMhz: mhzOf(0),
    stepMhz: rateHz / size / 1e6,
    corners,
    holes,
    verdict: {
      marginDb: worst === undefined ? null : margins[worst],
      atMhz: worst === undefined ? null : mhzOf(judged[worst]),
      judgedToMhz: worst === undefined ? null : judgedToMhz,
    },
  };
}

/** That of a received PPDU. */
export const maskOfPpdu = perObject(({ arrival, plan }: PpduData, recording: Recording) =>
  measureSpectrum(recording, arrival, plan),
);

/** The power of a user's first stream at each data tone, against the mean of the inner ones, and its limits. */
function flatnessOf({ ru: { channel, tones } }: UserReception, plan: Plan, { firstStream }: PlannedUser) {
  const { fftNs } = gridOf(plan);
  const isInner = tones.dataTones.map((tone) => isInnerTone(plan.vector.bandwidth, (1000 * tone) / fftNs));
  const powers = new Float32Array(isInner.length);
  for (const row of channel) powerOf(row[firstStream]).forEach((power, k) => (powers[k] += power));
  const inner = isInner.includes(true) ? powers.filter((_, k) => isInner[k]) : powers;
  const mean = total(inner) / inner.length;
  const levelsDb = powers.map((power) => dbOfPower(Math.max(1e-9, power / mean || 0)));
  const lowerDb = powers.map((_, k) => (isInner[k] ? FLATNESS_DB.belowInner : FLATNESS_DB.belowOuter));
  const margins = levelsDb.map((db, k) => Math.min(FLATNESS_DB.above - db, db - lowerDb[k]));
  return {
    levelsDb,
    lowerDb,
    upperDb: FLATNESS_DB.above,
    verdict: { minDb: Math.min(...levelsDb), maxDb: Math.max(...levelsDb), marginDb: Math.min(...margins) },
  };
}

export const measureFlatness = perObject(flatnessOf);

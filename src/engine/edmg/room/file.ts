import { LIGHT_M_PER_NS, radians } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { eachOf, within, type Finished } from '../../core/work';
import { dbOfPower, powerOfDb } from '../../dsp/decibel';
import { finePeak, indexOfMax } from '../../dsp/statistics';
import type { QdChannel, QdPath } from '../../files/qd-channel';
import { centreMhzOf, metresPerTap } from '../units';
import { sweptSine } from './array';
import type { RadarConfig } from './lab';
import type { Burst } from './plan';
import type { Way } from './scene';
import { sound, type Heard } from './sound';

/** Fewer PPDUs than this cannot tell what moves from what stands still. */
export const LEAST_STEPS = 8;
const TRACK_BURSTS = 16;

export const strongestOf = (paths: QdPath[]) =>
  paths.at(paths.length ? indexOfMax(Float32Array.from(paths, ({ gainDb }) => gainDb)) : 0);

/** The path that beam training would pick. A step without any borrows that of the first step with one. */
const directPath = (steps: QdPath[][], step: number) =>
  strongestOf(steps[step].length ? steps[step] : (steps.find((paths) => paths.length) ?? [])) as QdPath;

/** The devices of a file may move, so the initiator knows them as they are in `step`. */
export function waysInFile({ links }: QdChannel, { channel, bonding }: RadarConfig, step: number): Way[] {
  const lossAt1mDb = dbOfPower(((4 * Math.PI * centreMhzOf(channel, bonding)) / 1000 / LIGHT_M_PER_NS) ** 2);
  const facingDeg = directPath(links[0].steps, 0).azimuthDeg;
  const angleOf = ({ azimuthDeg, zenithDeg }: QdPath) =>
    Math.asin(Math.sin(radians(azimuthDeg - facingDeg)) * Math.sin(radians(zenithDeg))) / radians(1);
  return links.map(({ steps }) => ({
    pathsAt: (frame) =>
      steps[Math.floor(frame)].map((path) => ({
        delayNs: path.delayNs,
        gainDb: path.gainDb + lossAt1mDb,
        // The file's phase grows with the delay, where that of a received signal falls.
        phaseDeg: -path.phase / radians(1),
        angleDeg: angleOf(path),
      })),
    baselineM: directPath(steps, step).delayNs * LIGHT_M_PER_NS,
    angleDeg: angleOf(directPath(steps, step)),
  }));
}

/** A file that is too short for a burst gets one PPDU. */
export function burstInFile({ stepCount, spreadNs }: QdChannel, config: RadarConfig): Burst {
  const ppdus = stepCount < LEAST_STEPS ? 1 : Math.min(config.ppdus, stepCount);
  return {
    firstFrame: Math.min(config.frame, stepCount - ppdus),
    ppdus,
    intervalMs: config.stepMs,
    reachM: 1 + spreadNs * LIGHT_M_PER_NS,
  };
}

/** The strongest echo at the first responder, in bursts spread evenly over a file. */
function trackIn(file: QdChannel, config: RadarConfig, burst: Burst) {
  const room = file.stepCount - burst.ppdus;
  const bursts = Math.min(TRACK_BURSTS, 1 + Math.ceil(room / burst.ppdus));
  return eachOf(indices(bursts), function* (n) {
    const firstFrame = Math.round((n * room) / Math.max(1, bursts - 1));
    const ways = waysInFile(file, config, firstFrame);
    const [{ sensed }] = yield* sound(config, ways, { ...burst, firstFrame }, 1);
    const echo = sensed?.echoes.find(({ perMin }) => !perMin);
    return {
      step: firstFrame + (burst.ppdus - 1) / 2,
      pathM: echo ? ways[0].baselineM + echo.excessM : null,
      pathRateMps: echo?.pathRateMps ?? null,
    };
  });
}

const pathRows = (paths: QdPath[], station: number) =>
  paths
    .toSorted((a, b) => a.delayNs - b.delayNs)
    .map((path) => ({
      station,
      delayNs: path.delayNs,
      pathM: path.delayNs * LIGHT_M_PER_NS,
      gainDb: path.gainDb,
      aodAzDeg: path.azimuthDeg,
      aodElDeg: path.zenithDeg,
      aoaAzDeg: path.arrivalAzimuthDeg,
      aoaElDeg: path.arrivalZenithDeg,
    }));

/** What a responder measures of one PPDU. Levels are chip SNRs. */
function cirRows({ sensed }: Heard, { baselineM }: Way, station: number, tapM: number) {
  if (!sensed) return [];
  const { wholeDb, taps, firstExcessM } = sensed;
  const beams = wholeDb.length / taps;
  const firstPathM = baselineM + firstExcessM;
  return indices(beams).map((beam) => {
    const levelsDb = Array.from(wholeDb.subarray(beam * taps, (beam + 1) * taps), (db) =>
      Number(db.toFixed(2)),
    );
    const power = Float32Array.from(levelsDb, powerOfDb);
    const peak = indexOfMax(power);
    return {
      station,
      beam,
      angleDeg: Math.asin(sweptSine(beam, beams)) / radians(1),
      peakPathM: firstPathM + finePeak(power, peak) * tapM,
      peakDb: levelsDb[peak],
      firstPathM,
      levelsDb,
    };
  });
}

/** The file's own paths in the chosen step, the CIRs that one PPDU gives there, and what moves over the whole file. */
export function* describeFile(file: QdChannel, config: RadarConfig, burst: Burst) {
  const step = Math.min(config.frame, file.stepCount - 1);
  const ways = waysInFile(file, config, step);
  const heard = yield* within(0, 0.1, sound(config, ways, { ...burst, firstFrame: step, ppdus: 1 }));
  return {
    stepCount: file.stepCount,
    step,
    nodes: file.links.map(({ rx }) => rx),
    track: burst.ppdus > 1 ? yield* within(0.1, 1, trackIn(file, config, burst)) : [],
    paths: file.links.flatMap(({ steps }, n) => pathRows(steps[step], n + 1)),
    cirs: heard.flatMap((one, n) => cirRows(one, ways[n], n + 1, metresPerTap(config))),
  };
}

export type FileResult = Finished<ReturnType<typeof describeFile>>;

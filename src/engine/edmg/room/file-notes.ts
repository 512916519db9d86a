import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { info, warning, type Finding } from '../../core/finding';
import { count, numbered } from '../../core/words';
import type { QdChannel, QdPath } from '../../files/qd-channel';
import { metresPerTap } from '../units';
import { LEAST_STEPS, strongestOf, type FileResult } from './file';
import type { RadarConfig } from './lab';
import type { Burst } from './plan';
import type { Heard } from './sound';
import { ASSUMED } from './sources';

/** Paths that are weaker than the strongest by more than this are not missed. */
const RELEVANT_DB = 30;

const staysTheSame = ([first, ...others]: QdPath[][], key: keyof QdPath) =>
  others.every(
    (paths) => paths.length === first.length && paths.every((path, n) => path[key] === first[n][key]),
  );

/** The tracer's steps for moving nodes have only the turns of their reflections. */
const hasNoDoppler = (steps: QdPath[][]) =>
  staysTheSame(steps, 'phase') || steps.flat().every(({ phase }) => Math.abs(Math.sin(phase)) < 1e-5);

function whyNoEcho(steps: QdPath[][], { sensed }: Heard, { thresholdDb }: RadarConfig) {
  if (!steps[0].length) return 'the file has no path to it in the first of them';
  if (!sensed) return 'without a lock to Sync, P above 0 and a beam to sweep there is no CIR';
  if ((['delayNs', 'phase', 'gainDb'] as const).every((key) => staysTheSame(steps, key)))
    return 'nothing moves in them';
  if (steps.every((paths) => paths.length < 2)) return 'there is one path, which it takes for the direct one';
  if (hasNoDoppler(steps))
    return "the file's phases do not follow its delays, so no path has a Doppler shift";
  const highestDb = sensed.dopplerDb.reduce((highest, db) => (db > highest ? db : highest), -Infinity);
  return highestDb < thresholdDb
    ? `what moves is under the threshold of ${thresholdDb} dB over the noise, or so slow that it is removed with the clutter. Raise the SNR or the PPDUs in a burst`
    : 'what moves cannot be told from the direct path and what stands still';
}

/** How far the strongest path wanders. */
function wanderM(steps: QdPath[][]) {
  const delays = steps.flatMap((paths) => strongestOf(paths)?.delayNs ?? []);
  return (Math.max(...delays) - Math.min(...delays)) * LIGHT_M_PER_NS;
}

function* burstNotes(file: QdChannel, config: RadarConfig, burst: Burst, heard: Heard[]) {
  const { firstFrame, ppdus } = burst;
  const when = `steps ${firstFrame} to ${firstFrame + ppdus - 1}`;
  const byCause = new Map<string, number[]>();
  const moving: number[] = [];
  file.links.forEach((link, n) => {
    const steps = link.steps.slice(firstFrame, firstFrame + ppdus);
    if (wanderM(steps) > metresPerTap(config) / 2) moving.push(n + 1);
    if (heard[n].sensed?.echoes.length) return;
    const cause = whyNoEcho(steps, heard[n], config);
    byCause.set(cause, [...(byCause.get(cause) ?? []), n + 1]);
  });
  if (moving.length)
    yield warning(
      'frame',
      `In ${when} the strongest path to ${numbered('responder', moving)} changes by more than half a tap. Sensing takes the devices to stand still, so an echo there need not be a target.`,
      ASSUMED.file,
    );
  for (const [cause, stations] of byCause)
    yield info('frame', `No echo at ${numbered('responder', stations)} in ${when}: ${cause}.`, ASSUMED.file);
}

function* stepNotes({ step, nodes, paths, cirs }: FileResult, tapM: number) {
  for (const n of nodes.keys()) {
    const own = paths.filter(({ station }) => station === n + 1);
    if (!own.length)
      yield info('frame', `The file has no path to responder ${n + 1} in step ${step}.`, ASSUMED.file);
    const cir = cirs.find(({ station }) => station === n + 1);
    if (!cir) continue;
    const [fromM, toM] = [cir.firstPathM, cir.firstPathM + cir.levelsDb.length * tapM];
    const leastDb = Math.max(...own.map(({ gainDb }) => gainDb)) - RELEVANT_DB;
    const outside = own.filter(
      ({ delayNs, gainDb }) =>
        gainDb > leastDb && (delayNs * LIGHT_M_PER_NS < fromM || delayNs * LIGHT_M_PER_NS > toM),
    );
    if (outside.length)
      yield info(
        'sequenceLength',
        `The CIRs of responder ${n + 1} span ${fromM.toFixed(1)} to ${toM.toFixed(1)} m, at most one Golay sequence. That leaves out ${count(outside.length, 'path')} within ${RELEVANT_DB} dB of the strongest.`,
        ASSUMED.file,
      );
  }
}

/** What of a file is not used, and why a run on it finds nothing. */
export function* fileNotes(
  file: QdChannel,
  config: RadarConfig,
  burst: Burst,
  heard: Heard[],
  described: FileResult,
): Generator<Finding> {
  if (file.hasOnlyTargets)
    yield warning(
      '',
      `${file.name} has only the paths over targets, so the responders take the strongest for the direct path. The qdOutput.json beside it has the whole channel.`,
      ASSUMED.file,
    );
  if (file.stepCount < LEAST_STEPS)
    yield info(
      '',
      `${file.name} has ${count(file.stepCount, 'time step')}. That gives CIRs, but to tell what moves takes at least ${LEAST_STEPS}.`,
      ASSUMED.file,
    );
  else yield* burstNotes(file, config, burst, heard);
  yield* stepNotes(described, metresPerTap(config));
  if (file.otherLinks)
    yield info(
      '',
      `The file has ${count(file.otherLinks, 'more link')}. Only array ${file.txArray} of node ${file.tx} transmits, to the first array that it reaches of up to 8 other nodes.`,
      ASSUMED.file,
    );
}

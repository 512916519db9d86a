import type { Path } from '../../channel/multipath';
import { stage, workStage } from '../../core/stage';
import { eachOf, mapInTurn, within, type Finished } from '../../core/work';
import { copyOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { amplitudeOfDb } from '../../dsp/decibel';
import { withScratch } from '../../dsp/kernel';
import { addPooledNoise, randomStream } from '../../dsp/random';
import { codedFields } from '../ppdu/headers';
import type { EdmgConfig } from '../ppdu/params';
import { buildPpdu } from '../ppdu/structure';
import { timingOf } from '../ppdu/timing';
import { legacySamples, samplesOf } from '../ppdu/waveform';
import { LEAD_TAPS, measureBurst } from '../receiver/burst';
import { detect } from '../receiver/detect';
import { readHeaders } from '../receiver/headers';
import { readReport } from '../receiver/report';
import { golayLengthOf, lockOn } from '../receiver/sync';
import { SYNC_BLOCKS } from '../sync';
import { subfieldTc, sweptBeams, transitionSubfields, trnTc } from '../trn';
import { metresPerTap, TC_NS } from '../units';
import { capture, listenerOn, stretchesOf, type Air } from './air';
import { sineOf, sweptSine } from './array';
import { requestFor, setupFrom } from './exchange';
import type { RadarConfig } from './lab';
import { ppduOf, type Burst } from './plan';
import type { Way } from './scene';
import { sensorOf } from './sensor';

/** A PPDU comes up to so long after a responder starts to listen. */
const MAX_WAIT_TC = 1000;

/** The noise of a burst is named by its first frame. */
const FIRST_PPDU_STREAM = -1;

/** All that the simulation needs besides the paths. */
interface Radios extends Pick<RadarConfig, 'elements' | 'snrDb' | 'clockPpm' | 'seed'> {
  ppdu: EdmgConfig;
  /** Of each Sync beam. */
  anglesDeg: number[];
}

function radiosOf(config: RadarConfig, ways: Way[]): Radios {
  const { elements, snrDb, clockPpm, seed } = config;
  return {
    elements,
    snrDb,
    clockPpm,
    seed,
    ppdu: ppduOf(config, ways.length),
    anglesDeg: ways.map(({ angleDeg }) => angleDeg),
  };
}

function airTo(radios: Radios, station: number, pathsAt: (ppdu: number) => Path[]): Air {
  const { ppdu, anglesDeg, elements, snrDb, clockPpm, seed } = radios;
  const beams = sweptBeams(ppdu);
  return {
    pathsAt: (n) =>
      pathsAt(n).map(({ delayNs, gainDb, phaseDeg, angleDeg }) => ({
        delayNs,
        gainDb: gainDb + snrDb,
        phaseDeg,
        angleDeg,
      })),
    elements,
    steer: ({ station: towards, swept }) =>
      towards ? sineOf(anglesDeg[towards - 1]) : swept === undefined ? undefined : sweptSine(swept, beams),
    fastBy: (station % 2 ? 1 : -1) * clockPpm * 1e-6,
    startNs: randomStream(seed, station)() * MAX_WAIT_TC * TC_NS,
  };
}

const transmitted = stage((ppdu: EdmgConfig) => {
  const { channel, bonding } = ppdu;
  const timeline = buildPpdu(ppdu, codedFields(ppdu).blocks);
  const stretches = stretchesOf(ppdu);
  return {
    whole: { samples: samplesOf(timeline), stretches, channel, bonding },
    primary: { samples: legacySamples(timeline), stretches: stretches.slice(0, 1), channel, bonding: 1 },
  };
});

const MOST_RESPONDERS = 8;

/** What reaches the responder with number `n`, from 0, of a first PPDU over its paths, before the noise. */
const arrival = stage((radios: Radios, paths: Path[], n: number) => {
  const { ppdu } = radios;
  const { stations, trnP, sequenceLength, bonding } = ppdu;
  const { whole, primary } = transmitted(ppdu);
  const { syncStartTc, syncTc } = timingOf(ppdu);
  const air = airTo(radios, n + 1, () => paths);
  const slackTc =
    MAX_WAIT_TC + 2 * sequenceLength + Math.ceil(Math.max(0, ...paths.map(({ delayNs }) => delayNs)) / TC_NS);
  // It needs the TRN field only as far as the stations' first P subfields.
  const trnPartTc = Math.min(
    trnTc(ppdu),
    (transitionSubfields(ppdu) + stations * trnP + 1) * subfieldTc(ppdu),
  );
  const setup = setupFrom(requestFor(ppdu, n + 1, 0, 0).bits, ppdu);
  return {
    setup,
    whole: capture(air, whole, (syncStartTc + syncTc + trnPartTc + slackTc) * bonding),
    primary: capture(air, primary, primary.samples.re.length + slackTc),
    truth: {
      fastBy: air.fastBy,
      syncSentNs: air.startNs + ((syncStartTc + n * SYNC_BLOCKS * sequenceLength) * TC_NS) / (1 + air.fastBy),
    },
  };
}, MOST_RESPONDERS);

/** What the responder makes of that in noise. */
function acquire(radios: Radios, paths: Path[], n: number) {
  const { setup, whole, primary, truth } = arrival({ ...radios, snrDb: 0 }, paths, n);
  const random = randomStream(radios.seed, n + 1, FIRST_PPDU_STREAM);
  const noisy = (clean: ComplexBuffer) => {
    const samples = rotate(copyOf(clean), 0, 0, amplitudeOfDb(radios.snrDb));
    addPooledNoise(samples, random);
    return samples;
  };
  return { setup, lock: setup && lockOn(noisy(whole), setup), headers: readHeaders(noisy(primary)), truth };
}

const requestOf = stage(requestFor, MOST_RESPONDERS);

/** Moving a target changes nothing of it. */
const acquireAll = workStage((radios: Radios, pathsByStation: Path[][]) =>
  mapInTurn(pathsByStation, (paths, n) => withScratch(() => acquire(radios, paths, n))),
);

/** Sends a burst, and returns what the first `listeners` responders make of it. */
export function* sound(
  config: RadarConfig,
  ways: Way[],
  { firstFrame, ppdus, intervalMs, reachM }: Burst,
  listeners = ways.length,
) {
  const radios = radiosOf(config, ways);
  const firstPaths = ways.slice(0, listeners).map((way) => way.still ?? way.pathsAt(firstFrame));
  const all = yield* within(0, 0.1, acquireAll(radios, firstPaths));
  return yield* within(
    0.1,
    1,
    eachOf(all, function* (acquired, n) {
      const { setup, lock } = acquired;
      const request = requestOf(radios.ppdu, n + 1, Math.floor(firstFrame / ppdus), ppdus - 1);
      if (!setup?.trnP || !lock?.isLocked || !sweptBeams(setup))
        return { ...acquired, request, sensed: undefined };
      const air = {
        ...airTo(radios, n + 1, (ppdu) => ways[n].pathsAt(firstFrame + ppdu)),
        random: randomStream(radios.seed, n + 1, firstFrame),
      };
      const intervalNs = intervalMs * 1e6;
      const taps = Math.min(golayLengthOf(setup), LEAD_TAPS + Math.ceil(reachM / metresPerTap(setup)));
      const { frames, anchors } = yield* measureBurst(listenerOn(air, radios.ppdu, intervalNs), setup, lock, {
        ppdus,
        intervalNs,
        taps,
      });
      const { report, ...sensed } = detect(
        { frames, intervalS: intervalMs / 1000 },
        anchors,
        sensorOf(setup, config.elements),
        config.thresholdDb,
      );
      return {
        ...acquired,
        request,
        sensed: { ...sensed, taps, echoes: readReport(report), reportOctets: report.length / 8 },
      };
    }),
  );
}

export type Heard = Finished<ReturnType<typeof sound>>[number];

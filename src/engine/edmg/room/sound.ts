import type { Path } from '../../channel/multipath';
import { keepLast } from '../../core/collections';
import { randomStream } from '../../dsp/random';
import { codedFields } from '../ppdu/headers';
import { params, type EdmgConfig } from '../ppdu/params';
import { buildPpdu } from '../ppdu/structure';
import { timingOf } from '../ppdu/timing';
import { legacySamples, samplesOf } from '../ppdu/waveform';
import { LEAD_TAPS, measureBurst } from '../receiver/burst';
import { detect, metresPerTap } from '../receiver/detect';
import { readHeaders } from '../receiver/headers';
import { readReport } from '../receiver/report';
import { golayLengthOf, lockOn } from '../receiver/sync';
import { SYNC_BLOCKS } from '../sync';
import { subfieldTc, sweptBeams, transitionSubfields, trnTc } from '../trn';
import { TC_NS } from '../units';
import { capture, listenerOn, stretchesOf, type Air } from './air';
import { sineOf, sweptSine } from './array';
import { requestFor, setupFrom } from './exchange';
import type { RadarConfig } from './lab';
import type { Way } from './scene';
import { sensorOf } from './sensor';

/** A PPDU comes up to so long after a responder starts to listen. */
const MAX_WAIT_TC = 1000;

export function ppduOf(config: RadarConfig, stations: number): EdmgConfig {
  const given: Record<string, unknown> = { ...config, stations: Math.max(1, stations) };
  return Object.fromEntries(
    Object.entries(params).map(([key, param]) => [key, given[key] ?? param.default]),
  ) as EdmgConfig;
}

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

function airTo(radios: Radios, station: number, pathsAt: (ppdu: number) => Path[], stream: number): Air {
  const { ppdu, anglesDeg, elements, snrDb, clockPpm, seed } = radios;
  const beams = sweptBeams(ppdu);
  return {
    pathsAt: (n) => pathsAt(n).map((path) => ({ ...path, gainDb: path.gainDb + snrDb })),
    elements,
    steer: ({ station: towards, swept }) =>
      towards ? sineOf(anglesDeg[towards - 1]) : swept === undefined ? undefined : sweptSine(swept, beams),
    fastBy: (station % 2 ? 1 : -1) * clockPpm * 1e-6,
    startNs: randomStream(seed, station)() * MAX_WAIT_TC * TC_NS,
    random: randomStream(seed, station, stream),
  };
}

const transmitted = keepLast((ppdu: EdmgConfig) => {
  const { channel, bonding } = ppdu;
  const timeline = buildPpdu(ppdu, codedFields(ppdu).blocks);
  const stretches = stretchesOf(ppdu);
  return {
    whole: { samples: samplesOf(timeline), stretches, channel, bonding },
    primary: { samples: legacySamples(timeline), stretches: stretches.slice(0, 1), channel, bonding: 1 },
  };
});

/** What each responder makes of a first PPDU that comes over its paths. */
const acquire = keepLast((radios: Radios, pathsByStation: Path[][]) =>
  pathsByStation.map((paths, n) => {
    const { ppdu } = radios;
    const { stations, trnP, sequenceLength, bonding } = ppdu;
    const { whole, primary } = transmitted(ppdu);
    const { syncStartTc, syncTc } = timingOf(ppdu);
    const air = airTo(radios, n + 1, () => paths, -1);
    const slackTc =
      MAX_WAIT_TC +
      2 * sequenceLength +
      Math.ceil(Math.max(0, ...paths.map(({ delayNs }) => delayNs)) / TC_NS);
    // It needs the TRN field only as far as the stations' first P subfields.
    const trnPartTc = Math.min(
      trnTc(ppdu),
      (transitionSubfields(ppdu) + stations * trnP + 1) * subfieldTc(ppdu),
    );
    const setup = setupFrom(requestFor(ppdu, n + 1, 0, 0).bits, ppdu);
    return {
      setup,
      lock:
        setup && lockOn(capture(air, whole, (syncStartTc + syncTc + trnPartTc + slackTc) * bonding), setup),
      headers: readHeaders(capture(air, primary, primary.samples.re.length + slackTc)),
      truth: {
        fastBy: air.fastBy,
        syncSentNs:
          air.startNs + ((syncStartTc + n * SYNC_BLOCKS * sequenceLength) * TC_NS) / (1 + air.fastBy),
      },
    };
  }),
);

export interface Burst {
  firstFrame: number;
  ppdus: number;
  intervalMs: number;
  /** The most by which an echo's path may be longer than the direct one. */
  reachM: number;
}

export const middleOf = ({ firstFrame, ppdus, intervalMs }: Burst) =>
  ((firstFrame + (ppdus - 1) / 2) * intervalMs) / 1000;

/** Sends a burst, and returns what the first `listeners` responders make of it. */
export function sound(
  config: RadarConfig,
  ways: Way[],
  { firstFrame, ppdus, intervalMs, reachM }: Burst,
  listeners = ways.length,
) {
  const radios = radiosOf(config, ways);
  const firstPaths = ways.slice(0, listeners).map((way) => way.still ?? way.pathsAt(firstFrame));
  return acquire(radios, firstPaths).map((acquired, n) => {
    const { setup, lock } = acquired;
    const request = requestFor(radios.ppdu, n + 1, Math.floor(firstFrame / ppdus), ppdus - 1);
    if (!setup?.trnP || !lock?.isLocked || !sweptBeams(setup))
      return { ...acquired, request, sensed: undefined };
    const air = airTo(radios, n + 1, (ppdu) => ways[n].pathsAt(firstFrame + ppdu), firstFrame);
    const intervalNs = intervalMs * 1e6;
    const taps = Math.min(golayLengthOf(setup), LEAD_TAPS + Math.ceil(reachM / metresPerTap(setup)));
    const { frames, anchors } = measureBurst(listenerOn(air, radios.ppdu, intervalNs), setup, lock, {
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
  });
}

export type Heard = ReturnType<typeof sound>[number];

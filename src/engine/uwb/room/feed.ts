import type { Bits } from '../../bits/bits';
import { tabulated } from '../../channel/multipath';
import { distance, targetAt, tracer, type Link } from '../../channel/room';
import { dbOfPower } from '../../dsp/decibel';
import { seededRandom } from '../../dsp/random';
import { resample } from '../../dsp/resample';
import { clamp } from '../../core/collections';
import { MAX_LOG_TAPS } from '../../files/limits';
import type { CirLog } from '../../files/cir/log';
import { reportStream, windowConfig, windowOf, type ReportStream } from '../cir/exchange';
import { synthesizeCirs } from '../cir/synthesize';
import { kaiserBeta } from '../params';
import { sensingPulse } from '../pulse';
import { CARRIER_MHZ, TAP_NS } from '../units';
import type { RoomConfig } from './lab';

/** From the external reference to the direct path. */
export const LEAD_TAPS = 4;

const LEAKAGE_DB = -dbOfPower(3 ** 2);
const GAIN_JITTER_DB = 1;
const PULSE = tabulated(sensingPulse(kaiserBeta.default));

/** Enough taps of noise alone for the median to find its level, which the earliest tap is found against. */
const LEAST_TAPS = 112;

/** One link's reports, and all else that the initiator knows about them. */
export interface Feed {
  reportAt(frame: number): Bits;
  read: ReportStream['read'];
  firstFrame: number;
  newestFrame: number;
  intervalS: number;
  carrierMhz: number;
  /** The range that the direct path stands for. */
  directRangeM: number;
  /** Without one, the reference tap is the earliest, and differs from report to report. */
  hasSharedClock: boolean;
}

export function linksOf({ mode, devices }: RoomConfig): Link[] {
  const [tx, ...others] = devices;
  const receivers = { mono: devices.slice(0, 1), bi: others.slice(0, 1), multi: others }[mode];
  return receivers.map((rx) => ({ tx, rx }));
}

/** A frame's noise depends only on its number, so the past stays the same as time goes on. */
export function simulatedFeed(config: RoomConfig, link: Link, linkNumber: number): Feed {
  const isFree = config.clocks === 'free';
  const trace = tracer(link, config.walls, CARRIER_MHZ);
  const still = [trace.direct(LEAKAGE_DB), ...trace.walls(), ...config.reflectors.map(trace.scattered)];
  const window = windowConfig({
    ...windowOf(config),
    reference: isFree ? 'earliest' : 'external',
    externalTap: 0,
  });
  const taps = Math.max(isFree ? LEAST_TAPS : 0, config.offset + config.bitmapLength + 8);
  const sounding = { ...config, pulse: PULSE, taps };

  const { send, read } = reportStream(window, config.antennas);
  const reportAt = (frame: number) => {
    const random = seededRandom((Math.imul(frame, 8) + linkNumber + Math.imul(config.seed, 0x3c6ef372)) | 0);
    const [lateNs, turnDeg, gainDb] = isFree
      ? [random() * TAP_NS, 360 * random(), GAIN_JITTER_DB * (2 * random() - 1)]
      : [0, 0, 0];
    const moving = config.targets.map((target) =>
      trace.scattered(targetAt(target, frame / config.frameRateHz)),
    );
    const paths = [...still, ...moving].map((path) => ({
      angleDeg: path.angleDeg,
      delayNs: path.delayNs - still[0].delayNs + LEAD_TAPS * TAP_NS + lateNs,
      phaseDeg: path.phaseDeg + turnDeg,
      gainDb: path.gainDb + gainDb,
    }));
    return send(synthesizeCirs(sounding, paths, random));
  };
  return {
    reportAt,
    read,
    firstFrame: -Infinity,
    newestFrame: config.frame,
    intervalS: 1 / config.frameRateHz,
    carrierMhz: CARRIER_MHZ,
    directRangeM: distance(link.tx, link.rx) / 2,
    hasSharedClock: !isFree,
  };
}

/** Ranges are counted in the taps of a report, so a file with others is interpolated. */
function onReportTaps({ frames, tapNs }: CirLog, frame: number) {
  const { cir } = frames[frame];
  const step = TAP_NS / tapNs;
  return Math.abs(step - 1) < 0.01
    ? cir
    : resample(cir, 0, step, clamp(Math.floor(cir.re.length / step), 8, MAX_LOG_TAPS));
}

/** A log does not say how far apart its radios were, so ranges count from the direct path. */
export function loggedFeed(config: RoomConfig, log: CirLog): Feed {
  const { send, read } = reportStream(windowConfig(windowOf(config)), 1);
  const last = log.frames.length - 1;
  return {
    reportAt: (frame) => send([onReportTaps(log, frame)]),
    read,
    firstFrame: 0,
    newestFrame: Math.min(config.frame || last, last),
    intervalS: log.intervalS ?? 1 / config.frameRateHz,
    carrierMhz: log.carrierMhz ?? CARRIER_MHZ,
    directRangeM: 0,
    hasSharedClock: false,
  };
}

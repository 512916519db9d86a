import type { Bits } from '../../bits/bits';
import { LIGHT_M_PER_NS, tabulated } from '../../channel/multipath';
import { distance, targetAt, tracer, type Link } from '../../channel/room';
import { dbOfPower } from '../../dsp/decibel';
import { seededRandom } from '../../dsp/random';
import { onesOf, predefinedBitmap } from '../cir/bitmap';
import { reportStream, windowConfig, windowOf, type ReportStream } from '../cir/exchange';
import { synthesizeCirs } from '../cir/synthesize';
import { kaiserBeta } from '../params';
import { sensingPulse } from '../pulse';
import { CARRIER_MHZ, TAP_NS } from '../units';
import type { RoomConfig } from './lab';

/** From the external reference to the direct path. */
const LEAD_TAPS = 4;

export const METRES_PER_TAP = (LIGHT_M_PER_NS * TAP_NS) / 2;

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
  /** The range of the reference tap. Null without a shared clock: it is then the earliest, and differs from report to report. */
  referenceRangeM: number | null;
  /** The taps of the window that hold data. */
  reportedTaps: number[];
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
    referenceRangeM: isFree ? null : distance(link.tx, link.rx) / 2 - LEAD_TAPS * METRES_PER_TAP,
    reportedTaps: onesOf(predefinedBitmap(window)),
  };
}

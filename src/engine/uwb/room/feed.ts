import type { Bits } from '../../bits/bits';
import { LIGHT_M_PER_NS, type Path } from '../../channel/multipath';
import { distance, targetAt, tracer, type Link, type Scatterer } from '../../channel/room';
import type { ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { seededRandom } from '../../dsp/random';
import { onesOf } from '../cir/bitmap';
import { indices, keepLast, memoize } from '../../core/collections';
import { fixedBitmap, type WindowProfile } from '../profile/window';
import { reportStream, windowConfig, type ReportStream } from '../cir/exchange';
import { synthesizeCirs, withPaths } from '../cir/synthesize';
import { profileOf } from '../profile/profile';
import { CARRIER_MHZ, TAP_NS } from '../units';
import type { RoomConfig } from './lab';
import { PULSE } from './sensor';

/** From the external reference to the direct path. */
const LEAD_TAPS = 4;

export const METRES_PER_TAP = (LIGHT_M_PER_NS * TAP_NS) / 2;

const LEAKAGE_DB = -dbOfPower(3 ** 2);
const GAIN_JITTER_DB = 1;

/** Enough taps of noise alone for the median to find its level, which the earliest tap and the responder's bitmap go by. */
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
  /** Whether its echoes are known to have the draft's reference pulse, which can then be fitted. */
  hasKnownPulse?: boolean;
}

/** The taps that a report may hold. In mode 2 the responder picks some of them each time. */
export const possibleTaps = (window: WindowProfile) =>
  window.bitmapMode === 2 ? indices(window.bitmapLength) : onesOf(fixedBitmap(window));

/** More than a run asks for, so that a drag finds all its frames again. */
const MOST_KEPT_FRAMES = 400;

/** All of a link that does not depend on the people. A frame's noise depends only on its number, so the past stays the same as time goes on. */
function emptyRoom(config: Omit<RoomConfig, 'targets' | 'frame'>, link: Link, linkNumber: number) {
  const isFree = config.clocks === 'free';
  const trace = tracer(link, config.walls, CARRIER_MHZ);
  const still = [trace.direct(LEAKAGE_DB), ...trace.walls(), ...config.reflectors.map(trace.scattered)];
  const window = windowConfig({
    ...profileOf(config),
    reference: isFree ? 'earliest' : 'external',
    externalTap: 0,
  });
  const taps = Math.max(
    isFree || config.bitmapMode === 2 ? LEAST_TAPS : 0,
    config.offset + config.bitmapLength + 8,
  );
  const sounding = { ...config, pulse: PULSE, taps };

  const frameOf = (frame: number) => {
    const random = seededRandom((Math.imul(frame, 8) + linkNumber + Math.imul(config.seed, 0x3c6ef372)) | 0);
    const [lateNs, turnDeg, gainDb] = isFree
      ? [random() * TAP_NS, 360 * random(), GAIN_JITTER_DB * (2 * random() - 1)]
      : [0, 0, 0];
    const received = (path: Path) => ({
      angleDeg: path.angleDeg,
      delayNs: path.delayNs - still[0].delayNs + LEAD_TAPS * TAP_NS + lateNs,
      phaseDeg: path.phaseDeg + turnDeg,
      gainDb: path.gainDb + gainDb,
    });
    return { received, cirs: synthesizeCirs(sounding, still.map(received), random) };
  };
  const kept = new Map<number, ReturnType<typeof frameOf>>();
  const scratch: ComplexBuffer[] = [];
  const cirsWith = (people: Scatterer[], frame: number) => {
    const empty = kept.get(frame) ?? frameOf(frame);
    if (kept.size >= MOST_KEPT_FRAMES) kept.clear();
    kept.set(frame, empty);
    return withPaths(sounding, empty.cirs, people.map(trace.scattered).map(empty.received), scratch);
  };
  return { window, cirsWith, ...reportStream(window, config.antennas) };
}

const emptyRoomOf = memoize((linkNumber: number) =>
  keepLast((config: Parameters<typeof emptyRoom>[0], link: Link) => emptyRoom(config, link, linkNumber)),
);

export function simulatedFeed(
  { targets, frame: newestFrame, ...config }: RoomConfig,
  link: Link,
  linkNumber: number,
): Feed {
  const isFree = config.clocks === 'free';
  const { window, cirsWith, send, read } = emptyRoomOf(linkNumber)(config, link);
  const reportAt = (frame: number) =>
    send(
      cirsWith(
        targets.map((target) => targetAt(target, frame / config.frameRateHz)),
        frame,
      ),
    );
  return {
    reportAt,
    read,
    firstFrame: -Infinity,
    newestFrame,
    intervalS: 1 / config.frameRateHz,
    carrierMhz: CARRIER_MHZ,
    directRangeM: distance(link.tx, link.rx) / 2,
    referenceRangeM: isFree ? null : distance(link.tx, link.rx) / 2 - LEAD_TAPS * METRES_PER_TAP,
    reportedTaps: possibleTaps(window),
    hasKnownPulse: true,
  };
}

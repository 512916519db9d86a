import type { Link } from '../../channel/room';
import { dbOfPower } from '../../dsp/decibel';
import type { Budget } from '../../radar/budget';
import { pulsesPerSymbol } from '../profile/timing';
import { CARRIER_MHZ } from '../units';
import { METRES_PER_TAP } from './feed';
import type { RoomConfig } from './lab';
import { DOPPLER_FRAMES, FLOOR, type senseMotion } from './sense';
import { sensorOf } from './sensor';

type Window = Pick<ReturnType<typeof senseMotion>, 'firstRangeM' | 'reportedTaps'>;
type Radio = Pick<
  RoomConfig,
  'walls' | 'antennas' | 'snrDb' | 'codeIndex' | 'ssr' | 'segments' | 'thresholdDb' | 'clocks'
>;

export function budgetOf(radio: Radio, link: Link, { firstRangeM, reportedTaps }: Window): Budget {
  const isFree = radio.clocks === 'free';
  const reported = new Set(reportedTaps);
  return {
    link,
    sensor: sensorOf(radio.antennas, CARRIER_MHZ),
    walls: radio.walls,
    snrDb: radio.snrDb + dbOfPower(pulsesPerSymbol(radio.codeIndex) * radio.ssr * radio.segments),
    frames: DOPPLER_FRAMES,
    thresholdDb: radio.thresholdDb,
    isAligned: isFree,
    rangeFloorM: isFree ? FLOOR.freeRangeM : FLOOR.rangeM,
    sineFloor: FLOOR.sine,
    // A peak needs both its neighbours.
    isReported(rangeM) {
      const tap = Math.round((rangeM - firstRangeM) / METRES_PER_TAP);
      return reported.has(tap - 1) && reported.has(tap) && reported.has(tap + 1);
    },
  };
}

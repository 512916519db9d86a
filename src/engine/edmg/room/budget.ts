import { distance, type Link } from '../../channel/room';
import { sum } from '../../core/collections';
import { dbOfPower } from '../../dsp/decibel';
import type { Budget } from '../../radar/budget';
import type { EdmgConfig } from '../ppdu/params';
import { HAMMING, LEAD_TAPS } from '../receiver/burst';
import { FLOOR } from '../receiver/detect';
import { golayLengthOf, TRN_CORE } from '../receiver/sync';
import { sweptBeams, trnBeams } from '../trn';
import type { RadarConfig } from './lab';
import { sensorOf } from './sensor';

type Radio = Pick<RadarConfig, 'walls' | 'elements' | 'snrDb' | 'ppdus' | 'thresholdDb'>;

/** `taps` is the length of the responder's CIRs, or 0 if it has none. */
export function budgetOf(radio: Radio, ppdu: EdmgConfig, link: Link, taps: number): Budget {
  const sensor = sensorOf(ppdu, radio.elements);
  const subfields = trnBeams(ppdu).filter(({ swept }) => swept !== undefined).length / sweptBeams(ppdu);
  const windowGain = sensor.pulseAt(0) ** 2 / sum(HAMMING.map((weight) => weight ** 2));
  return {
    link,
    sensor,
    walls: radio.walls,
    snrDb: radio.snrDb + dbOfPower(TRN_CORE.length * golayLengthOf(ppdu) * subfields * windowGain),
    frames: radio.ppdus,
    thresholdDb: radio.thresholdDb,
    isAligned: true,
    rangeFloorM: FLOOR.pathTaps * sensor.metresPerTap,
    sineFloor: FLOOR.sine,
    isReported: (rangeM) =>
      rangeM - distance(link.tx, link.rx) / 2 < (taps - LEAD_TAPS - 2) * sensor.metresPerTap,
  };
}

import { LIGHT_M_PER_NS } from '../../channel/multipath';
import { indices } from '../../core/collections';
import { powerOf, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { finePeak, indexOfMax } from '../../dsp/statistics';
import { BLIND_CELLS, rangeDoppler, type Peak } from '../../radar/range-doppler';
import { directPathTap, energyOf, removeClutter, type Series } from '../../radar/series';
import type { Sounding } from '../trn-fields';
import { centreMhzOf, TC_NS } from '../units';
import { ANCHOR_TAPS } from './burst';

export const metresPerTap = ({ bonding }: Pick<Sounding, 'bonding'>) => (LIGHT_M_PER_NS * TC_NS) / bonding;

const SHAKEN_MARGIN_DB = 8;

/** An echo among the anchor's taps also shakes itself and the walls, which gives weak peaks at multiples of its Doppler shift. */
const isHarmonic = ({ snrDb }: Peak, peaks: Peak[]) =>
  peaks.some((other) => other.tap < ANCHOR_TAPS + 1 && other.snrDb > snrDb + 15);

/** By beam, then tap: the mean power over the burst. */
function delayBeamMap({ frames }: Series): Float32Array {
  const taps = frames[0][0].re.length;
  const map = new Float32Array(frames[0].length * taps);
  for (const frame of frames)
    frame.forEach(({ re, im }, beam) => {
      for (let tap = 0; tap < taps; tap++) map[beam * taps + tap] += re[tap] ** 2 + im[tap] ** 2;
    });
  return map.map((power) => dbOfPower(power / frames.length));
}

/**
 * What moves, in the middle of a burst. `series` has a CIR for each swept beam in the place of each antenna.
 * A responder has no clock in common with the initiator, so it measures how much longer than the direct path an echo's is.
 */
export function detect(series: Series, anchors: ComplexBuffer[], sounding: Sounding, thresholdDb: number) {
  const directTap = directPathTap(anchors);
  const { mapDb, peaks, moving } = rangeDoppler(series, indices(series.frames[0][0].re.length), {
    removesClutter: true,
    thresholdDb,
  });
  const wavelengthM = (1000 * LIGHT_M_PER_NS) / centreMhzOf(sounding.channel, sounding.bonding);
  const [wholeDb, movingDb] = [series, moving].map(delayBeamMap);
  // A target near the direct path shakes the anchors, and with them every path that stands still.
  const anchored = { frames: anchors.map((anchor) => [anchor]), intervalS: series.intervalS };
  const shakenDb = dbOfPower(energyOf(removeClutter(anchored)) / energyOf(anchored));
  const isShakenClutter = ({ tap, echo }: Peak) => {
    const cell = indexOfMax(powerOf(echo)) * series.frames[0][0].re.length + Math.round(tap);
    return movingDb[cell] < wholeDb[cell] + shakenDb + SHAKEN_MARGIN_DB;
  };
  const detections = peaks
    .filter((peak) => !isShakenClutter(peak) && !isHarmonic(peak, peaks))
    .map(({ tap, dopplerHz, snrDb, echo }) => {
      const byBeam = powerOf(echo);
      return {
        excessM: (tap - directTap) * metresPerTap(sounding),
        pathRateMps: -dopplerHz * wavelengthM,
        beam: finePeak(byBeam, indexOfMax(byBeam)),
        snrDb,
      };
    });
  return {
    detections,
    firstExcessM: -directTap * metresPerTap(sounding),
    maxRateMps: wavelengthM / series.intervalS / 2,
    blindRateMps: (BLIND_CELLS * wavelengthM) / series.intervalS / series.frames.length,
    dopplerDb: mapDb,
    wholeDb,
    movingDb,
  };
}

import { LIGHT_M_PER_NS, tabulated } from '../../channel/multipath';
import { indices, sum } from '../../core/collections';
import type { Sensor } from '../../radar/sensor';
import { HAMMING } from '../receiver/burst';
import { metresPerTap } from '../receiver/detect';
import { sweptBeams } from '../trn';
import type { Sounding } from '../trn-fields';
import { centreMhzOf } from '../units';
import { PULSE } from './air';
import { arrayGain, sweptSine } from './array';

const HALF_PULSE_TAPS = 3;

const SMOOTHED = tabulated({
  durationNs: 4 * HALF_PULSE_TAPS,
  at: (taps) => sum(HAMMING.map((weight, n) => weight * PULSE.at(taps + n - 1))),
});

/** A responder's view of the sweep: each beam stands for an antenna. */
export function sensorOf(sounding: Sounding, elements: number): Sensor {
  const beams = sweptBeams(sounding);
  const steered = indices(beams).map((beam) => sweptSine(beam, beams));
  return {
    pulseAt: SMOOTHED.at,
    halfPulseTaps: HALF_PULSE_TAPS,
    steering(sine) {
      const parts: number[] = [];
      for (const towards of steered) parts.push(arrayGain(elements, towards, sine), 0);
      return parts;
    },
    metresPerTap: metresPerTap(sounding) / 2,
    wavelengthM: (1000 * LIGHT_M_PER_NS) / centreMhzOf(sounding.channel, sounding.bonding),
    noiseTaps: 2,
  };
}

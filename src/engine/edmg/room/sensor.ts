import { LIGHT_M_PER_NS, tabulated } from '../../channel/multipath';
import { indices, sum } from '../../core/collections';
import { stage } from '../../core/stage';
import type { Sensor } from '../../radar/sensor';
import { HAMMING } from '../receiver/burst';
import { sweptBeams } from '../trn';
import type { Sounding } from '../trn-fields';
import { centreMhzOf, metresPerTap } from '../units';
import { PULSE } from './air';
import { arrayGain, sweptSine } from './array';

const HALF_PULSE_TAPS = 3;

const SMOOTHED = tabulated({
  durationNs: 4 * HALF_PULSE_TAPS,
  at: (taps) => sum(HAMMING.map((weight, n) => weight * PULSE.at(taps + n - 1))),
});

const sensorWith = stage(
  (beams: number, elements: number, channel: number, bonding: Sounding['bonding']): Sensor => {
    const steered = indices(beams).map((beam) => sweptSine(beam, beams));
    return {
      pulseAt: SMOOTHED.at,
      halfPulseTaps: HALF_PULSE_TAPS,
      steering(sine) {
        const parts: number[] = [];
        for (const towards of steered) parts.push(arrayGain(elements, towards, sine), 0);
        return parts;
      },
      metresPerTap: metresPerTap({ bonding }) / 2,
      wavelengthM: (1000 * LIGHT_M_PER_NS) / centreMhzOf(channel, bonding),
      noiseTaps: 2,
    };
  },
);

/** A responder's view of the sweep: each beam stands for an antenna. It stays the same object, so stages can go by it. */
export const sensorOf = (sounding: Sounding, elements: number) =>
  sensorWith(sweptBeams(sounding), elements, sounding.channel, sounding.bonding);

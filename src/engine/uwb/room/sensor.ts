import { LIGHT_M_PER_NS, tabulated } from '../../channel/multipath';
import { stage } from '../../core/stage';
import type { Sensor } from '../../radar/sensor';
import { kaiserBeta } from '../params';
import { sensingPulse } from '../pulse';
import { TAP_NS } from '../units';

export const PULSE = tabulated(sensingPulse(kaiserBeta.default));

/** A line of antennas half a wavelength apart, which receives the reference pulse. It stays the same object, so stages can go by it. */
export const sensorOf = stage((antennas: number, carrierMhz: number): Sensor => ({
  pulseAt: (taps) => PULSE.at(taps * TAP_NS),
  halfPulseTaps: PULSE.durationNs / TAP_NS / 2,
  steering(sine) {
    const parts: number[] = [];
    for (let n = 0; n < antennas; n++)
      parts.push(Math.cos(Math.PI * n * sine), -Math.sin(Math.PI * n * sine));
    return parts;
  },
  metresPerTap: (LIGHT_M_PER_NS * TAP_NS) / 2,
  wavelengthM: (1000 * LIGHT_M_PER_NS) / carrierMhz,
  noiseTaps: 1,
}));

import { pulseResponse } from '../../channel/multipath';
import type { Chips } from '../../core/chips';
import { indices } from '../../core/collections';
import { copyOf, type ComplexBuffer } from '../../dsp/complex';
import { convolvePeriodic, correlatePeriodic } from '../../dsp/correlate';
import { powerOfDb } from '../../dsp/decibel';
import { addNoise, seededRandom } from '../../dsp/random';
import { preambleCode, SPREADING } from '../codes';
import { sensingPulse } from '../pulse';
import { OSR, TAP_NS } from '../units';
import type { CirConfig } from './lab';

/** The peak of one pulse on a 0 dB path at the converter. */
export const PULSE_LSB = 16;

export const TAPS_PER_ELEMENT = SPREADING * OSR;

/**
 * The samples of one SENS segment and the symbol after it, summed symbol by symbol, for each segment and antenna.
 * The channel stands still and a gap comes first, so the sum is SSR periods of signal and SSR + 1 of noise,
 * whatever the SSR. A test holds this to the sum of all the samples.
 */
export function receiveFolded(config: CirConfig): ComplexBuffer[] {
  const code = preambleCode(config.codeIndex);
  const pulse = sensingPulse(config.kaiserBeta);
  const weights = Array.from(code, (element) => element * config.ssr * PULSE_LSB);
  const signals = indices(config.antennas).map((antenna) => {
    const response = pulseResponse(config.paths, pulse, antenna, TAP_NS, code.length * TAPS_PER_ELEMENT);
    return convolvePeriodic(response, weights, TAPS_PER_ELEMENT);
  });
  const random = seededRandom(config.seed);
  const noisePower = ((config.ssr + 1) * PULSE_LSB ** 2) / powerOfDb(config.snrDb);
  return indices(config.segments).flatMap(() =>
    signals.map((signal) => {
      const folded = copyOf(signal);
      addNoise(folded, noisePower, random);
      return folded;
    }),
  );
}

/** The receiver's accumulator, in LSB. It knows only the samples and the code. */
export const estimateCir = (folded: ComplexBuffer, code: Chips) =>
  correlatePeriodic(folded, code, TAPS_PER_ELEMENT);

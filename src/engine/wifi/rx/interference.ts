import { indices } from '../../core/collections';
import type { ComplexBuffer } from '../../dsp/complex';
import { Matrix } from '../../dsp/matrix';
import type { MimoChannel } from '../../dsp/mimo';

/** A covariance that is not this many times the noise is taken for noise alone, since a few symbols measure it poorly. */
const CLEAR_RATIO = 3;

/**
 * Measures interference on the IM pilots, which are +1 on the first stream, over all symbols. Each tone then takes
 * the covariance of the stronger of the pilots on its two sides. With one antenna that marks tones as unreliable;
 * with more it also steers a null. `symbols` is by symbol, then antenna.
 */
export function measureInterference(
  symbols: ComplexBuffer[][],
  channel: MimoChannel,
  pilots: number[],
  noise: number,
): (tone: number) => Matrix {
  const antennas = channel.length;
  const residuals = new Matrix(symbols.length, antennas);
  const measured = pilots.map((at) => {
    symbols.forEach((received, n) =>
      received.forEach(({ re, im }, antenna) => {
        residuals.re[n * antennas + antenna] =
          (re[at] - channel[antenna][0].re[at]) / Math.sqrt(symbols.length);
        residuals.im[n * antennas + antenna] =
          (channel[antenna][0].im[at] - im[at]) / Math.sqrt(symbols.length);
      }),
    );
    const covariance = new Matrix(antennas, antennas).setProduct(residuals, residuals, true);
    const power =
      indices(antennas).reduce((total, n) => total + covariance.re[n * (antennas + 1)], 0) / antennas;
    const kept = power > CLEAR_RATIO * noise ? covariance : new Matrix(antennas, antennas);
    return { power, inverse: kept.addToDiagonal(noise).invertPositiveDefinite() };
  });
  return (tone) => {
    const next = pilots.findIndex((at) => at >= tone);
    const [below, above] = [measured[Math.max(0, next - 1)], measured.at(next) ?? measured[0]];
    return (next >= 0 && below.power > above.power ? below : above).inverse;
  };
}

import { indices } from '../../core/collections';
import { accumulate, addProduct, complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { mmseFilters, type InverseNoise, type MimoChannel } from '../../dsp/mimo';
import { matchedBuffer, type Matched } from '../spec/ofdm/qam';
import { ltfPhase } from '../spec/ofdm/training';
import { smoothChannel } from './estimate';

/**
 * The channel of each stream, from the LTF symbols at each antenna, with the LTF's own signs already undone.
 * `noise` is that of one tone of one symbol.
 */
export function estimateStreams(
  ltfs: ComplexBuffer[][],
  tones: number[],
  streams: number,
  noise: number,
): MimoChannel {
  return ltfs.map((symbols) =>
    indices(streams).map((stream) => {
      const estimate = complexBuffer(tones.length);
      symbols.forEach((symbol, n) => {
        const phase = -ltfPhase(stream, n, symbols.length);
        accumulate(estimate, symbol, Math.cos(phase) / symbols.length, Math.sin(phase) / symbols.length);
      });
      return smoothChannel(tones, estimate, noise / symbols.length);
    }),
  );
}

/** An unbiased MMSE equaliser: a function from what each antenna received to what each stream carried. */
export function equalizer(channel: MimoChannel, inverseNoiseAt: InverseNoise) {
  const { filters, weights } = mmseFilters(channel, inverseNoiseAt);
  return (received: ComplexBuffer[], first = 0, count = filters.length): Matched[] =>
    filters.slice(first, first + count).map((row, stream) => {
      const matched = matchedBuffer(weights[0].length);
      matched.weights.set(weights[first + stream]);
      row.forEach((taps, antenna) => addProduct(matched, taps, received[antenna]));
      return matched;
    });
}

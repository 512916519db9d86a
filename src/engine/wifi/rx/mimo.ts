import { indices } from '../../core/collections';
import { accumulate, complexBuffer, copyOf, rotate, type ComplexBuffer } from '../../dsp/complex';
import { Matrix } from '../../dsp/matrix';
import { matchedBuffer, type Matched } from '../spec/ofdm/qam';
import { ltfPhase } from '../spec/ofdm/training';
import { smoothChannel } from './estimate';

/** By receive antenna, then stream or transmit antenna: a value for each tone. */
export type MimoChannel = ComplexBuffer[][];

function loadTone(matrix: Matrix, channel: MimoChannel, tone: number): Matrix {
  for (let row = 0, at = 0; row < matrix.rows; row++) {
    for (let column = 0; column < matrix.columns; column++, at++) {
      matrix.re[at] = channel[row][column].re[tone];
      matrix.im[at] = channel[row][column].im[tone];
    }
  }
  return matrix;
}

/** Adds `channel` times `sent`, tone by tone, to `received`. */
export function addThrough(received: ComplexBuffer, channel: ComplexBuffer, sent: ComplexBuffer): void {
  const { re, im } = received;
  for (let k = 0; k < re.length; k++) {
    re[k] += channel.re[k] * sent.re[k] - channel.im[k] * sent.im[k];
    im[k] += channel.re[k] * sent.im[k] + channel.im[k] * sent.re[k];
  }
}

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
      symbols.forEach((symbol, n) =>
        accumulate(
          estimate,
          rotate(copyOf(symbol), -ltfPhase(stream, n, symbols.length)),
          1 / symbols.length,
        ),
      );
      return smoothChannel(tones, estimate, noise / symbols.length);
    }),
  );
}

/**
 * An unbiased MMSE equaliser. `inverseNoiseAt` gives the inverse of the covariance of noise and interference over the antennas.
 * It returns a function from what each antenna received to what each stream carried.
 */
export function equalizer(channel: MimoChannel, inverseNoiseAt: (tone: number) => Matrix) {
  const [antennas, streams, tones] = [channel.length, channel[0].length, channel[0][0].re.length];
  const filters = indices(streams).map(() => indices(antennas).map(() => complexBuffer(tones)));
  const weights = indices(streams).map(() => new Float32Array(tones));
  const [h, whitened, filter] = indices(3).map(() => new Matrix(antennas, streams));
  const errors = new Matrix(streams, streams);
  for (let k = 0; k < tones; k++) {
    whitened.setProduct(inverseNoiseAt(k), loadTone(h, channel, k));
    errors.setProduct(h, whitened, true).addToDiagonal(1).invertPositiveDefinite();
    filter.setProduct(whitened, errors);
    for (let stream = 0; stream < streams; stream++) {
      const error = errors.re[stream * (streams + 1)];
      weights[stream][k] = 1 / error - 1;
      for (let antenna = 0; antenna < antennas; antenna++) {
        filters[stream][antenna].re[k] = filter.re[antenna * streams + stream] / error;
        filters[stream][antenna].im[k] = -filter.im[antenna * streams + stream] / error;
      }
    }
  }
  return (received: ComplexBuffer[], first = 0, count = streams): Matched[] =>
    filters.slice(first, first + count).map((row, stream) => {
      const matched = matchedBuffer(tones);
      matched.weights.set(weights[first + stream]);
      row.forEach((taps, antenna) => addThrough(matched, taps, received[antenna]));
      return matched;
    });
}

/** The same noise on every tone and antenna. */
export function whiteNoise(antennas: number, noise: number): () => Matrix {
  const inverse = new Matrix(antennas, antennas).addToDiagonal(1 / noise);
  return () => inverse;
}

const FIRST_ITERATIONS = 30;
const ITERATIONS = 2;

/**
 * The channel from each stream when the transmitter steers them along its strongest singular vectors, strongest first.
 * They are found by orthogonal iteration, which starts on each tone from those of the last.
 */
export function beamformed(channel: MimoChannel, streams: number): MimoChannel {
  const [antennas, transmitters, tones] = [channel.length, channel[0].length, channel[0][0].re.length];
  const steered = channel.map(() => indices(streams).map(() => complexBuffer(tones)));
  const h = new Matrix(antennas, transmitters);
  const steering = new Matrix(transmitters, streams).addToDiagonal(1);
  const product = new Matrix(antennas, streams);
  for (let k = 0; k < tones; k++) {
    product.setProduct(loadTone(h, channel, k), steering);
    for (let n = 0; n < (k ? ITERATIONS : FIRST_ITERATIONS); n++)
      product.setProduct(h, steering.setProduct(h, product, true).orthonormalize());
    for (let at = 0; at < product.re.length; at++) {
      const { re, im } = steered[Math.floor(at / streams)][at % streams];
      re[k] = product.re[at];
      im[k] = product.im[at];
    }
  }
  return steered;
}

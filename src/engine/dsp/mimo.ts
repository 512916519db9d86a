import { indices } from '../core/collections';
import { floats } from '../core/scratch';
import { complexBuffer, type ComplexBuffer } from './complex';
import { kernelFor, type Kernel } from './kernel';
import { Matrix } from './matrix';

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

function listOf(simd: Kernel, rows: MimoChannel, use: 'input' | 'output') {
  const parts = [];
  for (const row of rows) for (const { re, im } of row) parts.push(simd[use](re), simd[use](im));
  return simd.asWords(parts);
}

/** At a tone, the inverse of the covariance of noise and interference over the antennas. Tones that are alike should get the same object. */
export type InverseNoise = (tone: number) => Matrix;

/**
 * The unbiased MMSE equaliser, as a matched filter. `filters` is by stream, then antenna, and `weights` has each stream's
 * ratio of signal to noise and interference.
 */
export function mmseFilters(channel: MimoChannel, inverseNoiseAt: InverseNoise) {
  const [antennas, streams, tones] = [channel.length, channel[0].length, channel[0][0].re.length];
  const filters = indices(streams).map(() => indices(antennas).map(() => complexBuffer(tones)));
  const weights = indices(streams).map(() => floats(tones));
  const side = Math.max(antennas, streams);
  const simd = kernelFor(tones, (5 * streams + 4 * antennas) * antennas * tones);
  if (simd) {
    const [from, to] = [listOf(simd, channel, 'input'), listOf(simd, filters, 'output')];
    const [weightsAt, work] = [
      simd.asWords(weights.map((one) => simd.output(one))),
      simd.work(32 * side * side),
    ];
    for (let first = 0, end = 1; first < tones; first = end++) {
      const noise = inverseNoiseAt(first);
      while (end < tones && inverseNoiseAt(end) === noise) end++;
      simd.wasm.equalize(
        from,
        antennas,
        streams,
        simd.input(noise.re),
        simd.input(noise.im),
        first,
        end,
        to,
        weightsAt,
        work,
      );
    }
    simd.done();
    return { filters, weights };
  }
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
  return { filters, weights };
}

/** The same noise on every tone and antenna. */
export function whiteNoise(antennas: number, noise: number): InverseNoise {
  const inverse = new Matrix(antennas, antennas).addToDiagonal(1 / noise);
  return () => inverse;
}

const LANES = 4;
const FIRST_ITERATIONS = 30;
const ITERATIONS = 2;

/**
 * The channel from each stream when the transmitter steers them along its strongest singular vectors, strongest first.
 * They are found by orthogonal iteration, which starts on each tone from those of the last.
 */
export function beamformed(channel: MimoChannel, streams: number): MimoChannel {
  const [antennas, transmitters, tones] = [channel.length, channel[0].length, channel[0][0].re.length];
  const steered = channel.map(() => indices(streams).map(() => complexBuffer(tones)));
  const simd = Math.max(antennas, transmitters) <= LANES && kernelFor(tones, 4 * LANES * LANES * tones);
  if (simd) {
    const from = listOf(simd, channel, 'input');
    simd.wasm.beamform(
      from,
      antennas,
      transmitters,
      streams,
      tones,
      FIRST_ITERATIONS,
      ITERATIONS,
      listOf(simd, steered, 'output'),
    );
    simd.done();
    return steered;
  }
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

import {
  accumulate,
  complexBuffer,
  copyOf,
  energyOf,
  innerProduct,
  type ComplexBuffer,
} from '../dsp/complex';
import { indexOfMax, median } from '../dsp/statistics';

/** A frame with this many times the usual power is disturbed. The top of a deep breath has about four. */
const DISTURBED = 8;

/** Slow-time signals of one length: a tap at each antenna, say. */
export type Cells = ComplexBuffer[];

/** Takes the mean of the calm frames from each cell, and sets the other frames to 0. In place. */
function centre(cells: Cells, calm: Uint8Array, count: number): void {
  for (const { re, im } of cells) {
    let [meanRe, meanIm] = [0, 0];
    for (let n = 0; n < calm.length; n++) {
      meanRe += (calm[n] * re[n]) / count;
      meanIm += (calm[n] * im[n]) / count;
    }
    for (let n = 0; n < calm.length; n++) {
      re[n] = calm[n] * (re[n] - meanRe);
      im[n] = calm[n] * (im[n] - meanIm);
    }
  }
}

/** The energy of a cell's calm frames, around their own mean. */
export function calmEnergy({ re, im }: ComplexBuffer, calm: Uint8Array): number {
  let [energy, sumRe, sumIm, count] = [0, 0, 0, 0];
  for (let n = 0; n < calm.length; n++) {
    energy += calm[n] * (re[n] * re[n] + im[n] * im[n]);
    sumRe += calm[n] * re[n];
    sumIm += calm[n] * im[n];
    count += calm[n];
  }
  return energy - (sumRe ** 2 + sumIm ** 2) / count;
}

function countUnder(values: Float32Array, limit: number): number {
  let count = 0;
  for (let n = 0; n < values.length; n++) if (values[n] < limit) count++;
  return count;
}

/** The cells without the frames in which something much stronger passes through them. Their mean must be 0. */
export function calmPart(given: Cells) {
  const length = given[0].re.length;
  const calm = new Uint8Array(length).fill(1);
  const power = new Float32Array(length);
  let [cells, count] = [given, length];
  // What passes also shifts the mean, so its fringes show only once its middle is gone.
  for (let pass = 0; pass < 3; pass++) {
    power.fill(0);
    for (const { re, im } of cells)
      for (let n = 0; n < length; n++) power[n] += re[n] * re[n] + im[n] * im[n];
    // Most taps have nothing far over their median, and counting tells that sooner than sorting.
    if (!pass && countUnder(power, power[indexOfMax(power)] / DISTURBED) <= length / 2) break;
    const most = DISTURBED * median(pass ? power.filter((_, n) => calm[n]) : power);
    const before = count;
    for (let n = 0; n < length; n++) {
      if (power[n] <= most) continue;
      calm[n] = 0;
      count--;
    }
    if (count === before) break;
    if (cells === given) cells = given.map(copyOf);
    centre(cells, calm, count);
  }
  return { cells, calm, count };
}

/** Adds `addend` times a complex weight to `sum`, in place. */
function addWeighted(sum: ComplexBuffer, { re, im }: ComplexBuffer, weightRe: number, weightIm: number) {
  for (let n = 0; n < re.length; n++) {
    sum.re[n] += weightRe * re[n] - weightIm * im[n];
    sum.im[n] += weightRe * im[n] + weightIm * re[n];
  }
}

/** The sum of the cells that keeps most of what moves like `guide`, with the noise of one cell. */
export function combined(cells: Cells, guide: ComplexBuffer): ComplexBuffer {
  const weights = cells.map((cell) => innerProduct(guide, cell));
  const norm = Math.sqrt(weights.reduce((sum, [re, im]) => sum + re * re + im * im, 0)) || 1;
  const sum = complexBuffer(guide.re.length);
  cells.forEach((cell, n) => addWeighted(sum, cell, weights[n][0] / norm, weights[n][1] / norm));
  return sum;
}

/** The movement that the cells have most in common: their first principal component. */
export function commonEcho(cells: Cells): ComplexBuffer {
  const energies = cells.map(energyOf);
  return combined(cells, combined(cells, cells[energies.indexOf(Math.max(...energies))]));
}

/** The part of a cell that moves like `echo`. */
export function partLike(cell: ComplexBuffer, echo: ComplexBuffer): ComplexBuffer {
  const [re, im] = innerProduct(cell, echo);
  const energy = energyOf(echo) || 1;
  const part = complexBuffer(cell.re.length);
  addWeighted(part, echo, re / energy, im / energy);
  return part;
}

/** Gives what is left of a cell without any mix of these movements. */
export function remover(movements: Cells): (cell: ComplexBuffer) => ComplexBuffer {
  const basis: Cells = [];
  const without = (cell: ComplexBuffer) => {
    const rest = complexBuffer(cell.re.length);
    rest.re.set(cell.re);
    rest.im.set(cell.im);
    for (const unit of basis) {
      const [re, im] = innerProduct(rest, unit);
      addWeighted(rest, unit, -re, -im);
    }
    return rest;
  };
  for (const movement of movements) {
    const rest = without(movement);
    if (energyOf(rest) <= 1e-4 * energyOf(movement)) continue;
    const unit = complexBuffer(rest.re.length);
    accumulate(unit, rest, energyOf(rest) ** -0.5);
    basis.push(unit);
  }
  return without;
}

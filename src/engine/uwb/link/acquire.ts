import type { Chips } from '../../core/chips';
import { indices, sum } from '../../core/collections';
import {
  angleOf,
  complexBuffer,
  copyOf,
  innerProduct,
  partOf,
  powerOf,
  rotate,
  type ComplexBuffer,
} from '../../dsp/complex';
import { indexOfMax, median } from '../../dsp/statistics';
import { estimateCir, TAPS_PER_ELEMENT } from '../cir/estimate';
import { RADIANS_PER_PPM } from './air';

const DETECTION_SYMBOLS = 4;

/** Over the median. The power of four noise symbols passes it at about one lag in 50 million. */
const DETECTION_RATIO = 7;
const COARSE_SYMBOLS = 8;

/** SYNC symbols that are matched together with the SFD. */
const LEAD_SYMBOLS = 3;

export interface Acquired {
  offsetPpm: number;
  /** The sample at which the strongest path brings the first chip after the SFD. */
  afterSfd: number;
  /** The whole SYNC symbols that the receiver heard. */
  syncSymbols: number;
  /** From the first of them on: each symbol's correlation, with SYNC at 1. */
  symbols: Float32Array;
}

/** The sample at which a SYNC symbol starts on the strongest path. */
function detect(samples: ComplexBuffer, code: Chips): number | undefined {
  const period = code.length * TAPS_PER_ELEMENT;
  const recent: Float32Array[] = [];
  let isHeard = false;
  for (let start = 0; start + period <= samples.re.length; start += period) {
    recent.push(powerOf(estimateCir(partOf(samples, start, start + period), code)));
    if (recent.length < DETECTION_SYMBOLS) continue;
    const summed = new Float32Array(period);
    for (const power of recent.slice(-DETECTION_SYMBOLS))
      for (let lag = 0; lag < period; lag++) summed[lag] += power[lag];
    // The block in which it is first heard may hold only the start of the packet, so the next one gives the lag.
    if (isHeard) return start + indexOfMax(summed);
    isHeard = summed[indexOfMax(summed)] > DETECTION_RATIO * median(summed);
  }
  return undefined;
}

/** The code's correlation with each of `count` symbols, which start `spacing` samples apart. */
export function correlateSymbols(
  { re, im }: ComplexBuffer,
  code: Chips,
  start: number,
  spacing: number,
  count: number,
): ComplexBuffer {
  const symbols = complexBuffer(count);
  for (let k = 0; k < count; k++) {
    for (
      let n = 0, at = Math.round(start + k * spacing);
      n < code.length && at < re.length;
      n++, at += TAPS_PER_ELEMENT
    ) {
      symbols.re[k] += code[n] * re[at];
      symbols.im[k] += code[n] * im[at];
    }
  }
  return symbols;
}

/** The turn from one equal symbol to the next. Each longer lag refines what the shorter ones found. */
export function turnPerSymbol(symbols: ComplexBuffer): number {
  const { length } = symbols.re;
  let turn = 0;
  for (let lag = 1; lag <= (2 * length) / 3; lag *= 2) {
    const steadied = rotate(copyOf(symbols), 0, -turn);
    turn += angleOf(innerProduct(partOf(steadied, lag, length), steadied)) / lag;
  }
  return turn;
}

/** Compares each symbol with the one before, so that what is left of the carrier offset does not matter. */
function findSfd(steadied: ComplexBuffer, sfd: Chips, level: number): number | undefined {
  const signs = [...Array<number>(LEAD_SYMBOLS + 1).fill(1), ...sfd];
  const expected = signs.slice(1).map((sign, n) => sign * signs[n]);
  const { re, im } = steadied;
  const products = indices(re.length - 1).map((k) => (re[k + 1] * re[k] + im[k + 1] * im[k]) / level);
  const misfitAt = (k: number, pattern: number[]) =>
    sum(pattern.map((value, n) => (products[k + n] - value) ** 2));
  const misfits = Float32Array.from(
    indices(products.length - expected.length + 1),
    (k) => -misfitAt(k, expected),
  );
  const best = indexOfMax(misfits);
  const others = [0, 1].map((value) =>
    misfitAt(
      best,
      expected.map(() => value),
    ),
  );
  return -misfits[best] < Math.min(...others) ? best + LEAD_SYMBOLS + 1 : undefined;
}

/** Finds the packet, the clock offset and the end of the SFD, from one antenna's samples alone. */
export function acquire(
  samples: ComplexBuffer,
  code: Chips,
  sfd: Chips,
  psr: number,
): Acquired | 'no packet' | 'no SFD' {
  const start = detect(samples, code);
  if (start === undefined) return 'no packet';
  const period = code.length * TAPS_PER_ELEMENT;
  const ppmOf = (symbols: ComplexBuffer) => turnPerSymbol(symbols) / period / RADIANS_PER_PPM;
  const spacingAt = (ppm: number) => period / (1 + ppm * 1e-6);

  const first = correlateSymbols(samples, code, start, period, COARSE_SYMBOLS);
  const coarsePpm = ppmOf(first);
  const symbols = correlateSymbols(samples, code, start, spacingAt(coarsePpm), psr + sfd.length + 2);
  const steadiedAt = (ppm: number) => rotate(copyOf(symbols), 0, -ppm * RADIANS_PER_PPM * period);
  const level = innerProduct(first, first)[0] / COARSE_SYMBOLS;
  const syncSymbols = findSfd(steadiedAt(coarsePpm), sfd, level);
  if (syncSymbols === undefined) return 'no SFD';

  const offsetPpm = ppmOf(partOf(symbols, 0, syncSymbols));
  const steadied = steadiedAt(offsetPpm);
  const [meanRe, meanIm] = [steadied.re, steadied.im].map(
    (part) => sum([...part.subarray(0, syncSymbols)]) / syncSymbols,
  );
  rotate(steadied, -Math.atan2(meanIm, meanRe), 0, 1 / Math.hypot(meanRe, meanIm));
  return {
    offsetPpm,
    syncSymbols,
    afterSfd: start + (syncSymbols + sfd.length) * spacingAt(offsetPpm),
    symbols: steadied.re,
  };
}

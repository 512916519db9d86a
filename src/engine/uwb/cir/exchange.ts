import type { Bits } from '../../bits/bits';
import { unpack } from '../../bits/decode';
import { pack } from '../../bits/encode';
import { parseConfig } from '../../core/config';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { nearestPredefined } from './bitmap';
import { detect } from './detect';
import { CIR_REPORT } from './formats';
import { cirLab, type CirConfig } from './lab';
import { rebuild, reportValues } from './report';
import { placeWindow } from './window';

export const windowConfig = (given: Partial<CirConfig>) => parseConfig(cirLab.config, given) as CirConfig;

/** All ones, or with a gap the closest predefined bitmap that has runs of a quarter of its length. */
export function windowOf({
  bitmapLength,
  gapTaps,
  offset,
}: Pick<CirConfig, 'bitmapLength' | 'gapTaps' | 'offset'>) {
  const subWindow = Math.max(16, bitmapLength / (gapTaps ? 4 : 2)) as CirConfig['subWindow'];
  return { bitmapLength, offset, ...nearestPredefined({ bitmapLength, gapTaps, subWindow }) };
}

/** The responder's side: the CIRs of one packet's antennas as the bits of a report. */
export function sendReport(window: CirConfig, cirs: ComplexBuffer[]): Bits {
  const chains = cirs.map((cir) => detect(cir, window.thresholdDb));
  return pack(CIR_REPORT, reportValues(window, chains, cirs.length, placeWindow(window, chains)));
}

/** The initiator's side: each antenna's window, with zeros where the bitmap has them. */
export function readReport(bits: Bits): ComplexBuffer[] {
  const values = unpack(CIR_REPORT, bits);
  const { tapsFromReference, chains } = rebuild(values);
  return chains.map(({ re, im }) => {
    const window = complexBuffer(String(values.bitmap).length);
    tapsFromReference.forEach((tap, n) => {
      window.re[tap - Number(values.bitmapOffset)] = re[n];
      window.im[tap - Number(values.bitmapOffset)] = im[n];
    });
    return window;
  });
}

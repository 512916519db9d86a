import { BitWriter, readValues, type Bits } from '../../bits/bits';
import { encode } from '../../bits/encode';
import { parseConfig } from '../../core/config';
import { indices } from '../../core/collections';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { nearestPredefined, onesOf } from './bitmap';
import { detect } from './detect';
import { CIR_REPORT } from './formats';
import { cirLab, type CirConfig } from './lab';
import { chainValues, reportValues, type ChainValues } from './report';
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

/**
 * Both ends of a stream of reports with one segment and a fixed bitmap. All its reports have the same layout, so
 * the codec works that out once, and each report is then written and read at the same places.
 */
export function reportStream(window: CirConfig, antennas: number) {
  const silence = indices(antennas).map(() => detect(complexBuffer(window.bitmapLength), window.thresholdDb));
  const blank = encode(CIR_REPORT, reportValues(window, silence, antennas, placeWindow(window, silence)));
  const chainFields = blank.fields.filter(({ group }) => group);
  const fieldsPerChain = chainFields.length / antennas;
  const slots = chainFields.map(({ name, lsb, bits, value }, n) => {
    const count = Array.isArray(value) ? value.length : 1;
    return {
      antenna: Math.floor(n / fieldsPerChain),
      name: name as keyof ChainValues,
      lsb,
      count,
      width: bits / count,
      isList: Array.isArray(value),
    };
  });
  const control = Array.from(blank.bits.slice(0, chainFields[0].lsb), Number);
  const reportedBits = onesOf(String(blank.values.bitmap));

  return {
    /** The responder's side: one packet's CIRs as the bits of a report. */
    send(cirs: ComplexBuffer[]): Bits {
      const chains = cirs.map((cir) => detect(cir, window.thresholdDb));
      const placed = placeWindow(window, chains);
      const values = chains.map((chain) => chainValues(window, chain, placed));
      const writer = new BitWriter(blank.bits.length).append(control, 1);
      for (const { antenna, name, width } of slots) {
        const value = values[antenna][name];
        writer.append(typeof value === 'number' ? [value] : value, width);
      }
      return writer.bits;
    },

    /** The initiator's side: each antenna's window, with zeros where the bitmap has them. */
    read(bits: Bits): ComplexBuffer[] {
      const windows = indices(antennas).map(() => complexBuffer(window.bitmapLength));
      let unit = 1;
      for (const { antenna, name, lsb, count, width, isList } of slots) {
        const values = readValues(bits, lsb, width, count, { signed: isList });
        if (name === 'normalization') unit = 2 ** values[0];
        const part = name === 'i' ? windows[antenna].re : name === 'q' ? windows[antenna].im : undefined;
        if (part) for (let n = 0; n < count; n++) part[reportedBits[n]] = values[n] * unit;
      }
      return windows;
    },
  };
}

export type ReportStream = ReturnType<typeof reportStream>;

import { bitsOf, BitWriter, readSamples, readValues, viewOf, type Bits } from '../../bits/bits';
import { decode } from '../../bits/decode';
import { encode } from '../../bits/encode';
import { indices } from '../../core/collections';
import { parseConfig } from '../../core/config';
import { stage } from '../../core/stage';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import type { Profile } from '../profile/profile';

import { onesOf } from './bitmap';
import { detect } from './detect';
import { CIR_REPORT } from './formats';
import { cirLab, type CirConfig } from './lab';
import { chainValues, rebuild, reportValues, type ChainValues } from './report';
import { placeWindow, type CirWindow } from './window';

/** A stitched sweep has two windows, and a session a few. */
const MOST_WINDOWS = 4;

const parsed = stage((known: object) => parseConfig(cirLab.config, known) as CirConfig, MOST_WINDOWS);

/** A receiver's settings, from those of a profile that it has and any others. */
export function windowConfig(given: Partial<CirConfig> | (Profile & Partial<CirConfig>)) {
  const known = Object.entries(given).filter(([key]) => key in cirLab.config.default);
  return parsed(Object.fromEntries(known));
}

/** Both ends of a stream of reports. A list of chains holds each segment's antennas in turn. */
interface Ends {
  /** The responder's side: one packet's CIRs as the bits of a report. */
  send(cirs: ComplexBuffer[]): Bits;
  /** The initiator's side: each chain's window, with zeros where the bitmap has them. */
  readChains(bits: Bits): ComplexBuffer[];
}

/** All reports with a fixed bitmap have one layout, so the codec works it out once, and each is then written and read at the same places. */
function fixedEnds(window: CirConfig, antennas: number, chainCount: number): Ends {
  const silence = indices(chainCount).map(() =>
    detect(complexBuffer(window.bitmapLength), window.thresholdDb),
  );
  const blank = encode(CIR_REPORT, reportValues(window, silence, antennas, placeWindow(window, silence)));
  const chainFields = blank.fields.filter(({ group }) => group);
  const fieldsPerChain = chainFields.length / chainCount;
  const leftOut = window.controlFields ? 0 : chainFields[0].lsb;
  const slots = chainFields.map(({ name, lsb, bits, value }, n) => {
    const count = Array.isArray(value) ? value.length : 1;
    return {
      chain: Math.floor(n / fieldsPerChain),
      name: name as keyof ChainValues,
      lsb: lsb - leftOut,
      width: count ? bits / count : 0,
    };
  });
  const control = Array.from(blank.bits.slice(leftOut, chainFields[0].lsb), Number);
  const reportedBits = onesOf(String(blank.values.bitmap));
  const chainsOf = (cirs: ComplexBuffer[]) => cirs.map((cir) => detect(cir, window.thresholdDb));
  let external: { taps: number; placed: CirWindow } | undefined;
  const valuesOf = (cirs: ComplexBuffer[]) => {
    if (window.reference !== 'external') {
      const chains = chainsOf(cirs);
      const placed = placeWindow(window, chains);
      return chains.map((chain) => chainValues(window, chain, placed));
    }
    // Such a window stays where it is, whatever the CIRs hold.
    if (external?.taps !== cirs[0].re.length)
      external = { taps: cirs[0].re.length, placed: placeWindow(window, chainsOf(cirs)) };
    const { placed } = external;
    return cirs.map((cir) => chainValues(window, { cir, firstPathTap: null }, placed));
  };

  return {
    send(cirs) {
      const values = valuesOf(cirs);
      const writer = new BitWriter(blank.bits.length - leftOut).append(control, 1);
      for (const { chain, name, width } of slots) {
        const value = values[chain][name];
        writer.append(typeof value === 'number' ? [value] : value, width);
      }
      return writer.bits;
    },

    readChains(bits) {
      const windows = indices(chainCount).map(() => complexBuffer(window.bitmapLength));
      const view = viewOf(bits);
      let unit = 1;
      for (const { chain, name, lsb, width } of slots) {
        if (name === 'normalization') unit = 1 << readValues(bits, lsb, width, 1, {})[0];
        if (name === 'i' || name === 'q')
          readSamples(view, lsb, windows[chain][name === 'i' ? 're' : 'im'], reportedBits, unit);
      }
      return windows;
    },
  };
}

const keptEnds = stage(fixedEnds, MOST_WINDOWS);

/** Where the responder chooses the bitmap, each report has a layout of its own and goes through the general codec. */
function varyingEnds(window: CirConfig, antennas: number): Ends {
  return {
    send(cirs) {
      const chains = cirs.map((cir) => detect(cir, window.thresholdDb));
      return bitsOf(
        encode(CIR_REPORT, reportValues(window, chains, antennas, placeWindow(window, chains))).bits,
      );
    },

    readChains(bits) {
      const { tapsFromReference, chains } = rebuild(decode(CIR_REPORT, bits).values);
      return chains.map(({ re, im }) => {
        const taps = complexBuffer(window.bitmapLength);
        tapsFromReference.forEach((tap, n) => {
          taps.re[tap - window.offset] = re[n];
          taps.im[tap - window.offset] = im[n];
        });
        return taps;
      });
    },
  };
}

/** Each antenna's mean over the segments, in the place of its first. */
function averageSegments(chains: ComplexBuffer[], antennas: number): ComplexBuffer[] {
  const segments = chains.length / antennas;
  if (segments === 1) return chains;
  return chains.slice(0, antennas).map((mean, antenna) => {
    for (const part of ['re', 'im'] as const) {
      for (let tap = 0; tap < mean.re.length; tap++) {
        let total = 0;
        for (let n = antenna; n < chains.length; n += antennas) total += chains[n][part][tap];
        mean[part][tap] = total / segments;
      }
    }
    return mean;
  });
}

/** Both ends of a stream of reports. `segments` counts those of all the stitched transmissions in one report. */
export function reportStream(window: CirConfig, antennas: number, segments: number = window.segments) {
  const ends =
    window.bitmapMode === 2 ? varyingEnds(window, antennas) : keptEnds(window, antennas, segments * antennas);
  /** Each antenna's window, averaged over the segments. */
  const read = (bits: Bits) => averageSegments(ends.readChains(bits), antennas);
  return { ...ends, read };
}

export type ReportStream = ReturnType<typeof reportStream>;

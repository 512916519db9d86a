import { encode } from '../../bits/encode';
import type { Decoded, Format, Values } from '../../bits/format';
import { clamp, indices } from '../../core/collections';
import { complexBuffer, energyOf, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';

import { BITMAP_LENGTHS, GAP_STEP_TAPS, SUB_WINDOWS } from '../params';
import { hasControlFields, type WindowProfile } from '../profile/window';
import { COUNTER_UNITS_PER_TAP } from '../units';
import { nearestPredefined, onesOf } from './bitmap';
import type { Chain } from './detect';
import { agreedContent, RSSI_STEPS_PER_DB, SAMPLE_BITS } from './content';
import { CIR_PARAMETERS, CIR_REPORT } from './formats';
import type { CirConfig } from './lab';
import type { CirWindow } from './window';

const SAMPLE_LIMIT = 2 ** (SAMPLE_BITS - 1);
const MAX_SHIFT = 15;

export function chainValues(
  config: CirConfig,
  { cir, firstPathTap }: Pick<Chain, 'cir' | 'firstPathTap'>,
  window: CirWindow,
) {
  const { taps } = window;
  let largest = 0;
  for (let n = 0; n < taps.length; n++)
    largest = Math.max(largest, Math.abs(cir.re[taps[n]]), Math.abs(cir.im[taps[n]]));
  let normalization = 0;
  while (normalization < MAX_SHIFT && largest / (1 << normalization) >= SAMPLE_LIMIT - 0.5) normalization++;
  const scale = 1 / (1 << normalization);
  const [i, q] = [taps.slice(), taps.slice()];
  for (let n = 0; n < taps.length; n++) {
    i[n] = Math.floor(cir.re[taps[n]] * scale + 0.5) | 0;
    q[n] = Math.floor(cir.im[taps[n]] * scale + 0.5) | 0;
  }
  // The other references lie on a tap.
  const lateTaps =
    config.reference === 'earliest' && firstPathTap !== null ? firstPathTap - window.referenceTap : 0;
  return {
    timingOffset: Math.min(Math.floor(lateTaps * COUNTER_UNITS_PER_TAP), COUNTER_UNITS_PER_TAP - 1),
    normalization,
    rssi: clamp(Math.round(RSSI_STEPS_PER_DB * dbOfPower(energyOf(cir))), 0, 255),
    i,
    q,
  };
}

export type ChainValues = ReturnType<typeof chainValues>;

interface ReportValues {
  bitmapOffset: number;
  bitmap: string;
  segments: { antennas: ChainValues[] }[];
}

/** `chains` holds each segment's antennas in turn. */
export function reportValues(
  config: CirConfig,
  chains: Chain[],
  antennas: number,
  window: CirWindow,
): Values {
  const values = chains.map((chain) => chainValues(config, chain, window));
  return {
    antennasMinus1: antennas - 1,
    bitmapLength: BITMAP_LENGTHS.indexOf(config.bitmapLength),
    bitmapOffset: config.offset,
    bitmap: window.bitmap,
    segments: indices(chains.length / antennas).map((s) => ({
      antennas: values.slice(s * antennas, (s + 1) * antennas),
    })),
  };
}

/** The format that a report has with or without its control fields. */
export function reportFormat(
  config: Pick<CirConfig, 'controlFields' | 'bitmapMode' | 'offset'>,
  antennas: number,
  segments: number,
  bitmap: string,
): Format {
  return hasControlFields(config)
    ? CIR_REPORT
    : agreedContent({ antennas, segments, bitmapOffset: config.offset, bitmap });
}

/** The report, decoded again. */
export function encodeReport(
  config: CirConfig,
  chains: Chain[],
  antennas: number,
  window: CirWindow,
): Decoded {
  const values = reportValues(config, chains, antennas, window);
  const format = reportFormat(config, antennas, chains.length / antennas, window.bitmap);
  return encode(format, format === CIR_REPORT ? values : { segments: values.segments });
}

/** What the initiator gets back from the decoded bits: each chain's reported taps, counted from the reference tap. */
export function rebuild(values: Values): { tapsFromReference: number[]; chains: ComplexBuffer[] } {
  const { bitmapOffset, bitmap, segments } = values as unknown as ReportValues;
  const chains = segments
    .flatMap((segment) => segment.antennas)
    .map(({ i, q, normalization }) => {
      const taps = complexBuffer(i.length);
      taps.re.set(i.map((n) => n * 2 ** normalization));
      taps.im.set(q.map((n) => n * 2 ** normalization));
      return taps;
    });
  return { tapsFromReference: onesOf(bitmap).map((bit) => bitmapOffset + bit), chains };
}

/** The values of Table 4 that ask for a window. `bitmap` is sent in mode 1. */
export function parameterValues(config: WindowProfile, bitmap: string): Values {
  const { subWindow, gapTaps } = nearestPredefined(config);
  const byMode = [
    { subWindow: SUB_WINDOWS.indexOf(subWindow), gap: gapTaps / GAP_STEP_TAPS },
    { bitmap },
    {},
  ];
  return {
    bitmapLength: BITMAP_LENGTHS.indexOf(config.bitmapLength),
    bitmapMode: config.bitmapMode,
    bitmapOffset: config.offset,
    ...(byMode[config.bitmapMode] as Values),
  };
}

/** The field with which the initiator asks for this window. */
export const buildParameters = (config: CirConfig, window: CirWindow): Decoded =>
  encode(CIR_PARAMETERS, parameterValues(config, window.bitmap));

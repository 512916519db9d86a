import { encode } from '../../bits/encode';
import type { Decoded } from '../../bits/format';
import { clamp, indices } from '../../core/collections';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { dbOfPower } from '../../dsp/decibel';
import { total } from '../../dsp/statistics';
import { BITMAP_LENGTHS, GAP_STEP_TAPS, SUB_WINDOWS } from '../params';
import { COUNTER_UNITS_PER_TAP } from '../units';
import { nearestPredefined, onesOf } from './bitmap';
import type { Chain } from './detect';
import { CIR_PARAMETERS, CIR_REPORT, RSSI_STEPS_PER_DB, SAMPLE_BITS } from './formats';
import type { CirConfig } from './lab';
import type { CirWindow } from './window';

const SAMPLE_LIMIT = 2 ** (SAMPLE_BITS - 1);
const MAX_SHIFT = 15;

function chainValues(config: CirConfig, { cir, power, firstPathTap }: Chain, window: CirWindow) {
  const scaled = (part: Float32Array, shift: number) =>
    window.taps.map((tap) => Math.round(part[tap] / 2 ** shift) + 0);
  const fits = (shift: number) =>
    [cir.re, cir.im].every((part) =>
      scaled(part, shift).every((n) => n >= -SAMPLE_LIMIT && n < SAMPLE_LIMIT),
    );
  const normalization = indices(MAX_SHIFT).find(fits) ?? MAX_SHIFT;
  // The other references lie on a tap.
  const lateTaps =
    config.reference === 'earliest' && firstPathTap !== null ? firstPathTap - window.referenceTap : 0;
  return {
    timingOffset: Math.min(Math.floor(lateTaps * COUNTER_UNITS_PER_TAP), COUNTER_UNITS_PER_TAP - 1),
    normalization,
    rssi: clamp(Math.round(RSSI_STEPS_PER_DB * dbOfPower(total(power))), 0, 255),
    i: scaled(cir.re, normalization),
    q: scaled(cir.im, normalization),
  };
}

interface ReportValues {
  bitmapOffset: number;
  bitmap: string;
  segments: { antennas: ReturnType<typeof chainValues>[] }[];
}

/** `chains` holds each segment's antennas in turn. */
export function buildReport(
  config: CirConfig,
  chains: Chain[],
  antennas: number,
  window: CirWindow,
): Decoded {
  const values = chains.map((chain) => chainValues(config, chain, window));
  return encode(CIR_REPORT, {
    antennasMinus1: antennas - 1,
    bitmapLength: BITMAP_LENGTHS.indexOf(config.bitmapLength),
    bitmapOffset: config.offset,
    bitmap: window.bitmap,
    segments: indices(chains.length / antennas).map((s) => ({
      antennas: values.slice(s * antennas, (s + 1) * antennas),
    })),
  });
}

/** What the initiator gets back from the decoded bits: each chain's reported taps, counted from the reference tap. */
export function rebuild(report: Decoded): { tapsFromReference: number[]; chains: ComplexBuffer[] } {
  const { bitmapOffset, bitmap, segments } = report.values as unknown as ReportValues;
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

/** The field with which the initiator asks for this window. */
export function buildParameters(config: CirConfig, window: CirWindow): Decoded {
  const { subWindow, gapTaps } = nearestPredefined(config);
  const byMode = [
    { subWindow: SUB_WINDOWS.indexOf(subWindow), gap: gapTaps / GAP_STEP_TAPS },
    { bitmap: window.bitmap },
    {},
  ];
  return encode(CIR_PARAMETERS, {
    bitmapLength: BITMAP_LENGTHS.indexOf(config.bitmapLength),
    bitmapMode: config.bitmapMode,
    bitmapOffset: config.offset,
    ...byMode[config.bitmapMode],
  });
}

import { flag, type Field, type Format, type Scope } from '../../bits/format';
import { error } from '../../core/finding';
import { count } from '../../core/words';
import { BITMAP_LENGTHS, GAP_STEP_TAPS, SUB_WINDOWS } from '../params';
import { ASSUMED, DRAFT, REPORT } from '../sources';
import { COUNTER_UNITS_PER_TAP, TAP_NS } from '../units';

export const SAMPLE_BITS = 16;
export const RSSI_STEPS_PER_DB = 2;

/** Four for each of 16 stitched transmissions. */
const MAX_SEGMENTS = 64;

const windowTaps = (s: Scope) => BITMAP_LENGTHS[s.bitmapLength];

const bitmapLength: Field = {
  name: 'bitmapLength',
  label: 'Bitmap length',
  short: 'Len',
  bits: 2,
  codes: BITMAP_LENGTHS.map((taps) => count(taps, 'tap')),
};

const bitmapOffset: Field = {
  name: 'bitmapOffset',
  label: 'Bitmap offset',
  short: 'Offset',
  bits: 10,
  meaning: (taps) => `${count(taps, 'tap')} after the reference, ${(taps * TAP_NS).toFixed(1)} ns`,
};

const bitmap: Field = {
  name: 'bitmap',
  label: 'Bitmap',
  bits: windowTaps,
  bitmap: true,
  meaning: (ones) => `${count(ones, 'tap')} reported`,
};

const samples = (name: string, label: string, short: string): Field => ({
  name,
  label,
  short,
  bits: SAMPLE_BITS,
  count: (s) => s.bitmap,
  signed: true,
  source: ASSUMED.reportOrder,
});

const CHAIN: Field[] = [
  {
    name: 'timingOffset',
    label: 'Timing offset',
    short: 'Timing',
    source: ASSUMED.timingOffset,
    bits: 6,
    meaning: (units) =>
      `${((1000 * units * TAP_NS) / COUNTER_UNITS_PER_TAP).toFixed(0)} ps after the reference tap`,
  },
  {
    name: 'normalization',
    label: 'Normalization',
    short: 'Norm',
    bits: 4,
    meaning: (shift) => `Multiply I and Q by ${2 ** shift}`,
  },
  {
    name: 'rssi',
    label: 'RSSI',
    bits: 8,
    meaning: (n) => `${n / RSSI_STEPS_PER_DB} dB`,
    source: ASSUMED.rssi,
  },
  samples('i', 'In-phase values', 'I'),
  samples('q', 'Quadrature values', 'Q'),
];

export const CIR_REPORT: Format = {
  id: 'cir-report',
  title: 'UWB CIR report',
  example: {
    bitmap: '0110'.padEnd(32, '0'),
    segments: [{ antennas: [{ timingOffset: 20, rssi: 170, i: [12000, -3100], q: [-7400, 9050] }] }],
  },
  variants: [
    {
      title: 'Window-based CIR report',
      source: REPORT,
      layout: [
        {
          name: 'antennasMinus1',
          label: 'Rx antennas',
          short: 'Ant',
          bits: 2,
          codes: [1, 2, 3, 4].map((n) => count(n, 'antenna')),
          source: ASSUMED.reportOrder,
        },
        bitmapLength,
        bitmapOffset,
        bitmap,
        {
          repeat: 'segments',
          label: 'Segment',
          times: { max: MAX_SEGMENTS },
          each: [{ repeat: 'antennas', label: 'antenna', times: (s) => s.antennasMinus1 + 1, each: CHAIN }],
        },
      ],
      derive: (s) => ({ windowTaps: windowTaps(s), reportedTaps: s.bitmap }),
    },
  ],
};

export function predefinedRules(s: Scope) {
  const taps = 2 * SUB_WINDOWS[s.subWindow] + GAP_STEP_TAPS * s.gap;
  if (s.bitmapMode !== 0 || taps <= windowTaps(s)) return [];
  const message = `The sub-windows and their gap take ${taps} taps, but the bitmap has ${windowTaps(s)}.`;
  return [error('gap', message, ASSUMED.predefinedBitmaps)];
}

export const CIR_PARAMETERS: Format = {
  id: 'cir-parameters',
  title: 'UWB CIR report parameters',
  example: { bitmapLength: 1, bitmapOffset: 4, gap: 1 },
  variants: [
    {
      title: 'CIR report parameters field',
      source: ASSUMED.cirParameters,
      layout: [
        {
          name: 'iqBits',
          label: 'CIR I/Q number of bits',
          short: 'I/Q',
          bits: 2,
          meaning: (code) => (code ? 'Not defined by the draft' : `${SAMPLE_BITS} bits`),
        },
        { ...bitmapLength, source: DRAFT.at('Table 4') },
        {
          name: 'bitmapMode',
          label: 'Bitmap mode',
          short: 'Mode',
          bits: 2,
          codes: ['Predefined bitmap', "The initiator's own bitmap", 'The responder chooses'],
          source: DRAFT.at('Table 5'),
        },
        flag('processRange', 'Process for range', 'R'),
        flag('processVelocity', 'Process for velocity', 'V'),
        flag('processAoa', 'Process for AoA', 'A'),
        bitmapOffset,
        {
          when: (s) => s.bitmapMode === 0,
          then: [
            {
              name: 'subWindow',
              label: 'Sub-window length',
              short: 'Sub',
              bits: 2,
              codes: SUB_WINDOWS.map((taps) => count(taps, 'tap')),
            },
            {
              name: 'gap',
              label: 'Bitmap gap',
              short: 'Gap',
              bits: 5,
              meaning: (n) => count(GAP_STEP_TAPS * n, 'tap'),
            },
          ],
        },
        { alignTo: 8 },
        { when: (s) => s.bitmapMode === 1, then: [bitmap] },
      ],
      derive: (s) => ({ windowTaps: windowTaps(s) }),
      rules: predefinedRules,
    },
  ],
};

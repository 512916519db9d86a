import { flag, type Field, type Format, type Layout, type Scope, type Values } from '../../bits/format';
import { inferred, type Trial } from '../../bits/inferred';
import { warning } from '../../core/finding';
import { count, listed } from '../../core/words';
import { BITMAP_LENGTHS, GAP_STEP_TAPS, SUB_WINDOWS } from '../params';
import { ASSUMED, DRAFT, REPORT } from '../sources';
import { MAX_SEGMENTS, MAX_TRANSMISSIONS, TAP_NS } from '../units';
import { chainFields, CIR_CONTENT, describeShape, INFERRED_CHAINS, SAMPLE_BITS, shapesOf } from './content';
import { offsetFieldRules, parameterRules, segmentRules } from './field-rules';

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

const WITH_CONTROL_FIELDS: Layout = [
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
    times: { max: MAX_SEGMENTS * MAX_TRANSMISSIONS },
    each: [
      {
        repeat: 'antennas',
        label: 'antenna',
        times: (s) => s.antennasMinus1 + 1,
        each: chainFields((s) => s.bitmap),
      },
    ],
  },
];

/** The first run of every predefined bitmap. */
const startsPredefined = ({ peek }: Trial) => peek(14, 16) === 0xffff;

/**
 * Many a length of a report without control fields is also that of a cut-off one with them. So only one chain, given
 * to the bit, is read that way, and only if it neither fits with them nor starts like a predefined bitmap.
 */
const isBare = (trial: Trial) =>
  trial.bitsLeft % 8 !== 0 &&
  shapesOf(trial.bitsLeft).at(0)?.chains === 1 &&
  !startsPredefined(trial) &&
  trial.spare(WITH_CONTROL_FIELDS) !== 0;

const hasControlFields = inferred({
  name: 'controlFields',
  cases: [false, true],
  read: (trial) => Number(!isBare(trial)),
  fill: (given) => Number(!('chains' in given)),
});

export const CIR_REPORT: Format = {
  id: 'cir-report',
  title: 'UWB CIR report',
  hintAt(bits) {
    const shapes = shapesOf(bits).map(describeShape);
    if (!shapes.length) return undefined;
    return `Without control fields it would be ${listed(shapes)}: decode it as ${CIR_CONTENT.id} for that.`;
  },
  example: {
    bitmap: '0110'.padEnd(32, '0'),
    segments: [{ antennas: [{ timingOffset: 20, rssi: 170, i: [12000, -3100], q: [-7400, 9050] }] }],
  },
  variants: [
    {
      title: 'Window-based CIR report',
      source: REPORT,
      layout: [
        hasControlFields,
        { when: (s) => s.controlFields === 1, then: WITH_CONTROL_FIELDS },
        { when: (s) => s.controlFields === 0, then: INFERRED_CHAINS },
      ],
      derive: (s): Values => (s.controlFields ? { windowTaps: windowTaps(s), reportedTaps: s.bitmap } : {}),
      rules: (s, { segments }) =>
        Array.isArray(segments)
          ? [...offsetFieldRules(s), ...segmentRules(segments.length)]
          : [
              warning(
                '',
                'Only without control fields does the length fit, so it is read as one chain. If it has them, it is cut off.',
                ASSUMED.bareReport,
              ),
            ],
    },
  ],
};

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
      rules: (s) => [...parameterRules(s)],
    },
  ],
};

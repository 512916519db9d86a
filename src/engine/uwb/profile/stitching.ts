import { choice, integer, type ConfigOf } from '../../core/param';
import { ASSUMED, DRAFT } from '../sources';
import { CHANNELS, FEEDBACK_MODES, GRID_STEPS_MHZ, overlapPercent } from '../stitching/channels';
import { MAX_TRANSMISSIONS } from '../units';

/** The carriers of a profile, and how they are reported. */
export const stitchingParams = {
  baseChannel: choice({
    label: 'Base channel',
    help: 'The first transmission is at the centre of this channel.',
    source: DRAFT.at('Table 6'),
    options: CHANNELS.map(({ channel, centerMhz }) => ({
      value: channel,
      label: `${channel}, ${centerMhz} MHz`,
    })),
    default: 9,
  }),
  direction: choice({
    label: 'Direction',
    help: 'Which way the carrier moves from the base channel.',
    source: DRAFT.at('Table 6'),
    options: [
      { value: 'down', label: 'Down' },
      { value: 'up', label: 'Up' },
    ],
    default: 'up',
  }),
  grid: choice({
    label: 'Carrier grid',
    help: 'The step from one carrier to the next. Overlap lets a receiver line up the phases of neighbouring sub-bands.',
    source: DRAFT.at('Table 7'),
    options: GRID_STEPS_MHZ.map((mhz, value) => ({
      value,
      label: `${value}: ${mhz} MHz, ${overlapPercent(value)}% overlap`,
    })),
    default: 2,
  }),
  transmissions: integer({
    label: 'Transmissions',
    help: 'One on each carrier: a packet, or a segment of one.',
    source: ASSUMED.stitchingField,
    min: 1,
    max: MAX_TRANSMISSIONS,
    default: 7,
  }),
  feedback: choice({
    label: 'Feedback',
    help: 'When the responder reports, and whether it stitches the sub-bands first.',
    source: DRAFT.at('Table 8'),
    options: FEEDBACK_MODES.map((mode, value) => ({ value, label: `${value}: ${mode}` })),
    default: 0,
  }),
  hopping: choice({
    label: 'Carrier changes',
    help: 'Between packets, or between the segments of one packet, which is far quicker.',
    source: DRAFT.at('"SENS field"'),
    options: [
      { value: 'between', label: 'Between packets' },
      { value: 'within', label: 'Within one' },
    ],
    default: 'between',
  }),
  extendedGapSymbols: integer({
    label: 'Extended gap',
    help: 'The time between two segments in which the carrier changes.',
    unit: 'symbols',
    source: ASSUMED.extendedGap,
    min: 1,
    max: 128,
    default: 16,
  }),
};

export type StitchingProfile = ConfigOf<typeof stitchingParams>;

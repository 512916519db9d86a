import { defineLab } from '../../core/lab';
import { choice, integer, type ConfigOf } from '../../core/param';
import { antennas, bitmapLength } from '../params';
import { ASSUMED, DRAFT } from '../sources';
import { CHANNELS, GRID_STEPS_MHZ, overlapPercent } from './channels';
import { FEEDBACK_MODES } from './format';

const params = {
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
    help: 'One sensing packet is sent on each carrier.',
    source: ASSUMED.stitchingField,
    min: 1,
    max: 16,
    default: 4,
  }),
  feedback: choice({
    label: 'Feedback',
    help: 'When the responder reports, and whether it stitches the sub-bands first.',
    source: DRAFT.at('Table 8'),
    options: FEEDBACK_MODES.map((mode, value) => ({ value, label: `${value}: ${mode}` })),
    default: 0,
  }),
  bitmapLength: { ...bitmapLength, help: 'The window of one sub-band. All its taps are reported.' },
  antennas,
  slotRstu: integer({
    label: 'Slot',
    help: 'The time for one transmission or one report. 1200 RSTU are 1 ms.',
    unit: 'RSTU',
    source: ASSUMED.stitchingSlots,
    min: 300,
    max: 4800,
    step: 300,
    default: 1200,
  }),
};

export type StitchingConfig = ConfigOf<typeof params>;

export const stitchingLab = defineLab(params, {
  id: 'uwb-stitching',
  title: 'UWB frequency stitching',
  shortTitle: 'Stitching',
  standard: '802.15.4ab',
  summary: 'Several carriers that add up to one wide band, and what that costs in time and feedback.',
  sections: [
    { title: 'Carriers', keys: ['baseChannel', 'direction', 'grid', 'transmissions'] },
    { title: 'Report', keys: ['feedback', 'bitmapLength', 'antennas'] },
    { title: 'Timing', keys: ['slotRstu'], folded: true },
  ],
  presets: [
    { title: 'Half overlap from channel 9', config: {} },
    {
      title: 'The whole high band',
      config: { baseChannel: 5, grid: 0, transmissions: 8, feedback: 2, bitmapLength: 32 },
    },
    {
      title: 'The low band, downwards',
      config: { baseChannel: 3, direction: 'down', transmissions: 5, feedback: 1 },
    },
    {
      title: 'Sixteen fine steps',
      config: { baseChannel: 6, grid: 1, transmissions: 16, bitmapLength: 256, antennas: 4 },
    },
    { title: 'Past the band edge', config: { baseChannel: 12, grid: 3, transmissions: 6 } },
  ],
  assumptions: [ASSUMED.stitchingField, ASSUMED.bandEdges, ASSUMED.stitchedReports, ASSUMED.stitchingSlots],
  load: () => import('./run'),
});

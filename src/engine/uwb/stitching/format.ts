import { reserved, type Format, type Scope } from '../../bits/format';
import type { Finding } from '../../core/finding';
import { count } from '../../core/words';
import { ASSUMED, DRAFT } from '../sources';
import { carrierRules, type Carriers } from './carriers';
import { CHANNELS, FEEDBACK_MODES, GRID_STEPS_MHZ, overlapPercent } from './channels';

export const stitchingValues = (given: Carriers & { feedback: number }) => ({
  direction: Number(given.direction === 'up'),
  baseChannel: given.baseChannel,
  grid: given.grid,
  transmissionsMinus1: given.transmissions - 1,
  feedback: given.feedback,
});

/** From a decoded field. */
export const carriersOf = (s: Scope): Carriers => ({
  direction: s.direction ? 'up' : 'down',
  baseChannel: s.baseChannel,
  grid: s.grid,
  transmissions: s.transmissionsMinus1 + 1,
});

const stitchingFieldRules = (s: Scope): Finding[] =>
  [...carrierRules(carriersOf(s))].map((finding) => {
    // A fix patches a config.
    delete finding.fix;
    return { ...finding, path: finding.path === 'transmissions' ? 'transmissionsMinus1' : finding.path };
  });

export const STITCHING_PARAMETERS: Format = {
  id: 'stitching-parameters',
  title: 'UWB frequency stitching parameters',
  length: 16,
  rows: { bits: 16, names: [] },
  example: { direction: 1, baseChannel: 9, grid: 2, transmissionsMinus1: 3 },
  variants: [
    {
      title: 'Frequency stitching parameters field',
      source: ASSUMED.stitchingField,
      layout: [
        { name: 'direction', label: 'Direction', short: 'Dir', bits: 1, codes: ['Down', 'Up'] },
        {
          name: 'baseChannel',
          label: 'Base channel',
          bits: 4,
          codes: CHANNELS.map(({ centerMhz }) => `${centerMhz} MHz`),
          source: DRAFT.at('Table 6'),
        },
        {
          name: 'grid',
          label: 'Carrier frequency grid',
          short: 'Grid',
          bits: 2,
          codes: GRID_STEPS_MHZ.map((mhz, grid) => `${mhz} MHz, ${overlapPercent(grid)}% overlap`),
          source: DRAFT.at('Table 7'),
        },
        {
          name: 'transmissionsMinus1',
          label: 'Number of transmissions',
          short: 'Transmissions',
          bits: 4,
          meaning: (value) => count(value + 1, 'transmission'),
        },
        {
          name: 'feedback',
          label: 'Feedback control',
          short: 'Feedback',
          bits: 2,
          codes: FEEDBACK_MODES,
          source: DRAFT.at('Table 8'),
        },
        reserved('reserved', 3),
      ],
      derive: (s) => ({ transmissions: s.transmissionsMinus1 + 1, stepMhz: GRID_STEPS_MHZ[s.grid] }),
      rules: stitchingFieldRules,
    },
  ],
};

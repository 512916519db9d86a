import type { run } from '../../../engine/uwb/pulse-shape/run';
import { curve, type Card } from '../../pages/sketch';
import { fixed } from '../../views/units';

export const card: Card<typeof run> = {
  question: 'Does my pulse meet the mask?',
  sketch: ({ plot, result }) => [
    [curve(plot.reference, 'faint', [-0.4, 1]), curve(plot.pulse, 'preamble', [-0.4, 1])],
    `Correlation ${fixed(result.peakCorrelation, 4)} with the reference`,
  ],
};

import type { run } from '../../../engine/wifi/labs/preamble/run';
import { curve, type Card } from '../../pages/sketch';
import { fixed } from '../../views/units';

export const card: Card<typeof run> = {
  question: 'How do frames become samples, and get back?',
  sketch: ({ plot, result }) =>
    plot.kind === 'simulation' && 'txtimeUs' in result
      ? [
          [curve(plot.spectra[0].levelsDb, 'preamble')],
          `${fixed(result.txtimeUs, 1)} µs, received as ${result.received?.format}`,
        ]
      : [[], ''],
};

import type { run } from '../../../engine/wifi/labs/elr/run';
import { toneLanes, type Card } from '../../pages/sketch';
import { fixed } from '../../views/units';

export const card: Card<typeof run> = {
  question: 'How does Wi-Fi 8 reach the end of the garden?',
  sketch: ({ plot, result }) => [
    toneLanes(plot.copies, [-128, 128]),
    `Four copies gain ${fixed(result.gainDb ?? 0, 1)} dB`,
  ],
};

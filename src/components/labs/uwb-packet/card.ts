import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/uwb/packet/run';
import { spans, type Card } from '../../pages/sketch';
import { duration } from '../../views/units';

export const card: Card<typeof run> = {
  question: 'What is in a UWB sensing packet, and how long does it take?',
  sketch: ({ plot, result }) => [
    spans(plot.timeline),
    `${duration(result.durationNs)}, ${count(result.totalChips, 'chip')}`,
  ],
};

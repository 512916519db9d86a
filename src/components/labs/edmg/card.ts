import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/edmg/ppdu/run';
import { spans, type Card } from '../../pages/sketch';
import { duration } from '../../views/units';

export const card: Card<typeof run> = {
  question: 'How does one 60 GHz PPDU serve eight stations?',
  sketch: ({ plot, result }) => [
    spans(plot.timeline),
    `${count(result.sync.length, 'station')} in ${duration(result.txTimeNs)}`,
  ],
};

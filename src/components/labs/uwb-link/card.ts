import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/uwb/link/run';
import { curve, type Card } from '../../pages/sketch';

export const card: Card<typeof run> = {
  question: 'Does a UWB packet get through this channel?',
  sketch: ({ plot, result }) => [
    [curve(plot.powerDb, 'payload')],
    `${count(result.truth.bitErrors ?? 0, 'wrong bit')} in ${count(result.sampleCount, 'sample')}`,
  ],
};

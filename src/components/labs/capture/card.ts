import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/wifi/labs/capture/run';
import { boxes, type Card } from '../../pages/sketch';
import { seriesColor } from '../../views/canvas/palette';

export const card: Card<typeof run> = {
  question: 'What is in my capture?',
  sketch: ({ result: { types, frameCount } }) => [
    types.map(({ frames }, n) =>
      boxes(
        [
          [
            [0, frames / types[0].frames],
            [1 - (n + 0.75) / types.length, 1 - n / types.length],
          ],
        ],
        seriesColor(n),
        0.7,
      ),
    ),
    `${count(frameCount, 'frame')} of ${count(types.length, 'type')}`,
  ],
};

import type { run } from '../../../engine/sig/run';
import { bitRows, type Card } from '../../pages/sketch';

export const card: Card<typeof run> = {
  question: 'What do these bits say?',
  sketch: ({ plot: { word } }) => [bitRows(word), `${word.variant}, ${word.hex}`],
};

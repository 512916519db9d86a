import type { run } from '../../../engine/uwb/stitching/run';
import { curve, type Card } from '../../pages/sketch';
import { fixed } from '../../views/units';

export const card: Card<typeof run> = {
  question: 'How do several channels become one sharp radar?',
  sketch: ({ plot: { curves }, result }) => [
    [curves.single, curves.corrected].map(({ levelsDb }, n) =>
      curve(
        levelsDb.subarray(0.1 * levelsDb.length, 0.4 * levelsDb.length),
        n ? 'sensing' : 'faint',
        [-45, 2],
      ),
    ),
    `${fixed(100 * result.rangeResolutionM, 1)} cm from ${fixed(result.bandwidthMhz)} MHz`,
  ],
};

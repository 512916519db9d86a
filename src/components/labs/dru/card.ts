import type { run } from '../../../engine/wifi/labs/dru/run';
import { toneLanes, type Card } from '../../pages/sketch';
import { fixed } from '../../views/units';

export const card: Card<typeof run> = {
  question: 'Why spread a user’s tones over the band?',
  brief: { study: 'tones' },
  sketch: ({ result: { users } }) => [
    toneLanes(users, [-120, -20]),
    `Up to ${fixed(Math.max(...users.map(({ powerGainDb }) => powerGainDb ?? 0)), 1)} dB more power`,
  ],
};

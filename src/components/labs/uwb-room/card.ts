import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/uwb/room/run';
import { roomSketch } from '../../pages/room-sketch';
import type { Card } from '../../pages/sketch';

export const card: Card<typeof run> = {
  question: 'Where is the person, and are they breathing?',
  sketch: ({ result }, config) => [
    roomSketch(config, result.positions),
    `${count(result.positions.length, 'position')} found`,
  ],
};

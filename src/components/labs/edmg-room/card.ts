import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/edmg/room/run';
import { roomSketch } from '../../pages/room-sketch';
import type { Card } from '../../pages/sketch';

export const card: Card<typeof run> = {
  question: 'Can Wi-Fi beams locate a target?',
  sketch: ({ result }, config) => [
    roomSketch(config, result.positions),
    `${count(result.responders.length, 'responder')}, ${count(result.beams, 'beam')}`,
  ],
};

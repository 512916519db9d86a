import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/uwb/session/run';
import { line, type Card } from '../../pages/sketch';
import { PHASE_COLORS } from './phases';

export const card: Card<typeof run> = {
  question: 'Who says what in a sensing session?',
  sketch: ({ result: { devices, messages } }) => {
    const laneOf = (id: string) => 1 - devices.findIndex((device) => device.id === id) / (devices.length - 1);
    const arrows = messages.flatMap(({ from, to, phase }, n) =>
      to.map((end) =>
        line(
          [from, end].map((id) => [(n + 0.5) / messages.length, laneOf(id)]),
          PHASE_COLORS[phase],
          2,
        ),
      ),
    );
    const lanes = devices.map(({ id }) =>
      line(
        [0, 1].map((x) => [x, laneOf(id)]),
        'line',
      ),
    );
    return [
      [...lanes, ...arrows],
      `${count(messages.length, 'message')} among ${count(devices.length, 'device')}`,
    ];
  },
};

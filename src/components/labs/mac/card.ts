import { indices } from '../../../engine/core/collections';
import type { run } from '../../../engine/mac/lab/run';
import { boxes, type Card } from '../../pages/sketch';
import { fixed } from '../../views/units';

export const card: Card<typeof run> = {
  question: 'When does a Wi-Fi 8 MAC feature help?',
  brief: { seeds: 1, durationMs: 60, traceEvents: 600 },
  sketch: ({ plot: { sides }, result }) => {
    const { types, type, radio, start, end, lanes, startUs } = sides[sides.length - 1].trace;
    const at = (us: number) => (us - startUs) / 12_000;
    const marks = (['data', 'control'] as const).map((kind) => {
      const own = indices(type.length).filter((n) => types[type[n]].kind === kind);
      return boxes(
        own.map((n) => [
          [at(start[n]), at(end[n])],
          [1 - (radio[n] + 0.8) / lanes.length, 1 - radio[n] / lanes.length],
        ]),
        kind === 'data' ? 'payload' : 'header',
      );
    });
    return [marks, `${fixed(result.throughputMbps)} Mb/s with the feature on`];
  },
};

import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/uwb/cir/run';
import { boxes, curve, type Card } from '../../pages/sketch';

export const card: Card<typeof run> = {
  question: 'Which taps of a CIR are worth reporting?',
  sketch: ({ plot, result: { startTap, bitmap, report, reportedTaps } }) => {
    const taps = 160;
    const reported = [...bitmap.matchAll(/1+/g)].map(({ index, 0: { length } }) => [
      startTap + index,
      startTap + index + length,
    ]);
    const window = boxes(
      reported.map(([from, to]) => [
        [from / taps, to / taps],
        [0, 1],
      ]),
      'sensing',
      0.2,
    );
    return [
      [window, curve(plot.chains[0].levelsDb.subarray(0, taps), 'preamble', [-55, 0])],
      `${count(reportedTaps, 'tap')} in ${count(report.octets, 'octet')}`,
    ];
  },
};

import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/wifi/labs/link/run';
import { boxes, type Card } from '../../pages/sketch';
import { fixed } from '../../views/units';

export const card: Card<typeof run> = {
  question: 'What is each new MCS worth, in dB?',
  sketch: ({ result: { mcsTable, curves } }) => {
    const rates = mcsTable.flatMap(({ rateMbps }) => rateMbps ?? []).sort((a, b) => a - b);
    const bars = rates.map((rate, n) =>
      boxes(
        [
          [
            [n / rates.length, (n + 0.8) / rates.length],
            [0, rate / Math.max(...rates)],
          ],
        ],
        curves.some(({ rateMbps }) => rateMbps === rate) ? 'header' : 'preamble',
      ),
    );
    return [bars, `${count(rates.length, 'rate')}, up to ${fixed(Math.max(...rates))} Mb/s`];
  },
};

import { count } from '../../../engine/core/words';
import type { run } from '../../../engine/wifi/labs/ldpc/run';
import { boxes, type Card } from '../../pages/sketch';

export const card: Card<typeof run> = {
  question: 'What does a longer codeword gain?',
  sketch: ({ plot: { base }, result }) => {
    const [rows, columns] = [base.length, base[0].length];
    const blocks = base.flatMap((shifts, row) =>
      shifts.flatMap((shift, column) => (shift < 0 ? [] : [{ row, column }])),
    );
    return [
      [
        boxes(
          blocks.map(({ row, column }) => [
            [column / columns, (column + 0.9) / columns],
            [1 - (row + 0.9) / rows, 1 - row / rows],
          ]),
          'preamble',
        ),
      ],
      `${count(result.length, 'bit')}, ${count(result.trace.length - 1, 'iteration')}`,
    ];
  },
};

import { count } from '../../../engine/core/words';
import { ASSUMED } from '../../../engine/wifi/labs/ldpc/sources';
import { setView } from '../../../state/actions';
import { useViewIndex } from '../../../state/selection';
import { IconButton } from '../../shell/icon';
import { drawXAxis, drawYAxis } from '../../views/canvas/axes';
import { Plot, type Frame } from '../../views/canvas/plot';
import { scaleLinear } from '../../views/canvas/scale';
import { LinePlot } from '../../views/line-plot';
import { Legend, Panel } from '../../views/panel';
import type { Props } from './view';

const HEIGHT = 150;

/** One codeword: every bit's belief at one iteration, and the errors that are left after each. */
export function Convergence({ result: { trace, length }, plot: { beliefs } }: Props) {
  const shown = useViewIndex('iteration', trace.length);
  const show = (iteration: number) => setView({ iteration: String(iteration) });
  const { wrongBits, unsatisfiedChecks } = trace[shown];
  const draw = ({ pen, x, box }: Frame) => {
    const y = scaleLinear([-9, 24], [box.bottom, box.top], { isClamped: true });
    drawYAxis(pen, y, box, 'LLR, signed by truth');
    drawXAxis(pen, x, box, 'Bit of the codeword');
    const dots = Array.from(beliefs[shown], (value, n) => ({
      left: x(n) - 0.7,
      right: x(n) + 0.7,
      top: y(value) - 0.7,
      bottom: y(value) + 0.7,
      value,
    }));
    pen.fill(
      dots.filter(({ value }) => value >= 0),
      'preamble',
      0.5,
    );
    pen.fill(
      dots
        .filter(({ value }) => value < 0)
        .map((dot) => ({ ...dot, right: dot.right + 0.8, bottom: dot.bottom + 0.8 })),
      'error',
    );
  };
  const tools = (
    <>
      <IconButton
        icon="back"
        label="The iteration before"
        disabled={shown === 0}
        onClick={() => show(shown - 1)}
      />
      <IconButton
        icon="forward"
        label="The next iteration"
        disabled={shown === trace.length - 1}
        onClick={() => show(shown + 1)}
      />
    </>
  );
  const most = Math.max(1, ...trace.flatMap((step) => [step.unsatisfiedChecks, step.wrongBits]));
  return (
    <>
      <Panel
        title={shown ? `After iteration ${shown}` : 'As received'}
        twinName="Beliefs"
        hint={`${count(wrongBits, 'wrong bit')}`}
        tools={tools}
        half
      >
        <Plot
          table={() => ({
            head: ['Bit', 'LLR, signed by truth'],
            rows: Array.from(beliefs[shown], (value, n) => [n, value]),
          })}
          label={`The belief in each bit: ${wrongBits} are wrong, and ${unsatisfiedChecks} checks fail`}
          height={HEIGHT}
          axis={[0, length]}
          draw={draw}
        />
        <Legend
          entries={[
            ['Right', 'preamble', 'dot'],
            ['Wrong, below 0', 'error', 'dot'],
          ]}
        />
      </Panel>
      <Panel title="One codeword converging" source={ASSUMED.decoder} half>
        <LinePlot
          label="The failed checks and the wrong bits after each iteration"
          height={HEIGHT}
          x={{ title: 'Iteration', range: [-0.3, Math.max(4, trace.length - 1) + 0.3], integers: true }}
          y={{ title: 'Count', range: [-0.03 * most, 1.05 * most], integers: true }}
          series={[
            {
              name: 'Failed checks',
              color: 'header',
              curve: trace.map((step) => step.unsatisfiedChecks),
              first: 0,
              step: 1,
            },
            {
              name: 'Wrong bits',
              color: 'error',
              curve: trace.map((step) => step.wrongBits),
              first: 0,
              step: 1,
              dashed: true,
            },
          ]}
          decorate={({ pen, x, box }) => pen.vertical(x(shown), box, 'accent', { width: 2, alpha: 0.5 })}
          onPick={({ value }) => show(Math.min(trace.length - 1, Math.max(0, Math.round(value))))}
        />
        <Legend
          entries={[
            ['Failed checks', 'header', 'line'],
            ['Wrong bits (by the truth)', 'error', 'dashed'],
          ]}
        />
      </Panel>
    </>
  );
}

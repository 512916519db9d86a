import { count } from '../../engine/core/words';
import { useStore } from '../../state/store';
import { resumeSweep, stopSweep } from '../../state/sweeps';
import type { ChartSeries } from './result-chart';

/** How far the trials are, with a button that stops or resumes them. */
export function SweepProgress({ trials, noun }: { trials: number; noun: string }) {
  const sweep = useStore((state) => state.sweep);
  if (!sweep) return null;
  const isDone = !sweep.isRunning && sweep.share > 1 - 1e-9;
  return (
    <span className="row sweep">
      <span className="muted">{count(trials, noun)}</span>
      {!isDone && <progress aria-label="Share of the trials that are done" value={sweep.share} />}
      {!isDone && (
        <button className="button" onClick={sweep.isRunning ? stopSweep : resumeSweep}>
          {sweep.isRunning ? 'Cancel' : 'Resume'}
        </button>
      )}
    </span>
  );
}

export const rateText = (rate: number | null) =>
  rate === null ? '–' : rate && rate < 0.001 ? rate.toExponential(1) : rate.toPrecision(rate ? 2 : 1);

/** Axes that hold the points, and every rate that so many trials can show. */
export function errorAxes(xs: number[], series: ChartSeries[]): [x: [number, number], y: [number, number]] {
  const [low, high] = xs.length ? [Math.min(...xs), Math.max(...xs)] : [0, 1];
  const margin = 0.03 * (high - low) || 0.5;
  const least = Math.min(
    0.01,
    ...series.flatMap(({ points }) => points.map(({ y, high: bound }) => y || bound || 1)),
  );
  return [
    [low - margin, high + margin],
    [10 ** Math.floor(Math.log10(least)) * 0.8, 1.3],
  ];
}

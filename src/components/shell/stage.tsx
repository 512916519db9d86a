import type { Lab } from '../../engine/core/lab';
import { runAgain } from '../../state/runner';
import { useViewValue } from '../../state/selection';
import { statusOf, useStore } from '../../state/store';
import type { LabView } from '../labs/lab-view';
import { FileBar } from './file-bar';
import { later } from './later';

const Comparison = later(() => import('../compare/comparison'));
const Sweep = later(() => import('../sweeps/panel'));

/** The lab's views, of the last result. */
export function Stage({ lab, view, failure }: { lab: Lab; view?: LabView; failure?: string }) {
  const shown = useStore((state) => (state.shown?.lab === lab.id ? state.shown : undefined));
  const reason = useStore((state) => (statusOf(state) === 'error' ? state.failed?.reason : undefined));
  const pin = useViewValue('pin');
  const isSwept = useViewValue('sweep') !== undefined;
  return (
    <div className="stage" role="group" aria-label="Views" tabIndex={0}>
      {(failure ?? reason) && (
        <p className="bar problem" role="alert">
          <span>This lab cannot be drawn: {failure ?? reason}. Your settings are kept.</span>
          <button className="button" onClick={failure ? () => location.reload() : runAgain}>
            Try again
          </button>
        </p>
      )}
      {lab.opens && <FileBar />}
      {view && shown && pin !== undefined && <Comparison {...{ lab, view, pin, shown }} />}
      {view && shown && isSwept && <Sweep key={lab.id} {...{ lab, view }} />}
      {view && shown && <view.Main config={shown.config} {...shown.outcome} />}
    </div>
  );
}

import type { Lab } from '../../engine/core/lab';
import { runAgain } from '../../state/runner';
import { statusOf, useStore } from '../../state/store';
import type { LabView } from '../labs/lab-view';
import { FileBar } from './file-bar';

/** The lab's views, of the last result. */
export function Stage({ lab, view, failure }: { lab: Lab; view?: LabView; failure?: string }) {
  const shown = useStore((state) => (state.shown?.lab === lab.id ? state.shown : undefined));
  const reason = useStore((state) => (statusOf(state) === 'error' ? state.failed?.reason : undefined));
  return (
    <div className="stage">
      {(failure ?? reason) && (
        <p className="bar problem" role="alert">
          <span>This lab cannot be drawn: {failure ?? reason}. Your settings are kept.</span>
          <button className="button" onClick={failure ? () => location.reload() : runAgain}>
            Try again
          </button>
        </p>
      )}
      {lab.opens && <FileBar />}
      {view && shown && <view.Main config={shown.config} {...shown.outcome} />}
    </div>
  );
}

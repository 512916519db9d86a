import { lazy, Suspense, useEffect } from 'react';
import { cancelOpening } from '../../state/files';
import { dismissNotice, useStore } from '../../state/store';
import { Icon, IconButton } from './icon';

const FileQuestion = lazy(() => import('./file-question'));

const INFO_MS = 2500;

export function Notices() {
  const notice = useStore((state) => state.notice);
  const opening = useStore((state) => state.opening);
  const asking = useStore((state) => state.asking);
  useEffect(() => {
    if (notice?.severity !== 'info') return;
    const timer = setTimeout(dismissNotice, INFO_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  return (
    <div className="notices">
      {opening && (
        <p className="bar" role="status">
          <span>Reading {opening.name}</span>
          <progress aria-label="Share of the file that is read" value={opening.share} />
          <button className="button" onClick={cancelOpening}>
            Cancel
          </button>
        </p>
      )}
      <Suspense>{asking && <FileQuestion asking={asking} />}</Suspense>
      {notice && (
        <p
          className="bar"
          data-severity={notice.severity}
          role={notice.severity === 'error' ? 'alert' : 'status'}
        >
          <Icon name={notice.severity} />
          <span>{notice.text}</span>
          <IconButton icon="close" label="Dismiss" onClick={dismissNotice} />
        </p>
      )}
    </div>
  );
}

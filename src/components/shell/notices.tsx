import { useEffect } from 'react';
import { cancelOpening } from '../../state/files';
import { cancelWork, runAgain } from '../../state/runner';
import { dismissNotice, fileOf, useStore } from '../../state/store';
import { Icon, IconButton } from './icon';
import { later } from './later';

const FileQuestion = later(() => import('./file-question'));

const INFO_MS = 2500;

/** How far a long run is, with a button that stops it or lets it go on. */
function WorkBar() {
  const work = useStore((state) => (state.page || state.opening ? undefined : state.work));
  const doing = useStore((state) => (fileOf(state) ? 'Decoding' : 'Computing'));
  if (!work) return null;
  return (
    <p className="bar" role="status">
      <span>{work.isCancelled ? `${doing} was stopped, so pale views are not up to date.` : doing}</span>
      {!work.isCancelled && <progress aria-label="Share of the work that is done" value={work.share} />}
      <button className="button" onClick={work.isCancelled ? runAgain : cancelWork}>
        {work.isCancelled ? 'Resume' : 'Cancel'}
      </button>
    </p>
  );
}

export function Notices() {
  const notice = useStore((state) => state.notice);
  const opening = useStore((state) => state.opening);
  const asking = useStore((state) => state.asking);
  const update = useStore((state) => state.update);
  const files = useStore((state) =>
    Object.values(state.files)
      .flatMap((file) => file?.name ?? [])
      .join(', '),
  );
  useEffect(() => {
    if (notice?.severity !== 'info') return;
    const timer = setTimeout(dismissNotice, INFO_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  return (
    <section className="notices" aria-label="Notices">
      {opening && (
        <p className="bar" role="status">
          <span>Reading {opening.name}</span>
          <progress aria-label="Share of the file that is read" value={opening.share} />
          <button className="button" onClick={cancelOpening}>
            Cancel
          </button>
        </p>
      )}
      <WorkBar />
      {asking && <FileQuestion asking={asking} />}
      {update && (
        <p className="bar" role="status">
          <span>A newer release is ready.{files && ` Reloading closes ${files}.`}</span>
          <button className="button" onClick={update}>
            Reload
          </button>
          <IconButton icon="close" label="Later" onClick={() => useStore.setState({ update: undefined })} />
        </p>
      )}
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
    </section>
  );
}

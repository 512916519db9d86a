import type { Citation } from '../../engine/core/source';

export function AssumedTag({ citation }: { citation: Citation }) {
  if (citation.status !== 'assumed') return null;
  return (
    <span className="tag assumed" title={citation.assumption}>
      assumed
    </span>
  );
}

export function SourceLine({ citation, withReading }: { citation: Citation; withReading?: boolean }) {
  return (
    <div className="source">
      {withReading && citation.assumption && <p>{citation.assumption}</p>}
      <p className="muted">
        {citation.source}{' '}
        {citation.status === 'assumed' ? (
          <AssumedTag citation={citation} />
        ) : (
          <span className="tag">{citation.status}</span>
        )}
      </p>
    </div>
  );
}

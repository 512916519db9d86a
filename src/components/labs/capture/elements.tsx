import { useContext } from 'react';
import { citation } from '../../../engine/core/source';
import { count } from '../../../engine/core/words';
import type { ElementRow } from '../../../engine/wifi/labs/capture/element-rows';
import { ASSUMED } from '../../../engine/wifi/spec/elements/sources';
import { setView } from '../../../state/actions';
import { useViewValue } from '../../../state/selection';
import { IsPinned } from '../../compare/twins';
import { Icon } from '../../shell/icon';
import { Panel } from '../../views/panel';
import { AssumedTag } from '../../views/source';
import { Terms } from '../../views/terms';
import { ChannelPattern } from '../../views/word/channel-pattern';
import { WordPanel } from '../../views/word/word-panel';
import type { Props } from './view';

function Chip({
  row: { key, name, length, text, word, severity },
  isPicked,
}: {
  row: ElementRow;
  isPicked: boolean;
}) {
  const content = (
    <>
      {severity && <Icon name={severity} />}
      {name}
      {text && <bdi className="mono">{text}</bdi>}
      <small title={count(length, 'octet')}>{length}</small>
    </>
  );
  return (
    <li data-severity={severity}>
      {word ? (
        <button aria-pressed={isPicked} onClick={() => setView({ element: key })}>
          {content}
        </button>
      ) : (
        <span>{content}</span>
      )}
    </li>
  );
}

function Punctured({ rows }: { rows: ElementRow[] }) {
  return rows.flatMap(({ key, word }) =>
    (word?.fields ?? []).map(
      ({ path, label, pattern, meaning }) =>
        pattern && (
          <div key={key + path} className="punctured">
            <ChannelPattern pattern={pattern} />
            <span className="muted">
              <Terms text={`${label}: ${meaning}`} />
            </span>
          </div>
        ),
    ),
  );
}

/** The elements of a management frame, and the bits of the one that is picked. */
export function Elements({ plot: { elements: groups } }: Props) {
  const wanted = useViewValue('element');
  const isPinned = useContext(IsPinned);
  const decoded = groups.flatMap(({ rows }) => rows).filter(({ word }) => word);
  const picked = decoded.find(({ key }) => key === wanted) ?? decoded.at(0);
  // A flag's cell in the diagram has no room for its name.
  const flags =
    picked?.word?.fields.filter(
      ({ meaning, label, group }) => meaning === 'Yes' && !group && !label.endsWith('Present'),
    ) ?? [];
  if (!groups[0]?.rows.length) return null;
  return (
    <>
      {!isPinned && (
        <Panel
          title="Elements"
          hint={`With their lengths in octets.${picked ? ' Pick a framed one to see its bits.' : ''}`}
        >
          {groups.map(({ title, address, rows, hidden, inherited }, n) => (
            <div key={n} className="elements">
              {title && (
                <h3>
                  {title} <span className="mono muted">{address}</span>
                </h3>
              )}
              <ul aria-label={title || 'Elements of the frame'}>
                {rows.map((row) => (
                  <Chip key={row.key} row={row} isPicked={row === picked} />
                ))}
                {hidden > 0 && <li className="muted">and {hidden} more</li>}
              </ul>
              {inherited.length > 0 && (
                <p className="muted">
                  Inherits {inherited.join(', ')}. <AssumedTag citation={citation(ASSUMED.inheritance)} />
                </p>
              )}
              <Punctured rows={rows} />
            </div>
          ))}
          {flags.length > 0 && (
            <p className="set-flags">
              <span className="muted">{picked?.key} sets </span>
              <Terms text={flags.map(({ label }) => label).join('; ')} />.
            </p>
          )}
        </Panel>
      )}
      {picked?.word && (
        <WordPanel
          name="element"
          title={picked.key.replace(picked.name, picked.word.variant)}
          word={picked.word}
        />
      )}
    </>
  );
}

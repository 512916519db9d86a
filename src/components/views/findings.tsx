import type { Finding } from '../../engine/core/finding';
import { count } from '../../engine/core/words';
import { useStore } from '../../state/store';
import { Icon } from '../shell/icon';
import { later } from '../shell/later';
import { SourceLine } from './source';
import { Terms } from './terms';
import { whenChanged } from './unchanged';
import './views.css';

const FixOffer = later(() => import('./fix'));

const NONE: Finding[] = [];
const MAX_SHOWN = 20;

/** What a fix changes takes milliseconds to find in a long list of users. */
const MAX_UNFOLDED_FIXES = 4;

/** The findings of the picture that is on the screen. */
export const useFindings = () =>
  useStore(({ shown, lab }) =>
    shown?.lab === lab && shown.outcome.findings.length ? shown.outcome.findings : NONE,
  );

export const FindingList = whenChanged(function FindingList({ findings }: { findings: Finding[] }) {
  if (!findings.length) return null;
  return (
    <ul className="findings">
      {findings.slice(0, MAX_SHOWN).map(({ severity, message, fix, ...citation }, i) => (
        <li key={i} data-severity={severity}>
          <span role="img" aria-label={severity}>
            <Icon name={severity} />
          </span>
          <div>
            <p>
              <Terms text={message} />
            </p>
            <SourceLine citation={citation} />
            {fix && <FixOffer fix={fix} isFolded={i >= MAX_UNFOLDED_FIXES} />}
          </div>
        </li>
      ))}
      {findings.length > MAX_SHOWN && (
        <li className="muted">And {count(findings.length - MAX_SHOWN, 'more finding')}.</li>
      )}
    </ul>
  );
});

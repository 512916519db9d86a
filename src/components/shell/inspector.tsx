import type { Lab } from '../../engine/core/lab';
import { paramAt } from '../../engine/core/param';
import { citation } from '../../engine/core/source';
import { useSelected } from '../../state/selection';
import { FindingList, useFindings } from '../views/findings';
import { Inspect, setInspectorSlot } from '../views/inspect';
import { SourceLine } from '../views/source';
import { Terms } from '../views/terms';
import { Icon } from './icon';

function SelectedParam({ lab }: { lab: Lab }) {
  const path = useSelected('key');
  const param = path && paramAt(lab.config, path.split('.'));
  // An entry of a list is its lab's to explain.
  if (!param || (param.control.kind === 'record' && /\.\d+$/.test(path))) return null;
  const facts = { 'Config key': <span className="mono">{path}</span>, Allowed: param.allowed };
  return (
    <Inspect
      title={param.label}
      text={param.help}
      facts={facts}
      citation={param.source && citation(param.source)}
    />
  );
}

export function Inspector({ lab }: { lab: Lab }) {
  const findings = useFindings();
  const assumed = useSelected('assumed');
  return (
    <aside className="inspector" aria-label="Inspector">
      <section>
        <h2 className="caption">Inspector</h2>
        <div className="selection" ref={setInspectorSlot} aria-live="polite" />
        <div className="no-selection">
          <p>
            <Terms text={lab.summary} />
          </p>
          <p className="muted">
            Click anything in a picture, or the name of a control, to see what it is and where it comes from.
          </p>
        </div>
        <SelectedParam lab={lab} />
      </section>
      <section aria-label="Findings" id="findings" tabIndex={-1}>
        <h2 className="caption">Findings</h2>
        <FindingList findings={findings} />
        {!findings.length && (
          <p className="row all-well">
            <Icon name="good" /> No rule is broken.
          </p>
        )}
      </section>
      <section>
        <h2 className="caption">Assumed where the standard is silent</h2>
        {lab.assumptions.map((source) => (
          <details
            key={source.assumption?.topic}
            data-assumption
            open={source.assumption?.topic === assumed}
            tabIndex={-1}
          >
            <summary>{source.assumption?.topic}</summary>
            <SourceLine citation={citation(source)} withReading />
          </details>
        ))}
      </section>
    </aside>
  );
}

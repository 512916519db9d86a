import { memo, useEffect, useRef } from 'react';
import type { Lab } from '../../engine/core/lab';
import { paramAt } from '../../engine/core/param';
import { citation, type Source } from '../../engine/core/source';
import { assumptionsTouching, type Subject } from '../../engine/core/touching';
import { count } from '../../engine/core/words';
import { useSelected, useViewValue } from '../../state/selection';
import { fileOf, useStore } from '../../state/store';
import { stemOf } from '../compare/twins';
import { FindingList, useFindings } from '../views/findings';
import { Inspect, setInspectorSlot, useSubjects } from '../views/inspect';
import { SourceLine } from '../views/source';
import { Terms } from '../views/terms';
import { useInspectorChoice } from './commands';
import { Icon } from './icon';
import './inspector.css';
import { useSettled } from './use-settled';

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

function Assumption({ source, isOpen }: { source: Source; isOpen: boolean }) {
  return (
    <details data-assumption open={isOpen} tabIndex={-1}>
      <summary>{source.assumption?.topic}</summary>
      <SourceLine citation={citation(source)} withReading />
    </details>
  );
}

const MAX_TOUCHING = 3;

/** This much of a selection shows that it is there. */
const SELECTION_PX = 60;

/** The assumptions that bear on the selection, or the one that is selected itself. */
function Touching({ lab, subjects, topic }: { lab: Lab; subjects: Subject[]; topic?: string }) {
  const sources = topic
    ? lab.assumptions.filter(({ assumption }) => assumption?.topic === topic)
    : [...new Set(subjects.flatMap((subject) => assumptionsTouching(lab.assumptions, subject)))];
  if (!sources.length) return null;
  return (
    <>
      <h2 className="caption">{topic ? 'Assumed' : 'Assumptions that touch it'}</h2>
      {sources.slice(0, MAX_TOUCHING).map((source, n) => (
        <Assumption key={source.assumption?.topic} source={source} isOpen={n === 0} />
      ))}
    </>
  );
}

const AllAssumptions = memo(function AllAssumptions({ lab: { assumptions } }: { lab: Lab }) {
  if (!assumptions.length) return null;
  return (
    <section>
      <details>
        <summary className="caption">All assumptions of this lab ({assumptions.length})</summary>
        <div className="assumptions">
          {assumptions.map((source) => (
            <Assumption key={source.assumption?.topic} source={source} isOpen={false} />
          ))}
        </div>
      </details>
    </section>
  );
});

/** Findings, then the selection. With neither, it folds away; its button overrules that until there is news. */
export function Inspector({ lab }: { lab: Lab }) {
  const findings = useFindings();
  // A lab's summary is of its simulation.
  const hasFile = useStore((state) => fileOf(state) !== undefined);
  const subjects = useSubjects();
  const topic = useSelected('assumed');
  const selected = useViewValue('selected');
  const problems = findings.filter(({ severity }) => severity !== 'info').length;
  const hasSelection = subjects.length > 0 || topic !== undefined;
  // The numbers in a finding change under a slider, and are no news.
  const news = [lab.id, selected, ...findings.map(({ message }) => stemOf(message))].join('\n');
  const choice = useInspectorChoice();
  const isOpen = useSettled(
    choice.isOpen || (choice.closedOn !== news && (findings.length > 0 || hasSelection)),
  );

  useEffect(() => () => useInspectorChoice.setState({ closedOn: undefined }), [news]);

  const aside = useRef<HTMLElement>(null);
  const selection = useRef<HTMLElement>(null);
  // Whichever is newer comes into sight. On a phone the inspector has no scroller, and nothing moves.
  useEffect(() => {
    const { current: scroller } = aside;
    if (!scroller || !selection.current || !hasSelection) return;
    const { top, bottom } = selection.current.getBoundingClientRect();
    const frame = scroller.getBoundingClientRect();
    if (top > frame.bottom - SELECTION_PX)
      scroller.scrollTop += Math.min(top - frame.top, bottom - frame.bottom);
  }, [selected, hasSelection, isOpen]);
  useEffect(() => void (problems && aside.current?.scrollTo(0, 0)), [problems]);

  return (
    <aside
      ref={aside}
      className="inspector"
      aria-label="Inspector"
      data-open={isOpen}
      data-of-entry={/^key:.*\.\d+$/.test(selected ?? '')}
    >
      <section aria-label="Findings" id="findings" tabIndex={-1}>
        <button
          className="fold"
          aria-expanded={isOpen}
          onClick={() =>
            useInspectorChoice.setState({ isOpen: !isOpen, closedOn: isOpen ? news : undefined })
          }
        >
          <Icon name="side" />
          <span className="caption">Inspector</span>
          {findings.length > 0 ? (
            <span>{count(findings.length, 'finding')}</span>
          ) : (
            <span className="row all-well">
              <Icon name="good" /> No rule is broken.
            </span>
          )}
        </button>
        <FindingList findings={findings} />
      </section>
      <section ref={selection}>
        <div className="selection" ref={setInspectorSlot} aria-live="polite" />
        {!topic && (choice.isOpen || !findings.length) && (
          <div className="no-selection">
            {!hasFile && (
              <p>
                <Terms text={lab.summary} />
              </p>
            )}
            <p className="muted">
              Click anything in a picture, or the name of a control, to see what it is and where it comes
              from.
            </p>
          </div>
        )}
        <SelectedParam lab={lab} />
        <Touching {...{ lab, subjects, topic }} />
      </section>
      <AllAssumptions lab={lab} />
    </aside>
  );
}

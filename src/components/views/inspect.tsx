import { Fragment, useContext, useLayoutEffect, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';
import type { Citation } from '../../engine/core/source';
import type { Subject } from '../../engine/core/touching';
import { clearSelection } from '../../state/selection';
import { IsPinned } from '../compare/twins';
import { IconButton } from '../shell/icon';
import { SourceLine } from './source';
import { Terms } from './terms';

const useSlot = create<{ slot: HTMLElement | null }>(() => ({ slot: null }));

export const setInspectorSlot = (slot: HTMLElement | null) => useSlot.setState({ slot });

/** What the inspector is explaining. */
export const useSubjects = create<Subject[]>(() => []);

interface Props {
  title: string;
  text?: string;
  /** A fact without a value is left out. */
  facts?: Record<string, ReactNode>;
  citation?: Citation;
  children?: ReactNode;
}

/** Shows a selection in the inspector. The view that owns the selection renders it. */
export function Inspect({ title, text, facts = {}, citation, children }: Props) {
  const slot = useSlot((state) => state.slot);
  const isPinned = useContext(IsPinned);
  const { source, assumption } = citation ?? {};
  useLayoutEffect(() => {
    if (isPinned) return;
    const subject = { title, source, assumption };
    useSubjects.setState((all) => [...all, subject], true);
    return () => useSubjects.setState((all) => all.filter((one) => one !== subject), true);
  }, [isPinned, title, source, assumption]);
  const known = Object.entries(facts).filter(
    ([, value]) => value !== undefined && value !== null && value !== '',
  );
  return (
    slot &&
    !isPinned &&
    createPortal(
      <div className="inspect">
        <header>
          <h3>
            <Terms text={title} />
          </h3>
          <IconButton icon="close" label="Clear the selection" onClick={clearSelection} />
        </header>
        {text && (
          <p>
            <Terms text={text} />
          </p>
        )}
        <dl>
          {known.map(([name, value]) => (
            <Fragment key={name}>
              <dt>
                <Terms text={name} />
              </dt>
              <dd>{value}</dd>
            </Fragment>
          ))}
        </dl>
        {children}
        {citation && <SourceLine citation={citation} withReading />}
      </div>,
      slot,
    )
  );
}

import { Fragment, useContext, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';
import type { Citation } from '../../engine/core/source';
import { clearSelection } from '../../state/selection';
import { IsPinned } from '../compare/twins';
import { IconButton } from '../shell/icon';
import { SourceLine } from './source';
import { Terms } from './terms';

const useSlot = create<{ slot: HTMLElement | null }>(() => ({ slot: null }));

export const setInspectorSlot = (slot: HTMLElement | null) => useSlot.setState({ slot });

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

import { useEffect, type ReactNode } from 'react';
import { labById } from '../../state/labs';
import { statusOf, useStore } from '../../state/store';
import { ControlPanel } from '../controls/control-panel';
import { useLabView } from '../labs/lab-view';
import { DropTarget } from './drop-target';
import { Inspector } from './inspector';
import { Notices } from './notices';
import './overlays.css';
import { Rail } from './rail';
import './shell.css';
import { Stage } from './stage';
import { Toolbar } from './toolbar';
import { useShortcuts } from './use-shortcuts';

interface MainProps {
  lab: string;
  /** Set until the lab's views have loaded. */
  viewState: 'busy' | 'error' | false;
  children: ReactNode;
}

/** Apart from `App`, so that a change of status alone renders nothing inside it again. */
function Main({ lab, viewState, children }: MainProps) {
  const status = useStore(statusOf);
  return (
    <main data-lab={lab} data-state={viewState || status}>
      {children}
    </main>
  );
}

export function App() {
  const lab = labById(useStore((state) => state.lab));
  const { view, failure } = useLabView(lab.id);
  useShortcuts();
  useEffect(() => {
    document.title = `${lab.title} · PPDU Explorer`;
  }, [lab]);

  return (
    <div className="app">
      <Rail />
      <Toolbar lab={lab} />
      <Main key={lab.id} lab={lab.id} viewState={failure ? 'error' : !view && 'busy'}>
        <ControlPanel lab={lab} view={view} />
        <Stage lab={lab} view={view} failure={failure} />
        <Inspector lab={lab} />
      </Main>
      <Notices />
      <DropTarget />
    </div>
  );
}

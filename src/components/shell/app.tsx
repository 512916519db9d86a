import { useEffect } from 'react';
import { labById } from '../../engine/labs';
import { statusOf, useStore } from '../../state/store';
import { ControlPanel } from '../controls/control-panel';
import { useLabView } from '../labs/lab-view';
import { DropTarget } from './drop-target';
import { Inspector } from './inspector';
import { Notices } from './notices';
import { Rail } from './rail';
import './shell.css';
import { Stage } from './stage';
import { Toolbar } from './toolbar';
import { useShortcuts } from './use-shortcuts';

export function App() {
  const lab = labById(useStore((state) => state.lab));
  const status = useStore(statusOf);
  const { view, failure } = useLabView(lab.id);
  useShortcuts();
  useEffect(() => {
    document.title = `${lab.title} · PPDU Explorer`;
  }, [lab]);

  return (
    <div className="app">
      <Rail />
      <Toolbar lab={lab} />
      <main key={lab.id} data-lab={lab.id} data-state={failure ? 'error' : view ? status : 'busy'}>
        <ControlPanel lab={lab} view={view} />
        <Stage lab={lab} view={view} failure={failure} />
        <Inspector lab={lab} />
      </main>
      <Notices />
      <DropTarget />
    </div>
  );
}

import { useEffect, type CSSProperties, type ReactNode } from 'react';
import { labById } from '../../state/labs';
import { useLateness } from '../../state/lateness';
import { useMagnification } from '../../state/magnification';
import { currentLink } from '../../state/history';
import { useViewValue } from '../../state/selection';
import { statusOf, useStore } from '../../state/store';
import { ControlPanel } from '../controls/control-panel';
import { useLabView } from '../labs/lab-view';
import { LessonSlot } from '../lessons/slot';
import { useDialog } from './commands';
import { DropTarget } from './drop-target';
import { Inspector } from './inspector';
import { later } from './later';
import './modes.css';
import { Notices } from './notices';
import './overlays.css';
import { Rail } from './rail';
import { SheetButton } from './sheet-button';
import './shell.css';
import { Stage } from './stage';
import { Toolbar } from './toolbar';
import { useShortcuts } from './use-shortcuts';

const PAGES = {
  start: { title: 'PPDU Explorer', Content: later(() => import('../pages/start')) },
  reference: { title: 'Reference', Content: later(() => import('../pages/reference')) },
};
const Palette = later(() => import('../palette/palette'));
const LibraryDialog = later(() => import('./library-dialog'));

const Presenter = later(() => import('./presenter'));

interface MainProps {
  lab?: string;
  /** Set until the lab's views have loaded. */
  viewState?: 'busy' | 'error' | false;
  children: ReactNode;
}

/** Apart from its content, so that a change of status alone renders nothing inside it again. */
function Main({ lab, viewState, children }: MainProps) {
  const status = useStore(statusOf);
  const lateness = useLateness();
  return (
    <main
      className={lab ? undefined : 'page'}
      data-lab={lab}
      data-state={viewState || status}
      data-late={lateness}
    >
      {children}
    </main>
  );
}

function useTitle(title: string): void {
  useEffect(() => {
    document.title = title.replace(/^PPDU Explorer · /, '');
  }, [title]);
}

function Page({ name }: { name: keyof typeof PAGES }) {
  const { title, Content } = PAGES[name];
  useTitle(`${title} · PPDU Explorer`);
  return (
    <>
      <Toolbar title={title} />
      <Main key={name}>
        <Content />
      </Main>
    </>
  );
}

function LabPage({ mode }: { mode?: string }) {
  const lab = labById(useStore((state) => state.lab));
  const { view, failure } = useLabView(lab.id);
  const mounted = view || failure ? lab.id : undefined;
  useEffect(() => useStore.setState({ mounted }), [mounted]);

  const hasControls = useViewValue('controls') !== undefined;
  useTitle(`${lab.title} · PPDU Explorer`);
  return (
    <>
      {!mode && <Toolbar title={lab.title} lab={lab} />}
      {mode === 'present' && <Presenter lab={lab} />}
      <Main key={lab.id} lab={lab.id} viewState={failure ? 'error' : !view && 'busy'}>
        {!mode && <SheetButton hasView={view !== undefined} />}
        {(!mode || (mode === 'present' && hasControls)) && <ControlPanel lab={lab} view={view} />}
        <Stage lab={lab} view={view} failure={failure} />
        {!mode && <Inspector lab={lab} />}
      </Main>
      <LessonSlot lab={lab.id} />
      {mode === 'embed' && (
        <footer className="credit">
          <h1>{lab.title}</h1>
          <a
            href="#/"
            target="_blank"
            onClick={({ currentTarget }) =>
              (currentTarget.href = currentLink({ mode: undefined, panel: undefined }))
            }
          >
            Open in PPDU Explorer
          </a>
        </footer>
      )}
    </>
  );
}

export function App() {
  const page = useStore((state) => state.page);
  const wanted = useViewValue('mode');
  const mode = !page && (wanted === 'present' || wanted === 'embed') ? wanted : undefined;
  const dialog = useDialog((state) => state.name);
  const magnification = useMagnification();
  useShortcuts();
  return (
    <div className="app" data-mode={mode} style={{ '--magnification': magnification } as CSSProperties}>
      {!mode && <Rail />}
      {page ? <Page name={page} /> : <LabPage mode={mode} />}
      {dialog === 'palette' && <Palette />}
      {dialog === 'library' && <LibraryDialog />}
      <Notices />
      {mode !== 'embed' && <DropTarget />}
    </div>
  );
}

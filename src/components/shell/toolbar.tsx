import { hasError } from '../../engine/core/finding';
import type { Lab } from '../../engine/core/lab';
import { count } from '../../engine/core/words';
import { redo, undo } from '../../state/actions';
import { useViewValue } from '../../state/selection';
import { useStore } from '../../state/store';
import { LabOpenIn } from '../carry/lab-menu';
import { SweepButton } from '../sweeps/button';
import { useFindings } from '../views/findings';
import { Terms } from '../views/terms';
import { COMMANDS, openDialog, useInspectorChoice } from './commands';
import { Icon, IconButton } from './icon';
import { PopMenu } from './pop-menu';
import { Presets } from './presets';

function showFindings(): void {
  useInspectorChoice.setState({ closedOn: undefined });
  // By then the inspector has unfolded.
  setTimeout(() => document.getElementById('findings')?.focus(), 50);
}

/** Keeps broken rules in sight where the inspector is not. */
function ProblemCount() {
  const findings = useFindings();
  const severity = hasError(findings) ? 'error' : 'warning';
  const { length } = findings.filter((finding) => finding.severity === severity);
  if (!length) return null;
  return (
    <button className="button" style={{ color: `var(--${severity})` }} onClick={showFindings}>
      <Icon name={severity} /> {count(length, severity)}
    </button>
  );
}

function LabActions() {
  const canUndo = useStore((state) => state.past.length > 0);
  const canRedo = useStore((state) => state.future.length > 0);
  const isPinned = useViewValue('pin') !== undefined;
  return (
    <>
      <IconButton icon="undo" label="Undo" onClick={undo} disabled={!canUndo} />
      <IconButton icon="redo" label="Redo" onClick={redo} disabled={!canRedo} />
      <button
        className="button"
        aria-pressed={isPinned}
        onClick={COMMANDS.compare.act}
        title={COMMANDS.compare.label}
      >
        <Icon name="pin" /> <span>Compare</span>
      </button>
    </>
  );
}

/** Without a lab, it is that of a page. */
export function Toolbar({ title, lab }: { title: string; lab?: Lab }) {
  const { open, save, link, command, test, library, present, record, reference, theme } = COMMANDS;
  return (
    <header className="toolbar">
      <div className="title">
        <h1>
          <Terms text={title} />
        </h1>
        {lab && <span className="standard">{lab.standard}</span>}
      </div>
      {lab && <Presets lab={lab} />}
      {lab && <ProblemCount />}
      <div className="row actions">
        {lab && <LabActions />}
        {lab && <SweepButton />}
        {lab && <LabOpenIn lab={lab} />}
        <button
          className="button plain"
          onClick={open.act}
          title={`${open.label}. You can also drop it on the page.`}
        >
          <Icon name="open" /> <span>Open</span>
        </button>
        {lab && (
          <>
            <button className="button plain" onClick={save.act} title={save.label}>
              <Icon name="save" /> <span>Save</span>
            </button>
            <button className="button plain" onClick={link.act} title={link.label}>
              <Icon name="link" /> <span>Copy link</span>
            </button>
          </>
        )}
        <button
          className="button plain"
          onClick={() => openDialog('palette')}
          title="Find a lab, preset, field, term or motion (Ctrl+K)"
        >
          <Icon name="search" /> <span>Find</span>
        </button>
        <PopMenu
          label="More"
          items={() => (lab ? [library, command, test, present, record, reference] : [library, reference])}
        >
          <Icon name="more" />
        </PopMenu>
        <IconButton icon="theme" label={theme.label} onClick={theme.act} />
      </div>
    </header>
  );
}

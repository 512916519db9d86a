import { sameJson } from '../../engine/core/collections';
import { hasError } from '../../engine/core/finding';
import type { Lab } from '../../engine/core/lab';
import { count } from '../../engine/core/words';
import { load, redo, undo } from '../../state/actions';
import { currentCommand, saveConfig } from '../../state/exports';
import { currentLink } from '../../state/history';
import { configOf, fileOf, useStore } from '../../state/store';
import { toggleTheme } from '../../state/theme';
import { useFindings } from '../views/findings';
import { Terms } from '../views/terms';
import { chooseFile } from './choose-file';
import { copy } from './copy';
import { Icon, IconButton } from './icon';
import { PopMenu } from './pop-menu';

function Presets({ lab }: { lab: Lab }) {
  const hasNoSettings = useStore(
    (state) =>
      lab.unused?.(configOf(state), !!fileOf(state)).length === Object.keys(lab.config.default).length,
  );
  const current = useStore((state) =>
    lab.presets.findIndex(({ config }) => sameJson({ ...lab.config.default, ...config }, configOf(state))),
  );
  return (
    <select
      aria-label="Preset"
      hidden={hasNoSettings}
      value={current}
      onChange={({ target }) => load(lab.id, lab.presets[Number(target.value)].config)}
    >
      <option value={-1} hidden>
        Your own settings
      </option>
      {lab.presets.map(({ title }, i) => (
        <option key={title} value={i}>
          {title}
        </option>
      ))}
    </select>
  );
}

/** Keeps broken rules in sight where the inspector is not. */
function ProblemCount() {
  const findings = useFindings();
  const severity = hasError(findings) ? 'error' : 'warning';
  const { length } = findings.filter((finding) => finding.severity === severity);
  if (!length) return null;
  return (
    <button
      className="button"
      style={{ color: `var(--${severity})` }}
      onClick={() => document.getElementById('findings')?.focus()}
    >
      <Icon name={severity} /> {count(length, severity)}
    </button>
  );
}

export function Toolbar({ lab }: { lab: Lab }) {
  const canUndo = useStore((state) => state.past.length > 0);
  const canRedo = useStore((state) => state.future.length > 0);
  return (
    <header className="toolbar">
      <h1>
        <Terms text={lab.title} />
      </h1>
      <Presets lab={lab} />
      <ProblemCount />
      <div className="row actions">
        <IconButton icon="undo" label="Undo" onClick={undo} disabled={!canUndo} />
        <IconButton icon="redo" label="Redo" onClick={redo} disabled={!canRedo} />
        <button
          className="button"
          onClick={() => chooseFile()}
          title="Open a capture, an IQ recording, a file of CIRs or a saved config. You can also drop it on the page."
        >
          <Icon name="open" /> Open
        </button>
        <button className="button" onClick={saveConfig} title="Save this config as JSON">
          <Icon name="save" /> Save
        </button>
        <button className="button" onClick={() => copy(currentLink(), 'The link')}>
          <Icon name="link" /> Copy link
        </button>
        <PopMenu
          label="More"
          items={() => [
            { label: 'Copy as a ppdu command', act: () => copy(currentCommand(), 'The command') },
          ]}
        >
          <Icon name="more" />
        </PopMenu>
        <IconButton icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
      </div>
    </header>
  );
}

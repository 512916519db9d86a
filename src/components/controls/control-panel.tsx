import { memo, useEffect, useRef } from 'react';
import type { Lab, Section } from '../../engine/core/lab';
import { paramAt, supportOf, type Config, type Param } from '../../engine/core/param';
import { useSelected } from '../../state/selection';
import { configOf, fileOf, useStore } from '../../state/store';
import type { LabView } from '../labs/lab-view';
import { useFindings } from '../views/findings';
import { Terms } from '../views/terms';
import { Control, Labelled } from './control';
import './controls.css';
import { ListControl } from './list-control';
import { RecordControl } from './record-control';

interface Props {
  lab: Lab;
  view?: LabView;
}

function SectionControls({ lab, view, section, keys }: Props & { section: Section<Config>; keys: string[] }) {
  const selected = useSelected('key');
  const findings = useFindings();
  const holds = (path = '') => keys.includes(path.split('.')[0]);
  const needsLook = holds(selected) || findings.some(({ path }) => holds(path));
  const details = useRef<HTMLDetailsElement>(null);
  // A section opens when something in it needs a look, but only the user closes it.
  useEffect(() => {
    if (details.current && needsLook) details.current.open = true;
  }, [needsLook]);
  return (
    <details ref={details} open={!section.folded}>
      <summary className="caption">
        <Terms text={section.title} />
      </summary>
      {keys.map((key) => {
        const param = paramAt(lab.config, [key]) as Param;
        const Own = view?.controls?.[key];
        if (!Own && param.control.kind === 'record')
          return <RecordControl key={key} path={key} param={param} />;
        if (!Own && param.control.kind !== 'list') return <Control key={key} path={key} param={param} />;
        return (
          <Labelled key={key} path={key} param={param}>
            {Own ? <Own /> : <ListControl path={key} param={param} view={view?.lists?.[key]} />}
          </Labelled>
        );
      })}
    </details>
  );
}

const marksSupport = ({ config }: Lab) =>
  Object.entries(config.default).some(([key, value]) => supportOf(paramAt(config, [key]) as Param, value));

export const ControlPanel = memo(function ControlPanel({ lab, view }: Props) {
  const unused = useStore(
    (state) => lab.unused?.(configOf(state), fileOf(state) !== undefined).join() ?? '',
  ).split(',');
  return (
    <section className="controls" aria-label="Controls">
      {lab.sections.map((section) => {
        const keys = section.keys.filter((key) => !unused.includes(key));
        return keys.length > 0 && <SectionControls key={section.title} {...{ lab, view, section, keys }} />;
      })}
      {view?.Extra && <view.Extra />}
      {marksSupport(lab) && (
        <p className="footnote">
          A device must support the plain choices. Those with a dotted line are optional.
        </p>
      )}
    </section>
  );
});

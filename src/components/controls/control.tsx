import { memo, useEffect, useRef, type ReactNode } from 'react';
import { getAt } from '../../engine/core/collections';
import { supportOf, type Param, type Primitive } from '../../engine/core/param';
import { citation } from '../../engine/core/source';
import { adjust } from '../../state/actions';
import { select } from '../../state/selection';
import { configOf, useStore, viewOf } from '../../state/store';
import { FindingList, useFindings } from '../views/findings';
import { AssumedTag } from '../views/source';
import { Terms } from '../views/terms';
import { Choice } from './choice';
import { NumberControl } from './number-control';
import { TextInput } from './text-input';

interface Props {
  path: string;
  param: Param;
}

export const useConfigValue = <T,>(path: string) => useStore((state) => getAt(configOf(state), path) as T);

function FindingsAt({ path }: { path: string }) {
  return (
    <FindingList
      findings={useFindings().filter((finding) => finding.path === path && finding.severity !== 'info')}
    />
  );
}

/** A control's name and marks above it, and its findings below. */
export function Labelled({ path, param, children }: Props & { children: ReactNode }) {
  const support = supportOf(param, useConfigValue(path));
  const element = useRef<HTMLDivElement>(null);
  const isSelected = useStore((state) => viewOf(state).selected === `key:${path}`);
  useEffect(() => {
    // Its section opens after this effect.
    if (isSelected) requestAnimationFrame(() => element.current?.scrollIntoView({ block: 'nearest' }));
  }, [isSelected]);
  return (
    <div ref={element} className="control" data-key={path} tabIndex={-1}>
      <div className="name">
        <button title={param.help} onClick={() => select('key', path)}>
          <Terms text={param.label} />
          {param.unit && <span className="muted"> ({param.unit})</span>}
        </button>
        {param.source && <AssumedTag citation={citation(param.source)} />}
        {support && (
          <span className={`tag ${support}`} title={`Support for this value is ${support} for a device.`}>
            {support}
          </span>
        )}
      </div>
      {children}
      <FindingsAt path={path} />
    </div>
  );
}

/** The control for a choice, a number or a text. */
export const Control = memo(function Control({ path, param }: Props) {
  const value = useConfigValue<Primitive>(path);
  const { control, label } = param;
  return (
    <Labelled path={path} param={param}>
      {control.kind === 'choice' && (
        <Choice
          label={label}
          options={control.options}
          value={value}
          onChange={(chosen) => adjust(path, chosen)}
        />
      )}
      {control.kind === 'number' && (
        <NumberControl
          label={label}
          {...control}
          value={Number(value)}
          onChange={(number, sliding) => adjust(path, number, sliding ? path : undefined)}
        />
      )}
      {control.kind === 'text' && (
        <TextInput
          label={label}
          className="mono"
          value={String(value)}
          onCommit={(text) => adjust(path, text.trim())}
        />
      )}
    </Labelled>
  );
});

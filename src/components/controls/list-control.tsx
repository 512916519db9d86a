import { useRef } from 'react';
import { findingsAt, hasError } from '../../engine/core/finding';
import type { Param } from '../../engine/core/param';
import { change } from '../../state/actions';
import { clearSelection, select, useSelectedItem } from '../../state/selection';
import { configOf, notify, useStore } from '../../state/store';
import type { ListView } from '../labs/lab-view';
import { Icon, IconButton } from '../shell/icon';
import { FindingList, useFindings } from '../views/findings';
import { useSteady, whenChanged } from '../views/unchanged';
import { Control, Labelled, useConfigValue } from './control';
import { NumbersControl } from './numbers-control';

interface Props {
  path: string;
  param: Param;
  view?: ListView;
}

/** An entry that was picked in a picture may be out of sight. Its section opens after this call. */
function reveal(opened: HTMLElement | null): void {
  if (opened)
    requestAnimationFrame(() => opened.previousElementSibling?.scrollIntoView({ block: 'nearest' }));
}

interface LineProps extends Pick<Props, 'path' | 'view'> {
  entry: unknown;
  position: number;
  label: string;
  noun: string;
  isSelected: boolean;
  isBroken: boolean;
  /** Set if the list cannot do with fewer entries. */
  isNeeded: boolean;
  onRemove(position: number): void;
}

const EntryLine = whenChanged(function EntryLine(props: LineProps) {
  const { path, view, entry, position, label, noun, isSelected } = props;
  return (
    <div className="entry">
      <button
        aria-expanded={isSelected}
        onClick={() => (isSelected ? clearSelection() : select('key', `${path}.${position}`))}
      >
        {view?.summary(entry as never, position) ?? `${label} ${position + 1}`}
      </button>
      {props.isBroken && <Icon name="error" />}
      <IconButton
        icon="close"
        label={`Remove ${noun} ${position + 1}`}
        disabled={props.isNeeded}
        onClick={() => props.onRemove(position)}
      />
    </div>
  );
});

/** One line for each entry. The selected one opens into its controls. */
export function ListControl({ path, param: { control, label }, view }: Props) {
  const items = useConfigValue<unknown[]>(path);
  const selected = useSelectedItem(path);
  const adder = useRef<HTMLButtonElement>(null);
  const findings = useFindings();
  const unused = useStore((state) =>
    selected !== undefined && items[selected]
      ? view?.unused?.(configOf(state) as never, items[selected] as never).join()
      : '',
  );
  const onRemove = useSteady((position: number) => {
    if (view?.remove) view.remove(position);
    else {
      change({ [path]: items.toSpliced(position, 1) });
      clearSelection();
    }
    // The button that was pressed may be gone, and this one is disabled until the next render.
    requestAnimationFrame(() => adder.current?.focus({ preventScroll: true }));
  });
  if (control.kind !== 'list') return null;
  if (control.item.control.kind !== 'record')
    return <NumbersControl path={path} label={label} max={control.max} />;
  const { item, max } = control;
  const params = Object.entries(control.item.control.params).filter(
    ([key]) => !unused?.split(',').includes(key),
  );
  const noun = item.label.replace(/\b[A-Z](?=[a-z])/g, (letter) => letter.toLowerCase());

  const add = () => {
    if (view?.add) return view.add();
    const entry = view?.place
      ? view.place(configOf(useStore.getState()) as never, item.default as never)
      : item.default;
    if (!entry) return notify('info', `There is no room for another ${noun}.`);
    change({ [path]: [...items, entry] });
    select('key', `${path}.${items.length}`);
  };

  return (
    <>
      <ul className="entries">
        {items.map((entry, i) => {
          const own = findingsAt(findings, `${path}.${i}`);
          return (
            <li key={i} data-broken={hasError(own)}>
              <EntryLine
                {...{ entry, view, noun, onRemove }}
                label={item.label}
                position={i}
                isSelected={i === selected}
                isBroken={hasError(own)}
                isNeeded={items.length <= (view?.least ?? 0)}
                path={path}
              />
              {i === selected && (
                <div className="opened" ref={reveal}>
                  {params.map(([key, param]) => {
                    const [Own, props] = [view?.controls?.[key], { path: `${path}.${i}.${key}`, param }];
                    return Own ? (
                      <Labelled key={key} {...props}>
                        <Own {...props} />
                      </Labelled>
                    ) : (
                      <Control key={key} {...props} />
                    );
                  })}
                  <FindingList findings={own} />
                </div>
              )}
            </li>
          );
        })}
      </ul>
      <button ref={adder} className="button" disabled={items.length >= max} onClick={add}>
        <Icon name="plus" /> Add {/^[aeio]/i.test(noun) ? 'an' : 'a'} {noun}
      </button>
    </>
  );
}

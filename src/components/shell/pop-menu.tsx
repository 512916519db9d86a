import { useId, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { clamp } from '../../engine/core/collections';
import { messageOf } from '../../engine/core/input-error';
import './pop-menu.css';

/** A line of a menu: one action, a name with its actions beside it, or a heading. Without `act`, the note says why not. */
export type MenuItem =
  | { label: string; keys?: string; act(): unknown }
  | { label: string; note: string; act?(): unknown }
  | { heading: string; note?: string }
  | { label: string; choices: Record<string, () => unknown> };

interface Props {
  label: string;
  className?: string;
  /** Called when the menu opens. */
  items(): MenuItem[] | Promise<MenuItem[]>;
  children: ReactNode;
}

const MARGIN_PX = 6;

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const buttons = [...event.currentTarget.querySelectorAll('button')];
  buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
}

export function PopMenu({ label, className = 'button quiet', items, children }: Props) {
  const id = useId();
  const opener = useRef<HTMLButtonElement>(null);
  const menu = useRef<HTMLDivElement>(null);
  const [shown, setShown] = useState<MenuItem[]>();
  useLayoutEffect(() => {
    if (!shown || !menu.current || !opener.current) return;
    const [anchor, { width, height }] = [
      opener.current.getBoundingClientRect(),
      menu.current.getBoundingClientRect(),
    ];
    menu.current.style.left = `${clamp(anchor.right - width, MARGIN_PX, innerWidth - width - MARGIN_PX)}px`;
    menu.current.style.top = `${Math.max(MARGIN_PX, anchor.bottom + height + MARGIN_PX < innerHeight ? anchor.bottom + 2 : anchor.top - height - 2)}px`;
    menu.current.querySelector('button')?.focus();
  }, [shown]);
  const asked = useRef<ReturnType<Props['items']>>(undefined);
  const toggle = (isOpen: boolean) => {
    const given = (asked.current = isOpen ? items() : undefined);
    if (!(given instanceof Promise)) return setShown(given);
    setShown([{ heading: 'One moment…' }]);
    void given
      .catch((thrown) => [{ heading: 'The menu cannot be made', note: messageOf(thrown) }])
      .then((found) => asked.current === given && setShown(found));
  };
  const choose = (act: () => unknown) => () => {
    menu.current?.hidePopover();
    act();
  };
  return (
    <>
      <button ref={opener} className={className} aria-label={label} title={label} popoverTarget={id}>
        {children}
      </button>
      <div
        ref={menu}
        id={id}
        className="pop-menu"
        popover="auto"
        onKeyDown={moveFocus}
        onToggle={({ newState }) => toggle(newState === 'open')}
      >
        {shown?.map((item, n) =>
          'heading' in item ? (
            <p key={n} className="noted">
              {item.heading} <small>{item.note}</small>
            </p>
          ) : 'note' in item ? (
            <button
              key={n}
              className="noted"
              aria-disabled={item.act ? undefined : true}
              onClick={item.act && choose(item.act)}
            >
              {item.label} <small>{item.note}</small>
            </button>
          ) : 'act' in item ? (
            <button key={n} onClick={choose(item.act)}>
              {item.label} {item.keys && <kbd aria-hidden>{item.keys}</kbd>}
            </button>
          ) : (
            <div key={n} role="group" aria-label={item.label}>
              <span>{item.label}</span>
              {Object.entries(item.choices).map(([name, act]) => (
                <button key={name} className="button" onClick={choose(act)}>
                  {name}
                </button>
              ))}
            </div>
          ),
        )}
      </div>
    </>
  );
}
